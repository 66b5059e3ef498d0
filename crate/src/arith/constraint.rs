//! One linear inequality.

use std::fmt;
use std::rc::Rc;

use super::{Linear, Rational, Var};

/// `term > 0` or `term >= 0`.
///
/// The coefficients are whole and coprime. If every atom is whole, the bound is whole too, and is not strict.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    term: Rc<Linear>,
    strict: bool,
}

impl Constraint {
    pub fn new(term: Linear, strict: bool) -> Self {
        let mut divisor = Rational::ZERO;
        for (_, coefficient) in term.terms() {
            divisor = divisor.gcd(coefficient);
        }
        if divisor.is_zero() {
            return Self { term: Rc::new(term), strict };
        }
        let term = if divisor == Rational::ONE { term } else { &term * &(Rational::ONE / divisor) };
        if !term.terms().iter().all(|(atom, _)| atom.is_whole()) {
            return Self { term: Rc::new(term), strict };
        }
        let bound = if strict { term.constant().ceil() - Rational::ONE } else { term.constant().floor() };
        Self { term: Rc::new(term.with_constant(bound)), strict: false }
    }

    /// `low <= high`.
    pub fn at_most(low: &Linear, high: &Linear) -> Self {
        Self::new(high - low, false)
    }

    /// `low < high`.
    pub fn less(low: &Linear, high: &Linear) -> Self {
        Self::new(high - low, true)
    }

    /// `left == right`.
    pub fn equal(left: &Linear, right: &Linear) -> [Self; 2] {
        [Self::at_most(left, right), Self::at_most(right, left)]
    }

    /// The term's value is a whole number.
    pub fn integral(term: &Linear) -> Self {
        Self::at_most(term, &term.floor())
    }

    pub fn term(&self) -> &Linear {
        &self.term
    }

    pub fn is_strict(&self) -> bool {
        self.strict
    }

    /// The verdict, if there is no variable.
    pub fn truth(&self) -> Option<bool> {
        self.term.as_constant().map(|value| self.admits(value))
    }

    pub fn holds_at(&self, point: &[(Var, Rational)]) -> bool {
        self.admits(&self.term.value_at(point))
    }

    fn admits(&self, value: &Rational) -> bool {
        value.is_positive() || value.is_zero() && !self.strict
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        Self::new(-self.term(), !self.strict)
    }

    /// `term <= 0`, which makes an equation of `term >= 0`.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self::new(-self.term(), false)
    }

    #[must_use]
    pub fn substitute(&self, values: &dyn Fn(Var) -> Option<Linear>) -> Self {
        let term = self.term.substitute(values);
        if term == *self.term { self.clone() } else { Self::new(term, self.strict) }
    }

    /// Whether the two bound one term from opposite sides, and leave it no value.
    pub fn contradicts(&self, other: &Self) -> bool {
        self.opposes(other) && {
            let room = self.term.constant() + other.term.constant();
            room.is_negative() || room.is_zero() && (self.strict || other.strict)
        }
    }

    /// Whether the two together say that a term is 0.
    pub fn pins(&self, other: &Self) -> bool {
        !self.strict && !other.strict && self.opposes(other) && *self.term.constant() == -other.term.constant()
    }

    fn opposes(&self, other: &Self) -> bool {
        let (own, theirs) = (self.term.terms(), other.term.terms());
        own.len() == theirs.len() && own.iter().zip(theirs).all(|(a, b)| a.0 == b.0 && a.1 == -&b.1)
    }

    /// Whether this bounds the same term as `other` does, at least as tightly.
    pub fn tightens(&self, other: &Self) -> bool {
        self.term.terms() == other.term.terms()
            && (self.term.constant(), !self.strict) <= (other.term.constant(), !other.strict)
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} 0", self.term, if self.strict { ">" } else { ">=" })
    }
}
