//! The least fixed point of the bisimulation game: for each place, the valuations that can be told apart.
//!
//! A valuation is told apart in round `r + 1` if some move has only answers that lead to valuations told apart by
//! round `r`. Places are explored and rounds are played in turns, so a shallow difference is found in an infinite game.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Question;
use super::explore::{Attack, Reply};
use crate::arith::{Budgeted, Cell, Set};
use crate::model::Halt;
use crate::timed::System;
use crate::timed::atlas::{Arrival, Atlas, Place, Precision};

/// How a solver goes about its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Manner {
    pub precision: Precision,
    pub hopeful: bool,
    /// Plays the strong game for a weak question, which answers it only if nothing is told apart.
    pub strict: bool,
}

/// What is known of one place.
#[derive(Default)]
pub(super) struct Position {
    /// Those before `current` date from when the place's cell was smaller. They are kept for the witness.
    pub attacks: Vec<Attack>,
    pub current: usize,
    pub apart: Set,
    /// What each round added to `apart`.
    pub layers: Vec<(usize, Set)>,
    /// The first round whose layers the attacks have not been tried against.
    pub unseen: usize,
    pub parents: Vec<usize>,
}

/// What one round brings to a place.
#[derive(Default)]
struct Gain {
    /// The valuations that its attacks now win, and did not before.
    won: Set,
    /// The attacks that have beaten the answers that were followed but have others in reserve, and where.
    contested: Vec<(usize, Set)>,
}

pub struct Solver<'a> {
    pub(super) system: &'a System<'a>,
    pub(super) weak: bool,
    pub(super) atlas: Atlas<'a, 2>,
    pub(super) positions: Vec<Position>,
    pub(super) start: Vec<Arrival>,
    pub(super) manner: Manner,
    /// Whether some move has had more than one answer.
    pub(super) branches: bool,
    /// Around the values of the `param`s for which the start is not yet told apart. No step changes a `param`, so the
    /// other values need no more work anywhere.
    undecided: Cell,
    round: usize,
    /// The places whose attacks may win more than they did.
    pub(super) stale: Vec<usize>,
}

impl<'a> Solver<'a> {
    pub fn new(system: &'a System<'a>, question: Question, manner: Manner) -> Result<Self, Halt> {
        let mut atlas = Atlas::new(system, manner.precision);
        let start = atlas.arrive(question.states, question.within.clone())?;
        let positions = atlas.places.iter().map(|_| Position::default()).collect();
        Ok(Self {
            system,
            weak: question.weak && !manner.strict,
            atlas,
            positions,
            start,
            manner,
            branches: false,
            undecided: Cell::everything(),
            round: 0,
            stale: Vec::new(),
        })
    }

    /// The part of the question that has been told apart so far.
    pub fn apart_at_start(&self) -> Result<Set, Halt> {
        let (budget, mut apart) = (self.system.budget, Set::empty());
        for arrival in &self.start {
            apart.extend(arrival.leading_into(&self.positions[arrival.place].apart, budget)?, budget)?;
        }
        Ok(apart)
    }

    /// Of a complete answer: the first places that related states reach together, each where its states are related.
    pub fn bisimulation(&self, limit: usize) -> Budgeted<Vec<(&Place<2>, Set)>> {
        let budget = self.system.budget;
        let (mut open, mut seen, mut pairs) = (VecDeque::from_iter(&self.start), FxHashSet::default(), Vec::new());
        while pairs.len() < limit
            && let Some(arrival) = open.pop_front()
        {
            let (place, position) = (&self.atlas.places[arrival.place], &self.positions[arrival.place]);
            if !arrival.before(&position.apart, budget)?.includes(&arrival.guard, budget)? && seen.insert(arrival.place)
            {
                pairs.push((place, self.open_part(arrival.place)?.minus(&position.apart, budget)?));
                let replies = position.attacks[position.current..].iter().flat_map(|attack| &attack.replies);
                open.extend(replies.map(|reply| &reply.arrival));
            }
        }
        Ok(pairs)
    }

    /// Works for about `work` units, and tells whether the answer is complete or `enough`.
    pub(super) fn advance(&mut self, work: u64, enough: &dyn Fn(&Set) -> bool) -> Result<bool, Halt> {
        let budget = self.system.budget;
        let halfway = budget.spent() + work / 2;
        while budget.spent() < halfway
            && let Some(place) = self.atlas.visit()
        {
            self.explore(place)?;
        }
        let end = budget.spent() + work / 2;
        while !self.stale.is_empty() && budget.spent() < end {
            self.play_round()?;
            if self.start.iter().any(|arrival| self.grew(arrival.place)) {
                if self.is_settled(enough)? {
                    return Ok(true);
                }
                if !self.system.unknowns.is_empty() {
                    self.narrow()?;
                }
            }
        }
        let complete = self.stale.is_empty() && self.atlas.is_complete();
        if complete && self.weak && !self.is_settled(enough)? {
            self.rule_out_zeno()?;
        }
        Ok(complete)
    }

    /// The part of a place's cell that still matters.
    pub(super) fn open_part(&self, place: usize) -> Budgeted<Set> {
        Ok(self.atlas.places[place].reach.meet(&self.undecided, self.system.budget)?.map_or_else(Set::empty, Set::from))
    }

    fn narrow(&mut self) -> Result<(), Halt> {
        let (budget, apart, mut open) = (self.system.budget, self.apart_at_start()?, Set::empty());
        for arrival in &self.start {
            open.extend(arrival.guard.minus(&apart, budget)?, budget)?;
        }
        let open = open.without(&|var| !self.system.unknowns.contains(&var), budget)?;
        if let [first, others @ ..] = open.cells() {
            let hull = others.iter().try_fold(first.clone(), |hull, cell| hull.hull(cell, budget))?;
            if let Some(both) = hull.meet(&self.undecided, budget)? {
                self.undecided = both.simplified(budget)?;
            }
        }
        Ok(())
    }

    fn grew(&self, place: usize) -> bool {
        self.positions[place].layers.last().is_some_and(|(round, _)| *round == self.round)
    }

    /// Whether all of the question, or `enough` of it, has been told apart.
    fn is_settled(&self, enough: &dyn Fn(&Set) -> bool) -> Result<bool, Halt> {
        let apart = self.apart_at_start()?;
        for arrival in &self.start {
            if !apart.includes(&arrival.guard, self.system.budget)? {
                return Ok(enough(&apart));
            }
        }
        Ok(true)
    }

    fn play_round(&mut self) -> Result<(), Halt> {
        let (budget, mut stale) = (self.system.budget, std::mem::take(&mut self.stale));
        stale.sort_unstable();
        stale.dedup();
        let gains: Vec<_> = stale.iter().map(|&place| self.gain(place)).collect::<Budgeted<_>>()?;
        self.round += 1;
        for (place, Gain { won, contested }) in stale.into_iter().zip(gains) {
            let position = &mut self.positions[place];
            position.unseen = self.round;
            if !won.is_empty() {
                position.apart.absorb(won.clone(), budget)?;
                position.layers.push((self.round, won));
                self.stale.extend(&position.parents);
            }
            contested.iter().try_for_each(|(attack, lost)| self.call_up(place, *attack, lost))?;
        }
        Ok(())
    }

    fn gain(&self, place: usize) -> Budgeted<Gain> {
        let (budget, position, mut gain) = (self.system.budget, &self.positions[place], Gain::default());
        for (at, attack) in position.attacks.iter().enumerate().skip(position.current) {
            budget.spend(1 + attack.replies.len())?;
            let mut wins = self.new_wins(attack, position.unseen)?.touching(&self.undecided, budget)?;
            if !wins.is_empty() {
                let reserved = attack.reserved(budget)?;
                if !position.apart.includes(&wins.and(&reserved, budget)?, budget)? {
                    gain.contested.push((at, wins.clone()));
                }
                wins = wins.minus(&reserved, budget)?;
            }
            for cell in wins.exists(&attack.picks, budget)?.cells() {
                let cell = Set::from(cell.clone());
                if !position.apart.includes(&cell, budget)? {
                    gain.won.absorb(cell, budget)?;
                }
            }
        }
        Ok(gain)
    }

    /// The part of the attack that wins by way of a layer from round `since` on.
    fn new_wins(&self, attack: &Attack, since: usize) -> Budgeted<Set> {
        let budget = self.system.budget;
        let mut wins = if attack.replies.is_empty() && since == 0 { attack.guard.clone() } else { Set::empty() };
        for Reply { arrival, choices } in &attack.replies {
            let layers = &self.positions[arrival.place].layers;
            for (_, layer) in &layers[layers.partition_point(|(round, _)| *round < since)..] {
                wins.extend(arrival.leading_into(layer, budget)?.exists(choices, budget)?, budget)?;
            }
        }
        if matches!(attack.replies.as_slice(), [only] if only.choices.is_empty()) {
            return Ok(wins);
        }
        for Reply { arrival, choices } in &attack.replies {
            let open = wins.and(&arrival.guard, budget)?;
            if !open.is_empty() {
                let safe = open.minus(&arrival.before(&self.positions[arrival.place].apart, budget)?, budget)?;
                wins = wins.minus(&safe.exists(choices, budget)?, budget)?;
            }
        }
        Ok(wins)
    }
}
