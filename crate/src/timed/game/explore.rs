//! Builds the game's graph: the attacks of each place, and the places to which their answers lead.
//!
//! A hopeful solver follows only the likeliest answers to a move, and holds the others in reserve until those lose.

use super::attack::{Kind, Move, Moves};
use super::solver::{Position, Solver};
use crate::arith::{Budgeted, Set, Var};
use crate::budget::Budget;
use crate::model::{Halt, Side};
use crate::syntax::Label;
use crate::timed::atlas::Arrival;
use crate::timed::offer::vars;
use crate::timed::{Datum, Offer, State};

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
    /// The answers that have not been followed, with the attacker's state to pair them with.
    reserve: Option<Box<(State, Vec<Offer>)>>,
}

impl Attack {
    /// Where the defender has an answer that has not been followed.
    pub fn reserved(&self, budget: &Budget) -> Budgeted<Set> {
        let mut answers = self.reserve.iter().flat_map(|reserve| &reserve.1);
        answers.try_fold(Set::empty(), |all, answer| all.or(answer.enabled(budget)?, budget))
    }
}

pub(super) struct Reply {
    pub arrival: Arrival,
    pub choices: Vec<Var>,
}

impl Solver<'_> {
    pub(super) fn explore(&mut self, place: usize) -> Result<(), Halt> {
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
                attacks.push(self.attack(place, own)?);
            }
        }
        let position = &mut self.positions[place];
        (position.current, position.unseen) = (position.attacks.len(), 0);
        position.attacks.extend(attacks);
        self.stale.push(place);
        Ok(())
    }

    fn attack(&mut self, place: usize, Move { side, kind, step, mut answers }: Move) -> Result<Attack, Halt> {
        self.branches |= answers.len() > 1;
        let reserve =
            if self.manner.hopeful { hold_back(&step, &mut answers, self.system.budget)? } else { Vec::new() };
        let replies = self.follow(place, side, &step.target, answers)?;
        let picks = [self.atlas.time(place)].into_iter().chain(vars(&step.choices)).collect();
        let reserve = (!reserve.is_empty()).then(|| Box::new((step.target, reserve)));
        Ok(Attack { side, kind, label: step.label, data: step.data, guard: step.guard, picks, replies, reserve })
    }

    fn follow(&mut self, place: usize, side: Side, attacker: &State, answers: Vec<Offer>) -> Result<Vec<Reply>, Halt> {
        let mut replies = Vec::new();
        for Offer { guard, choices, target, .. } in answers {
            let pair = if side == Side::Left { [attacker, &target] } else { [&target, attacker] };
            for arrival in self.atlas.arrive(pair, guard)? {
                self.positions.resize_with(self.atlas.places.len(), Position::default);
                let parents = &mut self.positions[arrival.place].parents;
                if parents.last() != Some(&place) {
                    parents.push(place);
                }
                replies.push(Reply { arrival, choices: vars(&choices) });
            }
        }
        Ok(replies)
    }

    /// Follows the answers that an attack holds in reserve, where the others have lost.
    pub(super) fn call_up(&mut self, place: usize, attack: usize, lost: &Set) -> Result<(), Halt> {
        let (budget, side) = (self.system.budget, self.positions[place].attacks[attack].side);
        let Some(mut reserve) = self.positions[place].attacks[attack].reserve.take() else { return Ok(()) };
        let mut called = Vec::new();
        for answer in &mut reserve.1 {
            called.push(Offer { guard: answer.guard.and(lost, budget)?, ..answer.clone() });
            answer.guard = answer.guard.minus(lost, budget)?;
        }
        reserve.1.retain(|answer| !answer.guard.is_empty());
        let replies = self.follow(place, side, &reserve.0, called)?;
        let position = &mut self.positions[place];
        position.attacks[attack].replies.extend(replies);
        position.attacks[attack].reserve = (!reserve.1.is_empty()).then_some(reserve);
        position.unseen = 0;
        self.stale.push(place);
        Ok(())
    }
}

/// Keeps the answers that are most like the step, as many as meet it everywhere, and returns the others.
fn hold_back(step: &Offer, answers: &mut Vec<Offer>, budget: &Budget) -> Budgeted<Vec<Offer>> {
    let mut reserve = Vec::new();
    if answers.len() > 1 {
        let (mut open, parts) = (step.guard.clone(), step.target.active_terms());
        answers.sort_by_cached_key(|answer| parts.symmetric_difference(&answer.target.active_terms()).count());
        for answer in std::mem::take(answers) {
            if open.and(&answer.guard, budget)?.is_empty() {
                reserve.push(answer);
            } else {
                open = open.minus(&answer.enabled(budget)?, budget)?;
                answers.push(answer);
            }
        }
    }
    Ok(reserve)
}
