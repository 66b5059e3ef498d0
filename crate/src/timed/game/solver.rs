//! The least fixed point of the bisimulation game: for each place, the valuations that can be told apart.
//!
//! A valuation is told apart in round `r + 1` if some move has only answers that lead to valuations told apart by
//! round `r`. Places are explored and rounds are played in turns, so a shallow difference is found in an infinite game.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Question;
use super::attack::{Kind, Move, Moves};
use crate::arith::{Budgeted, Set, Var};
use crate::model::{Halt, Side};
use crate::syntax::Label;
use crate::timed::atlas::{Arrival, Atlas, Place, Precision};
use crate::timed::offer::vars;
use crate::timed::{Datum, Offer, System};

/// A move, with the places to which its answers lead.
pub(super) struct Attack {
    pub side: Side,
    pub kind: Kind,
    pub label: Label,
    pub data: Vec<Datum>,
    pub guard: Set,
    /// The time, and then the choices.
    pub picks: Vec<Var>,
    pub replies: Vec<Reply>,
}

pub(super) struct Reply {
    pub arrival: Arrival,
    pub choices: Vec<Var>,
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
    unseen: usize,
    parents: Vec<usize>,
}

pub struct Solver<'a> {
    pub(super) system: &'a System<'a>,
    pub(super) weak: bool,
    pub(super) atlas: Atlas<'a, 2>,
    pub(super) positions: Vec<Position>,
    pub(super) start: Vec<Arrival>,
    round: usize,
    stale: Vec<usize>,
}

impl<'a> Solver<'a> {
    pub fn new(system: &'a System<'a>, question: Question, precision: Precision) -> Result<Self, Halt> {
        let mut atlas = Atlas::new(system, precision);
        let start = atlas.arrive(question.states, question.within.clone())?;
        let positions = atlas.places.iter().map(|_| Position::default()).collect();
        Ok(Self { system, weak: question.weak, atlas, positions, start, round: 0, stale: Vec::new() })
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
                pairs.push((place, Set::from(place.reach.clone()).minus(&position.apart, budget)?));
                let replies = position.attacks[position.current..].iter().flat_map(|attack| &attack.replies);
                open.extend(replies.map(|reply| &reply.arrival));
            }
        }
        Ok(pairs)
    }

    pub fn places(&self) -> usize {
        self.positions.len()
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
            if self.start.iter().any(|arrival| self.grew(arrival.place)) && self.is_settled(enough)? {
                return Ok(true);
            }
        }
        let complete = self.stale.is_empty() && self.atlas.is_complete();
        if complete && self.weak && !self.is_settled(enough)? {
            self.rule_out_zeno()?;
        }
        Ok(complete)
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

    fn explore(&mut self, place: usize) -> Result<(), Halt> {
        let (budget, time) = (self.system.budget, self.atlas.time(place));
        let (states, within) = (self.atlas.places[place].states.clone(), self.atlas.places[place].reach.clone().into());
        let moves = Moves::of(self.system, &states, &within, time, self.weak)?;
        // Where one move has no answer, the others need not be followed.
        let mut lost = Set::empty();
        for Move { step, .. } in moves.iter().filter(|own| own.answers.is_empty()) {
            lost.absorb(step.enabled(budget)?.exists(&[time], budget)?, budget)?;
        }
        let mut attacks = Vec::new();
        for mut own in moves {
            if !own.answers.is_empty() {
                own.exclude(&lost, budget)?;
            }
            if !own.step.guard.is_empty() {
                attacks.push(self.follow(own, time)?);
            }
        }
        self.positions.resize_with(self.atlas.places.len(), Position::default);
        let replies = attacks.iter().flat_map(|attack| &attack.replies);
        for child in replies.map(|reply| reply.arrival.place).collect::<FxHashSet<_>>() {
            self.positions[child].parents.push(place);
        }
        let position = &mut self.positions[place];
        (position.current, position.unseen) = (position.attacks.len(), 0);
        position.attacks.extend(attacks);
        self.stale.push(place);
        Ok(())
    }

    fn follow(&mut self, Move { side, kind, step, answers }: Move, time: Var) -> Result<Attack, Halt> {
        let mut replies = Vec::new();
        for Offer { guard, choices, target, .. } in answers {
            let pair = if side == Side::Left { [&step.target, &target] } else { [&target, &step.target] };
            let arrivals = self.atlas.arrive(pair, guard)?;
            replies.extend(arrivals.into_iter().map(|arrival| Reply { arrival, choices: vars(&choices) }));
        }
        let picks = [time].into_iter().chain(vars(&step.choices)).collect();
        Ok(Attack { side, kind, label: step.label, data: step.data, guard: step.guard, picks, replies })
    }

    fn play_round(&mut self) -> Result<(), Halt> {
        let (budget, mut stale) = (self.system.budget, std::mem::take(&mut self.stale));
        stale.sort_unstable();
        stale.dedup();
        let gains: Vec<_> = stale.iter().map(|&place| self.gain(place)).collect::<Budgeted<_>>()?;
        self.round += 1;
        for (place, gain) in stale.into_iter().zip(gains) {
            let position = &mut self.positions[place];
            position.unseen = self.round;
            if !gain.is_empty() {
                position.apart.absorb(gain.clone(), budget)?;
                position.layers.push((self.round, gain));
                self.stale.extend(&position.parents);
            }
        }
        Ok(())
    }

    /// The valuations that the attacks of a place now win, and did not before.
    fn gain(&self, place: usize) -> Budgeted<Set> {
        let (budget, position) = (self.system.budget, &self.positions[place]);
        let mut gain = Set::empty();
        for attack in &position.attacks[position.current..] {
            budget.spend(1 + attack.replies.len())?;
            for cell in self.new_wins(attack, position.unseen)?.exists(&attack.picks, budget)?.cells() {
                let cell = Set::from(cell.clone());
                if !position.apart.includes(&cell, budget)? {
                    gain.absorb(cell, budget)?;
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
