//! The values of closed expressions.

use crate::arith::Rational;
use crate::syntax::{Expr, ExprKind, Name};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Number(Rational),
    Infinity,
    Bool(bool),
    /// An element of an enumeration.
    Element(Name),
}

impl From<Value> for Expr {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => ExprKind::Number(number),
            Value::Infinity => ExprKind::Infinity,
            Value::Bool(truth) => ExprKind::Bool(truth),
            Value::Element(name) => ExprKind::Name(name),
        }
        .into()
    }
}
