//! Finite graphs: refinement, preorders, formulas and witnesses. Knows no syntax.
