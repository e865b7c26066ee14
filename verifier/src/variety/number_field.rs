//! The fields that the points of a finite set over Q lie in.

use algebra::field::{Eager, Field};
use algebra::{Component, Poly};
use rug::{Integer, Rational};

use super::set::rising;
use crate::sets::{canonical, decompose};

/// A finite triangular set over Q, split into its classes of conjugate points.
///
/// Each comes least polynomial first, and has one irreducible polynomial in one variable that is the only one not of degree 1.
/// Where no variable can take that part, a linear form is added as a least variable.
pub(crate) fn residue_fields(set: &[Poly]) -> Vec<Vec<Poly>> {
    let split = |set: &[Poly]| -> Vec<Vec<Poly>> {
        let component = canonical(&Component::new(set.to_vec(), Vec::new()).with_initials());
        decompose(&set[0].ring(), &component).iter().map(rising).collect()
    };
    let with_form = |set: &[Poly], base: u32| {
        let ring = set[0].ring();
        let mut names = ring.with_fresh_variable().variables().to_vec();
        names.rotate_left(1);
        let wider = ring.with_variables(names);

        let weighted = |form: Poly, variable: usize| &(&form * &wider.constant(base)) + &wider.power(variable, 1);
        let is_needed = |&variable: &usize| set[ring.arity() - 1 - variable].main_degree() > 1;
        let form = (0..ring.arity()).filter(is_needed).fold(wider.zero(), weighted);
        let mut polys: Vec<Poly> = set.iter().map(|poly| wider.import(poly).expect("a wider ring")).collect();
        polys.push(&form - &wider.power(ring.arity(), 1));
        split(&polys)
    };

    // Only finitely many forms fail to separate the points.
    let fields = |part: Vec<Poly>| match is_field(&part) {
        true => vec![part],
        false => (1..)
            .map(|base| with_form(&part, base))
            .find(|parts| parts.iter().all(|part| is_field(part)))
            .expect("the search is endless"),
    };
    split(set).into_iter().flat_map(fields).collect()
}

fn is_field(set: &[Poly]) -> bool {
    let nonlinear: Vec<&Poly> = set.iter().filter(|poly| poly.main_degree() > 1).collect();
    match nonlinear[..] {
        [] => true,
        [only] => only.variables().count() == 1 && matches!(only.factorization()[..], [(_, 1)]),
        _ => false,
    }
}

/// Coefficients in the generator, the constant first and the last not zero.
pub(super) type Element = Vec<Rational>;

/// Q with a root of an irreducible polynomial.
#[derive(Clone)]
pub(super) struct NumberField {
    modulus: Element,
}

fn trim(element: &mut Element) {
    while element.last().is_some_and(Rational::is_zero) {
        element.pop();
    }
}

fn add_product(sum: &mut Element, a: &[Rational], b: &[Rational]) {
    sum.resize(sum.len().max((a.len() + b.len()).saturating_sub(1)), Rational::new());
    for (i, a) in a.iter().enumerate() {
        sum[i..].iter_mut().zip(b).for_each(|(total, b)| *total += Rational::from(a * b));
    }
    trim(sum);
}

/// Leaves the remainder in `rest`, and returns the negated quotient.
fn divide(rest: &mut Element, divisor: &[Rational]) -> Element {
    let mut quotient = Vec::new();
    while rest.len() >= divisor.len() {
        let multiplier = -rest.pop().expect("as long as the divisor") / &divisor[divisor.len() - 1];
        let start = rest.len() + 1 - divisor.len();
        rest[start..].iter_mut().zip(divisor).for_each(|(total, c)| *total += Rational::from(&multiplier * c));
        quotient.push(multiplier);
    }
    trim(rest);
    quotient.reverse();
    quotient
}

impl NumberField {
    /// The field of one of [`residue_fields`], and the coordinates of a root in it.
    pub(super) fn with_root(set: &[Poly]) -> (Self, Vec<Element>) {
        let mut field = Self { modulus: vec![0.into(), 1.into()] };
        let mut point = vec![Element::new(); set.len()];
        for (poly, variable) in set.iter().zip((0..set.len()).rev()) {
            let coefficients: Vec<Element> =
                poly.coefficients(variable).iter().map(|c| field.evaluate(c, &point)).collect();
            point[variable] = match &coefficients[..] {
                [constant, leading] => field.mul(&field.neg(constant), &field.inverse(leading)),
                _ => {
                    field.modulus = coefficients.iter().map(|c| c.first().cloned().unwrap_or_default()).collect();
                    vec![0.into(), 1.into()]
                }
            };
        }
        (field, point)
    }

    /// By Horner's rule, one variable at a time.
    fn evaluate(&self, poly: &Poly, point: &[Element]) -> Element {
        let Some(variable) = poly.main_variable() else {
            return poly.terms().next().map_or_else(Element::new, |(_, constant)| self.embed(&constant));
        };
        poly.coefficients(variable).iter().rev().fold(Element::new(), |higher, coefficient| {
            let mut value = self.evaluate(coefficient, point);
            self.add_product(&mut value, &higher, &point[variable]);
            value
        })
    }
}

impl Field for NumberField {
    type Element = Element;
    type Accumulator<'a> = Eager<'a, Self>;

    fn one(&self) -> Element {
        vec![1.into()]
    }

    fn is_zero(element: &Element) -> bool {
        element.is_empty()
    }

    fn neg(&self, a: &Element) -> Element {
        a.iter().map(|c| Rational::from(-c)).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        let mut product = Element::new();
        self.add_product(&mut product, a, b);
        product
    }

    fn add_product(&self, sum: &mut Element, a: &Element, b: &Element) {
        if !a.is_empty() && !b.is_empty() {
            add_product(sum, a, b);
            divide(sum, &self.modulus);
        }
    }

    /// By Euclid's algorithm.
    fn inverse(&self, a: &Element) -> Element {
        let mut remainders = [self.modulus.clone(), a.clone()];
        let mut cofactors = [Element::new(), self.one()];
        while remainders[1].len() > 1 {
            let [previous, current] = &mut remainders;
            let quotient = divide(previous, current);
            let [previous, current] = &mut cofactors;
            add_product(previous, &quotient, current);
            remainders.reverse();
            cofactors.reverse();
        }
        let scale = remainders[1].first().expect("a non-zero element of a field");
        cofactors[1].iter().map(|c| Rational::from(c / scale)).collect()
    }

    fn embed(&self, value: &Integer) -> Element {
        if value.is_zero() { Element::new() } else { vec![value.into()] }
    }

    fn integers(&self, _: &[Element]) -> Vec<Integer> {
        unreachable!("no basis over a number field is written as polynomials")
    }

    fn accumulator(&self, values: Vec<Element>) -> Eager<'_, Self> {
        Eager::new(self, values)
    }
}
