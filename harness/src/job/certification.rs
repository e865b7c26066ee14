//! A certificate's two jobs: one writes it, and one checks it.

use std::path::Path;

use anyhow::Result;

use super::protocol::{Checked, Finding, Job, Outcome, Task};
use crate::process::{Usage, Watch};

pub struct Certification {
    /// `certified`; `unknown` if none was written or a limit was met; `error` if the checker rejects it.
    pub checked: Checked,
    pub bytes: Option<u64>,
    pub writing: Usage,
    /// Of the last job.
    pub usage: Usage,
}

pub fn certify(job: impl Fn(Task) -> Job, answer: &Path, certificate: &Path) -> Result<Certification> {
    let (outcome, writing) =
        job(Task::Certify { answer: answer.into(), certificate: certificate.into() }).run(&Watch::NONE)?;
    let bytes = match &outcome {
        Outcome::Found(finding) => match **finding {
            Finding::Written(bytes) => Some(bytes),
            _ => None,
        },
        _ => None,
    };
    let (outcome, usage) = match bytes {
        Some(_) => job(Task::Replay { answer: answer.into(), certificate: certificate.into() }).run(&Watch::NONE)?,
        None => (outcome, writing),
    };
    Ok(Certification { checked: outcome.into_check(), bytes, writing, usage })
}
