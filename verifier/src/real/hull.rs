//! The real solutions among an answer's complex ones, once the `groebner` verifier has proved those.

use algebra::real::RealPoint;
use algebra::{Answer, Component, Facts, Formula, Kind, Poly, Ring};
use rayon::prelude::*;

use super::sides::Input;
use crate::groebner::GROEBNER;
use crate::method::Verifier;
use crate::verdict::{Fault, Scope, Topic, Verdict};

/// `None` unless the answer has complex solutions, and they are proved, and are finite triangular sets.
pub(super) fn real_solutions(
    input: &Input<'_>,
    answer: &Answer,
    scope: &mut Scope,
) -> Result<Option<Vec<RealPoint>>, Box<Fault>> {
    let mut complex = Answer::new(answer.ring.clone(), Kind::TriangularSets, answer.components.clone());
    complex.facts = answer.facts.clone();
    complex.facts.real = None;
    complex.facts.real_dimension = None;
    complex.facts.feasible = None;
    if complex.components.is_empty() && complex.facts == Facts::default() {
        return Ok(None);
    }

    let reason = match GROEBNER.check(&input.system.without_inequalities(), &complex, None) {
        Ok(Verdict::Equal) => None,
        Ok(Verdict::Differ(witness)) => {
            let remark = witness.remark.unwrap_or_else(|| "its `components` and the equations differ".into());
            return Err(Fault::new(Topic::Components, remark).at(witness.point).into());
        }
        Ok(Verdict::Unknown(reason)) => Some(reason),
        Ok(Verdict::Consistent) => Some("its complex solutions have no proof".into()),
        Err(error) => Some(error.to_string()),
    };
    if let Some(reason) = reason {
        scope.leave_open(Topic::Components, &reason);
        return Ok(None);
    }
    scope.prove(Topic::Components);

    let ring = input.origin.ring();
    let inequalities = input.system.in_ring(ring).expect("the ring has only grown").inequalities;
    let inequalities = Formula::all(inequalities.unwrap_or_default());
    let sets = complex.components.iter().map(|set| real_points(&input.origin, &answer.ring, set));
    let Some(points) = sets.collect::<Option<Vec<_>>>() else { return Ok(None) };
    Ok(Some(points.concat().into_par_iter().filter(|point| point.truth(&inequalities) == Some(true)).collect()))
}

/// `None` unless the set has one equation for each coordinate of `own`, the ring that its initials refer to.
fn real_points(origin: &RealPoint, own: &Ring, set: &Component) -> Option<Vec<RealPoint>> {
    let ring = origin.ring();
    let import = |poly: &Poly| ring.import(poly).expect("the ring has all variables");
    (set.equations.len() == own.coordinates().len()).then_some(())?;

    let mut points = vec![origin.clone()];
    for (place, name) in own.coordinates().iter().enumerate().rev() {
        let equation = set.equations.iter().find(|equation| equation.main_variable() == Some(place))?;
        let variable = ring.variables().iter().position(|other| other == name)?;
        let initial = import(&equation.initial());
        let equation = import(equation);

        let fibre = |point: &RealPoint| {
            let roots = point.sign(&initial).is_ne().then(|| point.roots(&equation, variable)).flatten();
            roots.into_iter().flatten().map(|root| point.with(variable, root)).collect::<Vec<_>>()
        };
        points = points.par_iter().flat_map_iter(fibre).collect();
    }

    let inequations: Vec<Poly> = set.inequations.iter().map(import).collect();
    points.retain(|point| inequations.iter().all(|poly| point.sign(poly).is_ne()));
    Some(points)
}
