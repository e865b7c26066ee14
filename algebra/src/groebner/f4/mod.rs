//! Faugère's F4.

mod basis;
mod hashtable;
mod preprocessing;
pub(super) mod trace;

use std::sync::{Arc, OnceLock};

use rug::Integer;

use self::basis::{Lead, Skeleton};
use self::hashtable::{Id, MAX_DEGREE, Table, divides};
use self::preprocessing::Builder;
use self::trace::{Step, Trace};
use super::{Basis, Order, Supports};
use crate::field::{Echelon, Field};
use crate::{Poly, Ring};

/// Rows reduced before their remainders enter the echelon form; bounds the dense storage.
const BATCH: usize = 64;

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
pub enum F4Error {
    #[error("a monomial's degree passes {MAX_DEGREE}")]
    Degree,
    #[error("the Gröbner basis needs more work than was allowed")]
    Budget,
}

/// A request for reduced Gröbner bases of one ideal, over any field to which its integer coefficients map.
pub struct F4<'a> {
    arity: usize,
    generators: &'a [Poly],
    order: Order,
    budget: usize,
}

impl<'a> F4<'a> {
    pub fn new(ring: &Ring, generators: &'a [Poly], order: Order) -> Self {
        Self { arity: ring.arity(), generators, order, budget: usize::MAX }
    }

    /// Gives up once the matrices have held this many entries in all.
    pub fn with_budget(self, budget: usize) -> Self {
        Self { budget, ..self }
    }

    pub fn basis<F: Field>(&self, field: &F) -> Result<Basis<F>, F4Error> {
        self.run(field, false).map(|(basis, _)| basis)
    }

    /// The basis, and a trace of the work that led to it.
    pub fn learn<F: Field>(&self, field: &F) -> Result<(Basis<F>, Trace), F4Error> {
        self.run(field, true)
    }

    /// For each polynomial, whether it lies in the ideal. The generators must be a Gröbner basis over this field already.
    pub fn members<F: Field>(&self, field: &F, polys: &[Poly]) -> Result<Vec<bool>, F4Error> {
        let all = [self.generators, polys].concat();
        let count = self.generators.iter().filter(|g| !g.is_zero()).count();
        let (mut skeleton, inputs) = F4 { generators: &all, ..*self }.load()?;
        let mut rows: Vec<Vec<F::Element>> =
            inputs.iter().map(|p| p.iter().map(|c| field.embed(c)).collect()).collect();
        for (row, poly) in rows[..count].iter_mut().zip(0..) {
            let scale = field.inverse(&row[0]);
            let monomial = skeleton.supports[poly as usize][0];
            row.iter_mut().for_each(|c| *c = field.mul(c, &scale));
            skeleton.leads.push(Lead { mask: skeleton.table.mask(skeleton.table.get(monomial)), monomial, poly });
        }

        let mut builder = Builder::new(&mut skeleton);
        (count..rows.len()).for_each(|poly| builder.add_poly(poly as u32, 0));
        let (matrix, wanted, _) = builder.finish()?;
        let mut remainders = wanted.chunks(BATCH).flat_map(|batch| field.reduce_rows(&matrix, batch, &rows));
        Ok(polys
            .iter()
            .map(|poly| poly.is_zero() || remainders.next().is_some_and(|rest| rest.iter().all(F::is_zero)))
            .collect())
    }

    fn run<F: Field>(&self, field: &F, record: bool) -> Result<(Basis<F>, Trace), F4Error> {
        let (mut skeleton, inputs) = self.load()?;
        let mut polys: Vec<Vec<F::Element>> =
            inputs.iter().map(|p| p.iter().map(|c| field.embed(c)).collect()).collect();
        let mut steps = Vec::new();
        let mut budget = self.budget;

        while let Some((pairs, waiting)) = skeleton.select() {
            let mut builder = Builder::new(&mut skeleton);
            builder.add_pairs(pairs)?;
            waiting.into_iter().for_each(|poly| builder.add_poly(poly, 0));
            let (mut matrix, rows, free) = builder.finish()?;
            budget = budget.checked_sub(matrix.entry_count() + rows.len() * free.len()).ok_or(F4Error::Budget)?;

            let mut echelon = Echelon::new(field);
            let mut useful = Vec::new();
            for batch in rows.chunks(BATCH) {
                for (row, remainder) in batch.iter().zip(field.reduce_rows(&matrix, batch, &polys)) {
                    if echelon.insert(remainder) && record {
                        useful.push(row.clone());
                    }
                }
            }

            let mut outputs = Vec::new();
            for dense in echelon.into_reduced() {
                let (positions, values) = sparse::<F>(dense);
                skeleton.update(positions.iter().map(|&i| free[i as usize]).collect());
                polys.push(values);
                outputs.push(positions);
            }

            if !useful.is_empty() {
                matrix.restrict_to(&useful);
                steps.push(Step { matrix, rows: useful, outputs });
            }
            if skeleton.leads.iter().any(|lead| hashtable::degree(skeleton.table.get(lead.monomial)) == 0) {
                break;
            }
        }

        let (last, supports, coefficients) = interreduce(&mut skeleton, field, &polys)?;
        let supports =
            supports.iter().map(|ids| ids.iter().map(|&id| skeleton.table.exponents(id)).collect()).collect();
        let supports = Arc::new(Supports { arity: self.arity, polys: supports, layout: OnceLock::new() });
        let trace = Trace::new(inputs, steps, last, supports.clone());
        Ok((Basis { field: field.clone(), supports, coefficients }, trace))
    }

    /// The generators' monomials, and their coefficients in the same order.
    fn load(&self) -> Result<(Skeleton, Vec<Vec<Integer>>), F4Error> {
        let mut table = Table::new(self.arity);
        let mut supports = Vec::new();
        let mut inputs = Vec::new();
        for generator in self.generators.iter().filter(|g| !g.is_zero()) {
            if generator.total_degree() > u64::from(MAX_DEGREE) {
                return Err(F4Error::Degree);
            }
            let mut terms: Vec<_> = generator.terms().map(|(m, c)| (table.insert_exponents(&m), c)).collect();
            terms.sort_by(|a, b| table.compare(self.order, b.0, a.0));
            let (support, coefficients) = terms.into_iter().unzip();
            supports.push(support);
            inputs.push(coefficients);
        }
        let waiting = (0..supports.len() as u32).collect();
        Ok((Skeleton { order: self.order, table, supports, leads: Vec::new(), pairs: Vec::new(), waiting }, inputs))
    }
}

fn sparse<F: Field>(dense: Vec<F::Element>) -> (Vec<u32>, Vec<F::Element>) {
    (0..).zip(dense).filter(|(_, value)| !F::is_zero(value)).unzip()
}

type Reduced<E> = (Step, Vec<Vec<Id>>, Vec<Vec<E>>);

/// Reduces the tails of a minimal basis.
fn interreduce<F: Field>(
    skeleton: &mut Skeleton,
    field: &F,
    polys: &[Vec<F::Element>],
) -> Result<Reduced<F::Element>, F4Error> {
    let table = &skeleton.table;
    let mut leads = skeleton.leads.clone();
    leads.retain(|a| {
        !skeleton.leads.iter().any(|b| b.poly != a.poly && divides(table.get(b.monomial), table.get(a.monomial)))
    });
    leads.sort_by(|a, b| table.compare(skeleton.order, a.monomial, b.monomial));

    let mut builder = Builder::new(skeleton);
    leads.iter().for_each(|lead| builder.add_poly(lead.poly, 1));
    let (matrix, rows, free) = builder.finish()?;

    let mut outputs = Vec::new();
    let mut supports = Vec::new();
    let mut coefficients = Vec::new();
    for (lead, tail) in leads.iter().zip(rows.chunks(BATCH).flat_map(|batch| field.reduce_rows(&matrix, batch, polys)))
    {
        let (positions, values) = sparse::<F>(tail);
        supports.push(std::iter::once(lead.monomial).chain(positions.iter().map(|&i| free[i as usize])).collect());
        coefficients.push(std::iter::once(field.one()).chain(values).collect());
        outputs.push(positions);
    }
    Ok((Step { matrix, rows, outputs }, supports, coefficients))
}
