//! The calculi and their time domains.

/// What a file's header names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Calculus {
    Ccs,
    Tpl,
    Tccs,
    Ltccs(Domain),
    Bpa,
    Pcrl,
    PcrlAbs(Domain),
    PcrlRel,
}

/// What follows `over` in a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Real,
    Nat,
    Trivial,
}

impl Calculus {
    /// Whether terms are built from prefixes and `|`, and not from `.` between processes.
    pub fn is_ccs_family(self) -> bool {
        matches!(self, Self::Ccs | Self::Tpl | Self::Tccs | Self::Ltccs(_))
    }
}
