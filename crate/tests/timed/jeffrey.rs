//! A naive twin of `ltccs over nat`: terms that rewrite by the rules of Jeffrey (1991), one unit of time at a time.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;

use crate::asking::{agree, bisimilar};
use crate::tccs::Label;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Term {
    Instant(Label, Box<Term>),
    Lasting(Label, Box<Term>),
    Stop,
    /// `eps(constant + factor * t)`, for the `t` of the nearest sum.
    Delay(i64, i64, Box<Term>),
    Choice(BTreeSet<Term>),
    /// `sum t in [0, last]`.
    Sum(i64, Box<Term>),
    Parallel(Box<Term>, Box<Term>),
    /// `rec X . P + eps(period):X`.
    Periodic(i64, Box<Term>),
}

use Term::{Choice, Delay, Instant, Lasting, Parallel, Periodic, Stop, Sum};

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Instant(label, then) => write!(f, "{label}:{then}"),
            Lasting(label, then) => write!(f, "{label}.{then}"),
            Stop => write!(f, "delta:0"),
            Delay(constant, 0, then) => write!(f, "eps({constant}):{then}"),
            Delay(constant, factor, then) => write!(f, "eps({constant} + {factor} * t):{then}"),
            Choice(summands) => {
                write!(f, "(0{})", summands.iter().map(|summand| format!(" + {summand}")).collect::<String>())
            }
            Sum(last, body) => write!(f, "(sum t in [0, {last}] . {body})"),
            Parallel(p, q) => write!(f, "({p} | {q})"),
            Periodic(period, body) => write!(f, "(rec X . {body} + eps({period}):X)"),
        }
    }
}

impl Term {
    fn random(rng: &mut Rng, depth: u32, summed: bool) -> Self {
        let (shape, label, small) = (if depth == 0 { 0 } else { rng.u8(1..14) }, Label::random(rng), rng.i64(1..=2));
        let factor = if summed { rng.i64(-1..=2) } else { 0 };
        let mut child = |summed| Box::new(Self::random(rng, depth - 1, summed));
        match shape {
            0 => [Stop, Instant(label, Box::new(Stop)), Instant(label, Box::new(Choice([].into())))]
                [rng.usize(..5).min(2)]
            .clone(),
            1 | 2 => Instant(label, child(summed)),
            3 => Lasting(label, child(summed)),
            4..=6 => Delay(small, factor, child(summed)),
            7 | 8 => Choice([*child(summed), *child(summed)].into()),
            9 | 10 => Sum(small, Box::new(Delay(0, small % 2, child(true)))),
            11 => Periodic(small + 1, Box::new(Delay(small - 1, 0, Box::new(Instant(label, child(summed)))))),
            _ => Parallel(child(summed), child(summed)),
        }
    }

    /// With `change` made to each child.
    fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let mut boxed = |term: &Self| Box::new(change(term));
        match self {
            Instant(label, then) => Instant(*label, boxed(then)),
            Lasting(label, then) => Lasting(*label, boxed(then)),
            Stop => Stop,
            Delay(constant, factor, then) => Delay(*constant, *factor, boxed(then)),
            Choice(summands) => Choice(summands.iter().map(|summand| *boxed(summand)).collect()),
            Sum(last, body) => Sum(*last, boxed(body)),
            Parallel(p, q) => Parallel(boxed(p), boxed(q)),
            Periodic(period, body) => Periodic(*period, boxed(body)),
        }
    }

    /// With every sum written out.
    fn ground(&self, t: i64) -> Self {
        match self {
            Sum(last, body) => Choice((0..=*last).map(|t| body.ground(t)).collect()),
            Delay(constant, factor, then) => Delay(constant + factor * t, 0, Box::new(then.ground(t))),
            _ => self.map(|child| child.ground(t)),
        }
    }

    fn actions(&self) -> Vec<(Label, Self)> {
        match self {
            Instant(label, then) | Lasting(label, then) => vec![(*label, *then.clone())],
            Delay(0, _, then) | Periodic(_, then) => then.actions(),
            Choice(summands) => summands.iter().flat_map(Self::actions).collect(),
            Parallel(p, q) => {
                let both = |p: &Self, q: &Self| Parallel(Box::new(p.clone()), Box::new(q.clone()));
                let (left, right) = (p.actions(), q.actions());
                let alone = left.iter().map(|l| (l.0, both(&l.1, q))).chain(right.iter().map(|r| (r.0, both(p, &r.1))));
                let pairs = left.iter().flat_map(|l| right.iter().map(move |r| (l, r))).filter(|(l, r)| l.0.meets(r.0));
                alone.chain(pairs.map(|(l, r)| (Label::Tau, both(&l.1, &r.1)))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn tick(&self) -> Option<Self> {
        if self.actions().iter().any(|(label, _)| *label == Label::Tau) {
            return None;
        }
        Some(match self {
            Stop => return None,
            Lasting(..) => self.clone(),
            Delay(0, _, then) => then.tick()?,
            Delay(delay @ 1.., _, then) => Delay(delay - 1, 0, then.clone()),
            Choice(summands) => {
                let ticked = summands.iter().map(Self::tick).collect::<Option<Vec<_>>>()?.into_iter();
                Choice(ticked.flat_map(|term| if let Choice(inner) = term { inner } else { [term].into() }).collect())
            }
            Parallel(p, q) => Parallel(Box::new(p.tick()?), Box::new(q.tick()?)),
            Periodic(period, body) => {
                Choice([*body.clone(), Delay(*period, 0, Box::new(self.clone()))].into()).tick()?
            }
            _ => Choice([].into()),
        })
    }

    /// The states after the action, or with `None` after a tick.
    fn after(&self, step: Option<Label>) -> Vec<Self> {
        match step {
            None => self.tick().into_iter().collect(),
            Some(label) => self.actions().into_iter().filter(|own| own.0 == label).map(|own| own.1).collect(),
        }
    }

    fn weakly_after(&self, step: Option<Label>) -> Vec<Self> {
        fn silently(term: &Term) -> BTreeSet<Term> {
            term.after(Some(Label::Tau)).iter().flat_map(silently).chain([term.clone()]).collect()
        }
        let before = silently(self).into_iter();
        if step == Some(Label::Tau) {
            before.collect()
        } else {
            before.flat_map(|term| term.after(step)).flat_map(|term| silently(&term)).collect()
        }
    }

    /// With a few edits that often, but not always, keep its behaviour.
    fn edited(&self, rng: &mut Rng) -> Self {
        let term = self.map(|child| child.edited(rng));
        match (rng.u8(..10), term) {
            (0, Sum(last, body)) => Sum(last + 1, body),
            (1..=3, Sum(last, body)) => Sum(last, body).ground(0),
            (0, Periodic(period, body)) => Periodic(2 * period, body),
            (1..=3, Periodic(period, body)) => {
                Periodic(2 * period, Box::new(Choice([*body.clone(), Delay(period, 0, body)].into())))
            }
            (0 | 1, Instant(label, then)) => Instant(label, Box::new(Instant(Label::Tau, then))),
            (2, Instant(label, then)) => Lasting(label, then),
            (0, Delay(constant, factor, then)) => {
                Delay(1, 0, Box::new(Instant(Label::Tau, Box::new(Delay(constant - 1, factor, then)))))
            }
            (_, term) => term,
        }
    }
}

fn case(rng: &mut Rng, weak: bool) -> (String, String, bool) {
    let left = Term::random(rng, 3, false);
    let right = left.edited(rng);
    let related = bisimilar([left.ground(0), right.ground(0)], |[p, q]| {
        let mut moves = Vec::new();
        for step in [None, Some(Label::Tau), Some(Label::A), Some(Label::CoA), Some(Label::B)] {
            let answers = |term: &Term| if weak { term.weakly_after(step) } else { term.after(step) };
            moves.extend(
                p.after(step).iter().map(|next| answers(q).into_iter().map(|answer| [next.clone(), answer]).collect()),
            );
            moves.extend(
                q.after(step).iter().map(|next| answers(p).into_iter().map(|answer| [answer, next.clone()]).collect()),
            );
        }
        moves
    });
    ("ltccs over nat".into(), format!("{left} {} {right}", if weak { "~~" } else { "~" }), related)
}

#[test]
fn strong_verdicts_are_those_of_single_ticks() {
    agree(500, |rng| case(rng, false));
}

#[test]
fn weak_verdicts_are_those_of_single_ticks() {
    agree(300, |rng| case(rng, true));
}
