//! The one door to the engines: serde types in and out.

mod document;
mod outline;
mod place;
mod problem;
mod report;
mod runner;

pub use crate::formats::link::Link;
pub use crate::model::Side;
pub use document::Document;
pub use outline::{ClaimKind, NameKind, Outline, OutlineAssertion, OutlineDeclaration};
pub use place::Place;
pub use problem::{Failure, Limit, Problem, Related};
pub use report::{Evidence, Outcome, Report, Verdict};
pub use runner::{Clock, Options, Progress, Runner};
