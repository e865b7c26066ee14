//! How the program ends.

use reports::Verdict;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Fine = 0,
    /// A disagreement, a crashed job or a failed gate.
    Fault = 1,
    BadInput = 2,
    Undecided = 3,
}

impl Exit {
    pub fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Equal | Verdict::Certified | Verdict::Consistent => Self::Fine,
            Verdict::Differ | Verdict::Error => Self::Fault,
            _ => Self::Undecided,
        }
    }
}
