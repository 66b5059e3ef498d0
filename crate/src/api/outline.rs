//! What an editor shows of a document before anything is decided.

use serde::Serialize;

use super::{Place, Problem};

/// The statements of a document, and what is wrong with them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Outline {
    /// As in a header, such as `ltccs over nat`; `aut` for a transition system.
    pub calculus: String,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
    pub declarations: Vec<OutlineDeclaration>,
    /// The names of the actions, sorted.
    pub actions: Vec<String>,
    /// In order, so that an index into this list is one for `decide`.
    pub assertions: Vec<OutlineAssertion>,
}

/// A declared name. Its place is that of the whole statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OutlineDeclaration {
    pub name: String,
    pub kind: NameKind,
    #[serde(flatten)]
    pub place: Place,
    /// Where the name itself starts, in UTF-16 code units.
    pub name_from: u32,
    pub name_to: u32,
    /// The parameters of a process.
    pub parameters: Vec<String>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum NameKind {
    Process,
    Const,
    Param,
    Set,
    Sort,
    Element,
    Formula,
}

/// An assertion, with its parts as source text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct OutlineAssertion {
    #[serde(flatten)]
    pub place: Place,
    /// The assertion as written, without its `;`.
    pub text: String,
    pub kind: ClaimKind,
    pub negated: bool,
    /// The left term of a comparison, or the process of another claim.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<String>,
    /// The right term of a comparison, the test, or the formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right: Option<String>,
    /// What would follow `by`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relation: Option<String>,
    /// Whether a comparison is `<=`.
    pub below: bool,
}

/// The form of a claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ClaimKind {
    Compare,
    Must,
    Satisfies,
    /// The assertion, or a definition that it uses, has an error.
    #[default]
    Bad,
}
