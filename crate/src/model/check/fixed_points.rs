//! Recursive formulas have a meaning: no cycle mixes `max=` with `min=`, or passes through `not`.

use super::Finding;
use super::cycle::References;
use crate::model::Model;
use crate::syntax::{Diagnostic, Formula, Identifier, Name, Namespace, StatementKind};

pub(super) fn check(model: &Model) -> Vec<Finding> {
    let formulas: Vec<(usize, &Identifier, bool, &Formula)> = (model.statements().iter().enumerate())
        .filter_map(|(index, statement)| match &statement.kind {
            StatementKind::Formula { name, greatest, body } => Some((index, name, *greatest, &**body)),
            _ => None,
        })
        .collect();
    let mut references = References::new(formulas.len());
    for (from, &(.., body)) in formulas.iter().enumerate() {
        each_name(body, false, &mut |name, negated| {
            let target = model.declaration(Namespace::Formula, name);
            if let Some(Ok(to)) = target.map(|target| formulas.binary_search_by_key(&target.statement, |it| it.0)) {
                references.add(from, to, negated);
            }
        });
    }
    let mut findings = Vec::new();
    for knot in references.knots() {
        let is_faulty = |&&(from, to, &negated): &&(usize, usize, &bool)| negated || formulas[from].2 != formulas[to].2;
        if let Some(&(from, to, &negated)) = knot.references.iter().find(is_faulty) {
            let (statement, name, ..) = formulas[from];
            let cycle = knot.cycle(from, to, |formula| &formulas[formula].1.name);
            let (fault, hint) = if negated {
                ("passes through `not`", "move the `not` inward, swapping `and` with `or` and `<a>` with `[a]`")
            } else {
                ("mixes `max=` with `min=`", "formulas that use each other must all be `max=`, or all `min=`")
            };
            let error = Diagnostic::error(name.span, format!("the cycle {cycle} {fault}")).hint(hint);
            findings.push(Finding::new(statement, error));
        }
    }
    findings
}

/// Calls `visit` on each recursive formula's name, with whether it stands under a `not`.
fn each_name(formula: &Formula, negated: bool, visit: &mut impl FnMut(&Name, bool)) {
    match formula {
        Formula::Name(name) => visit(name, negated),
        Formula::Not(operand) => each_name(operand, true, visit),
        Formula::And(operands) | Formula::Or(operands) => {
            operands.iter().for_each(|operand| each_name(operand, negated, visit));
        }
        Formula::Modal(_, body) | Formula::Exists(_, body) | Formula::Forall(_, body) => {
            each_name(body, negated, visit)
        }
        _ => {}
    }
}
