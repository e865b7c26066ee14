//! Constant initials over a tower of algebraic numbers, where each division by another initial would lengthen the next.

use algebra::Poly;

use super::meter::{Meter, Postponed};
use super::remainder::remainder;

/// A multiple, modulo the links below it, of the lowest link whose initial is not constant, with one that is.
///
/// `None` unless every lower variable has a link, and Euclid's algorithm meets no zero divisor.
pub(super) fn monic_link(chain: &[Poly], meter: &mut Meter) -> Result<Option<Poly>, Postponed> {
    let Some(place) = chain.iter().position(|link| !link.initial().is_constant()) else { return Ok(None) };
    let ring = chain[place].ring();
    let variable = ring.arity() - 1 - place;
    if chain[place].main_variable() != Some(variable) {
        return Ok(None);
    }

    // Euclid's algorithm runs on the initials, one variable after the other, and the tails follow.
    let mut current = chain[place].clone();
    let rank = current.rank();
    for (floor, modulus) in chain[..place].iter().enumerate().rev() {
        let lower = ring.arity() - 1 - floor;
        let degree = |poly: &Poly| poly.initial().degree(lower);
        let leading = |poly: &Poly| poly.initial().coefficients(lower).pop().expect("an initial is not zero");
        let mut previous = modulus * &ring.power(variable, current.main_degree());
        while degree(&current) > 0 {
            meter.divide(&previous, &current)?;
            while previous.rank() == rank && degree(&previous) >= degree(&current) {
                let multiplier = &leading(&previous) * &ring.power(lower, degree(&previous) - degree(&current));
                previous = &(&previous * &leading(&current)) - &(&current * &multiplier);
            }

            let rest = remainder(&previous.normalized(), &chain[..floor], &[], meter)?;
            if rest.rank() != rank {
                return Ok(None);
            }
            previous = std::mem::replace(&mut current, rest);
        }
        current = remainder(&current, &chain[..place], &[], meter)?;
    }
    Ok((current.rank() == rank).then_some(current))
}
