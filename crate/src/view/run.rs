//! A run of one process, and the user's moves that extend it.

use super::data::request::Setting;
use super::data::time::Clock;
use super::data::timeline::{Move, When};
use super::machine::{Event, Machine, Offer, Outlook, State, Wish};
use super::{notation, settings, times};
use crate::arith::{End, Interval, Rational};
use crate::model::Halt;

/// Why a move was not made.
pub enum Stop {
    /// It is not possible, as this sentence explains.
    Refused(String),
    Halted(Halt),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl Stop {
    /// Makes moves until one is refused, and gives the reason for that.
    pub fn first<T>(moves: &[T], make: impl FnMut(&T) -> Result<(), Self>) -> Result<Option<String>, Halt> {
        match moves.iter().try_for_each(make) {
            Ok(()) => Ok(None),
            Err(Self::Refused(reason)) => Ok(Some(reason)),
            Err(Self::Halted(halt)) => Err(halt),
        }
    }
}

#[derive(Clone)]
pub struct Run {
    pub start: State,
    /// Each with the time at which it ends.
    pub events: Vec<(Rational, Event)>,
    pub state: State,
    /// When `state` began. In the BPA family waiting is no transition, so this may lie before `now`.
    pub since: Rational,
    pub now: Rational,
}

impl Run {
    pub fn new(start: State) -> Self {
        Self { start, events: Vec::new(), state: start, since: Rational::ZERO, now: Rational::ZERO }
    }

    /// Adds an event of the present state.
    pub fn push(&mut self, machine: &dyn Machine, event: Event) {
        self.now = &self.since + &event.delay;
        if event.action.is_some() || machine.model().calculus().is_ccs_family() {
            (self.state, self.since) = (event.target, self.now.clone());
        }
        self.events.push((self.now.clone(), event));
    }

    /// The delays of the present state as times that are still to come.
    pub fn ahead(&self, delays: &[Interval]) -> Vec<Interval> {
        let future = Interval { lower: times::closed(self.now.clone()), upper: None };
        times::within(&times::shifted(delays, &self.since), &future)
    }

    /// The event that a move asks for, and the move as it is to be kept.
    pub fn interpret(&self, machine: &mut dyn Machine, wanted: &Move) -> Result<(Event, Move), Stop> {
        let outlook = machine.outlook(self.state)?;
        match wanted {
            Move::Wait { until } => self.wait(machine, &outlook, until),
            Move::Step { offer, at, values } => {
                let gone = || Stop::Refused("The process has changed, and no longer offers that step.".into());
                self.step(machine, *offer, outlook.offers.get(*offer).ok_or_else(gone)?, at.as_ref(), values)
            }
        }
    }

    fn wait(&self, machine: &mut dyn Machine, outlook: &Outlook, until: &When) -> Result<(Event, Move), Stop> {
        let upper = outlook.limit.as_ref().map(|limit| End { value: limit.delay.clone(), closed: limit.closed });
        let possible = self.ahead(&[Interval { lower: times::closed(Rational::ZERO), upper }]);
        let time = self.time(machine, until, &possible)?;
        let delay = &time - &self.since;
        let target = machine.wait(self.state, &delay)?.ok_or_else(|| match &outlook.limit {
            Some(limit) => {
                Stop::Refused(format!("Time stops at {}, so {time} is never reached.", &self.since + &limit.delay))
            }
            None => Stop::Refused(format!("The process cannot wait until {time}.")),
        })?;
        Ok((Event::waiting(delay, target), Move::Wait { until: When::Typed(time.to_string()) }))
    }

    fn step(
        &self,
        machine: &mut dyn Machine,
        row: usize,
        offer: &Offer,
        at: Option<&When>,
        values: &[Setting],
    ) -> Result<(Event, Move), Stop> {
        let action = notation::mathematics(machine.model(), &offer.action);
        let possible = self.ahead(&offer.times);
        let too_late = || Stop::Refused(format!("Time stops before {action} is offered."));
        let earliest = times::earliest(&possible).ok_or_else(too_late)?;
        let time = at.map_or(Ok(earliest), |at| self.time(machine, at, &possible))?;
        let values = settings::read(machine.model(), values).map_err(Stop::Refused)?;
        let taken =
            machine.take(self.state, row, &(&time - &self.since), Wish { values: &values, ..Wish::default() })?;
        let event = taken.ok_or_else(|| {
            Stop::Refused(if possible.iter().any(|interval| interval.contains(&time)) {
                format!("{action} cannot be taken with {}.", settings::spelled(&settings::written(&values)))
            } else {
                let window = times::spelled(&times::bars(&possible, Clock::Dense));
                format!("{action} is possible at {window}, and not at {time}.")
            })
        })?;
        let kept = self.move_for(Some(row), &event);
        Ok((event, kept))
    }

    /// The move that brings about an event of the present state: by the offer in a row, or by waiting.
    pub fn move_for(&self, row: Option<usize>, event: &Event) -> Move {
        let time = When::Typed((&self.since + &event.delay).to_string());
        match row {
            Some(offer) => Move::Step { offer, at: Some(time), values: settings::written(&event.values) },
            None => Move::Wait { until: time },
        }
    }

    fn time(&self, machine: &dyn Machine, when: &When, possible: &[Interval]) -> Result<Rational, Stop> {
        let clock = Clock::from(machine.model().calculus());
        let time = match when {
            When::Clicked { from, to } => times::clicked(possible, *from, *to, clock)
                .ok_or_else(|| Stop::Refused("Time cannot pass here.".into()))?,
            When::Typed(text) => match text.trim().strip_prefix('+') {
                Some(delay) => &self.now + settings::number(delay).map_err(Stop::Refused)?,
                None => settings::number(text).map_err(Stop::Refused)?,
            },
        };
        let fault = match clock {
            _ if time < self.now => format!("It is {} already. Choose a later time, or undo.", self.now),
            Clock::Untimed if !time.is_zero() => "No time passes in this calculus.".into(),
            Clock::Discrete if !time.is_integer() => "Time is discrete here, so choose a whole number.".into(),
            _ => return Ok(time),
        };
        Err(Stop::Refused(fault))
    }
}
