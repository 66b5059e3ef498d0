//! Files and links, read and written.

pub mod aut;
pub mod caal;
pub mod encoding;
pub mod kind;
pub mod link;
pub mod mcrl2;
pub mod dot;
mod drawing;
pub mod json;
mod layout;
pub mod svg;
pub mod tikz;
