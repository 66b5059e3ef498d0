//! From text to a tree with spans and errors, and from a tree back to text and LaTeX.

mod calculus;
mod claim;
mod diagnostic;
mod expr;
mod formula;
mod term;

pub use calculus::{Calculus, Domain};
pub use claim::{Assertion, Claim, Comparison, Relation};
pub use diagnostic::{Diagnostic, Severity, Span};
pub use expr::{Binder, Bound, Expr, ExprKind, Name, Operator, Range, Sort};
pub use formula::{Formula, Modality, Step};
pub use term::{Action, Label, Names, Postfix, Prefix, Renaming, Term, TermKind};
