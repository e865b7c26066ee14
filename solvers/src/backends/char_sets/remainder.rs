//! Pseudo-remainders by an ascending set.

use algebra::Poly;

use super::meter::{Meter, Postponed};

/// Factors that are known not to vanish are taken out on the way, before they can swell the next division.
pub(super) fn remainder(poly: &Poly, chain: &[Poly], nonzero: &[Poly], meter: &mut Meter) -> Result<Poly, Postponed> {
    let reduces = |rest: &Poly, link: &Poly| link.main_variable().is_some_and(|v| rest.degree(v) >= link.main_degree());
    chain.iter().rev().try_fold(poly.clone(), |rest, link| {
        if !reduces(&rest, link) {
            return Ok(rest);
        }

        meter.divide(&rest, link)?;
        let mut rest = rest.pseudo_remainder(link).normalized();
        for h in nonzero.iter().filter(|_| !link.initial().is_constant()) {
            while let Some(quotient) =
                h.variables().all(|v| h.degree(v) <= rest.degree(v)).then(|| rest.divide(h)).flatten()
            {
                rest = quotient;
            }
        }
        Ok(rest)
    })
}
