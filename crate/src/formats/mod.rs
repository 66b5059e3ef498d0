//! Files and links, read and written.

pub mod link;
