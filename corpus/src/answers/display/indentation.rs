//! FriCAS breaks a long formula at an operator, which gets a line of its own. The operands are indented further, and
//! have no brackets.

use super::rows::Row;
use crate::excerpt::Excerpt;

/// Just beyond what the parser of polynomials takes, so that it refuses what is deeper.
const MAX_DEPTH: usize = 202;

fn is_operator(row: &Row) -> bool {
    matches!(row.text.text.as_str(), "+" | "-" | "*" | "/" | "=")
}

/// Whether it has signs of a list. The rows of a broken formula have none.
fn is_of_list(row: &Row) -> bool {
    row.text.text.contains(['[', ']', '{', '}', ','])
}

pub(super) fn join(rows: &[Row], flat: &mut Excerpt) {
    for run in rows.chunk_by(|first, second| is_of_list(first) == is_of_list(second)) {
        formula(run, 0, flat);
    }
}

/// Cuts at the leftmost operators. A term that starts with a bracket may stand as far left as they do.
fn formula(rows: &[Row], depth: usize, flat: &mut Excerpt) {
    let leftmost = rows.iter().filter(|row| is_operator(row)).map(|row| row.indent).min();
    let Some(column) = leftmost.filter(|_| depth < MAX_DEPTH) else { return write(rows, flat) };

    let cuts = |row: &Row| is_operator(row) && row.indent == column;
    for run in rows.chunk_by(|first, second| cuts(first) == cuts(second)) {
        if cuts(&run[0]) {
            write(run, flat);
        } else if run.iter().any(|row| row.indent <= column) {
            formula(run, depth + 1, flat);
        } else {
            flat.push("(", run[0].text.start());
            formula(run, depth + 1, flat);
            flat.text.push_str(") ");
        }
    }
}

fn write(rows: &[Row], flat: &mut Excerpt) {
    for row in rows {
        flat.append(&row.text);
        if !row.is_continued {
            flat.text.push(' ');
        }
    }
}
