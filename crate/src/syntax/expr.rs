//! Expressions and binders.

use std::sync::Arc;

use super::Span;
use crate::arith::Rational;

pub type Name = Arc<str>;

/// Equality and hashing ignore the span.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Number(Rational),
    Infinity,
    Bool(bool),
    /// The innermost variable of this name; else a `param`, a `const` or an element of an enumeration.
    Name(Name),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operators of one precedence, applied from left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Min(Vec<Expr>),
    Max(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Plus,
    Minus,
    Monus,
    Times,
    Divide,
    Modulo,
}

/// `x in [e, e)`, `x in e..e` or `x: Sort`. The range is outside the variable's scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub variable: Name,
    pub range: Range,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Range {
    /// The times of the domain between two bounds.
    Interval(Bound, Bound),
    /// The whole numbers between two bounds, both in.
    Whole(Expr, Expr),
    Sort(Sort),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    pub value: Expr,
    pub closed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Nat,
    Int,
    Real,
    Time,
    Enumeration(Name),
}

/// Gives a spanned node equality and hashing by its kind alone, and a conversion from its kind.
macro_rules! spanned {
    ($node:ty, $kind:ty) => {
        impl PartialEq for $node {
            fn eq(&self, other: &Self) -> bool {
                self.kind == other.kind
            }
        }

        impl Eq for $node {}

        impl std::hash::Hash for $node {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.kind.hash(state);
            }
        }

        impl From<$kind> for $node {
            fn from(kind: $kind) -> Self {
                Self { kind, span: Span::default() }
            }
        }
    };
}
pub(super) use spanned;

spanned!(Expr, ExprKind);

impl From<Rational> for Expr {
    fn from(number: Rational) -> Self {
        ExprKind::Number(number).into()
    }
}

impl Expr {
    pub fn name(name: impl Into<Name>) -> Self {
        ExprKind::Name(name.into()).into()
    }

    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        ExprKind::Chain(Box::new(left), vec![(operator, right)]).into()
    }
}
