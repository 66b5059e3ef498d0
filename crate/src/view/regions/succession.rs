//! When a process can take its first action, against when it can then take its second.

use crate::arith::{Constraint, Interval, Linear, Rational, Set, Var};
use crate::budget::Budget;
use crate::model::{Halt, NodeId};
use crate::syntax::{Action, Calculus, Expr};
use crate::timed::{Fresh, Offer, System};
use crate::view::machine::{Machine, State, Wish};

/// In `tpl` the first action is tried at each tick up to this one.
pub const LAST_TICK: i64 = 40;

/// Two actions, and a set of their times. The second time counts from the start, except in `pcrl-rel`.
pub type Succession = ([Action; 2], Set);

pub fn dense(system: &System, process: NodeId, [x, y]: [Var; 2]) -> Result<Vec<Succession>, Halt> {
    let (budget, mut successions) = (system.budget, Vec::new());
    for first in system.behaviour(&system.start(process)?, &Set::everything(), x)?.offers {
        let time = system.time(&mut Fresh::after(x).past(&first.choices));
        let value = if system.calculus().is_ccs_family() { Linear::from(y) - Linear::from(x) } else { y.into() };
        for second in system.behaviour(&first.target, &first.guard, time)?.offers {
            let times = second.guard.and(&first.guard, budget)?.without(&|var| var != x && var != time, budget)?;
            let times = times.substitute(&|var| (var == time).then(|| value.clone()), budget)?;
            successions.push(([&first, &second].map(pattern), times));
        }
    }
    Ok(successions)
}

/// The action with `_` for each datum that varies.
fn pattern(offer: &Offer) -> Action {
    let arguments = offer.data.iter().map(|datum| datum.value().map_or_else(|| Expr::name("_"), Expr::from));
    Action { label: offer.label.clone(), arguments: arguments.collect() }
}

pub fn ticked(
    machine: &mut dyn Machine,
    start: State,
    [x, y]: [Var; 2],
    budget: &Budget,
) -> Result<Vec<Succession>, Halt> {
    let mut successions = Vec::new();
    for tick in (0..=LAST_TICK).map(Rational::from) {
        let Some(state) = machine.wait(start, &tick)? else { break };
        for (row, first) in machine.outlook(state)?.offers.iter().enumerate() {
            let Some(event) = machine.take(state, row, &Rational::ZERO, Wish::default())? else { continue };
            for second in &machine.outlook(event.target)?.offers {
                for window in &second.times {
                    let mut bounds = bounds(window, &(Linear::from(y) - Linear::from(x)));
                    bounds.extend(Constraint::equal(&x.into(), &tick.clone().into()));
                    successions.push(([first.action.clone(), second.action.clone()], Set::of(&bounds, budget)?));
                }
            }
        }
    }
    Ok(successions)
}

fn bounds(window: &Interval, delay: &Linear) -> Vec<Constraint> {
    let lower = window.lower.iter().map(|end| Constraint::at_most(&end.value.clone().into(), delay));
    lower.chain(window.upper.iter().map(|end| Constraint::at_most(delay, &end.value.clone().into()))).collect()
}

/// What the second axis measures.
pub fn second_axis(calculus: Calculus) -> &'static str {
    if calculus == Calculus::PcrlRel { "delay before" } else { "time of" }
}
