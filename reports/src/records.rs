//! The rows of `solves.csv` and `checks.csv`. Fields are columns, in order; new ones go last.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How a solve ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    Ok,
    Timeout,
    Memory,
    NotApplicable,
    /// The backend knows that it may have lost solutions.
    Incomplete,
    #[default]
    Error,
}

/// How a check ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Proved the same set.
    Equal,
    /// No difference found, on modular or floating-point evidence.
    Consistent,
    /// Proved different.
    Differ,
    /// Not decided, which is never agreement.
    Unknown,
    /// The verifier crashed, or another contradicts it.
    #[default]
    Error,
}

/// One backend on one system. A fact is `None` where the backend did not establish it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolveRecord {
    pub system: String,
    pub solver: String,
    pub status: Status,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub peak_mb: f64,
    pub dimension: Option<i64>,
    pub components: Option<u64>,
    pub degree: Option<u64>,
    pub distinct: Option<u64>,
    pub real: Option<u64>,
    pub primes: Option<String>,
    /// Why there is no answer.
    pub reason: String,
    pub timeout_s: f64,
    pub memory_mb: f64,
    /// A hash of all that the result depends on, but for the limits.
    pub fingerprint: String,
}

/// One verifier on two answers, or on one answer and the input.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckRecord {
    pub system: String,
    pub verifier: String,
    pub left: String,
    /// A backend, or [`CheckRecord::INPUT`].
    pub right: String,
    pub verdict: Verdict,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub peak_mb: f64,
    /// For `differ`, the backend that the input contradicts.
    pub wrong: Option<String>,
    /// For `differ`, the point; otherwise why there is no verdict.
    pub reason: String,
    pub timeout_s: f64,
    pub memory_mb: f64,
    /// A hash of all that the result depends on, but for the limits.
    pub fingerprint: String,
}

impl CheckRecord {
    /// The right side of a check against the system itself.
    pub const INPUT: &str = "input";
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}
