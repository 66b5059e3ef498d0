//! The machine of `ccs`, `tpl` and finite `pcrl`. An offer's window is found by ticking from event to event.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Bindings, Cause, Event, Limit, Machine, Offer, Outlook, State, Wish};
use crate::arith::{Interval, Rational};
use crate::budget::Budget;
use crate::discrete::{Stepper, Transition};
use crate::lts::{self, Numbering};
use crate::model::{Halt, Model, NodeId, Value};
use crate::syntax::{Action, Binder, Comparison, Formula, Label, Relation, Term};
use crate::view::notation::TERM_SIZE;
use crate::view::times::closed;

/// How many changes of its offers an outlook looks past.
const MOST_EVENTS: usize = 32;

/// What makes transitions at different times one offer: the action, its lanes, and its place among those alike.
type Row = (Action, Vec<usize>, usize);

pub struct Discrete<'a> {
    model: &'a Model,
    budget: &'a Budget<'a>,
    stepper: Stepper<'a>,
    outlooks: FxHashMap<State, (Rc<Outlook>, Numbering<Row>)>,
    /// The transitions that were last asked for, which are usually asked for again.
    latest: Option<(lts::State, FxHashMap<Row, lts::State>)>,
}

impl From<lts::State> for State {
    fn from(state: lts::State) -> Self {
        Self(state.0 as usize)
    }
}

impl From<State> for lts::State {
    fn from(state: State) -> Self {
        Self(state.0 as u32)
    }
}

impl<'a> Discrete<'a> {
    pub fn new(model: &'a Model, budget: &'a Budget) -> Self {
        Self { model, budget, stepper: Stepper::new(model, budget), outlooks: FxHashMap::default(), latest: None }
    }

    fn rows(&mut self, state: lts::State) -> Result<Vec<(Row, lts::State)>, Halt> {
        let mut alike = FxHashMap::<_, usize>::default();
        let row = |Transition { action, target, mut movers }| {
            movers.sort_unstable();
            let place = *alike.entry((action.clone(), movers.clone())).and_modify(|count| *count += 1).or_default();
            ((action, movers, place), target)
        };
        let rows: Vec<_> = self.stepper.transitions(state)?.into_iter().map(row).collect();
        self.budget.spend(rows.len())?;
        Ok(rows)
    }

    fn survey(&mut self, mut state: lts::State) -> Result<(Outlook, Numbering<Row>), Halt> {
        let (mut outlook, mut rows) = (Outlook::default(), Numbering::default());
        let (mut now, mut seen) = (Rational::ZERO, FxHashMap::default());
        for _ in 0..MOST_EVENTS {
            if let Some(start) = seen.insert(state, now.clone())
                && repeat_for_ever(&mut outlook.offers, &start, &now)
            {
                return Ok((outlook, rows));
            }
            let (steps, run) = (self.rows(state)?, self.stepper.run(state)?);
            let length = run.as_ref().map_or(Some(Rational::ONE), |run| run.length.clone());
            let last = length.as_ref().map(|length| &now + length - Rational::ONE);
            let urgent = steps.iter().any(|((action, ..), _)| action.label == Label::Tau);
            for (row, _) in steps {
                add_window(&mut outlook.offers, &mut rows, row, &now, last.clone());
            }
            if run.is_none() {
                let cause = if urgent { Cause::Silent } else { Cause::Undefined };
                outlook.limit = Some(Limit { delay: now, closed: true, cause });
                return Ok((outlook, rows));
            }
            let Some(length) = length else { return Ok((outlook, rows)) };
            state = self.stepper.after(state, &length)?.unwrap_or(state);
            now += &length;
        }
        Ok((Outlook { known_until: Some(now - Rational::ONE), ..outlook }, rows))
    }
}

fn add_window(offers: &mut Vec<Offer>, rows: &mut Numbering<Row>, row: Row, first: &Rational, last: Option<Rational>) {
    let (index, is_new) = rows.insert_full(row.clone());
    if is_new {
        offers.push(Offer { action: row.0, lanes: row.1, times: Vec::new(), blocked: Vec::new() });
    }
    let times = &mut offers[index].times;
    let earlier = times.pop_if(|window| window.upper == closed(first - Rational::ONE));
    let lower = earlier.map_or_else(|| closed(first.clone()), |window| window.lower);
    times.push(Interval { lower, upper: last.and_then(closed) });
}

/// The ticks from `start` up to `end` are a cycle. If no offer comes or goes in it, those in it last for ever.
fn repeat_for_ever(offers: &mut [Offer], start: &Rational, end: &Rational) -> bool {
    let reaches_cycle = |window: &&mut Interval| window.upper.as_ref().is_some_and(|upper| upper.value >= *start);
    let windows: Vec<_> = offers.iter_mut().filter_map(|offer| offer.times.last_mut()).filter(reaches_cycle).collect();
    let steady = windows.iter().all(|window| window.contains(start) && window.contains(&(end - Rational::ONE)));
    windows.into_iter().filter(|_| steady).for_each(|window| window.upper = None);
    steady
}

impl Machine for Discrete<'_> {
    fn model(&self) -> &Model {
        self.model
    }

    fn params(&self) -> &Bindings {
        &[]
    }

    fn start(&mut self, process: NodeId) -> Result<State, Halt> {
        Ok(self.stepper.start(process)?.into())
    }

    fn outlook(&mut self, state: State) -> Result<Rc<Outlook>, Halt> {
        if !self.outlooks.contains_key(&state) {
            let (outlook, rows) = self.survey(state.into())?;
            self.outlooks.insert(state, (Rc::new(outlook), rows));
        }
        Ok(self.outlooks[&state].0.clone())
    }

    fn wait(&mut self, state: State, delay: &Rational) -> Result<Option<State>, Halt> {
        Ok(if delay.is_zero() { Some(state) } else { self.stepper.after(state.into(), delay)?.map(State::from) })
    }

    fn take(&mut self, state: State, offer: usize, delay: &Rational, wish: Wish) -> Result<Option<Event>, Halt> {
        self.outlook(state)?;
        let row @ (action, lanes, _) = &self.outlooks[&state].1[offer].clone();
        let fits = wish.action.is_none_or(|wanted| wanted == action);
        let Some(source) = self.wait(state, delay)?.filter(|_| fits).map(lts::State::from) else { return Ok(None) };
        if self.latest.as_ref().is_none_or(|(latest, _)| *latest != source) {
            self.latest = Some((source, self.rows(source)?.into_iter().collect()));
        }
        let target = self.latest.as_ref().and_then(|(_, targets)| targets.get(row));
        Ok(target.map(|&target| Event {
            action: Some(action.clone()),
            lanes: lanes.clone(),
            ..Event::waiting(delay.clone(), target.into())
        }))
    }

    fn terminated(&self, state: State) -> bool {
        self.stepper.is_terminated(state.into())
    }

    fn term(&self, state: State) -> Result<Term, Halt> {
        Ok(self.stepper.term(state.into(), TERM_SIZE))
    }

    fn components(&self, state: State) -> Result<Vec<Term>, Halt> {
        Ok(self.stepper.components(state.into()).into_iter().map(|part| self.stepper.term(part, TERM_SIZE)).collect())
    }

    fn satisfies(&mut self, state: State, formula: &Formula, env: &Bindings) -> Result<bool, Halt> {
        self.stepper.holds(state.into(), formula, env)
    }

    fn witness(
        &mut self,
        state: State,
        binder: &Binder,
        body: &Formula,
        env: &Bindings,
    ) -> Result<Option<Value>, Halt> {
        for value in self.model.values(binder, env)? {
            self.budget.spend(1)?;
            if self.satisfies(state, body, &[env, &[(binder.variable.clone(), value.clone())]].concat())? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn bisimilar(&mut self, one: State, other: State, weak: bool) -> Result<bool, Halt> {
        let relation = if weak { Relation::Weak } else { Relation::Strong };
        self.stepper.relates(&Comparison {
            left: one.into(),
            right: other.into(),
            relation,
            untimed: false,
            below: false,
        })
    }

    fn distinguish(&mut self, left: State, right: State, weak: bool) -> Result<Option<Formula>, Halt> {
        self.stepper.distinguish(left.into(), right.into(), weak)
    }
}
