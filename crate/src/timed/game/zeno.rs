//! The weak game cuts a delay at the defender's next silent step. That loses nothing unless such cuts can pile up
//! before a limit, as with `Z(x) = tau[x, x].Z(x / 2)`: the attacker would then never get past it.
//!
//! While the data in a state stay the same, its silent steps come after delays from a finite set, and cannot pile up.
//! So a fixed point proves the claim unless a cycle of short waits computes new data.

use rustc_hash::FxHashSet;

use super::Solver;
use super::attack::Kind;
use super::explore::Reply;
use crate::arith::Linear;
use crate::model::Halt;
use crate::timed::location::assigned;
use crate::timed::{Slot, State};

fn data(states: &[State]) -> Vec<Linear> {
    let mut data = Vec::new();
    for state in states {
        state.visit(|slot, term| data.extend((slot == Slot::Data).then(|| term.clone())));
    }
    data
}

impl Solver<'_> {
    pub(super) fn rule_out_zeno(&self) -> Result<(), Halt> {
        for place in 0..self.positions.len() {
            for reply in self.short_waits(place) {
                if self.computes(place, reply) && self.waits_lead(reply.arrival.place, place)? {
                    return Err(Halt::Undecided(
                        "silent steps compute their own delays, which might shrink so that time cannot pass a limit"
                            .into(),
                    ));
                }
            }
        }
        Ok(())
    }

    fn short_waits(&self, place: usize) -> impl Iterator<Item = &Reply> {
        let position = &self.positions[place];
        let waits =
            position.attacks[position.current..].iter().filter(|attack| attack.kind == Kind::Wait { short: true });
        waits.flat_map(|attack| &attack.replies)
    }

    /// Whether the states after the reply hold a datum that is neither constant nor one from before.
    fn computes(&self, place: usize, reply: &Reply) -> bool {
        let old = data(&*self.atlas.places[place].states);
        data(&*self.atlas.places[reply.arrival.place].states).iter().any(|datum| {
            let value = datum.substitute(&|var| assigned(&reply.arrival.assignment, var));
            value.as_constant().is_none() && !old.contains(&value)
        })
    }

    fn waits_lead(&self, from: usize, to: usize) -> Result<bool, Halt> {
        let (mut open, mut seen) = (vec![from], FxHashSet::from_iter([from]));
        while let Some(place) = open.pop() {
            self.system.budget.spend(4)?;
            open.extend(self.short_waits(place).map(|reply| reply.arrival.place).filter(|&next| seen.insert(next)));
        }
        Ok(seen.contains(&to))
    }
}
