//! `trivet solve`.

use std::time::Instant;

use algebra::{Answer, Form, Kind};
use anyhow::{Result, ensure};
use reports::{CheckRecord, Verdict};
use serde_json::value::RawValue;

use crate::commands::cli;
use crate::commands::shared::order::Order;
use crate::commands::shared::{conclusion, describe, selection, setup};
use crate::host::waiting::Waiting;
use crate::host::{Exit, output};
use crate::job::{Backend, Outcome, Scratch};
use crate::policy::Verifiers;
use crate::policy::entrants::{Entrants, Freedom};
use crate::policy::race::{Finish, file, race};

/// With `--verify`, a certificate may take this long, or as long as the verifier took.
const CERTIFICATE_SECONDS: f64 = 10.0;

pub fn execute(arguments: &cli::Solve) -> Result<Exit> {
    let reading = arguments.input.reading();
    let given = selection::one_system(&arguments.system, &reading)?;
    let system = arguments.method.order.apply(&given)?;
    if let Some(values) = &arguments.parameters {
        ensure!(
            arguments.solver.as_deref().is_none_or(|name| name == "homotopy"),
            "--parameters is for the homotopy backend"
        );
        return super::sweep::execute(arguments, &system, values);
    }

    let mut options = arguments.method.options();
    options.points = *system.ring.characteristic() != 0;
    let entrants = match &arguments.solver {
        Some(word) => Entrants::only(Backend::one(word)?),
        None => {
            let wants_sets = options.exact || options.monic || options.disjoint || options.real;
            let freedom = Freedom {
                order: matches!(arguments.method.order, Order::Unstated) && reading.unknowns.is_empty(),
                coordinates: !arguments.json,
                points: !(arguments.json || arguments.verify || wants_sets),
            };
            Entrants::new(&system, &options, freedom)
        }
    };
    let scratch = setup::scratch(&arguments.limits, &system)?;
    let Finish { entrant, outcome } = race(&scratch, &options, entrants)?;

    let name = entrant.backend.name();
    let names = given.ring.coordinates();
    let failure = scratch.failure(&outcome);
    // An incomplete answer is still shown.
    if let Some(mut json) = scratch.read(entrant.file()).ok().filter(|_| matches!(outcome, Outcome::Found(_))) {
        if entrant.reordered.is_some() {
            json = restored(json, names, arguments.json)?;
            scratch.write(&file(name), &json)?;
        }
        if name == "approximate" && options.exact && !arguments.verify && failure.is_none() {
            return beside_exact(&scratch, arguments, &json, names);
        }
        if arguments.verify && failure.is_none() {
            return with_verdict(&scratch, arguments, name, &json, names);
        }
        output::print(if arguments.json {
            json + "\n"
        } else {
            describe::answer_in_order(&Answer::from_json(&json)?, name, options.monic, names)
        })?;
    }
    Ok(give_up(name, failure))
}

/// An answer that was found in another order than that of `names`. Primes go back to it; triangular sets cannot.
fn restored(json: String, names: &[String], is_printed: bool) -> Result<String> {
    let mut answer = Answer::from_json(&json)?;
    if answer.kind != Kind::Primes {
        describe::order(&answer, names).filter(|_| is_printed).into_iter().for_each(output::note);
        return Ok(json);
    }

    let ring = answer.ring.with_variables([names, answer.ring.constants()].concat());
    answer.polys_mut().for_each(|poly| *poly = ring.import(poly).expect("the same variables").normalized());
    let found_in = std::mem::replace(&mut answer.ring, ring);
    if let Some(points) = &mut answer.points {
        let place =
            |name: &String| found_in.coordinates().iter().position(|own| own == name).expect("the same variables");
        points.iter_mut().for_each(|point| *point = names.iter().map(|name| point[place(name)].clone()).collect());
        points.sort();
    }
    Ok(answer.to_json())
}

/// The answer, and then how far it is proved.
fn with_verdict(scratch: &Scratch, arguments: &cli::Solve, name: &str, json: &str, order: &[String]) -> Result<Exit> {
    let answer = Answer::from_json(json)?;
    if !arguments.json {
        output::print(describe::answer_in_order(&answer, name, arguments.method.options().monic, order) + "\n")?;
    }

    let waiting = Waiting::new("checking the answer against the system");
    let start = Instant::now();
    let names = [name.to_owned(), CheckRecord::INPUT.into()];
    let verifiers = Verifiers::Suitable.for_input(answer.form(), answer.facts.degree.is_some());
    let mut found = conclusion::conclude(scratch, &verifiers, &[&file(name)], &names)?;
    if answer.form() <= Form::Primes && found.verdict == Verdict::Equal {
        let patience = CERTIFICATE_SECONDS.max(start.elapsed().as_secs_f64());
        waiting.say("the answer is proved; trying for a certificate");
        found.certify(scratch, &file(name), patience.min(arguments.limits.timeout))?;
    }
    drop(waiting);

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
fn beside_exact(scratch: &Scratch, arguments: &cli::Solve, approximate: &str, names: &[String]) -> Result<Exit> {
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
        output::print(describe::answer_in_order(
            &Answer::from_json(approximate)?,
            "approximate",
            options.monic,
            names,
        ))?;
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
