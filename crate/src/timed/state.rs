//! The states of every dense calculus. Their numbers are linear terms, so one value stands for a family of states.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Datum, Env};
use crate::arith::{Linear, Var};
use crate::model::{Model, NodeId};
use crate::syntax::{Label, Name, Renaming};

/// A control point, with values for its free variables and no others.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Closure {
    pub node: NodeId,
    pub env: Rc<Env>,
}

impl Closure {
    pub fn new(model: &Model, node: NodeId, env: &Env) -> Self {
        let binding = |name: &Name| env.iter().rev().find(|(own, _)| own == name).cloned();
        Self { node, env: model.free_variables(node).iter().filter_map(binding).collect() }
    }

    /// A child of this control point, under one more variable.
    pub fn binding(&self, model: &Model, node: NodeId, name: &Name, datum: Datum) -> Self {
        Self::new(model, node, &[&self.env[..], &[(name.clone(), datum)]].concat())
    }

    fn map(&self, change: &mut dyn FnMut(Slot, &Linear) -> Linear) -> Self {
        if self.env.iter().all(|(_, datum)| datum.number().is_none()) {
            return self.clone();
        }
        let changed = |(name, datum): &(Name, Datum)| (name.clone(), datum.map(|term| change(Slot::Data, term)));
        Self { node: self.node, env: self.env.iter().map(changed).collect() }
    }
}

/// Restrictions and renamings, merged: what each name looks like from outside, or `None` if it is blocked.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interface(pub BTreeMap<Name, Option<Label>>);

impl Interface {
    pub fn is_transparent(&self) -> bool {
        self.0.is_empty()
    }

    pub fn apply(&self, label: &Label) -> Option<Label> {
        match (label, label.name().and_then(|name| self.0.get(name))) {
            (_, None) => Some(label.clone()),
            (Label::CoName(_), Some(outside)) => outside.as_ref().map(Label::complement),
            (_, Some(outside)) => outside.clone(),
        }
    }

    /// Puts another operator inside this one.
    pub fn enclose(&mut self, inner: impl IntoIterator<Item = (Name, Option<Label>)>) {
        let seen = |(name, label): (Name, Option<Label>)| (name, label.and_then(|label| self.apply(&label)));
        for (name, outside) in inner.into_iter().map(seen).collect::<Vec<_>>() {
            if outside == Some(Label::Name(name.clone())) {
                self.0.remove(&name);
            } else {
                self.0.insert(name, outside);
            }
        }
    }

    pub fn enclose_renaming(&mut self, renamings: &[Renaming]) {
        self.enclose(renamings.iter().map(|renaming| (renaming.old.clone(), Some(renaming.new.clone()))));
    }
}

/// A state of `tccs` or `ltccs`. Waiting changes nothing in it but the ages.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Process {
    /// A term that became active `age` ago. One that time does not change has no age.
    Active { closure: Closure, age: Option<Linear> },
    /// Parallel parts behind restrictions and renamings. With no parts it is `nil`.
    Network { parts: Vec<Process>, interface: Rc<Interface> },
    /// `P + f.0` for a fresh action `f`, which is how a congruence looks at `P`.
    Probed { process: Box<Process>, probe: Name },
}

impl Process {
    fn map(&self, change: &mut dyn FnMut(Slot, &Linear) -> Linear) -> Self {
        match self {
            Self::Active { closure, age } => {
                Self::Active { age: age.as_ref().map(|age| change(Slot::Time, age)), closure: closure.map(change) }
            }
            Self::Network { parts, interface } => Self::Network {
                parts: parts.iter().map(|part| part.map(change)).collect(),
                interface: interface.clone(),
            },
            Self::Probed { process, probe } => {
                Self::Probed { process: Box::new(process.map(change)), probe: probe.clone() }
            }
        }
    }

    #[must_use]
    pub fn aged(&self, delay: &Linear) -> Self {
        match self {
            Self::Active { closure, age } => {
                Self::Active { closure: closure.clone(), age: age.as_ref().map(|age| age + delay) }
            }
            _ if delay.is_zero() => self.clone(),
            Self::Network { parts, interface } => Self::Network {
                parts: parts.iter().map(|part| part.aged(delay)).collect(),
                interface: interface.clone(),
            },
            Self::Probed { process, probe } => {
                Self::Probed { process: Box::new(process.aged(delay)), probe: probe.clone() }
            }
        }
    }

    fn size(&self) -> usize {
        match self {
            Self::Active { closure, .. } => 1 + closure.env.len(),
            Self::Network { parts, .. } => parts.iter().map(Self::size).sum(),
            Self::Probed { process, .. } => process.size(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// Of the CCS family.
    Running(Process),
    /// Of the BPA family: the terms still to run, the next one last, and in absolute time when the last action was.
    Pending {
        stack: Vec<Closure>,
        last: Option<Linear>,
    },
    Terminated,
}

/// What a number in a state is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// An age, or the time of the last action.
    Time,
    /// The value of a variable of the source.
    Data,
}

impl State {
    /// Changes each number, always in the same order.
    #[must_use]
    pub fn map(&self, change: &mut dyn FnMut(Slot, &Linear) -> Linear) -> Self {
        match self {
            Self::Running(process) => Self::Running(process.map(change)),
            Self::Pending { stack, last } => Self::Pending {
                last: last.as_ref().map(|last| change(Slot::Time, last)),
                stack: stack.iter().map(|closure| closure.map(change)).collect(),
            },
            Self::Terminated => Self::Terminated,
        }
    }

    pub fn visit(&self, mut visitor: impl FnMut(Slot, &Linear)) {
        let _ = self.map(&mut |slot, term| {
            visitor(slot, term);
            Linear::zero()
        });
    }

    #[must_use]
    pub fn substitute(&self, values: &dyn Fn(Var) -> Option<Linear>) -> Self {
        self.map(&mut |_, term| term.substitute(values))
    }

    /// The terms that are active, each with its age.
    pub fn active_terms(&self) -> FxHashSet<(&Closure, Option<&Linear>)> {
        let mut open = match self {
            Self::Running(process) => vec![process],
            Self::Pending { stack, .. } => return stack.iter().map(|closure| (closure, None)).collect(),
            Self::Terminated => Vec::new(),
        };
        let mut terms = FxHashSet::default();
        while let Some(process) = open.pop() {
            match process {
                Process::Active { closure, age } => terms.extend([(closure, age.as_ref())]),
                Process::Network { parts, .. } => open.extend(parts),
                Process::Probed { process, .. } => open.push(process),
            }
        }
        terms
    }

    /// How many terms and values it holds.
    pub fn size(&self) -> usize {
        match self {
            Self::Running(process) => process.size(),
            Self::Pending { stack, .. } => stack.iter().map(|closure| 1 + closure.env.len()).sum(),
            Self::Terminated => 0,
        }
    }

    /// In the order in which they first occur.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        self.visit(|_, term| term.collect_vars(&mut vars));
        vars
    }

    /// The state after a delay that it can wait. In the BPA family, waiting is no step and changes nothing.
    #[must_use]
    pub fn aged(&self, delay: &Linear) -> Self {
        if let Self::Running(process) = self { Self::Running(process.aged(delay)) } else { self.clone() }
    }
}
