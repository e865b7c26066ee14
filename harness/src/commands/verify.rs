//! `trivet verify`.

use algebra::{Answer, Kind, Sense};
use anyhow::{Result, anyhow, ensure};
use reports::{CheckRecord, Verdict};
use serde::Serialize;
use serde_json::value::RawValue;
use verifier::Side;

use super::Scratch;
use crate::job::{Finding, Outcome, Task};
use crate::selection::{self, Verifiers};
use crate::{Exit, cli, output};

const FILES: [&str; 2] = ["left.json", "right.json"];
const WITNESS: &str = "witness.json";

#[derive(Serialize)]
struct Conclusion<'a> {
    verdict: Verdict,
    verifier: String,
    left: &'a str,
    right: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    wrong: Option<Side>,
    #[serde(skip_serializing_if = "String::is_empty")]
    reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Box<RawValue>>,
}

pub fn execute(arguments: &cli::Verify) -> Result<Exit> {
    let verifiers = Verifiers::new(arguments.verifier.as_slice())?;
    let system = selection::one_system(&arguments.system)?;
    let ring = arguments.order.apply(&system)?.ring;
    let scratch = Scratch::new(&system, &arguments.limits)?;
    let mut answers: Vec<Answer> = Vec::new();
    for (path, file) in arguments.answers.iter().zip(FILES) {
        let mut answer = corpus::read_answer(path, &ring)?;
        if arguments.zero_sets {
            answer.kind = Kind::Primes;
        }
        verifier::check_ring(&system.ring, &answer.ring)
            .map_err(|cause| anyhow!("{} does not fit {}: {cause}", path.display(), arguments.system))?;
        if arguments.kalkbrener {
            answer.sense = Sense::Kalkbrener;
        }
        scratch.write(file, &answer.to_json())?;
        answers.push(answer);
    }
    let sense =
        if answers.iter().all(|answer| answer.sense == Sense::Lazard) { Sense::Lazard } else { Sense::Kalkbrener };
    let names =
        [0, 1].map(|i| arguments.answers.get(i).map_or(CheckRecord::INPUT.into(), |path| path.display().to_string()));
    let chosen = verifiers.for_check(sense, matches!(&answers[..], [only] if only.facts.degree.is_some()));
    ensure!(!chosen.is_empty(), "--verifier none leaves nothing to do");

    let conclusions = chosen.iter().map(|verifier| check(&scratch, verifier, &names, answers.len() == 2));
    let conclusion = combine(conclusions.collect::<Result<_>>()?);
    output::print(if arguments.json {
        serde_json::to_string_pretty(&conclusion)? + "\n"
    } else {
        describe(&conclusion, sense)
    })?;
    Ok(match conclusion.verdict {
        Verdict::Equal => Exit::Fine,
        Verdict::Differ | Verdict::Error => Exit::Fault,
        _ => Exit::Undecided,
    })
}

fn check<'a>(scratch: &Scratch<'_>, verifier: &str, names: &'a [String; 2], has_right: bool) -> Result<Conclusion<'a>> {
    let (left, right) = (FILES[0].into(), has_right.then(|| FILES[1].into()));
    let (mut wrong, mut witness) = (None, None);
    let (verdict, reason) = match scratch.run(Task::Check {
        verifier: verifier.into(),
        left,
        right,
        names: names.clone(),
        witness: WITNESS.into(),
    })? {
        Outcome::Found(Finding::Equal) => (Verdict::Equal, String::new()),
        Outcome::Found(Finding::Differ { wrong: side, point }) => {
            (wrong, witness) = (side, Some(RawValue::from_string(scratch.read(WITNESS)?.replace('\n', "\n  "))?));
            (Verdict::Differ, point)
        }
        Outcome::Found(Finding::Unknown(reason)) => (Verdict::Unknown, reason),
        Outcome::Found(_) => (Verdict::Error, "the worker answered another question".into()),
        Outcome::Timeout => (Verdict::Unknown, scratch.out_of_time()),
        Outcome::Memory => (Verdict::Unknown, scratch.out_of_memory()),
        Outcome::Crash(reason) => (Verdict::Error, reason),
    };
    Ok(Conclusion { verdict, verifier: verifier.into(), left: &names[0], right: &names[1], wrong, reason, witness })
}

/// The weightiest conclusion, credited to all who reached it; `equal` beside `differ` is an error.
fn combine(mut conclusions: Vec<Conclusion<'_>>) -> Conclusion<'_> {
    let said = |conclusions: &[Conclusion<'_>], verdict| {
        conclusions.iter().filter(|c| c.verdict == verdict).map(|c| c.verifier.as_str()).collect::<Vec<_>>().join(",")
    };
    let (equal, differ) = (said(&conclusions, Verdict::Equal), said(&conclusions, Verdict::Differ));
    conclusions.sort_by_key(|c| {
        [Verdict::Error, Verdict::Differ, Verdict::Equal].iter().position(|&v| v == c.verdict).unwrap_or(usize::MAX)
    });
    let verifier = said(&conclusions, conclusions[0].verdict);
    let first = Conclusion { verifier, ..conclusions.swap_remove(0) };
    if equal.is_empty() || differ.is_empty() {
        return first;
    }
    Conclusion {
        verdict: Verdict::Error,
        wrong: None,
        reason: format!("{equal} said equal, but {differ} said differ"),
        ..first
    }
}

fn describe(conclusion: &Conclusion<'_>, sense: Sense) -> String {
    let Conclusion { verdict, verifier, left, right, reason, .. } = conclusion;
    let what = if sense == Sense::Lazard { "set" } else { "closure" };
    match (verdict, conclusion.wrong) {
        (Verdict::Equal, _) => format!("equal ({verifier}): {left} and {right} describe the same {what}\n"),
        (_, Some(side)) => {
            format!("{verdict} ({verifier}): {reason}\nwrong: {}\n", if side == Side::Left { left } else { right })
        }
        _ => format!("{verdict} ({verifier}): {reason}\n"),
    }
}
