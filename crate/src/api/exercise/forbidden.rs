//! What `forbid` covers: the names after it, the processes that they merely rename, and every locked name that uses
//! one of these.

use rustc_hash::FxHashMap;

use crate::model::{Model, Use};
use crate::syntax::{Diagnostic, Name, Namespace, StatementKind, TermKind};

type Global = (Namespace, Name);

/// Each name that an answer may not use, with the name after `forbid` that it leads to.
pub struct Forbidden(FxHashMap<Global, Name>);

impl Forbidden {
    pub fn new(goals: &Model) -> Self {
        let (mut users, mut pending) = (users(goals), listed(goals));
        let mut forbidden: FxHashMap<_, _> = pending.iter().cloned().collect();
        while let Some((name, listed)) = pending.pop() {
            for user in users.remove(&name).unwrap_or_default() {
                forbidden.entry(user.clone()).or_insert_with(|| listed.clone());
                pending.push((user, listed.clone()));
            }
        }
        Self(forbidden)
    }

    /// The error, if an answer may not use this name.
    pub fn breach(&self, used: &Use) -> Option<Diagnostic> {
        let listed = self.0.get(&(used.namespace, used.name.clone()))?;
        let why =
            if *listed == used.name { String::new() } else { format!(", and `{}` amounts to using it", used.name) };
        let error = Diagnostic::error(used.span, format!("the exercise forbids `{listed}`{why}"));
        Some(error.hint("write your own definition in its place"))
    }
}

/// For each name, those whose declarations use it.
fn users(goals: &Model) -> FxHashMap<Global, Vec<Global>> {
    let mut users: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (index, statement) in goals.statements().iter().enumerate() {
        let declared: Vec<_> = statement.declares().into_iter().map(|(space, it)| (space, it.name.clone())).collect();
        for used in goals.uses(index) {
            users.entry((used.namespace, used.name.clone())).or_default().extend(declared.iter().cloned());
        }
    }
    users
}

/// All that each name after `forbid` stands for.
fn listed(goals: &Model) -> Vec<(Global, Name)> {
    let mut found = Vec::new();
    for statement in goals.statements() {
        let StatementKind::Forbid(names) = &statement.kind else { continue };
        for listed in names.iter().map(|listed| &listed.name) {
            let meanings = Namespace::ALL.into_iter().map(|namespace| (namespace, listed.clone()));
            let aliases = aliases(goals, listed).map(|alias| (Namespace::Process, alias));
            let declared = meanings.chain(aliases).filter(|(space, name)| goals.declaration(*space, name).is_some());
            found.extend(declared.map(|name| (name, listed.clone())));
        }
    }
    found
}

/// After `Spec = S0;` the process `S0` is `Spec` by another name.
fn aliases(goals: &Model, name: &Name) -> impl Iterator<Item = Name> {
    let renamed = |name: &Name| match &goals.statements()[goals.declaration(Namespace::Process, name)?.statement].kind {
        StatementKind::Process { body, .. } => match &body.kind {
            TermKind::Call { name, arguments } if arguments.is_empty() => Some(name.clone()),
            _ => None,
        },
        _ => None,
    };
    // A cycle of names is an error that the model reports; here it need only end.
    std::iter::successors(renamed(name), renamed).take(goals.statements().len())
}
