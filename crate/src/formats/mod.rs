//! Files and links, read and written.

pub mod aut;
pub mod link;
