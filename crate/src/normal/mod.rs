//! Normal forms and their derivations.
