//! The labels of steps, and their spelling.

use super::rows::Numbering;

/// A label. Those of actions come in pairs: a name, and its co-name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub(super) u32);

impl Label {
    pub const TAU: Self = Self(0);
    pub const TICK: Self = Self(1);
    /// The one step of a terminated state, which tells it from a deadlock in every relation.
    pub const TERMINATE: Self = Self(2);
    /// `tau` as an ordinary action, where ticks alone are silent.
    pub const SEEN_TAU: Self = Self(3);
    /// An action that no process has: that of the fresh summand in a congruence.
    pub const FRESH: Self = Self(4);
    const FIRST_ACTION: u32 = 6;

    /// The name or the co-name of the action with this number.
    pub fn of_action(number: usize, co: bool) -> Self {
        Self(Self::FIRST_ACTION + 2 * number as u32 + u32::from(co))
    }

    /// The number of the action and whether this is its co-name, unless the label is one of the constants.
    #[inline]
    pub fn action(self) -> Option<(usize, bool)> {
        self.0.checked_sub(Self::FIRST_ACTION).map(|offset| (offset as usize / 2, offset % 2 == 1))
    }

    /// The label that this one communicates with.
    #[inline]
    pub fn complement(self) -> Option<Self> {
        (self.0 >= Self::FIRST_ACTION).then_some(Self(self.0 ^ 1))
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The text of each action.
#[derive(Clone, Debug, Default)]
pub struct Alphabet(Numbering<Box<str>>);

impl Alphabet {
    /// The label of an action, which is a co-name if its text starts with `'`.
    pub fn action(&mut self, text: &str) -> Label {
        let name = text.strip_prefix('\'');
        let (name, co) = (name.unwrap_or(text), name.is_some());
        let number = self.0.get_index_of(name).unwrap_or_else(|| self.0.insert_full(name.into()).0);
        Label::of_action(number, co)
    }

    /// The text of an action without its `'`, or the usual word for one of the constant labels.
    pub fn name(&self, label: Label) -> &str {
        match (label, label.action()) {
            (_, Some((number, _))) => &self.0[number],
            (Label::TICK, _) => "sigma",
            (Label::TERMINATE, _) => "Terminate",
            _ => "tau",
        }
    }

    pub fn text(&self, label: Label) -> String {
        let mark = if matches!(label.action(), Some((_, true))) { "'" } else { "" };
        format!("{mark}{}", self.name(label))
    }

    /// The label here that is spelt as `label` is in `other`.
    pub fn borrow_from(&mut self, other: &Self, label: Label) -> Label {
        if label.action().is_some() { self.action(&other.text(label)) } else { label }
    }

    /// Every label that a graph over this alphabet may have, in the order of [`Label::index`].
    pub fn labels(&self) -> impl Iterator<Item = Label> + use<> {
        (0..Label::of_action(self.0.len(), false).0).map(Label)
    }
}
