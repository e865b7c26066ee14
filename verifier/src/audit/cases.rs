//! The cases on the parameters: that they part all values, hold the answer's set, and count its points rightly.

use algebra::chain::RegularSystem;
use algebra::{Answer, Case, Component, Poly, Ring};
use rug::Integer;

use crate::sets::{Claim, Point, canonical, constants_of, decompose, point_in, uncovered, with_relations};
use crate::variety::Variety;
use crate::verdict::{Fault, Scope, Standing, Topic};

pub(super) fn check(answer: &Answer, variety: &Variety<'_>, scope: &mut Scope) -> Result<(), Fault> {
    if answer.cases.is_empty() {
        return Ok(());
    }
    let ring = &answer.ring;
    let unknowns = ring.coordinates().len() - answer.parameters.len();
    let declared = &variety.input.system.parameters;
    let is_declared =
        declared.len() == answer.parameters.len() && declared.iter().all(|name| answer.parameters.contains(name));
    if !is_declared && !declared.is_empty() {
        return Err(Fault::new(Topic::Cases, "the cases are on other parameters than the system's"));
    }

    check_partition(answer, unknowns)?;
    let pieces: Vec<Component> = answer.cases.iter().flat_map(pieces).collect();
    let own = Claim::from_answer(answer).components;
    refuse(ring, outside(ring, &pieces, &own), "a case has a point that the components lack")?;
    refuse(ring, outside(ring, &own, &pieces), "the cases lack a point of the components")?;
    scope.prove(Topic::Cases);

    for (case, number) in answer.cases.iter().zip(1..) {
        let Some((dimension, count)) = count(ring, case, unknowns) else {
            scope.note(Topic::CaseCounts, Standing::Unchecked);
            continue;
        };
        if dimension != case.dimension || case.solutions.is_some_and(|claimed| dimension > 0 || count != claimed) {
            let truth = if dimension > 0 { "infinitely many".into() } else { count.to_string() };
            let remark = format!("case {number} has the dimension {dimension} and {truth} solutions, not what it says");
            return Err(Fault::new(Topic::CaseCounts, remark));
        }
        scope.prove(Topic::CaseCounts);
    }
    Ok(())
}

fn both(first: &Component, second: &Component) -> Component {
    let joined = |own: &[Poly], other: &[Poly]| [own, other].concat();
    canonical(&Component::new(
        joined(&first.equations, &second.equations),
        joined(&first.inequations, &second.inequations),
    ))
}

fn pieces(case: &Case) -> impl Iterator<Item = Component> {
    case.conditions.iter().flat_map(|values| case.components.iter().map(move |set| both(values, set)))
}

fn outside(ring: &Ring, inner: &[Component], outer: &[Component]) -> Vec<RegularSystem> {
    let outer: Vec<&Component> = outer.iter().collect();
    inner.iter().flat_map(|set| decompose(ring, set)).find_map(|part| uncovered(&part, &outer)).into_iter().collect()
}

/// A fault, unless the set is empty.
fn refuse(ring: &Ring, parts: Vec<RegularSystem>, remark: &str) -> Result<(), Fault> {
    if parts.is_empty() {
        return Ok(());
    }
    let point = point_in(&parts).map(|finite| Point::new(&finite, ring));
    Err(point.into_iter().fold(Fault::new(Topic::Cases, remark), Fault::at))
}

fn check_partition(answer: &Answer, unknowns: usize) -> Result<(), Fault> {
    let ring = &answer.ring;
    let mut cells: Vec<Component> = Vec::new();
    for (case, number) in answer.cases.iter().zip(1..) {
        let own: Vec<Component> = case.conditions.iter().map(canonical).collect();
        let mut polys = own.iter().flat_map(|set| set.equations.iter().chain(&set.inequations));
        if polys.any(|poly| poly.main_variable().is_some_and(|v| v < unknowns)) {
            return Err(Fault::new(Topic::Cases, format!("a condition of case {number} is on an unknown")));
        }
        for (set, earlier) in own.iter().flat_map(|set| cells.iter().map(move |earlier| (set, earlier))) {
            refuse(ring, decompose(ring, &both(set, earlier)), &format!("case {number} and an earlier one both hold"))?;
        }
        cells.extend(own);
    }

    let everything = with_relations(&Component::new(Vec::new(), Vec::new()), &constants_of(ring));
    refuse(ring, outside(ring, &[canonical(&everything)], &cells), "no case holds")
}

/// The dimension of the solutions at every value of the case, and their number if that is finite.
///
/// `None` unless the components are disjoint simple systems there, or if the case has no value.
fn count(ring: &Ring, case: &Case, unknowns: usize) -> Option<(i64, Integer)> {
    let is_empty = |set: &Component| decompose(ring, &canonical(set)).is_empty();
    (!case.conditions.iter().all(is_empty)).then_some(())?;

    let mut dimension = -1;
    let mut total = Integer::new();
    for (place, set) in case.components.iter().enumerate() {
        let set = canonical(set);
        let is_apart = |values: &Component| {
            case.components[..place].iter().all(|other| is_empty(&both(&both(values, &set), other)))
        };
        case.conditions
            .iter()
            .all(|values| is_simple(ring, &set, values, unknowns) && is_apart(values))
            .then_some(())?;
        dimension = dimension.max((unknowns - set.equations.len()) as i64);
        total += set.equations.iter().map(|f| Integer::from(f.main_degree())).product::<Integer>();
    }
    Some((dimension, total))
}

/// Whether over every point below, each equation has as many roots as its degree, and each other level keeps all but a few values.
fn is_simple(ring: &Ring, set: &Component, values: &Component, unknowns: usize) -> bool {
    let is_in_unknowns = |poly: &Poly| poly.main_variable().is_some_and(|v| v < unknowns);
    if !set.equations.iter().chain(&set.inequations).all(is_in_unknowns) {
        return false;
    }

    let mut below = values.clone();
    for variable in (0..unknowns).rev() {
        let here = |polys: &[Poly]| polys.iter().filter(|f| f.main_variable() == Some(variable)).cloned().collect();
        let level = Component::new(here(&set.equations), here(&set.inequations));
        let never_vanish =
            |polys: Vec<Poly>| decompose(ring, &both(&below, &Component::new(polys, Vec::new()))).is_empty();
        let holds = match (&level.equations[..], &level.inequations[..]) {
            ([], inequations) => inequations.iter().all(|h| never_vanish(vec![h.initial()])),
            ([f], []) => never_vanish(vec![f.initial()]) && never_vanish(vec![f.clone(), f.derivative(variable)]),
            _ => false,
        };
        if !holds {
            return false;
        }
        below = both(&below, &level);
    }
    true
}
