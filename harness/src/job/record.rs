//! Between what a worker found and the rows of a run.

use algebra::{Facts, Form};
use reports::SolveRecord;

pub fn record_of(facts: &Facts) -> SolveRecord {
    let mut row = SolveRecord::default();
    row.dimension = facts.dimension;
    row.degree = facts.degree;
    row.distinct = facts.distinct;
    row.real = facts.real;
    row.primes = facts.primes.clone();
    row.feasible = facts.feasible.map(|feasible| feasible.to_string());
    row.real_dimension = facts.real_dimension;
    row
}

pub fn form_of(row: &SolveRecord) -> Form {
    serde_json::from_value(row.form.as_str().into()).unwrap_or_default()
}
