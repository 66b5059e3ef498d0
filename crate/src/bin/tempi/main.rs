//! The `tempi` command.

fn main() {}
