//! The series of systems that grow with the number in their names.

use std::collections::BTreeMap;

use crate::SystemRecord;
use crate::files::file_stem;
use crate::report::{Entry, Report};

/// Fewer systems, unless a generator made them, are no series.
const SERIES: usize = 3;
/// So many examples hardly come in rising size by chance.
const LONG_SERIES: usize = 5;

type Member<'a> = (u32, &'a Entry);

/// Systems whose names differ only in a last number, which gives their size.
pub(crate) struct Family<'a> {
    pub name: &'a str,
    pub members: Vec<Member<'a>>,
    /// Its place among the growing series, which keeps files apart.
    place: usize,
}

impl Family<'_> {
    pub(crate) fn file_stem(&self, kind: &str) -> String {
        file_stem(&[kind, self.name], self.place)
    }
}

pub(crate) fn families(report: &Report) -> Vec<Family<'_>> {
    let mut series: BTreeMap<&str, Vec<Member<'_>>> = BTreeMap::new();
    for entry in &report.systems {
        let stem = entry.name.trim_end_matches(|c: char| c.is_ascii_digit());
        if let Ok(number @ ..1000) = entry.name[stem.len()..].parse() {
            series.entry(stem).or_default().push((number, entry));
        }
    }

    series.retain(|stem, members| grows(members) && (members.len() >= SERIES || is_generated(stem, members)));

    let is_family = |stem: &str, members: &[Member<'_>]| {
        is_generated(stem, members) || members.len() >= LONG_SERIES || is_numbered_by_size(members)
    };
    (1..)
        .zip(series)
        .filter(|(_, (stem, members))| is_family(stem, members))
        .map(|(place, (stem, members))| Family { name: name(stem), members, place })
        .collect()
}

fn grows(members: &[Member<'_>]) -> bool {
    members.windows(2).all(|pair| pair[0].1.features.variables < pair[1].1.features.variables)
}

/// A generator gives its name to the corpus, and to each member.
fn is_generated(stem: &str, members: &[Member<'_>]) -> bool {
    stem.strip_prefix(&members[0].1.features.corpus).is_some_and(|rest| rest.starts_with('-'))
}

/// Whether the variables, the equations or the degree are the number plus a constant, or a fixed multiple of it.
/// That fails for a number that counts examples, or is a code.
fn is_numbered_by_size(members: &[Member<'_>]) -> bool {
    let measures: [fn(&SystemRecord) -> i64; 3] =
        [|own| own.variables as i64, |own| own.equations as i64, |own| own.degree as i64];

    measures.into_iter().any(|measure| {
        let points: Vec<(i64, i64)> =
            members.iter().map(|(number, entry)| (i64::from(*number), measure(&entry.features))).collect();
        let (first_number, first_size) = points[0];
        points.iter().all(|(number, size)| size - number == first_size - first_number)
            || points.iter().all(|(number, size)| size * first_number == first_size * number)
    })
}

/// Without what only leads up to the number, as in `cyclic-` and `minors-2x3x`.
fn name(stem: &str) -> &str {
    let name = stem.trim_end_matches(['-', '_', '.']);
    name.strip_suffix('x').filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{RunRecords, SolveRecord};

    /// The names of the families among systems `STEM` + number, each with so many variables.
    fn found(corpus: &str, stem: &str, members: &[(u32, usize)]) -> Vec<String> {
        let mut run = RunRecords::default();
        for &(number, variables) in members {
            let system = format!("{stem}{number}");
            let features =
                SystemRecord { corpus: corpus.into(), variables, equations: 2, degree: 2, ..SystemRecord::default() };
            run.systems.insert(system.clone(), features);
            run.solves.push(SolveRecord { system, ..SolveRecord::default() });
        }

        families(&Report::new(vec![run])).iter().map(|family| family.name.into()).collect()
    }

    #[test]
    fn a_generator_s_members_are_a_family_however_few() {
        assert_eq!(found("minors", "minors-2x3x", &[(4, 12), (5, 15)]), ["minors-2x3"]);
        assert!(found("files", "minors-2x3x", &[(4, 12), (5, 15)]).is_empty());
    }

    #[test]
    fn a_number_that_gives_the_size_makes_a_family() {
        assert_eq!(found("files", "shifted_", &[(8, 9), (9, 10), (12, 13)]), ["shifted"]);
        assert_eq!(found("files", "doubled", &[(1, 2), (2, 4), (3, 6)]), ["doubled"]);
        assert_eq!(found("files", "square", &[(1, 1), (2, 4), (3, 9), (4, 16), (5, 25)]), ["square"]);
    }

    #[test]
    fn a_number_that_counts_examples_or_is_a_code_makes_none() {
        assert!(found("files", "theorem.249_", &[(1, 5), (2, 8), (3, 11)]).is_empty());
        assert!(found("files", "f", &[(633, 10), (744, 12), (855, 14), (966, 16)]).is_empty());
        assert!(found("files", "example", &[(1, 2), (2, 3), (3, 2), (4, 5), (5, 6)]).is_empty());
    }
}
