//! The dense calculi: from a model to one linear form, and the questions asked of that form.
