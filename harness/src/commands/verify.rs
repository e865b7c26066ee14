//! `trivet verify`.

use algebra::{Answer, Form, Kind, Sense};
use anyhow::{Result, anyhow, ensure};
use reports::{CheckRecord, Verdict};
use serde::Serialize;
use serde_json::value::RawValue;
use verifier::Side;

use crate::commands::cli;
use crate::commands::shared::{selection, setup};
use crate::host::{Exit, output};
use crate::job::{Checked, Scope, Scratch, WITNESS};
use crate::policy::Verifiers;

const FILES: [&str; 2] = ["left.json", "right.json"];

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
    #[serde(flatten)]
    scope: Scope,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Box<RawValue>>,
}

pub fn execute(arguments: &cli::Verify) -> Result<Exit> {
    let verifiers = Verifiers::new(arguments.verifier.as_slice())?;
    let system = selection::one_system(&arguments.system, &arguments.input.reading())?;
    let ring = arguments.order.apply(&system)?.ring;
    let scratch = setup::scratch(&arguments.limits, &system)?;
    let mut answers: Vec<Answer> = Vec::new();
    for (path, file) in arguments.answers.iter().zip(FILES) {
        let mut answer = selection::told(corpus::read_noted_answer(path, &ring, arguments.zero_sets)?);
        if !arguments.zero_sets && answer.kind == Kind::Primes && answer.invariants.is_empty() {
            output::note(format_args!("note: the components of {} are read as plain zero sets", path.display()));
        }
        verifier::check_ring(&system.ring, &answer.ring)
            .map_err(|cause| anyhow!("{} does not fit {}: {cause}", path.display(), arguments.system))?;
        if arguments.kalkbrener {
            answer.sense = Sense::Kalkbrener;
        }
        scratch.write(file, &answer.to_json())?;
        answers.push(answer);
    }

    let form = answers.iter().map(Answer::form).max().unwrap_or_default();
    let names =
        [0, 1].map(|i| arguments.answers.get(i).map_or(CheckRecord::INPUT.into(), |path| path.display().to_string()));
    let mut chosen = verifiers.for_check(form, matches!(&answers[..], [only] if only.facts.degree.is_some()));
    if let (Verifiers::Listed(names), true) = (&verifiers, chosen.is_empty()) {
        // A verifier that cannot judge such answers says so itself.
        chosen = names.iter().map(String::as_str).collect();
    }
    ensure!(!chosen.is_empty(), "--verifier none leaves nothing to do");

    let conclusions = chosen.iter().map(|verifier| check(&scratch, verifier, &names, answers.len() == 2));
    let conclusion = combine(conclusions.collect::<Result<_>>()?);
    output::print(if arguments.json {
        serde_json::to_string_pretty(&conclusion)? + "\n"
    } else {
        describe(&conclusion, form)
    })?;
    Ok(Exit::of(conclusion.verdict))
}

fn check<'a>(scratch: &Scratch, verifier: &str, names: &'a [String; 2], has_right: bool) -> Result<Conclusion<'a>> {
    let Checked { verdict, reason, wrong, scope, .. } =
        scratch.check(verifier, FILES[0], has_right.then_some(FILES[1]), names.clone())?;
    let witness = (verdict == Verdict::Differ)
        .then(|| anyhow::Ok(RawValue::from_string(scratch.read(WITNESS)?.replace('\n', "\n  "))?));
    let reason = scratch.advice(&reason).unwrap_or(reason);
    let witness = witness.transpose()?;
    Ok(Conclusion {
        verdict,
        verifier: verifier.into(),
        left: &names[0],
        right: &names[1],
        wrong,
        reason,
        scope,
        witness,
    })
}

/// The weightiest conclusion, credited to all who reached it; `equal` beside `differ` is an error.
fn combine(mut conclusions: Vec<Conclusion<'_>>) -> Conclusion<'_> {
    let said = |conclusions: &[Conclusion<'_>], verdict| {
        conclusions.iter().filter(|c| c.verdict == verdict).map(|c| c.verifier.as_str()).collect::<Vec<_>>().join(",")
    };
    let equal = said(&conclusions, Verdict::Equal);
    let differ = said(&conclusions, Verdict::Differ);
    conclusions.sort_by_key(|c| {
        [Verdict::Error, Verdict::Differ, Verdict::Equal, Verdict::Consistent]
            .iter()
            .position(|&v| v == c.verdict)
            .unwrap_or(usize::MAX)
    });

    let verifier = said(&conclusions, conclusions[0].verdict);
    let first = Conclusion { verifier, ..conclusions.swap_remove(0) };
    if equal.is_empty() || differ.is_empty() {
        return first;
    }
    Conclusion {
        verdict: Verdict::Error,
        wrong: None,
        scope: Scope::default(),
        reason: format!("{equal} said equal, but {differ} said differ"),
        ..first
    }
}

fn describe(conclusion: &Conclusion<'_>, form: Form) -> String {
    let Conclusion { verdict, verifier, left, right, reason, .. } = conclusion;
    let what = match form {
        Form::Closure => "closure",
        Form::Numeric => "isolated points",
        _ => "set",
    };
    let lists = [("proved", &conclusion.scope.proved), ("unchecked", &conclusion.scope.unchecked)];
    let lines = lists.into_iter().filter(|list| !list.1.is_empty());
    let scope: String = lines.map(|(title, claims)| format!("{title}: {}\n", claims.join(", "))).collect();
    let headline = match (verdict, conclusion.wrong) {
        (Verdict::Equal, _) => format!("equal ({verifier}): {left} and {right} describe the same {what}\n"),
        (Verdict::Consistent, _) => format!(
            "consistent ({verifier}): no difference was found between {left} and {right}, but that is no proof\n"
        ),
        (_, Some(side)) => {
            format!("{verdict} ({verifier}): {reason}\nwrong: {}\n", if side == Side::Left { left } else { right })
        }
        _ => format!("{verdict} ({verifier}): {reason}\n"),
    };
    headline + &scope
}
