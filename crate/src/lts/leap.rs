//! How far several states may tick together in one move.
//!
//! Let each start a run, and let `d` be the shortest length. The positions strictly between now and `d` pose no new
//! challenge if every run is still: the actions there lead where they lead now. Nor do they if every run commutes: the
//! position after `k` ticks and an action is that after the action and `k` ticks, which is visited anyway.

use super::graph::State;
use super::space::Space;
use crate::arith::Rational;
use crate::model::Halt;

/// What a search may leave out. It leaves out challenges only, so each difference that it finds is real.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub leaps: Leaps,
    /// A challenge is skipped if silent steps give it more answers than this.
    pub widest: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaps {
    /// One tick at a time.
    Never,
    /// To the next event, where that skips no challenge.
    Exact,
    /// Always to the next event.
    Bold,
}

impl Scope {
    pub const WHOLE: Self = Self { leaps: Leaps::Never, widest: usize::MAX };
}

/// A move of time.
pub(super) struct Leap {
    pub ticks: Rational,
    /// No challenge lies in the positions that it skips.
    pub exact: bool,
}

impl Leaps {
    pub(super) fn leap(self, space: &mut dyn Space, states: impl IntoIterator<Item = State>) -> Result<Leap, Halt> {
        let one = Leap { ticks: Rational::ONE, exact: true };
        if self == Self::Never {
            return Ok(one);
        }
        let (mut lengths, mut still, mut commutes) = (Vec::new(), true, true);
        for state in states {
            let Some(run) = space.run(state)? else { return Ok(one) };
            lengths.extend(run.length);
            still &= run.still;
            commutes &= run.commutes;
        }
        let exact = still || commutes;
        Ok(match lengths.into_iter().min() {
            Some(ticks) if ticks > Rational::ONE && (exact || self == Self::Bold) => Leap { ticks, exact },
            _ => one,
        })
    }
}

/// The end of a search for a difference.
pub enum Outcome<T> {
    Found(T),
    /// There is none.
    Absent,
    /// There is none within the search's scope.
    Open,
}

impl<T> Outcome<T> {
    pub(super) fn nothing(exhaustive: bool) -> Self {
        if exhaustive { Self::Absent } else { Self::Open }
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        match self {
            Self::Found(found) => Outcome::Found(change(found)),
            Self::Absent => Outcome::Absent,
            Self::Open => Outcome::Open,
        }
    }
}
