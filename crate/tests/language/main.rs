//! Reading, checking and printing source text.

mod corpus;
