//! `trivet solve`.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use algebra::{Answer, System};
use anyhow::{Result, ensure};
use reports::Status;
use serde_json::value::RawValue;

use crate::backend::Backend;
use crate::job::{Job, Outcome, Task};
use crate::process::Watch;
use crate::scratch::Scratch;
use crate::{Exit, cli, describe, output, selection};

/// The first in a race has this long to itself. Its answer says the most, and small systems then always get the same one.
const HEAD_START: Duration = Duration::from_secs(1);

pub fn execute(arguments: &cli::Solve) -> Result<Exit> {
    let system = arguments.method.order.apply(&selection::one_system(&arguments.system)?)?;
    if let Some(values) = &arguments.parameters {
        ensure!(
            arguments.solver.as_deref().is_none_or(|name| name == "homotopy"),
            "--parameters is for the homotopy backend"
        );
        return super::sweep::execute(arguments, &system, values);
    }
    let (options, scratch) = (arguments.method.options(), arguments.limits.scratch(&system)?);
    let (name, outcome) = match arguments.solver.as_deref().or(only_choice(&system, &options)) {
        Some(word) => {
            let backend = Backend::one(word)?;
            (backend.name().to_owned(), scratch.solve(&backend, &options, &file(backend.name()))?)
        }
        None => race(&scratch, &options)?,
    };
    let failure = scratch.failure(&outcome);
    // An incomplete answer is still shown.
    if let Some(json) = scratch.read(file(&name)).ok().filter(|_| matches!(outcome, Outcome::Found(_))) {
        if name == "approximate" && options.exact && failure.is_none() {
            return beside_exact(&scratch, arguments, &json);
        }
        output::print(if arguments.json {
            json + "\n"
        } else {
            describe::answer(&Answer::from_json(&json)?, &name, options.monic)
        })?;
    }
    Ok(give_up(&name, failure))
}

fn give_up(name: &str, failure: Option<(String, Exit)>) -> Exit {
    failure
        .inspect(|(reason, _)| output::note(format_args!("{name}: {reason}")))
        .map_or(Exit::Fine, |failure| failure.1)
}

fn file(solver: &str) -> String {
    format!("answers/{}.json", crate::folder::component(solver))
}

fn only_choice(system: &System, options: &solvers::Options) -> Option<&'static str> {
    if system.imaginary.is_some() || options.start != solvers::Start::Auto {
        Some("homotopy")
    } else {
        options.kalkbrener.then_some("regular-chains")
    }
}

/// The first exact answer, or else the failure that matters most.
fn race(scratch: &Scratch, options: &solvers::Options) -> Result<(String, Outcome)> {
    let (is_over, (sender, results)) = (AtomicBool::new(false), mpsc::channel());
    let mut waiting = vec!["gtz", "regular-systems", "regular-chains", "moeller"];
    std::thread::scope(|scope| {
        let (mut running, mut failures) = (0, Vec::new());
        loop {
            if let Some(name) = waiting.pop() {
                let task = Task::Solve {
                    backend: Backend::BuiltIn(name.into()),
                    options: options.clone(),
                    answer: file(name).into(),
                };
                let threads = if running == 0 { scratch.threads } else { 1 };
                let (job, sender, is_over) = (Job { threads, ..scratch.job(task) }, sender.clone(), &is_over);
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

/// Approximate sets, the exact equiprojectable decomposition, and how far apart they are.
fn beside_exact(scratch: &Scratch, arguments: &cli::Solve, approximate: &str) -> Result<Exit> {
    const EXACT: &str = "equiprojectable";
    let options = arguments.method.options();
    let failure = scratch.failure(&scratch.solve(&Backend::one(EXACT)?, &options, &file(EXACT))?);
    if failure.is_some() {
        return Ok(give_up(EXACT, failure));
    }
    let exact = scratch.read(file(EXACT))?;
    let checked =
        scratch.check("numeric", &file("approximate"), Some(&file(EXACT)), ["approximate", EXACT].map(Into::into))?;
    if arguments.json {
        let [approximate, exact] = [approximate, &exact].map(|json| RawValue::from_string(json.replace('\n', "\n  ")));
        let both = BesideExact {
            approximate: approximate?,
            exact: exact?,
            verdict: checked.verdict,
            accuracy: checked.accuracy,
        };
        output::print(serde_json::to_string_pretty(&both)? + "\n")?;
    } else {
        let mut exact = Answer::from_json(&exact)?;
        exact.roots.clear();
        output::print(describe::answer(&Answer::from_json(approximate)?, "approximate", options.monic))?;
        output::print(format_args!(
            "\n{}\nThe roots are {}. {}\n",
            describe::answer(&exact, EXACT, options.monic),
            checked.verdict,
            checked.reason
        ))?;
        if let Some(found) = checked.accuracy {
            let (error, estimate) = (found.coefficient_error, found.sd * found.exact_rho);
            output::print(format_args!(
                "Degrees: {:?} approximate, {:?} exact.\n",
                found.approximate_degrees, found.exact_degrees
            ))?;
            output::print(format_args!(
                "The coefficients err by {error:.1e}; one standard deviation is {estimate:.1e}.\n"
            ))?;
        }
    }
    Ok(Exit::of(checked.verdict))
}

#[derive(serde::Serialize)]
struct BesideExact {
    approximate: Box<RawValue>,
    exact: Box<RawValue>,
    verdict: reports::Verdict,
    accuracy: Option<verifier::Accuracy>,
}
