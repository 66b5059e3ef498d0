//! The rules of CCS, TPL and finite pCRL: from a model to its states, and the questions asked of them.
