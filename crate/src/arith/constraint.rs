//! One linear inequality.

use std::fmt;

use super::{Linear, Rational, Var};

/// `term > 0` or `term >= 0`.
///
/// The coefficients are whole and coprime. If every atom is whole, the bound is whole too, and is not strict.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    term: Linear,
    strict: bool,
}

impl Constraint {
    pub fn new(term: Linear, strict: bool) -> Self {
        let mut divisor = Rational::ZERO;
        for (_, coefficient) in term.terms() {
            divisor = divisor.gcd(coefficient);
        }
        if divisor.is_zero() {
            return Self { term, strict };
        }
        let term = if divisor == Rational::ONE { term } else { &term * &(Rational::ONE / divisor) };
        if !term.terms().iter().all(|(atom, _)| atom.is_whole()) {
            return Self { term, strict };
        }
        let bound = if strict { term.constant().ceil() - Rational::ONE } else { term.constant().floor() };
        Self { term: term.with_constant(bound), strict: false }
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
        Self::new(-&self.term, !self.strict)
    }

    /// `term <= 0`, which makes an equation of `term >= 0`.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self::new(-&self.term, false)
    }

    #[must_use]
    pub fn substitute(&self, values: &dyn Fn(Var) -> Option<Linear>) -> Self {
        Self::new(self.term.substitute(values), self.strict)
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
