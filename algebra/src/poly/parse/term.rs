//! The values of a text's parts.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::budget::{Budget, check_degree};
use crate::poly::{Poly, Ring};

/// `numerator / (scale * denominator)`
#[derive(Clone)]
pub(super) struct Fraction {
    pub numerator: Poly,
    pub scale: Integer,
    pub denominator: Option<Poly>,
}

#[derive(Clone)]
pub(super) enum Atom {
    Number(Rational),
    Variable(usize),
    Bracket(Fraction),
}

/// `coefficient * monomial * bracket / denominator`; most terms have neither of the last two, and cost no polynomial arithmetic.
pub(super) struct Term {
    coefficient: Rational,
    monomial: Vec<u32>,
    bracket: Option<Poly>,
    denominator: Option<Poly>,
    degree: u64,
}

impl From<Fraction> for Atom {
    fn from(value: Fraction) -> Self {
        if value.numerator.is_constant() && value.denominator.is_none() {
            let numerator = value.numerator.terms().next().map_or_else(Integer::new, |(_, c)| c);
            return Self::Number((numerator, value.scale).into());
        }
        Self::Bracket(value)
    }
}

impl Atom {
    pub(super) fn into_fraction(self, ring: &Ring) -> Fraction {
        match self {
            Self::Number(value) => {
                Fraction { numerator: ring.constant(value.numer()), scale: value.denom().clone(), denominator: None }
            }
            Self::Variable(variable) => {
                Fraction { numerator: ring.power(variable, 1), scale: 1.into(), denominator: None }
            }
            Self::Bracket(value) => value,
        }
    }
}

impl Fraction {
    /// Over the least common denominator.
    pub(super) fn sum(ring: &Ring, terms: Vec<Term>, budget: &mut Budget) -> Result<Self, String> {
        let scale = terms.iter().fold(Integer::from(1), |d, term| d.lcm(term.coefficient.denom()));
        budget.spend(terms.len() as f64, f64::from(scale.significant_bits()) - 256.0)?;
        let mut denominator: Option<Poly> = None;
        for own in terms.iter().filter_map(|term| term.denominator.as_ref()) {
            let new = denominator
                .as_ref()
                .map_or_else(|| own.clone(), |common| own.divide(&own.gcd(common)).expect("a divisor"));
            denominator = Some(budget.product(denominator.as_ref(), &new, 1)?);
        }

        let mut plain = Vec::new();
        let mut summands = Vec::new();
        for mut term in terms {
            if let Some(common) = &denominator {
                let cofactor = term
                    .denominator
                    .take()
                    .map_or_else(|| common.clone(), |own| common.divide(&own).expect("a divisor"));
                check_degree(term.degree + cofactor.total_degree())?;
                term.bracket = Some(budget.product(term.bracket.as_ref(), &cofactor, 1)?);
            }
            let (numerator, own) = term.coefficient.into_numer_denom();
            let scaled = (term.monomial, numerator * Integer::from(scale.div_exact_ref(&own)));
            match term.bracket {
                None => plain.push(scaled),
                Some(bracket) => summands.push(&bracket * &ring.polynomial([scaled])),
            }
        }
        summands.push(ring.polynomial(plain));
        Ok(Self { numerator: Poly::sum(ring, summands), scale, denominator })
    }

    pub(super) fn minus(self, other: Self, budget: &mut Budget) -> Result<Self, String> {
        let ring = self.numerator.ring();
        if self.denominator.is_none() && other.denominator.is_none() {
            let numerator =
                &(&self.numerator * &ring.constant(&other.scale)) - &(&other.numerator * &ring.constant(&self.scale));
            return Ok(Self { numerator, scale: self.scale * other.scale, denominator: None });
        }
        let mut terms = vec![Term::one(&ring), Term::one(&ring)];
        terms[0].multiply(Atom::Bracket(self), 1, budget)?;
        terms[1].multiply(Atom::Bracket(other), 1, budget)?;
        terms[1].negate();
        Self::sum(&ring, terms, budget)
    }
}

impl Term {
    pub(super) fn one(ring: &Ring) -> Self {
        Self { coefficient: 1.into(), monomial: vec![0; ring.arity()], bracket: None, denominator: None, degree: 0 }
    }

    pub(super) fn is_number(&self) -> bool {
        self.degree == 0 && self.denominator.is_none()
    }

    pub(super) fn negate(&mut self) {
        self.coefficient = -std::mem::take(&mut self.coefficient);
    }

    /// The atom is not zero.
    pub(super) fn divide(&mut self, ring: &Ring, atom: Atom, exponent: u32, budget: &mut Budget) -> Result<(), String> {
        if let Atom::Number(value) = atom {
            return self.multiply(Atom::Number(value.recip()), exponent, budget);
        }
        let Fraction { numerator, scale, denominator } = atom.into_fraction(ring);
        if numerator.is_zero() {
            return Err("division by zero".into());
        }
        let above = &denominator.unwrap_or_else(|| ring.constant(1)) * &ring.constant(scale);
        let inverse = Fraction { numerator: above, scale: 1.into(), denominator: Some(numerator) };
        self.multiply(Atom::Bracket(inverse), exponent, budget)
    }

    pub(super) fn multiply(&mut self, atom: Atom, exponent: u32, budget: &mut Budget) -> Result<(), String> {
        self.degree += u64::from(exponent)
            * match &atom {
                Atom::Number(_) => 0,
                Atom::Variable(_) => 1,
                Atom::Bracket(value) => value.numerator.total_degree(),
            };
        check_degree(self.degree)?;

        match atom {
            Atom::Variable(v) => self.monomial[v] += exponent,
            Atom::Number(value) => {
                let bits =
                    |q: &Rational| f64::from(q.numer().significant_bits()) + f64::from(q.denom().significant_bits());
                // Multiplying one long number costs far more than its size suggests.
                if exponent > 1 || self.coefficient.numer().significant_bits() > 1 {
                    budget.spend(16.0, bits(&value) * f64::from(exponent) + bits(&self.coefficient) - 256.0)?;
                }
                self.coefficient *= value.pow(exponent);
            }
            Atom::Bracket(Fraction { numerator, scale, denominator }) => {
                self.multiply(Atom::Number(Rational::from((1, scale))), exponent, budget)?;
                self.bracket = Some(budget.product(self.bracket.as_ref(), &numerator, exponent)?);
                if let Some(denominator) = denominator {
                    self.denominator = Some(budget.product(self.denominator.as_ref(), &denominator, exponent)?);
                }
            }
        }
        Ok(())
    }
}
