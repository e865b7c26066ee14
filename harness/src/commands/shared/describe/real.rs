//! Real answers as text for people.

use algebra::{Answer, Constraint, Kind, RealCase, Region, Sample, Value};

use super::{Listing, MAX_SHOWN_POINTS, root, shown};
use crate::host::output::count;

const MAX_SHOWN_REGIONS: usize = 20;
/// The equations of a point stand beside its decimals if they are no longer than this.
const MAX_ASIDE_CHARACTERS: usize = 80;

/// A headline, and the solutions.
pub(super) fn answer(answer: &Answer, listing: &Listing<'_>) -> String {
    if !answer.real_cases.is_empty() {
        let cases: String = answer.real_cases.iter().zip(1..).map(|(own, number)| case(own, number)).collect();
        return format!("{} on {}\n{cases}", count(answer.real_cases.len(), "case"), answer.parameters.join(", "));
    }

    let regions = answer.regions.iter().enumerate().map(|(place, region)| {
        let lines: String = conditions(region).iter().map(|line| format!("  {line}\n")).collect();
        let inner = answer.samples.get(place).map(|own| format!("  such as {}\n", point(own, listing)));
        format!("\nRegion {}\n{lines}{}", place + 1, inner.unwrap_or_default())
    });
    let regions = cut(regions, MAX_SHOWN_REGIONS, "\n", "region");

    let singles = answer.samples.get(answer.regions.len()..).unwrap_or_default();
    let points: Vec<String> = match answer.samples.is_empty() {
        true => answer.roots.iter().map(|own| root(listing, own)).collect(),
        false => singles.iter().map(|own| format!("  {}\n", point(own, listing))).collect(),
    };
    let (title, most) = match answer.kind {
        _ if points.is_empty() => ("", 0),
        Kind::Samples => ("\nSuch as\n", MAX_SHOWN_POINTS),
        _ if answer.regions.is_empty() => ("\nRoots\n", MAX_SHOWN_POINTS),
        _ => ("\nPoints\n", MAX_SHOWN_REGIONS),
    };
    format!("{}\n{regions}{title}{}", headline(answer, points.len()), cut(points.into_iter(), most, "  ", "point"))
}

fn headline(answer: &Answer, points: usize) -> String {
    let dimension = answer.facts.real_dimension.map(|own| format!("real dimension {own}, ")).unwrap_or_default();
    match (answer.regions.len(), points) {
        _ if answer.kind == Kind::Samples => "there are real solutions".into(),
        (0, 0) => "no real solution".into(),
        (0, _) => dimension + &count(points, "real solution"),
        (regions, 0) => dimension + &count(regions, "region"),
        (regions, _) => format!("{dimension}{} and {}", count(regions, "region"), count(points, "point")),
    }
}

/// The first texts, and a line on how many are left out.
fn cut(texts: impl ExactSizeIterator<Item = String>, most: usize, indent: &str, noun: &str) -> String {
    let rest = texts.len().saturating_sub(most);
    let remark = (rest > 0).then(|| format!("{indent}({}; --json shows all)\n", count(rest, &format!("more {noun}"))));
    texts.take(most).chain(remark).collect()
}

fn case(case: &RealCase, number: usize) -> String {
    let solutions = match (case.dimension, case.solutions) {
        (..0, _) => "no real solution".into(),
        (0, Some(solutions)) => count(solutions, "real solution"),
        (0, None) => "finitely many real solutions".into(),
        (dimension, _) => format!("infinitely many real solutions, of dimension {dimension}"),
    };
    let lines = case.conditions.iter().enumerate().map(|(place, region)| {
        let text = if region.constraints.is_empty() {
            "the parameters have any values".into()
        } else {
            conditions(region).join(", ")
        };
        format!("{} {text}\n", if place == 0 { "if" } else { "or" })
    });
    format!("\nCase {number}: {solutions}\n{}", cut(lines, MAX_SHOWN_REGIONS, "or ", "condition"))
}

/// A line for each variable that is bounded, and for each other constraint.
fn conditions(region: &Region) -> Vec<String> {
    if region.constraints.is_empty() {
        return vec!["every point".into()];
    }
    let text = |constraint: &Constraint| shown(constraint.to_string(), constraint.poly());
    let are_bounds =
        |a: &Constraint, b: &Constraint| a.bounded_variable().is_some_and(|own| Some(own) == b.bounded_variable());
    region
        .constraints
        .chunk_by(are_bounds)
        .map(|bounds| bounds.iter().map(text).collect::<Vec<_>>().join(", "))
        .collect()
}

fn coordinates(sample: &Sample, listing: &Listing<'_>) -> Vec<String> {
    let coordinate = |(name, value): (&String, Value)| match value {
        Value::Rational(value) => format!("{name} = {value}"),
        Value::Enclosed(enclosure) => format!("{name} = {enclosure}"),
        other => format!("{name} = {}", other.to_f64()),
    };
    listing.names.iter().zip(listing.arranged(&sample.coordinates)).map(coordinate).collect()
}

fn equations(sample: &Sample) -> impl Iterator<Item = String> {
    sample.equations.iter().map(|equation| format!("{} = 0", shown(equation.to_string(), equation)))
}

fn point(sample: &Sample, listing: &Listing<'_>) -> String {
    let text = coordinates(sample, listing).join(", ");
    // Printing a huge polynomial only to drop it would take long.
    let is_small = sample.equations.iter().all(|own| own.term_count() <= MAX_ASIDE_CHARACTERS && own.height() < 256);
    let aside = if is_small { equations(sample).collect::<Vec<_>>().join(", ") } else { String::new() };
    if (1..=MAX_ASIDE_CHARACTERS).contains(&aside.len()) { format!("{text}  ({aside})") } else { text }
}

/// The first sample, a coordinate a line, and the equations that make its decimals exact.
pub fn exact_point(answer: &Answer, names: &[String]) -> String {
    let Some(sample) = answer.samples.first() else { return String::new() };
    let indented = |line: String| format!("  {line}\n");
    let values: String = coordinates(sample, &Listing::new(answer, names)).into_iter().map(indented).collect();
    let definitions: String = equations(sample).map(indented).collect();
    if definitions.is_empty() {
        values
    } else {
        format!("{values}where the decimals stand for the root of\n{definitions}")
    }
}
