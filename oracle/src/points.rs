//! Sets as lists of points: all of a small finite field's, or an integer grid's over Q.
//!
//! It takes the terms of a polynomial from `algebra`, and does all arithmetic itself.

use algebra::{Answer, Kind, Poly, Ring, System};
use rug::ops::Pow;
use rug::{Integer, Rational};

pub struct Oracle {
    /// Zero for the grid.
    prime: usize,
    /// In GF(p^k), an element is the number whose base-p digits are its coordinates.
    sums: Vec<Vec<usize>>,
    products: Vec<Vec<usize>>,
    points: Vec<Vec<usize>>,
}

const GRID_RADIUS: usize = 3;

pub type Set = Vec<bool>;

impl Oracle {
    /// Over an extension of the prime field, so that conjugate points are seen too.
    pub fn new(ring: &Ring) -> Self {
        let prime = ring.characteristic().to_usize().unwrap();
        // `x^k` as a combination of lower powers, from an irreducible polynomial.
        let wrap: &[usize] = match (prime, ring.arity()) {
            (0, _) => &[],
            (2, 3) => &[1, 1, 0, 0],
            (2, _) => &[1, 1, 0, 0, 0, 0],
            (3, 3) => &[2, 0],
            (3, _) => &[1, 0, 0, 1],
            (5, _) => &[2, 0],
            (7, 3) => &[0],
            (7, _) => &[3, 0],
            _ => panic!("no table for this field"),
        };

        let size = if prime == 0 { 2 * GRID_RADIUS + 1 } else { prime.pow(wrap.len() as u32) };
        let digits = |a: usize| (0..wrap.len()).map(|i| a / prime.pow(i as u32) % prime).collect::<Vec<_>>();
        let number = |digits: Vec<usize>| digits.iter().rev().fold(0, |number, digit| number * prime + digit % prime);
        let product = |a: usize, b: usize| {
            number(digits(b).iter().rev().fold(vec![0; wrap.len()], |mut sum, factor| {
                let top = sum.pop().unwrap();
                sum.insert(0, 0);
                (0..wrap.len()).map(|i| (sum[i] + top * wrap[i] + factor * digits(a)[i]) % prime).collect()
            }))
        };

        let table = |f: &dyn Fn(usize, usize) -> usize| {
            (0..size).map(|a| (0..size).map(|b| f(a, b)).collect()).collect::<Vec<Vec<_>>>()
        };
        let sums = table(&|a, b| number(digits(a).iter().zip(digits(b)).map(|(a, b)| a + b).collect()));
        let products = table(&product);
        assert!(prime == 0 || products[1..].iter().all(|row| row.contains(&1)), "the table is a field");
        let point = |index: usize| (0..ring.arity()).map(|v| index / size.pow(v as u32) % size).collect();
        Self { prime, sums, products, points: (0..size.pow(ring.arity() as u32)).map(point).collect() }
    }

    fn vanishes(&self, terms: &Terms, point: &[usize]) -> bool {
        if self.prime == 0 {
            let power = |(&exponent, &c): (&u32, &usize)| {
                Integer::from(Integer::i_pow_u(c as i32 - GRID_RADIUS as i32, exponent))
            };
            let term =
                |(monomial, c): &(Vec<u32>, Integer)| monomial.iter().zip(point).map(power).product::<Integer>() * c;
            return terms.iter().map(term).sum::<Integer>() == 0;
        }
        let term = |(monomial, coefficient): &(Vec<u32>, Integer)| {
            let factors =
                monomial.iter().zip(point).flat_map(|(&exponent, &c)| std::iter::repeat_n(c, exponent as usize));
            factors.fold(coefficient.to_usize().unwrap(), |product, c| self.products[product][c])
        };
        terms.iter().fold(0, |sum, t| self.sums[sum][term(t)]) == 0
    }

    fn cell(&self, (equations, inequations): &Conditions) -> Set {
        let holds = |point: &Vec<usize>| {
            equations.iter().all(|f| self.vanishes(f, point)) && !inequations.iter().any(|h| self.vanishes(h, point))
        };
        self.points.iter().map(holds).collect()
    }

    pub fn solutions(&self, system: &System) -> Set {
        self.cell(&system_conditions(system))
    }

    /// For each point, the number of components that hold it.
    pub fn cover(&self, answer: &Answer) -> Vec<usize> {
        let cells: Vec<Set> = answer_conditions(answer).iter().map(|conditions| self.cell(conditions)).collect();
        (0..self.points.len()).map(|i| cells.iter().filter(|cell| cell[i]).count()).collect()
    }

    pub fn points_of(&self, answer: &Answer) -> Set {
        self.cover(answer).into_iter().map(|count| count > 0).collect()
    }
}

type Terms = Vec<(Vec<u32>, Integer)>;
pub type Conditions = (Vec<Terms>, Vec<Terms>);

fn terms(polys: &[Poly]) -> Vec<Terms> {
    polys.iter().map(|poly| poly.terms().collect()).collect()
}

fn initial(terms: &Terms) -> Option<Terms> {
    let main = terms.first()?.0.iter().position(|&e| e > 0)?;
    let mut leading: Terms = terms.iter().filter(|term| term.0[main] == terms[0].0[main]).cloned().collect();
    leading.iter_mut().for_each(|term| term.0[main] = 0);
    Some(leading)
}

pub fn system_conditions(system: &System) -> Conditions {
    (terms(&system.equations), terms(&system.inequations))
}

pub fn answer_conditions(answer: &Answer) -> Vec<Conditions> {
    let conditions = answer.components.iter().map(|component| {
        let equations = terms(&component.equations);
        let mut inequations = terms(&component.inequations);
        inequations.extend(equations.iter().filter(|_| answer.kind != Kind::Primes).filter_map(initial));
        (equations, inequations)
    });
    conditions.collect()
}

fn value(terms: &Terms, point: &[Rational]) -> Rational {
    let term = |(monomial, c): &(Vec<u32>, Integer)| {
        monomial.iter().zip(point).fold(Rational::from(c), |t, (&e, x)| t * x.clone().pow(e))
    };
    terms.iter().map(term).sum()
}

/// Whether a point with coordinates in the ground field meets the conditions.
pub fn holds_at((equations, inequations): &Conditions, point: &[Rational], ring: &Ring) -> bool {
    let vanishes = |terms: &Terms| value(terms, point).numer().is_divisible(ring.characteristic());
    equations.iter().all(vanishes) && !inequations.iter().any(vanishes)
}
