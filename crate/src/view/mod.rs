//! What the page draws, as plain data.

pub mod data;
pub mod sentence;
