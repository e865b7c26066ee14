//! Polynomials as Singular prints them.

use algebra::Ring;

use crate::excerpt::Excerpt;

/// Spells out `3x2y` as `3*x^2*y`, which Singular prints when every variable is one letter, and `x(1)` as `x[1]`.
pub(crate) fn long_notation(source: &Excerpt, ring: &Ring) -> Excerpt {
    let is_short = ring.variables().iter().all(|name| name.len() == 1);
    let mut long = Excerpt::at(source.start());
    let mut previous = ' ';
    let mut in_index = false;
    for (offset, character) in source.text.char_indices() {
        let follows_name = previous.is_alphanumeric() || previous == ']';
        let (before, spelt) = match character {
            '(' if follows_name && !is_short => ("", '['),
            ')' if in_index => ("", ']'),
            '0'..='9' if is_short && previous.is_alphabetic() => ("^", character),
            _ if is_short && character.is_alphabetic() && follows_name => ("*", character),
            _ => ("", character),
        };
        in_index = spelt == '[' || (in_index && spelt != ']');
        previous = spelt;
        long.text.push_str(before);
        if offset == 0 || !before.is_empty() || source.starts_piece(offset) {
            long.push("", source.position(offset));
        }
        long.text.push(spelt);
    }
    long
}
