//! Sudoku as a system (Decker and Pfister, 2012): each cell is a root of `F`, and two that must differ are one of `(F(x) − F(y)) / (x − y)`.

use algebra::{Poly, System};

/// With `0` for each empty cell.
pub(super) fn canonical(puzzle: &str) -> Result<String, String> {
    let cells: String = puzzle
        .chars()
        .filter(|c| !c.is_whitespace() && !"/|".contains(*c))
        .map(|c| if c == '.' || c == '_' { '0' } else { c })
        .collect();
    let largest = match cells.chars().count() {
        16 => '4',
        81 => '9',
        count => return Err(format!("a puzzle has 16 or 81 cells, and this has {count}")),
    };
    match cells.chars().zip(1..).find(|(cell, _)| !('0'..=largest).contains(cell)) {
        Some((cell, place)) => Err(format!("cell {place} is `{cell}`, not a digit up to {largest} or `.`")),
        None => Ok(cells),
    }
}

pub(super) fn system(puzzle: &str) -> System {
    let side = puzzle.len().isqrt();
    let block = puzzle.len().isqrt().isqrt();
    let (ring, cells) = super::ring((1..=puzzle.len()).map(|i| format!("z{i}")));
    let digits = |z: &Poly| (1..=side).fold(ring.constant(1), |product, digit| &product * &(z - &ring.constant(digit)));
    let mut equations: Vec<Poly> = cells.iter().map(digits).collect();
    let houses = |cell: usize| [cell / side, cell % side, cell / side / block * block + cell % side / block];

    for (i, j) in (0..cells.len()).flat_map(|i| (i + 1..cells.len()).map(move |j| (i, j))) {
        if houses(i).into_iter().zip(houses(j)).any(|(a, b)| a == b) {
            equations.push(
                (&equations[i] - &equations[j]).divide(&(&cells[i] - &cells[j])).expect("x − y divides F(x) − F(y)"),
            );
        }
    }

    equations.extend(
        cells
            .iter()
            .zip(puzzle.bytes())
            .filter(|(_, clue)| *clue != b'0')
            .map(|(z, clue)| z - &ring.constant(clue - b'0')),
    );
    System::new(ring, equations, Vec::new())
}
