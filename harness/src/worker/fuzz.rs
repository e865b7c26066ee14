//! Many small cases in one process, since starting one for each job would cost more than the job.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use algebra::Answer;
use anyhow::{Context, Result, ensure};
use solvers::{Failure, Options};
use verifier::Verdict;

use super::{conclude, report};
use crate::host::Exit;
use crate::job::{Case, Finding};
use crate::policy::{Trial, Verifiers};

/// Stops at the first case that is not plainly fine. The harness then takes that one apart, a process for each job.
pub(super) fn fuzz(cases: &[Case], solvers: &[(String, Options)], seconds: f64) -> Result<Exit> {
    let (beat, beats) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        if std::iter::repeat_with(|| beats.recv_timeout(Duration::from_secs_f64(seconds))).find_map(Result::err)
            == Some(RecvTimeoutError::Timeout)
        {
            std::process::exit(0)
        }
    });

    for (passed, case) in cases.iter().enumerate() {
        report(Finding::Passed(passed), None);
        beat.send(())?;
        let system = case.system()?;
        let mut answers = Vec::new();
        for (name, options) in solvers {
            match solvers::find(name).context("no such solver")?.solve(&system, options) {
                Ok(answer) => answers.push(Answer::from_json(&answer.to_json())?),
                Err(Failure::NotApplicable(_)) => {}
                Err(failure) => return Err(failure.into()),
            }
        }

        let rows: Vec<_> = answers.iter().map(|answer| crate::job::record_of(&answer.facts)).collect();
        ensure!(reports::conflicting_facts(&rows).is_empty(), "the facts differ");
        answers.sort_by_key(Answer::form);
        for (place, answer) in answers.iter().enumerate() {
            for name in Verifiers::Suitable.for_check(answer.form(), false) {
                let (left, right) = Trial::sides(&answers, place, answer.form());
                let verdict = verifier::find(name).context("no such verifier")?.check(&system, left, right)?;
                ensure!(matches!(verdict, Verdict::Equal | Verdict::Consistent), "the answers do not agree");
            }
        }
    }
    conclude(Finding::Passed(cases.len()), None)
}
