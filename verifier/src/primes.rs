//! What a list of minimal primes claims beyond its set: each one's dimension and degree, and that none is redundant.
//!
//! A prime number finds the faults, and exact arithmetic confirms them. Primality itself is not tested.

use std::collections::HashMap;

use algebra::field::{BigField, Field, Rationals, WordField};
use algebra::groebner::{F4, F4Error, Order};
use algebra::{Answer, Component, Kind, Poly, Ring, System};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::claim::canonical;
use crate::difference::decompose;
use crate::witness::point_in;
use crate::{Point, Side, Verdict, Witness};

/// The verdict if either answer's claims are false.
pub(crate) fn check(system: &System, left: &Answer, right: Option<&Answer>) -> Option<Verdict> {
    let sides = [(Side::Left, Some(left)), (Side::Right, right)].into_iter();
    sides.filter_map(|(side, answer)| Some((side, answer.filter(|answer| !answer.invariants.is_empty())?))).find_map(
        |(side, answer)| {
            let (all, p): (Vec<usize>, _) = ((0..answer.components.len()).collect(), answer.ring.characteristic());
            let found = match p.to_u32().and_then(WordField::new) {
                _ if *p == 0 => fault(answer, &all, &WordField::random(&mut SmallRng::seed_from_u64(all.len() as u64)))
                    .and_then(|found| found.map_or(Ok(None), |(suspects, _)| fault(answer, &suspects, &Rationals))),
                Some(field) => fault(answer, &all, &field),
                None => fault(answer, &all, &BigField(p.clone())),
            };
            match found {
                Ok(found) => found
                    .map(|(suspects, remark)| differ(system, answer, side, &answer.components[suspects[0]], remark)),
                Err(error) => Some(Verdict::Unknown(error.to_string())),
            }
        },
    )
}

/// The components that show a fault, the one at fault first.
type Fault = (Vec<usize>, String);

fn fault<F: Field>(answer: &Answer, places: &[usize], field: &F) -> Result<Option<Fault>, F4Error> {
    let (ring, mut seen): (&Ring, HashMap<Vec<Poly>, usize>) = (&answer.ring, HashMap::new());
    for &i in places {
        let basis = F4::new(ring, &answer.components[i].equations, Order::DegRevLex).basis(field)?;
        let ((dimension, degree), (true_dimension, true_degree)) =
            (answer.invariants[i], (basis.dimension(), basis.degree()));
        if true_dimension != dimension as i64 || true_degree != degree {
            return Ok(Some((
                vec![i],
                format!(
                    "component {} has dimension {true_dimension} and degree {true_degree}, not {dimension} and {degree},",
                    i + 1
                ),
            )));
        }
        let polys = basis.to_polys(ring);
        let mut container = seen.insert(polys.clone(), i);
        for &j in places.iter().filter(|&&j| answer.invariants[j].0 > dimension) {
            let is_inside = container.is_none()
                && !F4::new(ring, &polys, Order::DegRevLex)
                    .members(field, &answer.components[j].equations)?
                    .contains(&false);
            container = container.or(is_inside.then_some(j));
        }
        if let Some(j) = container {
            return Ok(Some((vec![i, j], format!("component {} is redundant: it lies in component {}", i + 1, j + 1))));
        }
    }
    Ok(None)
}

fn differ(system: &System, answer: &Answer, side: Side, component: &Component, remark: String) -> Verdict {
    // An empty component has no point to show.
    let nowhere = || Point { variables: Vec::new(), coordinates: Vec::new(), equations: Vec::new() };
    let point = point_in(&decompose(&answer.ring, &canonical(component)))
        .map_or_else(nowhere, |point| Point::new(&point, &system.ring));
    let nothing = Answer::new(system.ring.clone(), Kind::RegularSystems, Vec::new());
    Witness::at(point, side, None, [nothing.clone(), nothing]).remarking(Some(side), remark)
}
