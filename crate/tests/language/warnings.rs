//! Likely slips are pointed out, and spoil nothing.

use tempi::syntax::Severity;

use crate::{diagnostics, load, says};

#[track_caller]
fn warns(source: &str, words: &[&str]) {
    load(source);
    says(Severity::Warning, source, words);
}

#[track_caller]
fn is_quiet(source: &str) {
    load(source);
    assert_eq!(diagnostics(source, Severity::Warning), []);
}

#[test]
fn a_window_that_is_always_empty() {
    warns("calculus tccs; const d = 5; P = a[d, 3].nil;", &["«d, 3»", "always empty"]);
    warns("calculus tccs; P = a@t.b[t + 2, 1 + t].nil;", &["always empty"]);
    warns("calculus tccs; P = a[-2, -1].nil;", &["before 0"]);
    warns("calculus bpa; P = int v in (3, 3] . a(v);", &["always empty"]);
    is_quiet("calculus tccs; const d = 5; P(d) = a[d, 3].b@t[2, 2].c[t, 4 - t].nil;");
    is_quiet("calculus bpa; P = int v in [3, 3] . a(v);");
}

#[test]
fn an_action_that_maximal_progress_pre_empts() {
    warns("calculus tccs; P = tau[2, 9].P + a[3, 9].P;", &["«a[3, 9].P»", "«tau[2, 9].P»", "maximal progress"]);
    warns("calculus tpl; P = tau.P + sigma.a.P;", &["«sigma.a.P»"]);
    warns("calculus tpl; P = timeout(a.P + tau.P, b.P);", &["«b.P»"]);
    warns("calculus ltccs; P = eps(1):tau:P + eps(1):eps(1):a:P;", &["starts at 2"]);
    is_quiet("calculus tccs; P = tau[2, 9].P + a[2, 9].P + (tau.nil | b[5, 6].nil);");
    is_quiet("calculus tpl; P = sigma.tau.P + a.P + sigma.b.P;");
}

#[test]
fn a_restricted_or_renamed_name_that_never_occurs() {
    warns(r"P = a.P; Other = b.0; Q = (P | P) \ {a, b};", &["«b»", "`b` is restricted, but never occurs"]);
    warns(r"set L = {a, b, c}; Q = (a.0) \ L;", &["«L»", "`b`, `c` are restricted"]);
    warns("P = a.0; Q = P[a/b];", &["«b»", "new name comes first"]);
    is_quiet(r"P = a.R; R = 'b.P; Q = P[c/a] \ {b, c};");
    is_quiet(r"P = rec X . a.b.(X \ {a});");
}

#[test]
fn a_postfix_that_reaches_less_than_it_seems_to() {
    warns(r"P = a.0 \ a;", &[r"«0 \ a»", "only to what follows the last prefix"]);
    warns(r"P = a.0; Q = a.P \ {a};", &["brackets"]);
    warns(r"P = a.0; Q = 'a.0; R = P | Q \ {a};", &["only in the last component"]);
    is_quiet(r"P = a.0; Q = a.(P \ {a}) + b.P \ {a}; R = P | (P \ {a});");
}

#[test]
fn a_time_written_as_data() {
    warns("calculus pcrl-abs; P = a(3/2);", &["«3/2»", "`a@3/2`"]);
    warns("calculus pcrl-rel; sort D = {d}; P = sum t: Time . a(d, t + 1);", &["`a(d)@(t + 1)`"]);
    is_quiet("calculus pcrl-abs; sort D = {d}; P = a(d) . b(1)@2 . sum n: Nat . c(n);");
    is_quiet("calculus pcrl; P = a(1);");
}

#[test]
fn a_keyword_that_is_an_action_in_caals_dialect() {
    warns("P = a.nil;", &["«nil»", "plain action"]);
    warns("P = sigma.a.0;", &["calculus tpl;"]);
    is_quiet("P = nil.0;");
}

#[test]
fn a_process_written_in_lower_case() {
    warns("Clock = tick.clock;", &["«clock»", "`Clock`"]);
    is_quiet("Clock = tick.clock.0 + tock;");
}
