//! Replaying a run of F4 at other primes, without its symbolic work and its reductions to zero.

use std::sync::Arc;

use rayon::prelude::*;
use rug::Integer;

use crate::field::kernels::{LANES, Wide};
use crate::field::sparse::{Matrix, Row};
use crate::field::{Echelon, Field, WordField};
use crate::flint::integer::reduced_echelon_form;
use crate::groebner::{Basis, Monomial, Supports};
use crate::{Poly, Ring};

/// One matrix, the rows that did not reduce to zero, and where the results were not zero.
pub(super) struct Step {
    pub matrix: Matrix,
    pub rows: Vec<Row>,
    pub outputs: Vec<Vec<u32>>,
}

/// The useful part of one run of F4 (Traverso's Gröbner trace).
///
/// A replay yields members of the ideal. They are a Gröbner basis if the prime that was learnt from was lucky.
pub struct Trace {
    inputs: Vec<Vec<Integer>>,
    steps: Vec<Step>,
    interreduction: Step,
    supports: Arc<Supports>,
    /// For each polynomial, the last step that reads it.
    last_use: Vec<usize>,
}

type Lanes = [u32; LANES];

impl Trace {
    /// The number of primes that one replay serves.
    pub const PRIMES: usize = LANES;

    pub(super) fn new(
        inputs: Vec<Vec<Integer>>,
        steps: Vec<Step>,
        interreduction: Step,
        supports: Arc<Supports>,
    ) -> Self {
        let mut last_use = Vec::new();
        for (index, step) in steps.iter().chain([&interreduction]).enumerate() {
            for poly in step.matrix.reducer_polys().chain(step.rows.iter().map(|row| row.poly)) {
                last_use.resize(last_use.len().max(poly as usize + 1), 0);
                last_use[poly as usize] = index;
            }
        }
        Self { inputs, steps, interreduction, supports, last_use }
    }

    /// The basis at each prime; `None` where the computation left the trace.
    pub fn replay(&self, fields: &[WordField; LANES]) -> [Option<Basis<WordField>>; LANES] {
        let embed = |c: &Integer| fields.map(|field| field.embed(c));
        let mut polys: Vec<Vec<Lanes>> = self.inputs.iter().map(|p| p.iter().map(embed).collect()).collect();
        let mut alive = [true; LANES];

        for (index, step) in self.steps.iter().enumerate() {
            let mut echelons = fields.map(|field| Echelon::new(&field));
            for remainders in step.remainders(fields, &polys) {
                for (lane, remainder) in remainders.into_iter().enumerate() {
                    alive[lane] = alive[lane] && echelons[lane].insert(remainder);
                }
            }
            let mut new: Vec<Vec<Lanes>> = step.outputs.iter().map(|o| vec![[0; LANES]; o.len()]).collect();
            for (lane, echelon) in echelons.into_iter().enumerate() {
                for ((dense, positions), poly) in echelon.into_reduced().iter().zip(&step.outputs).zip(&mut new) {
                    alive[lane] &= fits(dense, positions) && dense[positions[0] as usize] == 1;
                    poly.iter_mut().zip(positions).for_each(|(c, &i)| c[lane] = dense[i as usize]);
                }
            }
            for (poly, _) in polys.iter_mut().zip(&self.last_use).filter(|(_, last)| **last == index) {
                *poly = Vec::new();
            }
            polys.extend(new);
        }

        let mut bases: [Vec<Vec<u32>>; LANES] = Default::default();
        for (tails, positions) in self.interreduction.remainders(fields, &polys).zip(&self.interreduction.outputs) {
            for (lane, tail) in tails.iter().enumerate() {
                alive[lane] &= fits(tail, positions);
                bases[lane].push(std::iter::once(1).chain(positions.iter().map(|&i| tail[i as usize])).collect());
            }
        }

        std::array::from_fn(|lane| {
            let coefficients = std::mem::take(&mut bases[lane]);
            alive[lane].then(|| Basis { field: fields[lane], supports: self.supports.clone(), coefficients })
        })
    }

    /// Repeats the run over Q, without fractions; `None` if it leaves the trace.
    ///
    /// Whatever the prime was, the polynomials are exact members of the ideal, with the leading monomials that were learnt.
    pub fn replay_exactly(&self, ring: &Ring) -> Option<Vec<Poly>> {
        let mut polys = self.inputs.clone();
        let gather = |dense: &[Integer], positions: &[u32]| {
            fits(dense, positions).then(|| positions.iter().map(|&i| dense[i as usize].clone()).collect::<Vec<_>>())
        };
        for step in &self.steps {
            let remainders: Vec<_> =
                step.rows.par_iter().map(|row| primitive(step.matrix.reduce_integer_row(row, &polys).1)).collect();
            let reduced = reduced_echelon_form(&remainders);
            if reduced.len() < step.outputs.len() {
                return None;
            }
            for (dense, positions) in reduced.iter().zip(&step.outputs) {
                polys.push(primitive(gather(dense, positions).filter(|poly| poly[0] != 0)?));
            }
        }

        let last = &self.interreduction;
        let finish = |((row, positions), support): ((&Row, &Vec<u32>), &Vec<Monomial>)| {
            let (scale, tail) = last.matrix.reduce_integer_row(row, &polys);
            let coefficients = [scale * &polys[row.poly as usize][0]].into_iter().chain(gather(&tail, positions)?);
            Some(ring.polynomial(support.iter().zip(coefficients)).normalized())
        };
        last.rows.par_iter().zip(&last.outputs).zip(&self.supports.polys).map(finish).collect()
    }
}

fn primitive(mut vector: Vec<Integer>) -> Vec<Integer> {
    let content = vector.iter().fold(Integer::new(), |content, entry| content.gcd(entry));
    if content > 1 {
        vector.iter_mut().for_each(|entry| entry.div_exact_mut(&content));
    }
    vector
}

impl Step {
    fn remainders(&self, fields: &[WordField; LANES], polys: &[Vec<Lanes>]) -> impl Iterator<Item = [Vec<u32>; LANES]> {
        let mut dense = vec![Wide::default(); self.matrix.width()];
        self.rows.iter().map(move |row| {
            for (column, coefficient) in row.entries(polys) {
                dense[column] = Wide(coefficient.map(u64::from));
            }
            self.matrix.sweep(fields, &mut dense, polys)
        })
    }
}

/// Whether the vector is zero outside these positions.
fn fits<E: Default + PartialEq>(dense: &[E], positions: &[u32]) -> bool {
    let zero = E::default();
    dense.iter().filter(|v| **v != zero).count() == positions.iter().filter(|&&i| dense[i as usize] != zero).count()
}
