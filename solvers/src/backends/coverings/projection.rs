//! The characterization of a covering: the polynomials below it that keep it a covering.
//!
//! Lazard's projection is valid by McCallum, Parusiński and Paunescu (2019). That a trailing coefficient is needed only where
//! the leading one vanishes is due to Brown and McCallum (2020).

use std::collections::BTreeSet;

use algebra::Poly;
use rustc_hash::FxHashMap;

use super::interval::Interval;
use super::line::{Cut, Line};

/// The irreducible factors of all that was projected so far. The same polynomials come up above sample after sample.
#[derive(Default)]
pub(super) struct Projections {
    discriminants: FxHashMap<Poly, Vec<Poly>>,
    resultants: FxHashMap<[Poly; 2], Vec<Poly>>,
}

struct Characterization<'a> {
    known: &'a mut Projections,
    line: &'a Line<'a>,
    polys: BTreeSet<Poly>,
}

impl Projections {
    /// Its factors, in the polynomial's highest variable.
    pub fn discriminant(&mut self, poly: &Poly, variable: usize) -> Vec<Poly> {
        self.discriminants.entry(poly.clone()).or_insert_with(|| poly.discriminant(variable).factors()).clone()
    }

    /// The intervals cover the line, from left to right.
    pub fn characterize(&mut self, line: &Line<'_>, intervals: &[Interval]) -> Vec<Poly> {
        let mut result = Characterization { known: self, line, polys: BTreeSet::new() };
        intervals.iter().for_each(|interval| result.keep_interval(interval));
        intervals.windows(2).for_each(|pair| result.keep_order(&pair[0].high, &pair[1].low));
        result.polys.into_iter().collect()
    }
}

impl Characterization<'_> {
    fn keep_interval(&mut self, interval: &Interval) {
        self.polys.extend(interval.lower.iter().cloned());
        let [low, high] = [&interval.low, &interval.high].map(|cut| cut.section().map(|section| &section.poly));
        low.into_iter().chain(high).for_each(|bound| self.delineate(bound));
        self.keep_order(&interval.low, &interval.high);

        let section = self.line.only_section(&interval.low, &interval.high);
        for neighbour in &interval.polys {
            if let Some(section) = &section {
                // An equational constraint: what has no zero on the section needs no more than that.
                let factors = self.add_resultant(&section.poly, &neighbour.poly);
                if factors.iter().any(|factor| self.line.base.sign(factor).is_eq()) {
                    self.delineate(&neighbour.poly);
                }
                continue;
            }

            self.delineate(&neighbour.poly);
            let bounds = [low.filter(|_| neighbour.has_root_below), high.filter(|_| neighbour.has_root_above)];
            bounds.into_iter().flatten().for_each(|bound| drop(self.add_resultant(bound, &neighbour.poly)));
        }
    }

    fn keep_order(&mut self, left: &Cut, right: &Cut) {
        if let Some((left, right)) = left.section().zip(right.section()) {
            self.add_resultant(&left.poly, &right.poly);
        }
    }

    fn delineate(&mut self, poly: &Poly) {
        let variable = self.line.variable;
        let coefficients = poly.coefficients(variable);
        let leading = &coefficients[coefficients.len() - 1];
        self.polys.extend(leading.factors());
        if self.line.base.sign(leading).is_eq() {
            self.polys.extend(coefficients[0].factors());
        }

        self.polys.extend(self.known.discriminant(poly, variable));
    }

    fn add_resultant(&mut self, left: &Poly, right: &Poly) -> Vec<Poly> {
        if left == right {
            return Vec::new();
        }
        let key = [left.min(right).clone(), left.max(right).clone()];
        let factors =
            self.known.resultants.entry(key).or_insert_with(|| left.resultant(right, self.line.variable).factors());
        self.polys.extend(factors.iter().cloned());
        factors.clone()
    }
}
