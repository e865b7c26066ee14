//! From the terminal display of Maple and FriCAS to one line.

mod indentation;
mod rows;

use self::rows::Row;
use crate::excerpt::{Excerpt, lines};

/// Brings exponents and fractions into line, brackets what FriCAS groups by indentation, and joins continued lines.
/// Prompts, labels and FriCAS's `Type:` are left out.
pub(super) fn flatten(text: &str) -> Excerpt {
    let shown = &text[..text.find("Type:").unwrap_or(text.len())];
    let lines: Vec<(usize, &str)> =
        lines(shown).filter(|(_, line)| !line.trim_start().starts_with(['>', '#']) && !line.contains(") ->")).collect();
    let mut flat = Excerpt::default();

    // A string is wrapped at any character, and has no raised exponents.
    if shown.contains('"') {
        lines.iter().for_each(|&line| flat.append(&Row::of_line(line).text));
    } else {
        indentation::join(&rows::rows(&lines), &mut flat);
    }
    flat
}
