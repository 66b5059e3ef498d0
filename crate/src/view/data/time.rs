//! Numbers and sets of times.

use serde::Serialize;

use super::plain;

plain! {
    /// An exact number.
    #[derive(Serialize)]
    pub struct Exact {
        /// Such as `17/6`.
        pub text: String,
        /// The nearest float, for drawing only.
        pub value: f64,
    }

    /// The times between two ends. A single time has the same closed end twice.
    #[derive(Serialize)]
    pub struct Bar {
        pub low: BarEnd,
        /// Absent for `inf`.
        pub high: Option<BarEnd>,
        /// In discrete time, only `low`, `low + stride` and so on belong to the bar.
        pub stride: Option<Exact>,
    }

    #[derive(Serialize)]
    pub struct BarEnd {
        pub at: Exact,
        pub closed: bool,
    }

    /// How time passes in a calculus.
    #[derive(Copy, Eq, Serialize)]
    pub enum Clock {
        /// It does not: every step is at time 0, and there is no axis to draw.
        Untimed,
        Discrete,
        Dense,
    }
}
