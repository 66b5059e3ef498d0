//! The part of mCRL2's static semantics that `merc_syntax` leaves out: each action and process is declared once, with
//! as many arguments as it is given, and what it is renamed to or communicates to is declared with its sorts.

use std::collections::{BTreeMap, BTreeSet};

use merc_syntax::{ProcessExpr, UntypedProcessSpecification};

type Signatures<'a> = BTreeMap<&'a str, BTreeSet<Vec<String>>>;

pub fn check(specification: &UntypedProcessSpecification) -> Result<(), String> {
    let actions =
        specification.action_declarations.iter().map(|it| (&it.identifier, it.args.iter().collect::<Vec<_>>()));
    let processes = specification.process_declarations.iter();
    let mut declared = Signatures::new();
    for (name, sorts) in
        actions.chain(processes.clone().map(|it| (&it.identifier, it.params.iter().map(|it| &it.sort).collect())))
    {
        if !declared.entry(name).or_default().insert(sorts.iter().map(|sort| format!("{sort:?}")).collect()) {
            return Err(format!("{name} is declared twice"));
        }
    }
    processes.map(|it| &it.body).chain(&specification.init).try_for_each(|body| check_uses(body, &declared))
}

fn check_uses(process: &ProcessExpr, declared: &Signatures) -> Result<(), String> {
    let sorts = |name: &String| declared.get(name.as_str()).ok_or(format!("{name} is not declared"));
    let covers =
        |new, old| sorts(new)?.is_superset(sorts(old)?).then_some(()).ok_or(format!("{new} lacks a sort of {old}"));
    match process {
        ProcessExpr::Action(name, arguments) => {
            return sorts(name)?
                .iter()
                .find(|sorts| sorts.len() == arguments.len())
                .map(drop)
                .ok_or(format!("arity of {name}"));
        }
        ProcessExpr::Hide { actions, .. } | ProcessExpr::Block { actions, .. } => {
            actions.iter().try_for_each(|name| sorts(name).map(drop))?;
        }
        ProcessExpr::Allow { actions, .. } => {
            actions.iter().flat_map(|it| &it.actions).try_for_each(|name| sorts(name).map(drop))?;
        }
        ProcessExpr::Rename { renames, .. } => renames.iter().try_for_each(|it| covers(&it.to, &it.from))?,
        ProcessExpr::Comm { comm, .. } => {
            comm.iter().try_for_each(|rule| rule.from.actions.iter().try_for_each(|old| covers(&rule.to, old)))?;
        }
        _ => {}
    }
    let parts: Vec<&ProcessExpr> = match process {
        ProcessExpr::Binary { lhs, rhs, .. } => vec![lhs, rhs],
        ProcessExpr::Condition { then, else_, .. } => [then].into_iter().chain(else_).map(|part| &**part).collect(),
        ProcessExpr::Sum { operand, .. }
        | ProcessExpr::Hide { operand, .. }
        | ProcessExpr::Block { operand, .. }
        | ProcessExpr::Allow { operand, .. }
        | ProcessExpr::Rename { operand, .. }
        | ProcessExpr::Comm { operand, .. }
        | ProcessExpr::At { expr: operand, .. } => vec![operand],
        _ => Vec::new(),
    };
    parts.into_iter().try_for_each(|part| check_uses(part, declared))
}
