//! The exit status.

use std::process::ExitCode;

use tempi::api::{Failure, Report, Verdict};

/// In order of precedence: a run ends with the greatest status that it met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    Unknown,
    Fails,
    BadInput,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Success => 0,
            Status::Fails => 1,
            Status::BadInput => 2,
            Status::Unknown => 3,
        })
    }
}

impl From<&Report> for Status {
    fn from(report: &Report) -> Self {
        let statuses = report.results.iter().map(|outcome| match outcome.verdict {
            Verdict::Holds => Self::Success,
            Verdict::Unknown => Self::Unknown,
            Verdict::Fails => Self::Fails,
            Verdict::Error => Self::BadInput,
        });
        statuses.fold(if report.errors.is_empty() { Self::Success } else { Self::BadInput }, Self::max)
    }
}

impl From<&Failure> for Status {
    fn from(failure: &Failure) -> Self {
        match failure {
            Failure::Invalid(_) => Self::BadInput,
            Failure::Unknown { .. } => Self::Unknown,
        }
    }
}
