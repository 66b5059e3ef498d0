//! The states of every dense calculus. Their numbers are linear terms, so one value stands for a family of states.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Datum, Env, Interface};
use crate::arith::{Linear, Var};
use crate::model::{Model, NodeId};
use crate::syntax::Name;

/// A control point, with values for its free variables and no others.
#[derive(Clone, Debug, Eq, PartialOrd, Ord)]
pub struct Closure {
    pub node: NodeId,
    pub env: Rc<Env>,
    /// The hash of the two. A closure is hashed and compared with every state that it is part of.
    fingerprint: u32,
}

impl Closure {
    pub fn new(model: &Model, node: NodeId, env: &Env) -> Self {
        let binding = |name: &Name| env.iter().rev().find(|(own, _)| own == name).cloned();
        Self::sealed(node, model.free_variables(node).iter().filter_map(binding).collect())
    }

    fn sealed(node: NodeId, env: Rc<Env>) -> Self {
        // The node fixes the names of the variables.
        let mut hasher = FxBuildHasher.build_hasher();
        node.hash(&mut hasher);
        env.iter().for_each(|(_, datum)| datum.hash(&mut hasher));
        Self { node, env, fingerprint: hasher.finish() as u32 }
    }

    /// A child of this control point, under one more variable.
    pub fn binding(&self, model: &Model, node: NodeId, name: &Name, datum: Datum) -> Self {
        Self::new(model, node, &[&self.env[..], &[(name.clone(), datum)]].concat())
    }

    /// Whether its values depend on no variable.
    pub fn is_constant(&self) -> bool {
        self.env.iter().filter_map(|(_, datum)| datum.number()).all(|term| term.as_constant().is_some())
    }

    fn visit(&self, visitor: &mut dyn FnMut(Slot, &Linear)) {
        self.env.iter().filter_map(|(_, datum)| datum.number()).for_each(|term| visitor(Slot::Data, term));
    }

    /// It goes on sharing its values if none of them changes.
    fn map(&self, change: &mut dyn FnMut(Slot, &Linear) -> Linear) -> Self {
        let mut env = self.env.clone();
        for (at, (_, datum)) in self.env.iter().enumerate() {
            if let Some(old) = datum.number()
                && let new = change(Slot::Data, old)
                && new != *old
            {
                Rc::make_mut(&mut env)[at].1 = Datum::Number(new);
            }
        }
        if Rc::ptr_eq(&env, &self.env) { Self { env, ..*self } } else { Self::sealed(self.node, env) }
    }
}

impl PartialEq for Closure {
    fn eq(&self, other: &Self) -> bool {
        (self.fingerprint, self.node) == (other.fingerprint, other.node)
            && (Rc::ptr_eq(&self.env, &other.env) || self.env == other.env)
    }
}

impl Hash for Closure {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.fingerprint.hash(hasher);
    }
}

/// The parts of a network. They are shared and hashed once, since a step's target is copied and looked up often.
#[derive(Clone, Debug, Eq, PartialOrd, Ord)]
pub struct Parts {
    list: Rc<[Process]>,
    fingerprint: u32,
}

impl FromIterator<Process> for Parts {
    fn from_iter<I: IntoIterator<Item = Process>>(parts: I) -> Self {
        Rc::from_iter(parts).into()
    }
}

impl From<Rc<[Process]>> for Parts {
    fn from(list: Rc<[Process]>) -> Self {
        Self { fingerprint: FxBuildHasher.hash_one(&list) as u32, list }
    }
}

impl Deref for Parts {
    type Target = [Process];

    fn deref(&self) -> &[Process] {
        &self.list
    }
}

impl PartialEq for Parts {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint && (Rc::ptr_eq(&self.list, &other.list) || self.list == other.list)
    }
}

impl Hash for Parts {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.fingerprint.hash(hasher);
    }
}

/// A state of `tccs` or `ltccs`. Waiting changes nothing in it but the ages.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Process {
    /// A term that became active `age` ago. One that time does not change has no age.
    Active { closure: Closure, age: Option<Linear> },
    /// Parallel parts behind restrictions and renamings. With no parts it is `nil`.
    Network { parts: Parts, interface: Rc<Interface> },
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

    fn visit(&self, visitor: &mut dyn FnMut(Slot, &Linear)) {
        match self {
            Self::Active { closure, age } => {
                age.iter().for_each(|age| visitor(Slot::Time, age));
                closure.visit(visitor);
            }
            Self::Network { parts, .. } => parts.iter().for_each(|part| part.visit(visitor)),
            Self::Probed { process, .. } => process.visit(visitor),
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

    /// How many terms and values it holds.
    pub fn size(&self) -> usize {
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

    /// In the order of [`State::map`].
    pub fn visit(&self, mut visitor: impl FnMut(Slot, &Linear)) {
        match self {
            Self::Running(process) => process.visit(&mut visitor),
            Self::Pending { stack, last } => {
                last.iter().for_each(|last| visitor(Slot::Time, last));
                stack.iter().for_each(|closure| closure.visit(&mut visitor));
            }
            Self::Terminated => {}
        }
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
                Process::Network { parts, .. } => open.extend(parts.iter()),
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
