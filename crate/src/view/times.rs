//! Sets of times as rising intervals: moving them along the axis, and picking a time from them.

use num_rational::BigRational;

use super::data::time::{Bar, Clock, Exact};
use crate::arith::{End, Interval, Rational};

pub fn closed(value: Rational) -> Option<End> {
    Some(End { value, closed: true })
}

/// The delays as times from `since` on.
pub fn shifted(delays: &[Interval], since: &Rational) -> Vec<Interval> {
    let shift = |end: &Option<End>| end.as_ref().map(|end| End { value: &end.value + since, closed: end.closed });
    delays.iter().map(|delay| Interval { lower: shift(&delay.lower), upper: shift(&delay.upper) }).collect()
}

/// The times that lie in `bounds`.
pub fn within(times: &[Interval], bounds: &Interval) -> Vec<Interval> {
    let meet = |interval: &Interval| {
        let lowers = [&interval.lower, &bounds.lower].into_iter().flatten();
        let uppers = [&interval.upper, &bounds.upper].into_iter().flatten();
        let lower = lowers.max_by_key(|end| (&end.value, !end.closed)).cloned();
        let upper = uppers.min_by_key(|end| (&end.value, end.closed)).cloned();
        let empty = lower.as_ref().zip(upper.as_ref()).is_some_and(|(lower, upper)| {
            upper.value < lower.value || (upper.value == lower.value && !(lower.closed && upper.closed))
        });
        (!empty).then_some(Interval { lower, upper })
    };
    times.iter().filter_map(meet).collect()
}

/// The first time, or the simplest of the first interval if there is no first.
pub fn earliest(times: &[Interval]) -> Option<Rational> {
    let first = times.first()?;
    Some(first.lower.as_ref().filter(|end| end.closed).map_or_else(|| first.simplest(), |end| end.value.clone()))
}

/// What a click on the stretch from `from` to `to` means: an end of a window in it, else the simplest time in it.
/// A click beside the windows means the nearest time. The floats only choose among the exact times.
pub fn clicked(times: &[Interval], from: f64, to: f64, clock: Clock) -> Option<Rational> {
    let exact = |float: f64| BigRational::from_float(float).map(Rational::from);
    let (from, to) = (exact(from.min(to))?, exact(from.max(to))?);
    let middle = (&from + &to) / Rational::from(2);
    let hit = within(times, &Interval { lower: closed(from.clone()), upper: closed(to.clone()) });
    let mut ends = times.iter().flat_map(|interval| [&interval.lower, &interval.upper]).flatten();
    if let Some(end) = ends.find(|end| end.closed && from <= end.value && end.value <= to) {
        return Some(end.value.clone());
    }
    let simplest = hit.first().map(Interval::simplest).filter(|time| clock == Clock::Dense || time.is_integer());
    let rounded = (&middle + Rational::new(1, 2)).floor();
    let candidates = times.iter().flat_map(|interval| {
        let ends = [&interval.lower, &interval.upper].into_iter().flatten().map(|end| end.value.clone());
        ends.chain([rounded.clone(), interval.simplest()]).filter(|time| interval.contains(time))
    });
    simplest.or_else(|| candidates.min_by_key(|time| (time - &middle).abs()))
}

pub fn bars(times: &[Interval], clock: Clock) -> Vec<Bar> {
    times.iter().map(|interval| Bar::new(interval, clock)).collect()
}

/// Such as `[1, 2) ∪ 4`.
pub fn spelled(bars: &[Bar]) -> String {
    bars.iter().map(Bar::to_string).collect::<Vec<_>>().join(" ∪ ")
}

/// A round number a little past all of these, at which to end an axis.
pub fn horizon<'a>(times: impl IntoIterator<Item = &'a Rational>) -> Exact {
    let Some(last) = times.into_iter().max().filter(|last| last.is_positive()) else {
        return (&Rational::from(5)).into();
    };
    let (ten, mut unit) = (Rational::from(10), Rational::ONE);
    while &unit * Rational::from(20) <= *last {
        unit = unit * &ten;
    }
    while unit > *last {
        unit = unit / &ten;
    }
    (&(((last * Rational::new(11, 10) / &unit).floor() + Rational::ONE) * unit)).into()
}
