//! Fields of multiprecision numbers: prime fields of any size, and the rationals.

use rug::{Integer, Rational};

use super::{Accumulator, DenseRow, Field};

/// The integers modulo a prime of any size.
#[derive(Clone, Debug)]
pub struct BigField(pub Integer);

#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Field for BigField {
    type Element = Integer;
    type Accumulator<'a> = Eager<'a, Self>;

    fn one(&self) -> Integer {
        1.into()
    }

    fn is_zero(element: &Integer) -> bool {
        element.is_zero()
    }

    fn neg(&self, a: &Integer) -> Integer {
        Integer::from(-a).modulo(&self.0)
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        Integer::from(a * b) % &self.0
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        *sum += a * b;
        *sum %= &self.0;
    }

    fn inverse(&self, a: &Integer) -> Integer {
        a.clone().invert(&self.0).expect("a non-zero element of a field")
    }

    fn embed(&self, value: &Integer) -> Integer {
        value.clone().modulo(&self.0)
    }

    fn integers(&self, vector: &[Integer]) -> Vec<Integer> {
        vector.to_vec()
    }

    fn accumulator(&self, values: Vec<Integer>) -> Eager<'_, Self> {
        Eager { field: self, values }
    }
}

impl Field for Rationals {
    type Element = Rational;
    type Accumulator<'a> = Eager<'a, Self>;

    fn one(&self) -> Rational {
        1.into()
    }

    fn is_zero(element: &Rational) -> bool {
        element.is_zero()
    }

    fn neg(&self, a: &Rational) -> Rational {
        (-a).into()
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        (a * b).into()
    }

    fn add_product(&self, sum: &mut Rational, a: &Rational, b: &Rational) {
        *sum += self.mul(a, b);
    }

    fn inverse(&self, a: &Rational) -> Rational {
        a.clone().recip()
    }

    fn embed(&self, value: &Integer) -> Rational {
        value.into()
    }

    fn integers(&self, vector: &[Rational]) -> Vec<Integer> {
        let common = vector.iter().fold(Integer::from(1), |d, q| d.lcm(q.denom()));
        vector.iter().map(|q| Integer::from(common.div_exact_ref(q.denom())) * q.numer()).collect()
    }

    fn accumulator(&self, values: Vec<Rational>) -> Eager<'_, Self> {
        Eager { field: self, values }
    }
}

/// An accumulator that delays nothing.
pub struct Eager<'a, F: Field> {
    field: &'a F,
    values: Vec<F::Element>,
}

impl<'a, F: Field> Eager<'a, F> {
    pub fn new(field: &'a F, values: Vec<F::Element>) -> Self {
        Self { field, values }
    }
}

impl<'a, F: Field> Accumulator<'a, F::Element> for Eager<'a, F> {
    fn add(&mut self, multiplier: F::Element, row: &'a DenseRow<F::Element>) {
        for i in row.support.clone().filter(|&i| !F::is_zero(&row.values[i])) {
            self.field.add_product(&mut self.values[i], &multiplier, &row.values[i]);
        }
    }

    fn get(&self, index: usize) -> F::Element {
        self.values[index].clone()
    }

    fn finish(self) -> Vec<F::Element> {
        self.values
    }
}
