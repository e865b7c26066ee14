//! zeroMinAssGTZ over the ground field, by linear algebra in the quotient ring.

use algebra::field::{BigField, Echelon, Field};
use algebra::groebner::{self, F4, Order};
use algebra::quotient::Quotient;
use algebra::{Poly, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rug::Integer;
use rug::ops::Pow;

use super::reduction::{Ideal, RANDOM_FORMS, random_form};
use super::{Node, Search, Step};
use crate::Failure;
use crate::engines::minimal_primes::{Basis, Core, Lifter, import, inseparable, unlucky};

/// A factor of a higher degree is reduced before it joins the generators.
const LOW_DEGREE: u32 = 8;
/// The test on a fibre is a short cut, and is given up after so many primes.
const FIBRE_PRIMES: usize = 300;

/// An element of a quotient ring, and what can be computed from it in any field.
struct Element<'a>(&'a Poly);

impl Element<'_> {
    fn times<F: Field>(&self, quotient: &Quotient<F>, vector: &[F::Element]) -> Vec<F::Element> {
        let field = quotient.field();
        let mut sum = quotient.zero();
        for (monomial, coefficient) in self.0.terms() {
            let variables =
                monomial.iter().enumerate().flat_map(|(v, &exponent)| std::iter::repeat_n(v, exponent as usize));
            let product = variables.fold(vector.to_vec(), |product, v| quotient.multiply(v, &product));
            let coefficient = field.embed(&coefficient);
            sum.iter_mut().zip(&product).for_each(|(total, value)| field.add_product(total, &coefficient, value));
        }
        sum
    }

    /// Highest coefficient first.
    fn minimal_polynomial<F: Field>(&self, basis: &groebner::Basis<F>) -> Vec<F::Element> {
        let quotient = Quotient::new(basis).expect("the ideal is zero-dimensional");
        let mut coefficients = quotient.annihilator(
            |vector| self.times(&quotient, vector),
            quotient.one(),
            &mut Echelon::new(quotient.field()),
        );
        coefficients.reverse();
        coefficients
    }

    /// The normal form of a polynomial in it.
    fn substituted<F: Field>(&self, quotient: &Quotient<F>, poly: &Poly) -> Vec<F::Element> {
        let field = quotient.field();
        let mut sum = quotient.zero();
        for coefficient in poly.coefficients(0).iter().rev() {
            sum = self.times(quotient, &sum);
            coefficient
                .terms()
                .for_each(|(_, value)| field.add_product(&mut sum[0], &field.embed(&value), &field.one()));
        }
        sum
    }
}

fn univariate(line: &Ring, falling: Vec<Integer>) -> Poly {
    line.polynomial((0..).map(|exponent| [exponent]).zip(falling.into_iter().rev()))
}

impl Search<'_> {
    pub(super) fn finite(&self, node: &Node, ideal: Ideal) -> Result<Step, Failure> {
        match self.setting.word {
            Some(field) => self.finite_over(node, ideal, &field),
            None => self.finite_over(node, ideal, &BigField(self.setting.prime.clone())),
        }
    }

    /// Over Q, whether a block basis leaves a field at a random integer point for all but its first `bound` variables.
    ///
    /// Where no leading coefficient vanishes, a factor over the rational functions would show there too.
    pub(super) fn has_irreducible_fibre(&self, extension: &Basis, bound: usize) -> Result<bool, Failure> {
        let Some(field) = self.setting.word.filter(|_| self.setting.is_rational) else { return Ok(false) };
        let names = extension.ring.variables();
        let mut rng = SmallRng::seed_from_u64(self.setting.seed);
        let ring = extension.ring.with_variables(names[..bound].to_vec());
        let values: Vec<Integer> = names[bound..].iter().map(|_| rng.random_range(2..60).into()).collect();
        let mut fibre = Vec::new();

        for (poly, leading) in extension.polys.iter().zip(&extension.leading) {
            let special = ring.polynomial(poly.terms().map(|(monomial, c)| {
                let powers = values.iter().zip(&monomial[bound..]).map(|(value, &e)| value.clone().pow(e));
                (monomial[..bound].to_vec(), c * powers.product::<Integer>())
            }));
            if !special.terms().any(|(monomial, _)| monomial[..] == leading[..bound]) {
                return Ok(false);
            }
            fibre.push(special);
        }

        let mut lifter = Lifter::new(&ring, &fibre, Order::DegRevLex, field)?;
        let Some(degree) = Quotient::new(&lifter.first).map(|quotient| quotient.degree()) else { return Ok(false) };
        let form = random_form(&ring, &(0..bound).collect::<Vec<_>>(), 1, &mut rng);
        let lifted = lifter.lift(|basis| vec![Element(&form).minimal_polynomial(basis)], FIBRE_PRIMES);
        let eliminant = lifted.map(|mut lifted| univariate(&ring.with_variables(vec!["t".into()]), lifted.remove(0)));
        Ok(eliminant.is_some_and(|f| f.main_degree() as usize == degree && matches!(f.factorization()[..], [(_, 1)])))
    }

    /// Tries the variables, least first, and then random forms, until an eliminant splits or has the full degree.
    fn finite_over<F: Field>(&self, node: &Node, ideal: Ideal, field: &F) -> Result<Step, Failure> {
        let Ideal { ring, generators, shadow } = &ideal;
        let basis = F4::new(ring, &shadow.polys, Order::DegRevLex).basis(field)?;
        let quotient = Quotient::new(&basis).expect("the ideal is zero-dimensional");
        let whole = || {
            Ok((
                Vec::new(),
                vec![self.piece(
                    node,
                    Some(Core { generators: generators.clone(), shadow: shadow.clone(), free: Vec::new() }),
                    &[],
                )],
            ))
        };

        if quotient.degree() == 1 {
            return whole();
        }
        let rational = self.setting.word.filter(|_| self.setting.is_rational);
        let mut lifter = rational.map(|field| Lifter::new(ring, generators, Order::DegRevLex, field)).transpose()?;
        let line = ring.with_variables(vec!["t".into()]);
        let variables: Vec<usize> = (0..ring.arity()).collect();
        let mut rng = SmallRng::seed_from_u64(self.setting.seed);
        let forms = variables
            .iter()
            .rev()
            .map(|&v| ring.power(v, 1))
            .chain((0..RANDOM_FORMS).map(|attempt| random_form(ring, &variables, attempt, &mut rng)));

        for (attempt, form) in forms.enumerate() {
            let element = Element(&form);
            let coefficients = match &mut lifter {
                Some(lifter) => {
                    // Where the coefficients are long, factors modulo a few primes settle the usual case sooner.
                    let image = |basis: &groebner::Basis<_>| vec![element.minimal_polynomial(basis)];
                    match lifter.lift(image, if attempt == 0 { 8 } else { usize::MAX }) {
                        None if self.setting.is_seen_irreducible(ring, generators, &[], &[], false) => return whole(),
                        None => lifter.lift(image, usize::MAX).ok_or_else(unlucky)?,
                        Some(lifted) => lifted,
                    }
                    .remove(0)
                }
                None => field.integers(&element.minimal_polynomial(&basis)),
            };

            let eliminant = univariate(&line, coefficients);
            let factors = eliminant.factorization();
            let is_separating = eliminant.main_degree() as usize == quotient.degree();
            match &factors[..] {
                [(_, 1)] if is_separating => return whole(),
                [(_, 1)] => continue,
                _ => {}
            }

            let in_ring = |values: Vec<Integer>| ring.polynomial(quotient.standard_monomials().iter().zip(values));
            let mut step = Step::default();
            let mut splitting = Vec::new();
            for (factor, _) in &factors {
                let is_plain = factor.main_degree() <= if form.term_count() == 1 { LOW_DEGREE } else { 1 };
                // If the form generates the ring, each factor is a prime as it stands.
                let is_prime = is_separating && !is_plain;
                let exact = if is_plain || (is_prime && form.term_count() == 1) {
                    factor.coefficients(0).iter().rev().fold(ring.zero(), |sum, c| {
                        &(&sum * &form) + &ring.constant(c.terms().next().unwrap_or_default().1)
                    })
                } else if let Some(lifter) = &mut lifter {
                    let image = |basis: &groebner::Basis<_>| {
                        vec![element.substituted(&Quotient::new(basis).expect("as at the first prime"), factor)]
                    };
                    in_ring(lifter.lift(image, usize::MAX).ok_or_else(unlucky)?.remove(0))
                } else {
                    in_ring(field.integers(&element.substituted(&quotient, factor)))
                };

                if is_prime {
                    let reduced = in_ring(field.integers(&element.substituted(&quotient, factor)));
                    let shadow = self.setting.shadow(ring, &[&shadow.polys[..], &[reduced]].concat(), usize::MAX)?;
                    step.1.push(self.piece(
                        node,
                        Some(Core {
                            generators: [&generators[..], &[exact.normalized()]].concat(),
                            shadow,
                            free: Vec::new(),
                        }),
                        &[],
                    ));
                } else {
                    splitting.push(exact.normalized());
                }
            }

            // The cases share no point, so none needs to exclude the others.
            step.0 = import(self.ring(), &splitting).chunks(1).flat_map(|factor| node.split(factor)).collect();
            return Ok(step);
        }
        Err(inseparable())
    }
}
