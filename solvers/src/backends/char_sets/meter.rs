//! Work, counted in products of terms before it is done, so that a step can be put off and no result depends on a clock.

use algebra::Poly;

/// What factoring costs for each term.
const FACTORING: u64 = 100;

/// The next operation would pass the allowance.
pub(super) struct Postponed;

pub(super) struct Meter {
    allowance: u64,
    pub spent: u64,
    /// The allowance that would have done for the operation that was refused.
    pub wanted: u64,
}

fn size(poly: &Poly) -> u64 {
    poly.term_count() as u64 * (1 + u64::from(poly.height()) / 256)
}

fn product(factors: &[u64]) -> u64 {
    factors.iter().copied().fold(1, u64::saturating_mul)
}

impl Meter {
    pub(super) fn new(allowance: u64) -> Self {
        Self { allowance, spent: 0, wanted: 0 }
    }

    fn spend(&mut self, work: u64) -> Result<(), Postponed> {
        let total = self.spent.saturating_add(work);
        if total > self.allowance {
            self.wanted = total;
            return Err(Postponed);
        }
        self.spent = total;
        Ok(())
    }

    /// The dividend grows by about the divisor with each step.
    pub(super) fn divide(&mut self, poly: &Poly, divisor: &Poly) -> Result<(), Postponed> {
        let degree = divisor.main_variable().map_or(0, |variable| poly.degree(variable));
        let steps = u64::from(degree.saturating_sub(divisor.main_degree()));
        self.spend(product(&[steps + 1, size(divisor), size(poly).saturating_add(product(&[steps, size(divisor)]))]))
    }

    /// The subresultants grow to about each polynomial times the other's degree.
    pub(super) fn eliminate(&mut self, first: &Poly, second: &Poly) -> Result<(), Postponed> {
        let degrees = [first, second].map(|poly| u64::from(poly.main_degree()));
        let grown = product(&[size(first), degrees[1]]).saturating_add(product(&[size(second), degrees[0]]));
        self.spend(product(&[grown, grown]))
    }

    pub(super) fn factor(&mut self, poly: &Poly) -> Result<(), Postponed> {
        self.spend(product(&[FACTORING, size(poly)]))
    }
}
