//! Runs solvers of different precision in turns, until one has the answer. Each of them is exact.
//!
//! `Hull` ends on every timed automaton and proves most claims in few places. `Exact` finds a deep difference without
//! first solving valuations that are never reached. `Loose` ends on some processes whose data grow for ever.

use super::{Question, Solver};
use crate::arith::Set;
use crate::budget::Exhausted;
use crate::model::Halt;
use crate::timed::System;
use crate::timed::atlas::Precision;

/// The work of the first turn. Each round of turns has half as much again.
const FIRST_TURN: u64 = 1 << 16;
/// `Loose` joins in when the other solvers have met so many places.
const MANY_PLACES: usize = 1 << 10;

pub struct Portfolio<'a, 'q> {
    system: &'a System<'a>,
    question: Question<'q>,
    solvers: Vec<Solver<'a>>,
    /// The precisions that have not joined in yet.
    reserve: Vec<Precision>,
    turn: u64,
}

impl<'a, 'q> Portfolio<'a, 'q> {
    pub fn new(system: &'a System<'a>, question: Question<'q>) -> Result<Self, Halt> {
        let solvers = vec![Solver::new(system, question, Precision::Hull)?];
        Ok(Self { system, question, solvers, reserve: vec![Precision::Loose, Precision::Exact], turn: FIRST_TURN })
    }

    /// The first solver whose answer is complete, or of which what is told apart is `enough`. It may be run again.
    pub fn run(&mut self, enough: &dyn Fn(&Set) -> bool) -> Result<&Solver<'a>, Halt> {
        let mut first_halt = None;
        loop {
            let mut at = 0;
            while let Some(solver) = self.solvers.get_mut(at) {
                match solver.advance(self.turn >> at.min(1), enough) {
                    Ok(true) => return Ok(&self.solvers[at]),
                    Ok(false) => at += 1,
                    Err(halt @ Halt::Exhausted(Exhausted::Time { .. } | Exhausted::Cancelled)) => return Err(halt),
                    // The trouble may lie in valuations that are never reached, and that another solver avoids.
                    Err(halt) => {
                        first_halt.get_or_insert(halt);
                        self.solvers.remove(at);
                    }
                }
            }
            let many = self.solvers.iter().all(|solver| solver.places() > MANY_PLACES);
            if let Some(precision) = self.reserve.pop_if(|precision| *precision == Precision::Exact || many) {
                self.solvers.push(Solver::new(self.system, self.question, precision)?);
            }
            if let Some(halt) = first_halt.take_if(|_| self.solvers.is_empty()) {
                return Err(halt);
            }
            self.turn = self.turn.saturating_add(self.turn / 2);
        }
    }
}
