//! Groups of homogeneous variables, each read on one affine patch.

use algebra::Poly;

use super::generic::Generic;
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::listing::Listing;

pub(super) struct Group {
    pub variables: Vec<String>,
    pub at: usize,
}

impl Group {
    /// Its coefficients are real, so that real points stay real and every backend applies.
    pub(super) fn patch(&self, generic: &mut Generic) -> String {
        let mut patch = String::new();
        for name in &self.variables {
            let (sign, size) = generic.signed();
            patch += &if patch.is_empty() { format!("{size}*{name}") } else { format!(" {sign} {size}*{name}") };
        }
        patch + " = 1"
    }
}

fn is_homogeneous(poly: &Poly, places: &[usize]) -> bool {
    let mut degrees = poly.terms().map(|(monomial, _)| places.iter().map(|&v| u64::from(monomial[v])).sum::<u64>());
    let first = degrees.next();
    degrees.all(|degree| Some(degree) == first)
}

/// Refuses a function whose zeros would depend on the patch.
pub(super) fn check(listing: &Listing, groups: &[Group]) -> Result<(), Fault> {
    let copy = |(function, _): &(Excerpt, bool)| {
        let mut copy = Excerpt::at(function.start());
        copy.append(function);
        (copy, false)
    };
    let system = Listing {
        variables: listing.variables.clone(),
        variables_at: listing.variables_at,
        unit: listing.unit,
        conditions: listing.conditions.iter().map(copy).collect(),
        ..Listing::default()
    }
    .build()?;
    let system = system.imaginary.as_ref().and_then(|_| system.with_unit_as_variable("I")).unwrap_or(system);

    for group in groups {
        if group.variables.is_empty() {
            return Err(Fault::new(group.at, "this group has no variables"));
        }

        let names = system.ring.variables();
        let places: Vec<usize> = (0..names.len()).filter(|&v| group.variables.contains(&names[v])).collect();
        if let Some(index) = system.equations.iter().position(|poly| !is_homogeneous(poly, &places)) {
            let at = listing.conditions.get(index).map_or(group.at, |(function, _)| function.start());
            let cause = format!("this function is not homogeneous in the group {:.80}", group.variables.join(", "));
            return Err(Fault::new(at, cause));
        }
    }
    Ok(())
}
