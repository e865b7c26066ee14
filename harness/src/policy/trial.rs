//! One system through several backends, to see whether anything goes wrong.

use algebra::{Form, System};
use anyhow::Result;
use reports::{CheckRecord, Status, Verdict};

use crate::job::{Backend, Finding, Outcome, Scratch, record_of};
use crate::policy::{Roles, Verifiers};
use crate::process::Limits;

pub struct Trial {
    pub solvers: Vec<Backend>,
    pub roles: Roles,
    pub options: solvers::Options,
    pub limits: Limits,
}

pub struct Fault {
    /// What must stay the same while a system shrinks: the kind of fault, and whose it is.
    pub signature: String,
    pub text: String,
}

#[derive(Default)]
pub struct Findings {
    pub faults: Vec<Fault>,
    /// Jobs that ran out of time or memory, or gave up.
    pub undecided: Vec<String>,
}

impl Trial {
    /// The backends for a real or a complex system, with the options of each.
    pub fn entrants(&self, is_real: bool) -> impl Iterator<Item = (&Backend, solvers::Options)> {
        let taken = self.solvers.iter().filter(move |backend| self.roles.takes(backend, is_real, &self.options));
        taken.map(move |backend| (backend, self.roles.options(backend, is_real, &self.options)))
    }

    /// The check of one of the answers, which are sorted by form. The first and the real ones face the input, and the others the first.
    pub fn sides<T>(answers: &[T], place: usize, form: Form) -> (&T, Option<&T>) {
        if place == 0 || form >= Form::Real { (&answers[place], None) } else { (&answers[0], Some(&answers[place])) }
    }

    pub fn run(&self, system: &System) -> Result<Findings> {
        let scratch = Scratch::new(Some(system), self.limits, 1)?;
        let mut findings = Findings::default();
        let mut answers = Vec::new();
        for (place, (backend, options)) in self.entrants(system.is_real()).enumerate() {
            let name = backend.name();
            let file = format!("{place}.json");
            let outcome = scratch.solve(backend, &options, &file)?;
            match (outcome.status(), outcome) {
                ((Status::Error, reason), _) => findings
                    .faults
                    .push(Fault { signature: format!("crash of {name}"), text: format!("{name} crashed: {reason}") }),
                ((Status::Ok, _), Outcome::Found(finding)) => {
                    let Finding::Solved { facts, form, .. } = &*finding else { continue };
                    let mut row = record_of(facts);
                    row.system = "the facts differ".into();
                    row.solver = name.into();
                    answers.push((*form, backend.is_external(), file, row));
                }
                ((Status::NotApplicable, _), _) => {}
                ((status, _), _) => findings.undecided.push(format!("{name}: {status}")),
            }
        }

        answers.sort_by_key(|answer| (answer.0, answer.1));
        for (place, (form, _, _, row)) in answers.iter().enumerate() {
            let verifier = Verifiers::Suitable.for_check(*form, false)[0];
            let (left, right) = Self::sides(&answers, place, *form);
            let names = [left.3.solver.clone(), right.map_or(CheckRecord::INPUT.into(), |_| row.solver.clone())];
            let checked = scratch.check(verifier, &left.2, right.map(|right| right.2.as_str()), names.clone())?;
            let blamed = checked.wrong.map_or(&row.solver, |side| &names[side as usize]);
            let pair = names.join(" and ");
            match checked.verdict {
                Verdict::Differ => findings.faults.push(Fault {
                    signature: format!("wrong answer of {blamed}"),
                    text: format!("{pair} differ: {}", checked.reason),
                }),
                Verdict::Error => findings.faults.push(Fault {
                    signature: format!("crash of {verifier}"),
                    text: format!("{verifier} crashed on {pair}: {}", checked.reason),
                }),
                Verdict::Unknown => findings.undecided.push(format!("{verifier} on {pair}: unknown")),
                _ => {}
            }
        }

        let conflicts = reports::conflicting_facts(&answers.into_iter().map(|answer| answer.3).collect::<Vec<_>>());
        findings.faults.extend(conflicts.into_iter().map(|text| Fault { signature: "conflict of facts".into(), text }));
        Ok(findings)
    }
}
