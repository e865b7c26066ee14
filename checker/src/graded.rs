//! Polynomials in the degree reverse lexicographic order: S-polynomials, normal forms and staircases.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use crate::cause::{Checked, require};
use crate::poly::{Field, Poly};

/// The total degree, and then the negated exponents from the least variable up. Such lists compare as the monomials do.
type Monomial = Vec<i64>;

/// By falling monomial.
pub struct Graded(Vec<(Monomial, IBig)>);

fn divides(divisor: &Monomial, multiple: &Monomial) -> bool {
    divisor[1..].iter().zip(&multiple[1..]).all(|(own, other)| own >= other)
}

fn poly(field: &Field, terms: impl IntoIterator<Item = (Monomial, IBig)>) -> Poly {
    let powers = |monomial: Monomial| monomial[1..].iter().rev().map(|e| e.unsigned_abs()).enumerate().collect();
    field.sum_of_terms(terms.into_iter().map(|(monomial, coefficient)| (powers(monomial), coefficient)))
}

impl Graded {
    pub fn new(poly: &Poly, arity: usize) -> Self {
        let mut terms = Vec::new();
        for (powers, coefficient) in poly.terms() {
            let mut monomial = vec![0; arity + 1];
            for (variable, degree) in powers {
                monomial[0] += degree as i64;
                monomial[arity - variable] = -(degree as i64);
            }
            terms.push((monomial, coefficient));
        }
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        Self(terms)
    }

    fn leading(&self) -> Checked<&(Monomial, IBig)> {
        self.0.first().ok_or_else(|| "0 has no leading term".into())
    }

    /// Adds the multiple of the tail that would have `target` as its leading monomial, times a number.
    fn add_tail(&self, sum: &mut BTreeMap<Monomial, IBig>, target: &Monomial, factor: &IBig) {
        let leading = &self.0[0].0;
        for (monomial, coefficient) in &self.0[1..] {
            let moved = (0..target.len()).map(|i| monomial[i] + target[i] - leading[i]).collect();
            *sum.entry(moved).or_default() += coefficient * factor;
        }
    }

    /// The combination of the two in which their leading terms cancel.
    pub fn s_polynomial(&self, other: &Self, field: &Field) -> Checked<Poly> {
        let (own_monomial, own_number) = self.leading()?;
        let (other_monomial, other_number) = other.leading()?;
        let mut lcm: Monomial = own_monomial.iter().zip(other_monomial).map(|(a, b)| *a.min(b)).collect();
        lcm[0] = -lcm[1..].iter().sum::<i64>();

        let mut sum = BTreeMap::new();
        self.add_tail(&mut sum, &lcm, other_number);
        other.add_tail(&mut sum, &lcm, &-own_number);
        Ok(poly(field, sum))
    }

    /// Up to a constant. From the greatest term down, each is cancelled by the first divisor whose leading monomial divides it.
    pub fn normal_form(&self, divisors: &[&Self], field: &Field) -> Checked<Poly> {
        require(divisors.iter().all(|divisor| !divisor.0.is_empty()), "division by zero")?;
        let mut rest: BTreeMap<Monomial, IBig> = self.0.iter().cloned().collect();
        let mut done: Vec<(Monomial, IBig)> = Vec::new();
        while let Some((monomial, mut coefficient)) = rest.pop_last() {
            field.reduce(&mut coefficient);
            if coefficient.is_zero() {
                continue;
            }
            let Some(divisor) = divisors.iter().find(|divisor| divides(&divisor.0[0].0, &monomial)) else {
                done.push((monomial, coefficient));
                continue;
            };

            let leading = &divisor.0[0].1;
            if field.modulus.is_zero() {
                let common = IBig::from((&coefficient).gcd(leading));
                let scale = leading / &common;
                if !scale.is_one() {
                    rest.values_mut().chain(done.iter_mut().map(|term| &mut term.1)).for_each(|own| *own *= &scale);
                }
                coefficient /= common;
            } else {
                coefficient *= field.inverse(leading)?;
            }
            divisor.add_tail(&mut rest, &monomial, &-coefficient);
        }
        Ok(poly(field, done))
    }
}

/// Whether at most so many monomials are divisible by no leading monomial of these polynomials.
pub fn staircase_is_within(polys: &[&Graded], arity: usize, bound: u64) -> Checked<bool> {
    let corners: Vec<&Monomial> = polys.iter().map(|poly| Ok(&poly.leading()?.0)).collect::<Checked<_>>()?;
    let mut below = BTreeSet::new();
    let mut open = vec![vec![0; arity + 1]];
    while let Some(monomial) = open.pop() {
        if corners.iter().any(|corner| divides(corner, &monomial)) || !below.insert(monomial.clone()) {
            continue;
        }
        if below.len() as u64 > bound {
            return Ok(false);
        }
        for place in 1..=arity {
            let mut next = monomial.clone();
            next[0] += 1;
            next[place] -= 1;
            open.push(next);
        }
    }
    Ok(true)
}
