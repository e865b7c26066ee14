//! The choice of a backend where the user names none.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use algebra::System;
use anyhow::Result;
use reports::Status;

use crate::host::files::component;
use crate::job::{Backend, Job, Outcome, Scratch, Task};
use crate::process::Watch;

/// The first in a race has this long to itself. Its answer says the most, and small systems then always get the same one.
const HEAD_START: Duration = Duration::from_secs(1);

/// Where a backend leaves its answer.
pub fn file(solver: &str) -> String {
    format!("answers/{}.json", component(solver))
}

/// The backend, if the system or the options leave just one.
pub fn only_choice(system: &System, options: &solvers::Options) -> Option<&'static str> {
    // Complex coefficients mostly come as long decimals, which suit path tracking, if the roots can be isolated.
    let is_numerical = system.imaginary.is_some() && system.equations.len() >= system.ring.arity();
    if options.start != solvers::Start::Auto {
        Some("homotopy")
    } else if !system.parameters.is_empty() && !options.kalkbrener {
        Some("simple-systems")
    } else if is_numerical {
        Some("homotopy")
    } else {
        options.kalkbrener.then_some("regular-chains")
    }
}

/// The first exact answer, or else the failure that matters most.
pub fn race(scratch: &Scratch, options: &solvers::Options) -> Result<(String, Outcome)> {
    let is_over = AtomicBool::new(false);
    let (sender, results) = mpsc::channel();
    let mut waiting = vec!["gtz", "regular-systems", "regular-chains", "moeller"];
    std::thread::scope(|scope| {
        let mut running = 0;
        let mut failures = Vec::new();
        loop {
            if let Some(name) = waiting.pop() {
                let task = Task::Solve {
                    backend: Backend::BuiltIn(name.into()),
                    options: options.clone(),
                    answer: file(name).into(),
                };
                let threads = if running == 0 { scratch.threads } else { 1 };
                let job = Job { threads, ..scratch.job(task) };
                let sender = sender.clone();
                let is_over = &is_over;
                scope.spawn(move || sender.send((name, job.run(&Watch { cancel: Some(is_over), ..Watch::NONE }))).ok());
                running += 1;
            }
            let patience = if waiting.is_empty() {
                Duration::from_secs(3600)
            } else {
                HEAD_START.min(Duration::from_secs_f64(scratch.limits.seconds / 10.0))
            };
            let Ok((name, result)) = results.recv_timeout(patience) else { continue };
            let outcome = result.inspect_err(|_| is_over.store(true, Ordering::Relaxed))?.0;
            let status = outcome.status().0;
            running -= 1;
            failures.push((name.to_owned(), outcome));
            if matches!(status, Status::Ok | Status::Error) || (running == 0 && waiting.is_empty()) {
                is_over.store(true, Ordering::Relaxed);
                let weight = |status| {
                    [Status::NotApplicable, Status::Memory, Status::Timeout, Status::Error, Status::Ok]
                        .iter()
                        .position(|&own| own == status)
                };
                return Ok(failures
                    .into_iter()
                    .max_by_key(|(_, outcome)| weight(outcome.status().0))
                    .expect("one was just added"));
            }
        }
    })
}
