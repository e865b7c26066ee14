//! What the complaint of a Slurm command means for the next attempt.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Refusal {
    /// The controller is away or busy, and did not take the request.
    Busy,
    /// The reply was lost, so the request may have been granted.
    Lost,
    /// The user may not have that many tasks in the queue.
    Crowded,
    ArrayTooLarge,
    TooLong,
    /// The request is at fault in some other way.
    Invalid,
    Unknown,
}

/// The first that matches counts.
const SIGNS: [(Refusal, &[&str]); 6] = [
    (Refusal::Lost, &["timed out", "zero bytes", "send failure", "receive failure", "shutdown failure"]),
    (Refusal::Lost, &["unexpected message", "connection reset", "broken pipe", "communication", "protocol"]),
    (Refusal::Busy, &["unable to contact", "temporarily", "standby", "try again", "connection refused"]),
    (Refusal::Crowded, &["maxsubmit", "grpsubmit"]),
    (Refusal::TooLong, &["maxwall", "time limit is invalid", "partitiontimelimit"]),
    (Refusal::ArrayTooLarge, &["job array specification"]),
];

impl Refusal {
    pub fn of(complaint: &str) -> Self {
        let text = complaint.to_lowercase();
        let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
        if let Some(&(refusal, _)) = SIGNS.iter().find(|(_, signs)| has(signs)) {
            return refusal;
        }

        // One sentence stands for all the limits of accounting. Mostly, a line before it names the one that was met.
        let names_limit = has(&["qosmax", "qosmin", "qosgrp", "assocmax", "assocgrp"]);
        if has(&["submit limit"]) && !names_limit {
            Self::Crowded
        } else if names_limit || has(&["invalid", "unrecognized", "not available", "denied", "not permitted"]) {
            Self::Invalid
        } else if text.trim().is_empty() {
            Self::Lost
        } else {
            Self::Unknown
        }
    }

    pub fn may_pass(self) -> bool {
        matches!(self, Self::Busy | Self::Lost)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_that_is_named_decides() {
        let policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
        let named = |limit: &str| Refusal::of(&format!("sbatch: error: {limit}\nsbatch: error: {policy}"));

        assert_eq!(Refusal::of(policy), Refusal::Crowded);
        assert_eq!(named("QOSMaxSubmitJobPerUserLimit"), Refusal::Crowded);
        assert_eq!(named("AssocMaxWallDurationPerJobLimit"), Refusal::TooLong);
        assert_eq!(named("QOSMaxMemoryPerJob"), Refusal::Invalid);
    }

    #[test]
    fn a_request_that_was_sent_may_have_been_granted() {
        assert_eq!(Refusal::of("Unable to contact slurm controller (connect failure)"), Refusal::Busy);
        assert_eq!(Refusal::of("Unable to contact slurm controller (receive failure)"), Refusal::Lost);
    }
}
