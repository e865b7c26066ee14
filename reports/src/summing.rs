//! Small ways of summing rows up.

use std::collections::BTreeMap;

use crate::{CheckRecord, SolveRecord};

/// The rows of each system.
pub(crate) fn by_system(solves: &[SolveRecord], checks: &[CheckRecord]) -> Vec<(Vec<SolveRecord>, Vec<CheckRecord>)> {
    let mut systems: BTreeMap<&str, (Vec<SolveRecord>, Vec<CheckRecord>)> = BTreeMap::new();
    solves.iter().for_each(|row| systems.entry(&row.system).or_default().0.push(row.clone()));
    checks.iter().for_each(|row| systems.entry(&row.system).or_default().1.push(row.clone()));
    systems.into_values().collect()
}

/// The distinct names, in order.
pub(crate) fn names<'a>(all: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    all.map(String::as_str).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// `None` for no values.
pub(crate) fn geometric_mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp())
}
