//! A system given as one list with a name: `polys = [x^2 - 2, y - x]`.

use std::ops::Range;

use algebra::names_in;

use super::declarations::Declared;
use super::{comments, cutting};
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::statements::{split, trimmed};

pub(super) struct NamedList {
    name: Range<usize>,
    /// With its brackets.
    list: Range<usize>,
}

/// The named list that is the whole text.
pub(super) fn named(text: &str, declared: &Declared) -> Option<NamedList> {
    let found = leading(text)?;
    let is_whole = text[found.list.end..].chars().all(|c| c.is_whitespace() || ";:".contains(c));
    (is_whole && !declared.has(&text[found.name.clone()])).then_some(found)
}

/// With several lists, one may hold the unknowns or another system.
pub(super) fn refuse_among_others(condition: &Excerpt) -> Result<(), Fault> {
    let cause = "a named list must be the whole system, and its name no variable; put all conditions into one list";
    leading(&condition.text).map_or(Ok(()), |_| Err(condition.fault(0, cause)))
}

fn leading(text: &str) -> Option<NamedList> {
    let (name, _) = names_in(text).next().filter(|(name, _)| text[..name.start].trim().is_empty())?;
    let rest = text[name.end..].trim_start();
    let value = rest.strip_prefix(":=").or(rest.strip_prefix('='))?.trim_start();
    if !value.starts_with(['(', '[', '{']) {
        return None;
    }

    let mut depth = 0i64;
    let closer = value.find(|c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        depth == 0
    })?;
    let start = text.len() - value.len();
    let inside = trimmed(text, start + 1..start + closer);
    // Without a comma, `y = [x + 1]` is an equation.
    let has_comma = split(text, inside.clone(), ',').first().is_some_and(|first| *first != inside);
    let is_assigned = rest.starts_with(':') && !value.starts_with('(');
    (has_comma || is_assigned).then_some(NamedList { name, list: start..start + closer + 1 })
}

impl NamedList {
    pub(super) fn conditions(&self, text: &str) -> Result<Vec<Excerpt>, Fault> {
        let name = &text[self.name.clone()];
        if super::declarations::words().any(|word| word.eq_ignore_ascii_case(name)) {
            return Err(Fault::new(self.name.start, format!("write a declaration with a colon, as in `{name}: …`")));
        }
        let mut list = text[..self.list.end].to_string();
        comments::blank(&mut list, std::slice::from_ref(&(0..self.list.start)));

        if let Some((place, _)) = names_in(&list).find(|(_, used)| used == name) {
            return Err(Fault::new(place.start, format!("`{name:.40}` is the name of the list, so it is no variable")));
        }
        if names_in(&list).next().is_none() {
            return Err(Fault::new(self.list.start, "this list holds numbers, and no equation"));
        }
        cutting::conditions(&list)
    }
}
