//! What went wrong in a run.

use std::collections::{BTreeMap, BTreeSet};

use crate::summing::names;
use crate::{CheckRecord, SolveRecord, Status, Verdict};

/// The checks that say `differ` about one system.
#[derive(Debug)]
#[non_exhaustive]
pub struct Disagreement<'a> {
    pub system: &'a str,
    pub checks: Vec<&'a CheckRecord>,
    /// The backends that the input contradicts at some witness.
    pub wrong: Vec<&'a str>,
    /// The one backend that is in every `differ`, if two of the sides that it differs from are proved equal.
    pub odd_one_out: Option<&'a str>,
}

/// One for each system with a `differ`.
pub fn disagreements(checks: &[CheckRecord]) -> Vec<Disagreement<'_>> {
    let mut by_system: BTreeMap<&str, Vec<&CheckRecord>> = BTreeMap::new();
    checks.iter().for_each(|row| by_system.entry(&row.system).or_default().push(row));
    let found = by_system.into_iter().filter_map(|(system, rows)| {
        let checks: Vec<&CheckRecord> = rows.iter().copied().filter(|row| row.verdict == Verdict::Differ).collect();
        let first = *checks.first()?;
        let sides = names(checks.iter().flat_map(|row| [&row.left, &row.right]));
        let is_odd = |name: &&str| {
            let is_other = |side: &String| side != name && sides.contains(&side.as_str());
            checks.iter().all(|row| row.left == *name || row.right == *name)
                && rows.iter().any(|row| row.verdict == Verdict::Equal && is_other(&row.left) && is_other(&row.right))
        };
        let odd_one_out =
            [first.left.as_str(), &first.right].into_iter().filter(|name| *name != CheckRecord::INPUT).find(is_odd);
        Some(Disagreement {
            system,
            wrong: names(checks.iter().filter_map(|row| row.wrong.as_ref())),
            checks,
            odd_one_out,
        })
    });
    found.collect()
}

/// A sentence for each fact about a system on which two backends differ.
pub fn conflicting_facts(solves: &[SolveRecord]) -> Vec<String> {
    let mut first: BTreeMap<(&str, &str), (&str, String)> = BTreeMap::new();
    let mut conflicts = Vec::new();
    let decided: BTreeSet<&String> =
        solves.iter().filter(|row| row.feasible.is_some()).map(|row| &row.system).collect();
    for row in solves {
        // The real roots of a finite complex set settle what a real backend says of it.
        let count = row.real.filter(|_| decided.contains(&row.system) && row.dimension.is_some_and(|own| own <= 0));
        let real_dimension = row.real_dimension.or(count.map(|count| if count == 0 { -1 } else { 0 }));
        let implied = real_dimension.map(|dimension| if dimension < 0 { "unsat" } else { "sat" }.into());
        let real =
            [("feasible", row.feasible.clone().or(implied)), ("real_dimension", real_dimension.map(|d| d.to_string()))];

        let counts = [("degree", row.degree), ("distinct", row.distinct), ("real", row.real)]
            .map(|(f, n)| (f, n.map(|n| n.to_string())));
        let others = [("dimension", row.dimension.map(|d| d.to_string())), ("primes", row.primes.clone())];
        for (fact, value) in
            others.into_iter().chain(counts).chain(real).filter_map(|(fact, value)| Some((fact, value?)))
        {
            let (solver, known) = first.entry((&row.system, fact)).or_insert((&row.solver, value.clone()));
            if *known != value {
                conflicts
                    .push(format!("{}: {fact} is {known} for {solver} and {value} for {}", row.system, row.solver));
            }
        }
    }
    conflicts
}

/// A line for each disagreement, each of its checks, and each crash.
pub fn faults(solves: &[SolveRecord], checks: &[CheckRecord]) -> Vec<String> {
    let mut faults = Vec::new();
    for found in disagreements(checks) {
        let odd = found.odd_one_out.map(|name| format!("; the odd one out is {name}")).unwrap_or_default();
        let wrong = if found.wrong.is_empty() { "not known".into() } else { found.wrong.join(", ") };
        faults.push(format!("DIFFER {}: wrong: {wrong}{odd}", found.system));
        faults.extend(
            found
                .checks
                .iter()
                .map(|row| format!("  {} against {} ({}): {}", row.left, row.right, row.verifier, row.reason)),
        );
    }

    faults.extend(conflicting_facts(solves).into_iter().map(|conflict| format!("DIFFER {conflict}")));
    faults.extend(
        solves
            .iter()
            .filter(|row| row.status == Status::Error)
            .map(|row| format!("ERROR {}: {}: {}", row.system, row.solver, row.reason)),
    );

    let errors = checks.iter().filter(|row| row.verdict == Verdict::Error);
    faults.extend(errors.map(|row| {
        format!("ERROR {}: {} on {} and {}: {}", row.system, row.verifier, row.left, row.right, row.reason)
    }));
    faults
}
