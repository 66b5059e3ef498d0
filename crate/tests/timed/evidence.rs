//! Evidence is short, and has the simplest numbers.

use tempi::syntax::print;

use crate::asking::{ask, model};

fn formula(header: &str, claim: &str) -> String {
    print::formula(&ask(header, claim).unwrap().evidence.formula.unwrap(), model(header, claim).dialect())
}

fn condition(header: &str, claim: &str) -> String {
    print::expr(&ask(header, claim).unwrap().evidence.condition.unwrap(), model(header, claim).dialect())
}

#[test]
fn a_formula_has_the_simplest_numbers() {
    assert_eq!(formula("tccs", "a[1, 5].nil ~ a[1, 3].nil + a[10/3, 5].nil"), "<eps(13/4)><a>tt");
    assert_eq!(formula("tccs", "nil(2) ~ nil(5)"), "[eps(3)]ff");
    assert_eq!(formula("bpa", "a(2) ~ a(2) . delta"), "<a(2)>done");
    assert_eq!(formula("pcrl-abs", "delta@1 ~ delta@2"), "not idles(2)");
}

#[test]
fn a_formula_has_no_needless_conjunct() {
    assert_eq!(formula("tccs", "a.(b.nil + c.nil) + a.b.nil + a.c.nil ~ a.b.nil + a.c.nil"), "<a>(<c>tt and <b>tt)");
    assert_eq!(formula("tccs", "a.b.nil + a.c.nil + a.d.nil ~ a.c.nil + a.d.nil"), "<a><b>tt");
}

#[test]
fn weak_delays_add_up() {
    assert_eq!(formula("tccs", "a[3, 3].nil ~~ tau[1, 1].tau[1, 1].b[1, 1].nil"), "<<eps(3)>><<a>>tt");
}

#[test]
fn infinitely_many_answers_get_a_quantifier() {
    let header = "ltccs; Any = sum t in (0, 1) . a:eps(t):b:0";
    assert_eq!(formula(header, "Any + a:0 ~ Any"), "<a>forall t in (0, 1) . [eps(t)][b]ff");
    assert_eq!(formula("pcrl; Any = sum n: Nat . a . s(n)", "Any ~ Any + a . delta"), "[a]exists t: Nat . <s(t)>tt");
}

#[test]
fn only_what_has_no_term_is_quantified() {
    let [open, closed] =
        [')', ']'].map(|end| format!("int v in (0, 1) . a(1) . int w in (0, 1{end} . b(2) . c(2 + v + w)"));
    let formula = formula("bpa", &format!("{open} ~ {closed}"));
    assert!(formula.contains("[b(2)]"), "{formula}");
}

#[test]
fn a_condition_is_fit_to_read() {
    assert_eq!(condition("tccs; param x, y", "a[0, x].nil + a[y, 5].nil ~ a[0, 5].nil"), "x == 5 or y <= x and x <= 5");
    assert_eq!(condition("bpa; param x, y", "a(x) . b(y) ~ a(x) . delta"), "x == 0 or y <= x");
    assert_eq!(condition("ltccs over nat; param x", "sum t: Time . eps(2t):a:0 |= <eps(x)><a>tt"), "x % 2 == 0");
}

#[test]
fn with_params_the_formula_separates_the_terms_at_the_values_given() {
    let claim = "a[x, 4].nil ~ a[y, 4].nil";
    let evidence = ask("tccs; param x, y", claim).unwrap().evidence;
    let header =
        evidence.at.iter().fold("tccs".to_owned(), |header, (name, value)| format!("{header}; const {name} = {value}"));
    let formula = formula("tccs; param x, y", claim);
    assert!(ask(&header, &format!("a[x, 4].nil |= {formula}")).unwrap().holds);
    assert!(!ask(&header, &format!("a[y, 4].nil |= {formula}")).unwrap().holds);
}
