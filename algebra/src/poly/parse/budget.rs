//! The limits on what a short text may expand to.

use super::MAX_DEGREE;
use crate::poly::Poly;

/// The most bits, counting a word for each exponent vector, that the products and powers of one polynomial may be expected to take.
const MAX_EXPANSION_BITS: f64 = 2e9;

/// The bits that the products and powers so far were expected to take.
#[derive(Default)]
pub(super) struct Budget(f64);

pub(super) fn check_degree(degree: u64) -> Result<(), String> {
    if degree > MAX_DEGREE { Err(format!("the degree is above the limit of {MAX_DEGREE}")) } else { Ok(()) }
}

impl Budget {
    pub(super) fn spend(&mut self, terms: f64, bits: f64) -> Result<(), String> {
        self.0 += terms * (bits + 128.0).max(0.0);
        if self.0 > MAX_EXPANSION_BITS {
            Err("multiplied out, this would pass the limit of 250 MB".into())
        } else {
            Ok(())
        }
    }

    /// `before`, or 1, times a power.
    pub(super) fn product(&mut self, before: Option<&Poly>, base: &Poly, exponent: u32) -> Result<Poly, String> {
        let ring = base.ring();
        let one = ring.constant(1);
        let before = before.unwrap_or(&one);
        let degree = before.total_degree() + u64::from(exponent) * base.total_degree();
        check_degree(degree)?;

        let terms = base.term_count().max(1) as f64;
        let power = f64::from(exponent);
        let sparse = before.term_count() as f64 * multisets(terms - 1.0, power);
        let used = (0..ring.arity()).filter(|&v| before.degree(v) + base.degree(v) > 0).count();
        let bits = f64::from(before.height()) + power * (f64::from(base.height().max(1) - 1) + terms.log2());
        self.spend(sparse.min(multisets(used as f64, degree as f64)), bits)?;
        Ok(before * &base.pow(exponent))
    }
}

/// The binomial coefficient of `a + b` over `a`: the monomials of degree up to `b` in `a` variables.
fn multisets(a: f64, b: f64) -> f64 {
    (1..=a.min(b) as u32).map(f64::from).fold(1.0, |count, i| count * (a.max(b) + i) / i)
}
