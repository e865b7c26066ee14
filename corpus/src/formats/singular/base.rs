//! A ring of the script, and the few operations for which its polynomials must be multiplied out.

use std::collections::BTreeMap;
use std::rc::Rc;

use algebra::{Poly, Ring, RingError, names_in};
use rug::Integer;

use super::formula::{Formula, Level};
use super::limits::Allowance;
use crate::error::Fault;

/// An exact quotient can be far longer than its dividend. These bound its monomials, and its coefficients.
const MAX_QUOTIENT_TERMS: f64 = 1e5;
const MAX_DIVIDEND_DEGREE: u64 = 1000;

/// What a ring's declaration says.
#[derive(Default)]
pub(super) struct Declaration {
    pub characteristic: Integer,
    pub variables: Vec<String>,
    pub parameters: Vec<String>,
    pub field_at: usize,
    pub variables_at: usize,
    /// Whether the ordering is known to be a well-ordering.
    pub is_global: bool,
}

pub(super) struct Base {
    pub declared: Declaration,
    /// In a fresh variable, the variables and the parameters.
    ring: Ring,
    places: BTreeMap<String, usize>,
}

/// A polynomial over a constant.
struct Expanded {
    numerator: Poly,
    denominator: Poly,
}

/// The names in a table that are `stem` with indices.
pub(super) fn indexed<'t, T>(table: &'t BTreeMap<String, T>, stem: &str) -> impl Iterator<Item = &'t T> + use<'t, T> {
    table.range(format!("{stem}[")..format!("{stem}\\")).map(|(_, value)| value)
}

impl Base {
    pub(super) fn new(declared: Declaration) -> Result<Self, Fault> {
        let names = || declared.variables.iter().chain(&declared.parameters).cloned();
        let ring = Ring::new(names(), declared.characteristic.clone()).map_err(|error| {
            let is_field = matches!(error, RingError::CompositeModulus(_));
            Fault::new(if is_field { declared.field_at } else { declared.variables_at }, error)
        })?;
        let places = names().zip(1..).collect();
        Ok(Self { ring: ring.with_fresh_variable(), places, declared })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    pub(super) fn has_indexed(&self, stem: &str) -> bool {
        indexed(&self.places, stem).next().is_some()
    }

    fn variable(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied().filter(|&place| place <= self.declared.variables.len())
    }

    pub(super) fn is_coefficient(&self, formula: &Formula) -> bool {
        names_in(&formula.text).all(|(_, name)| self.variable(&name).is_none())
    }

    /// The factors of `x2y`, which may use every name of one letter.
    pub(super) fn monomial(&self, mut word: &str) -> Option<Vec<String>> {
        let mut factors = Vec::new();
        while let Some(first) = word.chars().next() {
            let (name, rest) = word.split_at(first.len_utf8());
            let (exponent, rest) = rest.split_at(super::tokens::digits(rest));
            if !self.has(name) {
                return None;
            }
            factors.push(if exponent.is_empty() { name.into() } else { format!("{name}^{exponent}") });
            word = rest;
        }
        Some(factors)
    }

    /// The parser clears denominators, and the coefficient of the fresh variable tells by what.
    fn expand(&self, formula: &Formula, room: &mut Allowance, at: usize) -> Result<Expanded, Fault> {
        room.spend(formula.text.len() + 16 * self.ring.arity(), at)?;
        let text = format!("{}+{}", formula.text, self.ring.variables()[0]);
        let poly = self.ring.parse(&text).map_err(|error| Fault::new(at, error.cause))?;
        room.spend(poly.term_count() * (poly.height() as usize / 3 + self.ring.arity()), at)?;

        match <[Poly; 2]>::try_from(poly.coefficients(0)) {
            Ok([numerator, denominator]) if denominator.is_constant() => Ok(Expanded { numerator, denominator }),
            _ => Err(Fault::new(at, "this cannot be computed with a parameter in a denominator")),
        }
    }

    pub(super) fn is_zero(&self, formula: &Formula, room: &mut Allowance, at: usize) -> Result<bool, Fault> {
        if let Some(&known) = formula.is_zero.get() {
            return Ok(known);
        }
        let is_zero = self.expand(formula, room, at)?.numerator.is_zero();
        Ok(*formula.is_zero.get_or_init(|| is_zero))
    }

    pub(super) fn derivative(
        &self,
        formula: &Formula,
        name: &str,
        room: &mut Allowance,
        at: usize,
    ) -> Result<Rc<Formula>, Fault> {
        let variable = self.variable(name).ok_or_else(|| Fault::new(at, "expected a variable of the ring"))?;
        let expanded = self.expand(formula, room, at)?;
        fraction(&expanded.numerator.derivative(variable), &expanded.denominator, room, at)
    }

    /// The quotient, and whether a remainder was dropped.
    pub(super) fn quotient(
        &self,
        dividend: &Formula,
        divisor: &Formula,
        room: &mut Allowance,
        at: usize,
    ) -> Result<(Rc<Formula>, bool), Fault> {
        let dividend = self.expand(dividend, room, at)?;
        let divisor = self.expand(divisor, room, at)?;
        if divisor.numerator.is_zero() {
            return Err(Fault::new(at, "division by zero"));
        }

        let primitive = divisor.numerator.normalized();
        let is_monomial = primitive.term_count() == 1;
        let is_free = primitive.variables().all(|place| place <= self.declared.variables.len());
        let kept = if is_monomial && is_free {
            let (least, _) = primitive.terms().next().expect("there is one term");
            let is_multiple = |monomial: &[u32]| monomial.iter().zip(&least).all(|(own, least)| own >= least);
            self.ring.polynomial(dividend.numerator.terms().filter(|(monomial, _)| is_multiple(monomial)))
        } else {
            dividend.numerator.clone()
        };

        let span = |place| f64::from(kept.degree(place).saturating_sub(primitive.degree(place))) + 1.0;
        let terms: f64 = kept.variables().map(span).product();
        if !is_monomial && (terms > MAX_QUOTIENT_TERMS || kept.total_degree() > MAX_DIVIDEND_DEGREE) {
            return Err(Fault::new(at, "this quotient of polynomials may be too large to compute"));
        }

        let cause = "in Singular `/` drops the remainder, which here depends on the ordering; clear the denominator";
        let quotient = kept.divide(&primitive).ok_or_else(|| Fault::new(at, cause))?;
        let content = divisor.numerator.divide(&primitive).ok_or_else(|| Fault::new(at, cause))?;
        let formula = fraction(&(&quotient * &divisor.denominator), &(&content * &dividend.denominator), room, at)?;
        Ok((formula, kept.term_count() < dividend.numerator.term_count()))
    }
}

fn fraction(numerator: &Poly, denominator: &Poly, room: &mut Allowance, at: usize) -> Result<Rc<Formula>, Fault> {
    let [numerator, denominator] = [numerator, denominator].map(|poly| Formula::new(poly.to_string(), Level::Sum, at));
    room.spend(numerator.text.len(), at)?;
    Ok(if denominator.text == "1" { numerator } else { numerator.join('/', &denominator) })
}
