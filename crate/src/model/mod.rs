//! From a tree to a checked model: names, sorts, guardedness and linearity.

mod answer;
mod node;
mod value;

pub use answer::{Answer, Evidence, Halt, Side};
pub use node::{Definition, DefinitionId, Node, NodeId};
pub use value::Value;
