//! What text means, shown by the brackets that it leaves out.

use tempi::model::Value;
use tempi::syntax::{Calculus, Domain, parse, parse_expr};

use crate::load;

/// Both terms become the same node.
#[track_caller]
fn reads(header: &str, term: &str, as_this: &str) {
    let header =
        if header.is_empty() { String::new() } else { format!("calculus {header}; const c = true; const n = 3;") };
    let mut model =
        load(&format!("{header} P = P1; P1 = {}; Q = P;", if header.contains("bpa") { "delta" } else { "a" }));
    let nodes = [term, as_this].map(|text| model.add_term(text).unwrap_or_else(|errors| panic!("{text}: {errors:?}")));
    assert_eq!(model.term(nodes[0], &[]), model.term(nodes[1], &[]));
}

#[track_caller]
fn is(expr: &str, value: &str) {
    let model = load("calculus tccs; const v = 3;");
    let found: Value = model.evaluate(&parse_expr(expr, model.dialect()).unwrap(), &[]).unwrap();
    assert_eq!(found.to_string(), value, "{expr}");
}

#[test]
fn the_ccs_family_binds_as_milner_does() {
    reads("ccs", "a.P + b.Q | c.0", "(a.P) + ((b.Q) | (c.0))");
    reads("ccs", r"a.P \ {a} [b/c]", r"a.((P \ {a})[b/c])");
    reads("ccs", "a.b + 'c", "a.b.0 + 'c.nil");
    reads("ccs", r"a.b \ b", r"a.((b.0) \ {b})");
    reads("ccs", "P || Q", "P | Q");
    reads("ccs", "a.rec X . b.X + c.0 | d.0", "a.(rec X . (b.X + (c.0 | d.0)))");
    reads("ccs", "sum i in 0..1 . a(i).P | Q + b", "((sum i in 0..1 . a(i).P) | Q) + b");
    reads("ccs", "if c then if c then P else Q + a", "(if c then (if c then P else Q)) + a");
}

#[test]
fn digits_where_a_process_is_expected_are_whole() {
    reads("tpl", "100.20.a.0", "sigma(100).sigma(20).a.nil");
    reads("tpl", "2.0", "sigma(2).nil");
    reads("tpl", "sum i in 0..1.0", "sum i in 0..1 . nil");
    reads("tpl", "sum i in 1..n-1.5.a.0", "sum i in 1..2 . sigma(5).a.0");
    reads("tpl", "sigma", "1.0");
}

#[test]
fn square_brackets_after_an_action_are_a_window_or_a_renaming() {
    reads("tccs", "a[b/a]", "(a.nil)[b/a]");
    reads("tccs", "a[n/n, n/n].P", "a[1, 1].P");
    reads("tccs", "a@t[1, 2]", "a@t[1, 2].nil");
}

#[test]
fn the_bpa_family_binds_as_the_papers_do() {
    reads("pcrl", "sum x: Nat . a(x) . b <| x > 1 |> c + d", "(sum x: Nat . ((a(x) . b) <| x > 1 |> c)) + d");
    reads("pcrl", "a <| c |> b <| c |> d", "a <| c |> (b <| c |> d)");
    reads("pcrl", "a . sum x: Nat . b <| c |> d", "a . (sum x: Nat . (b <| c |> d))");
    reads("pcrl", "if c then a . b", "(a . b) <| c |> delta");
    reads("pcrl-abs", "2/3 >> a . b <| c |> d", "((2/3) >> (a . b)) <| c |> d");
    reads("pcrl-abs", "a@1 . (n + 1) >> min(n, 2) >> b . d", "a@1 . (4 >> (2 >> (b . d)))");
    reads("pcrl-abs", "a@0.5.b + delta(2)", "(a@1/2 . b) + delta@2");
    reads("pcrl-rel", "a(1)[2] . delta[3]", "a(1)@2 . delta@3");
    reads("bpa", "sum v in (1)..2 . a(v)", "int v in 1..2 . a(v)");
}

#[test]
fn expressions_are_exact() {
    is("0.1 + 0.2 == 0.3", "true");
    is("17/6 - 4v", "-55/6");
    is("1/2v", "3/2");
    is("12/2/3", "2");
    is("v/3/2", "1/2");
    is("13 % 2v", "1");
    is("3/1.5", "2");
    is("-1 % 3", "2");
    is("1 -. v + 1", "1");
    is("-v * 2 - -1", "-5");
    is("not v < 2 and true or false", "true");
    is("v == 0 and 1 / 0 > 1", "false");
    is("max(1, inf) - 5 + min(inf, 2)", "inf");
    is("3 -. inf", "0");
}

#[test]
fn symbols_from_a_paper_read_as_their_ascii() {
    reads("tpl", "μX·τ·σ·X ∥ ⌊ā·0⌋(Ω) + ’b.ω", "rec X . tau.sigma.X | timeout('a.0, Omega) + 'b.omega");
    reads("ccs", "s\u{305}e\u{305}n\u{305}d\u{305}.P\u{A0}+\u{200B}ge\u{200B}t", "'send.P + get");
    reads("ltccs", "Σt∈⟨0, ∞⟩·ε(t∸1):δ:0", "sum t in (0, inf) . eps(t -. 1):delta:0");
    reads(
        "bpa",
        "∫v∈[0, 1⟩·1≫a(2−v)◁¬v≤1∧v≥0∨v≠2▷δ",
        "int v in [0, 1) . 1 >> a(2 - v) <| not v <= 1 and v >= 0 or v != 2 |> delta",
    );
    load("P = a; assert P ∼ P; assert P ≈ P; assert P ⊑ P by must; assert P ⊨ ⟨a⟩⟦b⟧ﬀ ∧ ¬⟪τ⟫ff;");
}

#[test]
fn a_file_without_a_header_is_in_caals_dialect() {
    let calculus = |source| load(source).calculus();
    assert_eq!(calculus("agent K-1' = in.sum.nil.sigma.'out!.if.K-1'; * 5.P"), Calculus::Ccs);
    assert_eq!(calculus("Omega = a.5.Omega; X MAX= <2>T and [1,3]X or [ [ a? , tau ] ]F;"), Calculus::Tpl);
    assert_eq!(calculus("Calculus = 0;"), Calculus::Ccs);
    assert_eq!(calculus("* first\n// second\ncalculus pcrl-abs over nat;"), Calculus::PcrlAbs(Domain::Nat));
    load("P = not.by.must.0; assert not.0 ~ P; assert not P == P by weak-traces;");
}

#[test]
fn keywords_of_other_places_may_be_actions() {
    load("calculus tccs; P = in.set.timeout.rec.done.tt.sum.'int.P; assert P |= <done><in>tt;");
}

#[test]
fn a_star_starts_a_comment_only_as_the_first_mark_of_a_line() {
    let (file, errors) = parse("calculus ccs;\n  * a comment; P = \nconst n = 2 * 3; // and this\r* this too");
    assert_eq!((file.statements.len(), errors), (1, vec![]));
}
