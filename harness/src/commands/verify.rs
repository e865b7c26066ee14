//! `trivet verify`.

use std::fs;
use std::path::{Path, PathBuf};

use algebra::{Answer, Kind, Sense, System};
use anyhow::{Result, anyhow, bail, ensure};
use checker::Statement;
use reports::{CheckRecord, Verdict};

use crate::commands::cli;
use crate::commands::shared::conclusion::{conclude, describe};
use crate::commands::shared::{selection, setup};
use crate::host::files::write_atomically;
use crate::host::{Exit, output};
use crate::job::{CERTIFICATE, Scratch, as_real};
use crate::policy::Verifiers;

const FILES: [&str; 2] = ["left.json", "right.json"];

pub fn execute(arguments: &cli::Verify) -> Result<Exit> {
    if let Some(path) = &arguments.certificate {
        ensure!(arguments.answers.len() == 1, "a certificate is about one answer and the system; name one answer");
        let is_same = |source: &Path| {
            path.canonicalize().is_ok_and(|own| source.canonicalize().is_ok_and(|source| source == own))
        };
        ensure!(
            !is_same(&arguments.answers[0]) && !is_same(arguments.system.as_ref()),
            "{} is a file being read",
            path.display()
        );
    }
    let verifiers = Verifiers::new(arguments.verifier.as_slice())?;
    let system = selection::one_system(&arguments.system, &arguments.input.reading())?;
    let ring = arguments.order.apply(&system)?.ring;
    let scratch = setup::scratch(&arguments.limits, &system)?;
    let mut answers: Vec<Answer> = Vec::new();
    for (path, file) in arguments.answers.iter().zip(FILES) {
        if arguments.zero_sets || arguments.kalkbrener || arguments.certificate.is_some() {
            ensure!(
                !corpus::read_answer(path, &ring).is_ok_and(|answer| answer.kind.is_real()),
                "{} is about real solutions, and --zero-sets, --kalkbrener and --certificate are for complex ones",
                path.display()
            );
        }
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

    agree_on_field(arguments, &system, &answers)?;

    let form = answers.iter().map(Answer::form).max().unwrap_or_default();
    let names =
        [0, 1].map(|i| arguments.answers.get(i).map_or(CheckRecord::INPUT.into(), |path| path.display().to_string()));
    let mut chosen = match &answers[..] {
        [only] => verifiers.for_input(form, only.facts.degree.is_some()),
        _ => verifiers.for_check(form, false),
    };
    if let (Verifiers::Listed(names), true) = (&verifiers, chosen.is_empty()) {
        // A verifier that cannot judge such answers says so itself.
        chosen = names.iter().map(String::as_str).collect();
    }
    ensure!(!chosen.is_empty(), "--verifier none leaves nothing to do");

    let mut conclusion = conclude(&scratch, &chosen, &FILES[..answers.len()], &names)?;
    let mut exit = Exit::of(conclusion.verdict);
    if let Some(path) = &arguments.certificate {
        conclusion.certify(&scratch, FILES[0], arguments.limits.timeout)?;
        exit = Exit::of(conclusion.verdict);
        match &conclusion.certificate {
            Some(own) if own.verdict == Verdict::Certified => {
                deliver(&scratch, arguments, path, [system.to_json(), answers[0].to_json()])?
            }
            _ if exit == Exit::Fine => exit = Exit::Undecided,
            _ => {}
        }
    }

    output::print(if arguments.json {
        serde_json::to_string_pretty(&conclusion)? + "\n"
    } else {
        describe(&conclusion, form)
    })?;
    Ok(exit)
}

/// The real and the complex solutions are different sets, and neither may pass for the other.
fn agree_on_field(arguments: &cli::Verify, system: &System, answers: &[Answer]) -> Result<()> {
    let name = &arguments.system;
    let first = |is_real: bool| {
        let place = answers.iter().position(|answer| answer.kind.is_real() == is_real)?;
        Some(arguments.answers[place].display())
    };

    match (first(true), first(false)) {
        (_, Some(complex)) if system.is_real() => {
            bail!("{complex} is about complex solutions, but {name} is a real system")
        }
        (Some(real), Some(complex)) => bail!("{real} is about real solutions, but {complex} about complex ones"),
        (Some(real), None) if !system.is_real() => {
            as_real(system).map_err(|cause| anyhow!("{real} does not fit {name}: {cause}"))?;
            output::note(format_args!("note: {real} is about real solutions, so only those of {name} count"));
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Writes the certificate. The checker reads plain JSON only, so a file that it would not read as Trivet did gets a copy beside.
fn deliver(scratch: &Scratch, arguments: &cli::Verify, path: &Path, texts: [String; 2]) -> Result<()> {
    write_atomically(path, scratch.read(CERTIFICATE)?.as_bytes())?;
    let meant = Statement::read(&texts[0], &texts[1]).ok();
    let mut paths = [PathBuf::from(&arguments.system), arguments.answers[0].clone()];
    for (place, suffix) in ["system", "answer"].into_iter().enumerate() {
        let mut own = texts.clone();
        own[place] =
            paths[place].is_file().then(|| fs::read_to_string(&paths[place]).ok()).flatten().unwrap_or_default();
        if Statement::read(&own[0], &own[1]).ok() != meant {
            paths[place] = format!("{}.{suffix}.json", path.display()).into();
            write_atomically(&paths[place], texts[place].as_bytes())?;
        }
    }
    output::note(format_args!(
        "To replay it: trivet-check {} {} {}",
        paths[0].display(),
        paths[1].display(),
        path.display()
    ));
    Ok(())
}
