//! Checking, in a worker.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{process, thread};

use algebra::{Answer, System};
use anyhow::{Context, Result, bail};
use serde_json::value::RawValue;
use verifier::{Point, Side, Verdict, Witness};

use super::{conclude, read, report, write};
use crate::Exit;
use crate::job::Finding;

/// Completing a witness may take this long, or as long as finding it took.
const COMPLETION_TIME: Duration = Duration::from_secs(2);

pub(super) fn check(
    system: &System,
    verifier: &str,
    left: &Path,
    right: Option<&Path>,
    names: &[String; 2],
    path: &Path,
) -> Result<Exit> {
    let (left, right) =
        (Answer::from_json(&read(left))?, right.map(|path| Answer::from_json(&read(path))).transpose()?);
    let (start, right, accuracy) = (Instant::now(), right.as_ref(), std::cell::OnceCell::new());
    let agreed = |verdict| {
        let compare = || verifier::accuracy(&left, right?).or_else(|| verifier::accuracy(right?, &left));
        Finding::Checked(verdict, String::new(), accuracy.get_or_init(compare).clone())
    };
    let on_consistent = || report(agreed(reports::Verdict::Consistent), None);
    let mut witness = match verifier::find(verifier).context("no such verifier")?.check_in_stages(
        system,
        &left,
        right,
        &on_consistent,
    )? {
        Verdict::Equal => conclude(agreed(reports::Verdict::Equal), None),
        Verdict::Consistent => conclude(agreed(reports::Verdict::Consistent), None),
        Verdict::Unknown(reason) => conclude(Finding::Checked(reports::Verdict::Unknown, reason, None), None),
        Verdict::Differ(witness) => witness,
        other => bail!("unexpected verdict {other:?}"),
    };
    write(path, &witness_file(&witness, verifier, names)?);
    report(Finding::Differ { wrong: witness.wrong, point: describe(&witness, names) }, None);

    let patience = COMPLETION_TIME.max(start.elapsed());
    thread::spawn(move || {
        thread::sleep(patience);
        process::exit(0)
    });
    witness.complete(system, &left, right)?;
    write(path, &witness_file(&witness, verifier, names)?);
    Ok(Exit::Fine)
}

fn describe(witness: &Witness, names: &[String; 2]) -> String {
    let (holder, other) = (&names[witness.holder as usize], &names[witness.holder.other() as usize]);
    let point: String = witness.point.to_string().chars().take(2000).collect();
    match (&witness.remark, witness.solves_system) {
        (Some(remark), _) if point.is_empty() => remark.clone(),
        (Some(remark), _) => format!("{remark} at {point}"),
        (None, Some(true)) => format!("{other} lacks the solution {point}"),
        (None, Some(false)) => format!("{holder} has the non-solution {point}"),
        (None, None) => format!("only {holder} has the point {point}"),
    }
}

#[derive(serde::Serialize)]
struct WitnessFile<'a> {
    format: u32,
    verifier: &'a str,
    left: &'a str,
    right: &'a str,
    point: &'a Point,
    holder: Side,
    solves_system: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<&'a str>,
    wrong: Option<Side>,
    complete: bool,
    only_left: Box<RawValue>,
    only_right: Box<RawValue>,
}

fn witness_file(witness: &Witness, verifier: &str, [left, right]: &[String; 2]) -> Result<String> {
    let nested = |answer: &Answer| RawValue::from_string(answer.to_json().replace('\n', "\n  "));
    Ok(serde_json::to_string_pretty(&WitnessFile {
        format: 1,
        verifier,
        left,
        right,
        point: &witness.point,
        holder: witness.holder,
        solves_system: witness.solves_system,
        remark: witness.remark.as_deref(),
        wrong: witness.wrong,
        complete: witness.is_complete,
        only_left: nested(&witness.only_left)?,
        only_right: nested(&witness.only_right)?,
    })?)
}
