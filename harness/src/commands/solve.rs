//! `trivet solve`.

use std::time::Instant;

use algebra::{Answer, Form};
use anyhow::{Result, ensure};
use reports::{CheckRecord, Verdict};
use serde_json::value::RawValue;

use crate::commands::cli;
use crate::commands::shared::{conclusion, describe, selection, setup};
use crate::host::{Exit, output};
use crate::job::{Backend, Outcome, Scratch};
use crate::policy::Verifiers;
use crate::policy::race::{file, only_choice, race};

/// With `--verify`, a certificate may take this long, or as long as the verifier took.
const CERTIFICATE_SECONDS: f64 = 10.0;

pub fn execute(arguments: &cli::Solve) -> Result<Exit> {
    let system =
        arguments.method.order.apply(&selection::one_system(&arguments.system, &arguments.input.reading())?)?;
    if let Some(values) = &arguments.parameters {
        ensure!(
            arguments.solver.as_deref().is_none_or(|name| name == "homotopy"),
            "--parameters is for the homotopy backend"
        );
        return super::sweep::execute(arguments, &system, values);
    }

    let mut options = arguments.method.options();
    options.points = *system.ring.characteristic() != 0;
    let scratch = setup::scratch(&arguments.limits, &system)?;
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
        if name == "approximate" && options.exact && !arguments.verify && failure.is_none() {
            return beside_exact(&scratch, arguments, &json);
        }
        if arguments.verify && failure.is_none() {
            return with_verdict(&scratch, arguments, &name, &json);
        }
        output::print(if arguments.json {
            json + "\n"
        } else {
            describe::answer(&Answer::from_json(&json)?, &name, options.monic)
        })?;
    }
    Ok(give_up(&name, failure))
}

/// The answer, and then how far it is proved.
fn with_verdict(scratch: &Scratch, arguments: &cli::Solve, name: &str, json: &str) -> Result<Exit> {
    let answer = Answer::from_json(json)?;
    if !arguments.json {
        output::print(describe::answer(&answer, name, arguments.method.options().monic) + "\n")?;
    }
    let start = Instant::now();
    let names = [name.to_owned(), CheckRecord::INPUT.into()];
    let verifiers = Verifiers::Suitable.for_check(answer.form(), answer.facts.degree.is_some());
    let mut found = conclusion::conclude(scratch, &verifiers, &[&file(name)], &names)?;
    if answer.form() <= Form::Primes && found.verdict == Verdict::Equal {
        let patience = CERTIFICATE_SECONDS.max(start.elapsed().as_secs_f64());
        found.certify(scratch, &file(name), patience.min(arguments.limits.timeout))?;
    }

    output::print(if arguments.json {
        let open = json.trim_end().trim_end_matches('}').trim_end();
        format!("{open},\n  \"verification\": {}\n}}\n", serde_json::to_string_pretty(&found)?.replace('\n', "\n  "))
    } else {
        conclusion::describe(&found, answer.form())
    })?;
    Ok(Exit::of(found.verdict))
}

fn give_up(name: &str, failure: Option<(String, Exit)>) -> Exit {
    failure
        .inspect(|(reason, _)| output::note(format_args!("{name}: {reason}")))
        .map_or(Exit::Fine, |failure| failure.1)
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
            let error = found.coefficient_error;
            let estimate = found.sd * found.exact_rho;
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
    verdict: Verdict,
    accuracy: Option<verifier::Accuracy>,
}
