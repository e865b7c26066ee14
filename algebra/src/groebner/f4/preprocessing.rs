//! Symbolic preprocessing, which makes F4's matrices.

use super::F4Error;
use super::basis::{Pair, Skeleton};
use super::hashtable::{Id, MAX_DEGREE, Table, degree, divides};
use crate::field::sparse::{Matrix, Row};

/// A matrix in the making, whose columns are still indices into a table of its own.
pub(super) struct Builder<'a> {
    skeleton: &'a mut Skeleton,
    table: Table,
    reducers: Vec<Option<Row>>,
    rows: Vec<Row>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(skeleton: &'a mut Skeleton) -> Self {
        let table = Table::new(skeleton.table.arity());
        Self { skeleton, table, reducers: Vec::new(), rows: Vec::new() }
    }

    /// The multiple of `poly` with leading monomial `target`, without its first `skip` terms.
    fn multiple(&mut self, poly: u32, target: &[u64], skip: usize) -> Row {
        let multiplier: Vec<u64> = target.iter().zip(self.skeleton.leading(poly)).map(|(t, l)| t - l).collect();
        let support = &self.skeleton.supports[poly as usize][skip..];
        Row { poly, columns: self.table.insert_products(&multiplier, &self.skeleton.table, support) }
    }

    fn set_reducer(&mut self, column: Id, poly: u32, target: &[u64]) {
        let row = self.multiple(poly, target, 1);
        self.reducers.resize(self.table.len(), None);
        self.reducers[column as usize] = Some(row);
    }

    /// Asks for a polynomial to be reduced, without its first `skip` terms.
    pub(super) fn add_poly(&mut self, poly: u32, skip: usize) {
        let leading = self.skeleton.leading(poly).to_vec();
        let row = self.multiple(poly, &leading, skip);
        self.rows.push(row);
    }

    /// Of the multiples that share an lcm, the shortest becomes the reducer of the others.
    pub(super) fn add_pairs(&mut self, mut pairs: Vec<Pair>) -> Result<(), F4Error> {
        pairs.sort_by(|a, b| self.skeleton.table.compare(self.skeleton.order, a.lcm, b.lcm));
        for group in pairs.chunk_by(|a, b| a.lcm == b.lcm) {
            let target = self.skeleton.table.get(group[0].lcm).to_vec();
            if degree(&target) > MAX_DEGREE {
                return Err(F4Error::Degree);
            }
            let mut polys: Vec<u32> = group.iter().flat_map(|pair| pair.polys).collect();
            polys.sort_by_key(|&poly| (self.skeleton.supports[poly as usize].len(), poly));
            polys.dedup();
            let column = self.table.insert(&target);
            self.set_reducer(column, polys[0], &target);
            for &poly in &polys[1..] {
                let row = self.multiple(poly, &target, 0);
                self.rows.push(row);
            }
        }
        Ok(())
    }

    /// Symbolic preprocessing. Returns the matrix, the rows to reduce and the monomials of the columns without a pivot.
    pub(super) fn finish(mut self) -> Result<(Matrix, Vec<Row>, Vec<Id>), F4Error> {
        let mut column = 0;
        while column < self.table.len() {
            self.reducers.resize(self.table.len(), None);
            let target = self.table.get(column as Id);
            if degree(target) > MAX_DEGREE {
                return Err(F4Error::Degree);
            }
            if self.reducers[column].is_none() {
                let absent = !self.table.mask(target);
                let skeleton = &*self.skeleton;
                let mut leads = skeleton.leads.iter().filter(|lead| lead.mask & absent == 0);
                if let Some(lead) = leads.find(|lead| divides(skeleton.table.get(lead.monomial), target)) {
                    let target = target.to_vec();
                    self.set_reducer(column as Id, lead.poly, &target);
                }
            }
            column += 1;
        }

        let Self { skeleton, table, mut reducers, mut rows, .. } = self;
        let mut sorted: Vec<Id> = (0..table.len() as Id).collect();
        let is_free = |id: Id| reducers[id as usize].is_none();
        sorted.sort_unstable_by(|&a, &b| is_free(a).cmp(&is_free(b)).then_with(|| table.compare(skeleton.order, b, a)));

        let mut place = vec![0; sorted.len()];
        for (&id, position) in sorted.iter().zip(0..) {
            place[id as usize] = position;
        }

        let mut reducers: Vec<Row> = sorted.iter().map_while(|&id| reducers[id as usize].take()).collect();
        for column in reducers.iter_mut().chain(&mut rows).flat_map(|row| &mut row.columns) {
            *column = place[*column as usize];
        }
        let free = sorted[reducers.len()..].iter().map(|&id| skeleton.table.insert(table.get(id))).collect();
        Ok((Matrix { reducers, width: sorted.len() }, rows, free))
    }
}
