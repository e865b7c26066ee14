//! The verdict, and the claims that it covers.

use super::scope::{Scope, Standing, Topic};
use super::witness::Witness;

/// The outcome of a check.
#[derive(Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// Proved the same set, and every other claim that needs a proof, in exact or interval arithmetic.
    Equal,
    /// Searched to the end with no difference found, on modular or floating-point evidence.
    Consistent,
    /// Proved different, by a point or a false claim.
    Differ(Box<Witness>),
    /// Not decided, for this reason.
    Unknown(String),
}

/// A verdict with its scope. Claims go by the names that `docs/verdicts.md` lists, such as `set` and `multiplicities`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Examination {
    pub verdict: Verdict,
    pub proved: Vec<&'static str>,
    /// The claims that the answers make and that have no proof. After `differ`, both lists are empty.
    pub unchecked: Vec<&'static str>,
}

/// Hears an outcome that stands if the check is cut short.
pub(crate) type Progress<'a> = &'a dyn Fn(&Examination);

impl Examination {
    /// Adds a claim that needs a proof, and has none.
    pub(crate) fn leave_open(&mut self, topic: Topic, reason: &str) {
        match self.verdict {
            Verdict::Differ(_) => return,
            Verdict::Unknown(_) => {}
            _ => self.verdict = Verdict::Unknown(reason.into()),
        }
        self.unchecked.push(topic.name());
    }

    /// Adds a claim that stands or falls with another.
    pub(crate) fn follow(&mut self, topic: Topic, leader: Topic) {
        for claims in [&mut self.proved, &mut self.unchecked] {
            if claims.contains(&leader.name()) && !claims.contains(&topic.name()) {
                claims.push(topic.name());
            }
        }
    }
}

impl From<Witness> for Verdict {
    fn from(witness: Witness) -> Self {
        Self::Differ(Box::new(witness))
    }
}

impl From<Verdict> for Examination {
    fn from(verdict: Verdict) -> Self {
        Self { verdict, proved: Vec::new(), unchecked: Vec::new() }
    }
}

impl From<&Scope> for Examination {
    fn from(scope: &Scope) -> Self {
        let names = |is_proved: bool| {
            let chosen = scope.claims().filter(|(_, standing)| (**standing == Standing::Proved) == is_proved);
            chosen.map(|(topic, _)| topic.name()).collect()
        };
        let verdict = match scope.weakest() {
            Standing::Proved | Standing::Unchecked => Verdict::Equal,
            Standing::Evidence => Verdict::Consistent,
            Standing::Open(reason) => Verdict::Unknown(reason),
        };
        Self { verdict, proved: names(true), unchecked: names(false) }
    }
}
