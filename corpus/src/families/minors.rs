//! Adjacent minors of a matrix of variables.

use algebra::{Poly, System};

pub(super) fn adjacent(size: usize, rows: usize, columns: usize) -> System {
    let (ring, entries) = super::ring((1..=rows).flat_map(|i| (1..=columns).map(move |j| format!("x{i}_{j}"))));
    let matrix: Vec<&[Poly]> = entries.chunks(columns).collect();
    let minors = matrix.windows(size).flat_map(|rows| {
        (0..=columns - size).map(move |first| determinant(rows, &(first..first + size).collect::<Vec<_>>()))
    });
    System::new(ring, minors.collect(), Vec::new())
}

/// By expansion along the first row.
fn determinant(rows: &[&[Poly]], columns: &[usize]) -> Poly {
    let cofactor = |place: usize| determinant(&rows[1..], &[&columns[..place], &columns[place + 1..]].concat());
    match columns {
        [only] => rows[0][*only].clone(),
        _ => (0..columns.len())
            .rev()
            .fold(rows[0][0].ring().zero(), |rest, place| &(&rows[0][columns[place]] * &cofactor(place)) - &rest),
    }
}
