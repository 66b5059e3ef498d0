//! CAAL's saved projects become source text.

use serde_json::{Value, json};
use tempi::formats::caal::to_source;
use tempi::syntax::Calculus;

use crate::{good_assertions, load, refused};

fn project(mode: &str, ccs: &str, properties: &[Value]) -> String {
    to_source(&json!({"title": "t", "ccs": ccs, "inputMode": mode, "properties": properties}).to_string()).unwrap()
}

fn comparison(class: &str, kind: &str, time: Value) -> Value {
    json!({"className": class, "status": 1, "options": {"firstProcess": "P", "secondProcess": "Q", "type": kind, "time": time}})
}

fn hml(definitions: &str, top: &str) -> Value {
    json!({"className": "HML", "options": {"process": "P", "definitions": definitions, "topFormula": top}})
}

fn assertions(source: &str) -> Vec<&str> {
    load(source).assertions().iter().map(|assertion| &source[assertion.span.range()]).collect()
}

const CCS: &str = "P = a.P;\nQ = a.Q; * no line end";

#[test]
fn each_class_becomes_its_claim() {
    let properties = [
        comparison("Bisimulation", "strong", json!(null)),
        comparison("Bisimulation", "weak", json!("untimed")),
        comparison("Simulation", "weak", json!("")),
        comparison("SimulationEquivalence", "strong", json!("timed")),
        comparison("TraceInclusion", "strong", json!(null)),
        comparison("TraceEquivalence", "weak", json!(null)),
        json!({"type": "WeakTraceInclusion", "options": {"firstProcess": "Q", "secondProcess": "P"}}),
        json!({"type": "HML", "options": {"process": "P", "formula": "X max= <a>X;"}}),
    ];
    let claims = [
        "P ~ Q",
        "P ~~ Q",
        "P <= Q by weak-simulation",
        "P == Q by simulation",
        "P <= Q by traces",
        "P == Q by weak-traces",
        "Q <= P by weak-traces",
        "P |= X",
    ];
    assert_eq!(assertions(&project("CCS", CCS, &properties)), claims.map(|claim| format!("assert {claim}")));
}

#[test]
fn a_timed_project_is_timed_even_without_a_delay() {
    let source = project("TCCS", CCS, &[comparison("Bisimulation", "strong", json!("untimed")), hml("", "<2>tt;")]);
    assert_eq!(load(&source).calculus(), Calculus::Tpl);
    assert_eq!(assertions(&source), ["assert P == Q by untimed-strong", "assert P |= <2>tt"]);
}

#[test]
fn formula_definitions_are_local_to_their_property() {
    let properties =
        [hml("X max= <a>X; * why; and how", "X;"), hml("X min= <a>X or F;\nY max= X", "X and\nY"), hml("", "Y;")];
    let source = project("CCS", CCS, &properties);
    assert!(
        source.ends_with("X_2 min= <a>X_2 or F;\nY max= X_2;\nassert P |= X_2 and Y;\n\nassert P |= Y_3;\n"),
        "{source}"
    );
    assert_eq!(good_assertions(&source), [true, true, false]);
}

#[test]
fn a_property_that_cannot_be_read_spoils_no_other() {
    let good = comparison("Bisimulation", "weak", json!(null));
    let source = project("CCS", CCS, &[comparison("Fairness", "weak", json!(null)), good.clone()]);
    refused(&source, &["class `Fairness`"]);
    let odd = [
        json!(7),
        json!({"className": "HML"}),
        comparison("Bisimulation", "branching", json!(null)),
        hml("", "<a"),
        good,
    ];
    assert_eq!(good_assertions(&project("CCS", CCS, &odd)), [false, false, false, false, true]);
}

#[test]
fn damaged_json_is_an_error_with_a_place() {
    assert!(to_source("{\"ccs\": \"P = a").unwrap_err().message.contains("cut short"));
    assert_eq!(to_source("{\"ccs\": \"é\",\n oops}").unwrap_err().span.start, 15);
}
