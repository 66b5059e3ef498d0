//! A naive twin of the timed BPA family, by the rules of Fokkink (1991) and van der Zwaag (2000).
//!
//! Sums range over a few whole numbers, so that a term has finitely many steps. The engine is given them as sums over
//! `Nat` under a condition, which it does not list.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;

use crate::asking::agree;

/// `constant + factor * n`, for the `n` of the nearest sum.
type Time = (i64, i64);

#[derive(Clone, Debug)]
enum Term {
    Atom(char, Time),
    Delta(Option<Time>),
    Choice(Box<Term>, Box<Term>),
    Sequence(Box<Term>, Box<Term>),
    Shift(Time, Box<Term>),
    Sum(i64, Box<Term>),
}

use Term::{Atom, Choice, Delta, Sequence, Shift, Sum};

#[derive(Clone, Copy, PartialEq)]
enum Calculus {
    Bpa,
    Absolute,
    Relative,
}

/// What there is to observe: until which half unit a process idles, and its steps, of which the last has no tree.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Tree(Option<i64>, BTreeSet<(char, i64, Option<Tree>)>);

struct Written<'a>(&'a Term, Calculus);

impl fmt::Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let time = |(constant, factor): &Time| {
            if *factor == 0 { format!("({constant})") } else { format!("({constant} + {factor} * n)") }
        };
        let (at, child) = (if self.1 == Calculus::Bpa { "" } else { "@" }, |term| Written(term, self.1));
        match self.0 {
            Atom(action, stamp) => write!(f, "{action}{at}{}", time(stamp)),
            Delta(None) => write!(f, "delta"),
            Delta(Some(stamp)) => write!(f, "delta{at}{}", time(stamp)),
            Choice(p, q) => write!(f, "({} + {})", child(p), child(q)),
            Sequence(p, q) => write!(f, "({} . {})", child(p), child(q)),
            Shift(shift, p) => write!(f, "({} >> {})", time(shift), child(p)),
            Sum(last, p) => write!(f, "(sum n: Nat . {} <| n <= {last} |> delta)", child(p)),
        }
    }
}

impl Term {
    fn random(rng: &mut Rng, calculus: Calculus, depth: u32, summed: bool) -> Self {
        let time = (rng.i64(0..=4), if summed { rng.i64(-1..=2) } else { 0 });
        if depth == 0 {
            return if rng.u8(..5) == 0 { Delta(rng.bool().then_some(time)) } else { Atom(rng.char('a'..='b'), time) };
        }
        let (shape, last) = (rng.u8(1..8), rng.i64(1..=3));
        let mut child = |summed| Box::new(Self::random(rng, calculus, depth - 1, summed));
        match shape {
            1 | 2 => Choice(child(summed), child(summed)),
            3 if calculus != Calculus::Relative => Shift(time, child(summed)),
            4 => Sum(last, child(true)),
            _ => Sequence(child(summed), child(summed)),
        }
    }

    /// With `change` made to each child.
    fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Choice(p, q) => Choice(Box::new(change(p)), Box::new(change(q))),
            Sequence(p, q) => Sequence(Box::new(change(p)), Box::new(change(q))),
            Shift(time, p) => Shift(*time, Box::new(change(p))),
            Sum(last, p) => Sum(*last, Box::new(change(p))),
            _ => self.clone(),
        }
    }

    fn ground(&self, n: i64) -> Self {
        let at = |(constant, factor): Time| (constant + factor * n, 0);
        match self {
            Atom(action, stamp) => Atom(*action, at(*stamp)),
            Delta(stamp) => Delta(stamp.map(at)),
            Shift(time, p) => Shift(at(*time), Box::new(p.ground(n))),
            Sum(last, p) => (0..=*last).fold(Delta(None), |sum, n| Choice(Box::new(sum), Box::new(p.ground(n)))),
            _ => self.map(|child| child.ground(n)),
        }
    }

    /// The latest stamp of a first summand.
    fn ultimate_delay(&self) -> Option<i64> {
        match self {
            Atom(_, (time, _)) | Delta(Some((time, _))) => Some(*time),
            Choice(p, q) => p.ultimate_delay().max(q.ultimate_delay()),
            Sequence(p, _) => p.ultimate_delay(),
            Shift((time, _), p) => p.ultimate_delay().max(Some(*time)),
            _ => None,
        }
    }

    fn steps(&self, calculus: Calculus) -> Vec<(char, i64, Option<Self>)> {
        match self {
            Atom(action, (time, _)) if *time >= i64::from(calculus != Calculus::Absolute) => {
                vec![(*action, *time, None)]
            }
            Choice(p, q) => [p.steps(calculus), q.steps(calculus)].concat(),
            Shift((shift, _), p) => p.steps(calculus).into_iter().filter(|step| step.1 > *shift).collect(),
            Sequence(p, q) => {
                let rest = |time, next: Option<Self>| match next {
                    Some(next) => Sequence(Box::new(next), q.clone()),
                    None if calculus == Calculus::Relative => *q.clone(),
                    None => Shift((time, 0), q.clone()),
                };
                p.steps(calculus)
                    .into_iter()
                    .map(|(action, time, next)| (action, time, Some(rest(time, next))))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn tree(&self, calculus: Calculus) -> Tree {
        let half_units = self.ultimate_delay().map(|time| 2 * time - i64::from(calculus == Calculus::Bpa));
        let steps = self
            .steps(calculus)
            .into_iter()
            .map(|(action, time, next)| (action, time, next.map(|next| next.tree(calculus))));
        Tree(half_units.filter(|&until| until >= i64::from(calculus == Calculus::Relative)), steps.collect())
    }

    fn edited(&self, rng: &mut Rng) -> Self {
        match (rng.u8(..8), self.map(|child| child.edited(rng))) {
            (0, Atom(action, (constant, factor))) => Atom(action, (constant + 1, factor)),
            (1, atom @ Atom(..)) => Choice(Box::new(atom), Box::new(Delta(Some((rng.i64(0..=3), 0))))),
            (0..=2, Sum(last, p)) => Sum(last + 1, p),
            (0, Shift(_, p) | Choice(p, _)) => *p,
            (_, term) => term,
        }
    }
}

#[test]
fn verdicts_are_those_of_the_trees_of_steps() {
    for (header, calculus) in
        [("bpa", Calculus::Bpa), ("pcrl-abs", Calculus::Absolute), ("pcrl-rel", Calculus::Relative)]
    {
        agree(400, |rng| {
            let left = Term::random(rng, calculus, 3, false);
            let right = left.edited(rng);
            let related = left.ground(0).tree(calculus) == right.ground(0).tree(calculus);
            (header.into(), format!("{} ~ {}", Written(&left, calculus), Written(&right, calculus)), related)
        });
    }
}
