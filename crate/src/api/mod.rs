//! The one door to the engines: serde types in and out.

mod check;
mod document;
mod exercise;
mod graph;
mod link;
mod outline;
mod picture;
mod place;
mod problem;
mod read;
mod report;
mod runner;
mod views;

pub use crate::formats::link::Link;
pub use crate::model::Side;
pub use check::By;
pub use document::Document;
pub use exercise::Exercise;
pub use graph::{GraphFile, GraphFormat, GraphOptions, Reduction};
pub use link::{LOCAL_PLAYGROUND, decode_link, link};
pub use outline::{ClaimKind, NameKind, Outline, OutlineAssertion, OutlineDeclaration};
pub use place::Place;
pub use problem::{Failure, Limit, Problem, Related};
pub use read::decode;
pub use report::{Evidence, Outcome, Report, Verdict};
pub use runner::{Clock, Options, Progress, Runner};
