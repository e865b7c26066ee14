//! Sparse FGLM for ideals in shape position (Faugère and Mou, 2017).

use std::sync::Arc;

use rand::Rng;

use super::Quotient;
use crate::field::{Field, WordField};
use crate::flint::nmod_poly::WordPoly;
use crate::groebner::staircase::{Place, Staircase};

impl Quotient<WordField> {
    /// [`Quotient::to_lex`] when the least variable generates the ring, by Wiedemann's method.
    ///
    /// A result is always right. `None` means no shape position, or now and then an unlucky random choice.
    pub fn to_lex_in_shape_position(&self, rng: &mut impl Rng) -> Option<Self> {
        let degree = self.degree();
        let least = self.arity() - 1;
        let prime = self.field.prime();
        if degree == 0 {
            return None;
        }

        let successors = &self.staircase.successors;
        let apply = |functional: &[u32], place: Place| match place {
            Place::Standard(index) => functional[index],
            Place::Border(index) => self.field.dot(self.normal_form(index), functional),
        };
        // A random functional on the powers of the least variable, and on their products with each other variable.
        let mut functional: Vec<u32> = (0..degree).map(|_| rng.random_range(0..prime)).collect();
        let mut powers = Vec::with_capacity(2 * degree);
        let mut products = vec![Vec::with_capacity(degree); least];

        for step in 0..2 * degree {
            powers.push(functional[0]);
            if step < degree {
                products
                    .iter_mut()
                    .zip(successors)
                    .for_each(|(terms, places)| terms.push(apply(&functional, places[0])));
            }
            functional = successors[least].iter().map(|&place| apply(&functional, place)).collect();
        }

        let eliminant = WordPoly::recurrence(prime, &powers);
        if eliminant.degree() < degree {
            return None;
        }

        // A sequence's generating series is its numerator over the eliminant, and the numerators multiply like the elements.
        let numerator = |terms: &[u32]| {
            let reversed: Vec<u32> = terms[..degree].iter().rev().copied().collect();
            let product = WordPoly::new(prime, &reversed).times(&eliminant).coefficients();
            WordPoly::new(prime, product.get(degree..).unwrap_or_default())
        };
        let inverse = numerator(&powers).inverse_modulo(&eliminant)?;
        let mut forms = vec![eliminant.coefficients()[..degree].iter().map(|c| self.field.neg(c)).collect::<Vec<_>>()];
        forms.extend(
            products.iter().rev().map(|terms| numerator(terms).times(&inverse).remainder(&eliminant).coefficients()),
        );
        forms.iter_mut().for_each(|form| form.resize(degree, 0));

        let power = |variable: usize, exponent: usize| {
            (0..=least).map(|v| if v == variable { exponent as u32 } else { 0 }).collect()
        };
        let standard = (0..degree).map(|exponent| power(least, exponent)).collect();
        let leading = (0..=least).rev().map(|v| power(v, if v == least { degree } else { 1 })).collect();
        Some(Self::from_normal_forms(&self.field, Arc::new(Staircase::new(self.arity(), standard, leading)), forms))
    }
}
