//! Trees print with the fewest brackets, in each notation.

use tempi::syntax::print::{self, Notation};
use tempi::syntax::{Calculus, Dialect, Domain, TermKind, parse_assertion, parse_formula, parse_term};

#[track_caller]
fn prints(calculus: Calculus, written: &str, printed: &str) {
    assert_eq!(print::term(&parse_term(written, calculus).unwrap(), calculus), printed);
}

#[test]
fn only_the_brackets_that_matter_are_kept() {
    prints(Calculus::Ccs, r"((a.(b.(0))) + ((P) | ((Q) \ a)))", r"a.b.0 + P | Q \ {a}");
    prints(Calculus::Ccs, "(a.(rec X . (b.X))) + (rec Y . (c.Y + d))", "a.(rec X . b.X) + rec Y . c.Y + d.0");
    prints(Calculus::Ccs, "if c then (if d then P) else (if e then Q)", "if c then (if d then P) else if e then Q");
    prints(Calculus::Tccs, "a[(1 + x) - (y - 2), (2 * x) / (1/2)]", "a[1 + x - (y - 2), 2 * x / (1/2)].nil");
    prints(
        Calculus::Bpa,
        "(a(1) . (int v in (0, 1] . (b(v)))) + ((x + 1) >> (c(2) . d(3)))",
        "a(1) . int v in (0, 1] . b(v) + (x + 1) >> c(2) . d(3)",
    );
    prints(Calculus::Pcrl, "(a . (sum n: Nat . b)) <| c |> (d <| e |> f)", "a . (sum n: Nat . b) <| c |> d <| e |> f");
}

#[test]
fn a_tick_is_written_as_the_dialect_reads_it() {
    let caal = Dialect { calculus: Calculus::Tpl, caal: true };
    let (term, formula) =
        (parse_term("sigma.2.nil", Calculus::Tpl).unwrap(), parse_formula("<sigma>tt", Calculus::Tpl).unwrap());
    assert_eq!([print::term(&term, Calculus::Tpl), print::term(&term, caal)], ["sigma.2.0", "1.2.0"]);
    assert_eq!([print::formula(&formula, Calculus::Tpl), print::formula(&formula, caal)], ["<sigma>tt", "<1>tt"]);
}

#[test]
fn the_papers_notations() {
    let written =
        |text, calculus: Calculus, notation| print::text(&parse_assertion(text, calculus).unwrap(), calculus, notation);
    let (ltccs, claim) =
        (Calculus::Ltccs(Domain::Real), "sum t in [0, inf) . eps(t -. 1/2):'put_1:0 |= <tau>not [[a]]ff");
    assert_eq!(written(claim, ltccs, Notation::Unicode), "Σ t ∈ [0, ∞) . ε(t ∸ 1/2):'put_1:0 ⊨ ⟨τ⟩¬[[a]]ff");
    assert_eq!(
        written("int v1 in (0, 1/2] . 2 >> a(v1) ~ P'", Calculus::Bpa, Notation::Latex),
        r"\int_{v_{1} \in (0, \tfrac{1}{2}]} 2 \gg a(v_{1}) \sim P'"
    );
}

#[test]
fn caals_names_stay_text_in_latex() {
    let caal = Dialect { calculus: Calculus::Ccs, caal: true };
    let latex = print::text(&parse_term("a#_^.0", caal).unwrap(), caal, Notation::Latex);
    assert_eq!(latex, r"\mathit{a\#\_\text{\textasciicircum}}.\mathbf{0}");
}

#[test]
fn a_marked_subterm_is_found_in_the_text() {
    let term = parse_term("a.0 + b.(a.0 + c.0)", Calculus::Ccs).unwrap();
    let inner = term.subterms().filter(|term| matches!(term.kind, TermKind::Choice(_))).last().unwrap();
    let (text, marks) = print::marked(&term, &[inner], Calculus::Ccs, Notation::Ascii);
    assert_eq!(marks.into_iter().map(|mark| &text[mark]).collect::<Vec<_>>(), ["(a.0 + c.0)"]);
}
