//! From the terminal display of Maple and FriCAS to one line.

use crate::excerpt::{Excerpt, lines};

/// Brings exponents down from the line above, joins continued lines, and leaves out prompts, labels and FriCAS's `Type:`.
pub(super) fn flatten(text: &str) -> Excerpt {
    let shown = &text[..text.find("Type:").unwrap_or(text.len())];
    let lines: Vec<(usize, &str)> =
        lines(shown).filter(|(_, line)| !line.trim_start().starts_with(['>', '#']) && !line.contains(") ->")).collect();
    // A string is wrapped at any character, and has no raised exponents.
    let is_string = shown.contains('"');
    let mut flat = Excerpt::default();
    let mut raised = Vec::new();
    let mut is_continued = false;

    for (index, &(position, line)) in lines.iter().enumerate() {
        if let Some(exponents) = lines
            .get(index + 1)
            .and_then(|(_, below)| exponents_over(line, below))
            .filter(|_| !is_string && raised.is_empty())
        {
            raised = exponents;
            continue;
        }

        let mut start = if is_continued || is_string { line.len() - line.trim_start().len() } else { 0 };
        for (column, exponent) in std::mem::take(&mut raised) {
            flat.push(&line[start..column], position + start);
            flat.push(&format!("^{exponent} "), position + column);
            start = column;
        }

        let rest = line[start..].trim_end();
        let cut = rest
            .strip_suffix('\\')
            .or_else(|| rest.strip_suffix('_').filter(|before| before.ends_with(|c: char| c.is_ascii_digit())));
        flat.push(cut.unwrap_or(rest), position + start);
        is_continued = cut.is_some();
        if !is_continued && !is_string {
            flat.text.push(' ');
        }
    }
    flat
}

/// The numbers of a line with their columns, if each stands over a gap just after a variable or a bracket of the next.
fn exponents_over<'a>(line: &'a str, below: &str) -> Option<Vec<(usize, &'a str)>> {
    if !line.bytes().all(|b| b == b' ' || b.is_ascii_digit()) || !below.is_ascii() || line.trim().is_empty() {
        return None;
    }
    let words = line.split(' ').scan(0, |next, word| Some((std::mem::replace(next, *next + word.len() + 1), word)));
    let fits = |(column, word): (usize, &'a str)| {
        let base = below.as_bytes().get(column.checked_sub(1)?)?;
        let gap = below.bytes().skip(column).take(word.len());
        ((base.is_ascii_alphanumeric() || *base == b')') && gap.into_iter().all(|b| b == b' '))
            .then_some((column, word))
    };
    words.filter(|(_, word)| !word.is_empty()).map(fits).collect()
}
