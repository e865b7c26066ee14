//! Symbolic preprocessing, which makes F4's matrices.

use rustc_hash::FxHashMap;

use super::F4Error;
pub(super) use super::basis::Part;
use super::basis::{Multiple, Skeleton};
use super::divisors::Divisors;
use super::hashtable::{Id, MAX_DEGREE, Monomials, Table, degree};
use super::schedule::schedule;
use crate::field::sparse::{Matrix, Row};

pub(super) struct Prepared {
    pub matrix: Matrix,
    /// The rows to reduce.
    pub rows: Vec<Row>,
    /// The monomials of the columns without a pivot.
    pub free: Monomials,
}

/// A matrix in the making, whose columns are still indices into a table of its own.
struct Builder<'a> {
    skeleton: &'a Skeleton,
    part: Part,
    table: Table,
    multipliers: Table,
    /// The list of each multiple of a family.
    names: FxHashMap<(Id, u32), u32>,
    lists: Vec<Vec<Id>>,
    multiplier: Vec<u64>,
}

impl Builder<'_> {
    /// The tail of the multiple of `poly` with leading monomial `target`.
    fn multiple(&mut self, poly: u32, target: &[u64]) -> Row {
        let shape = self.skeleton.shapes[poly as usize];
        let leading = self.skeleton.table.get(shape.lead);
        self.multiplier.iter_mut().zip(target).zip(leading).for_each(|((out, t), l)| *out = t - l);

        let family = &self.skeleton.families[shape.family as usize];
        let fresh = self.lists.len() as u32;
        let list = match family.is_shared {
            true => *self.names.entry((self.multipliers.insert(&self.multiplier), shape.family)).or_insert(fresh),
            false => fresh,
        };
        if list == fresh {
            self.lists.push(Vec::new());
        }

        let tail = &family.tail[self.skeleton.terms(poly, self.part)];
        let columns = &mut self.lists[list as usize];
        if let Some(missing) = tail.get(columns.len()..) {
            self.table.insert_products(&self.multiplier, &self.skeleton.table, missing, columns);
        }
        Row { poly, list, len: tail.len() as u32, lead: None }
    }
}

/// The matrix that reduces this part of each multiple. A column's reducer depends on its monomial alone.
pub(super) fn prepare(
    skeleton: &Skeleton,
    divisors: &Divisors,
    multiples: &[Multiple],
    part: Part,
) -> Result<Prepared, F4Error> {
    let arity = skeleton.table.arity();
    let mut builder = Builder {
        skeleton,
        part,
        table: Table::new(arity),
        multipliers: Table::new(arity),
        names: FxHashMap::default(),
        lists: Vec::new(),
        multiplier: skeleton.table.scratch(),
    };
    let mut rows = Vec::with_capacity(multiples.len());
    for multiple in multiples {
        let target = skeleton.table.get(multiple.lead);
        if degree(target) > MAX_DEGREE {
            return Err(F4Error::Degree);
        }
        let lead = (part != Part::Tail).then(|| builder.table.insert(target));
        rows.push(Row { lead, ..builder.multiple(multiple.poly, target) });
    }

    let mut target = skeleton.table.scratch();
    let mut reducers = Vec::new();
    while reducers.len() < builder.table.len() {
        target.copy_from_slice(builder.table.get(reducers.len() as Id));
        if degree(&target) > MAX_DEGREE {
            return Err(F4Error::Degree);
        }
        reducers.push(divisors.find(&skeleton.table, &target).map(|poly| builder.multiple(poly, &target)));
    }

    let Builder { table, mut lists, .. } = builder;
    let (mut free, mut pivots): (Vec<Id>, Vec<Id>) =
        (0..table.len() as Id).partition(|&id| reducers[id as usize].is_none());
    table.sort(skeleton.order, &mut free);
    // A schedule costs two passes over the lists, and pays only where long reducers share them.
    let entries: usize = reducers.iter().flatten().map(|row| row.len as usize).sum();
    if entries > 2 * lists.iter().map(Vec::len).sum::<usize>() + 16 * pivots.len() {
        pivots = schedule(&reducers, &lists);
    } else {
        table.sort(skeleton.order, &mut pivots);
    }
    let monomials = table.into_monomials(&free);

    let mut place = vec![0; reducers.len()];
    for (&id, position) in pivots.iter().chain(&free).zip(0..) {
        place[id as usize] = position;
    }
    for columns in &mut lists {
        columns.iter_mut().for_each(|column| *column = place[*column as usize]);
    }
    rows.iter_mut().for_each(|row| row.lead = row.lead.map(|column| place[column as usize]));

    let reducers = pivots.iter().filter_map(|&id| reducers[id as usize]).collect();
    Ok(Prepared { matrix: Matrix { lists, reducers, width: place.len() }, rows, free: monomials })
}
