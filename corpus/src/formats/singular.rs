//! Singular's notation, and scripts that declare a ring and an ideal. Commands after those are passed over.

use std::ops::Range;

use algebra::{Ring, System};

use super::listing::{Listing, MAX_VARIABLES, characteristic, texts};
use super::names::plain;
use super::statements::{Definitions, assignment, keyword, split, trimmed, without_comments};
use crate::error::Fault;
use crate::excerpt::Excerpt;

pub(super) fn recognises(text: &str) -> bool {
    let declares = |statement: &str| {
        statement
            .trim_start()
            .strip_prefix("ring")
            .is_some_and(|rest| rest.starts_with([' ', '\t']) && rest.trim_start().starts_with(char::is_alphabetic))
    };
    text.split([';', '\n']).any(declares)
}

pub(super) fn read(source: &str, _chosen: Option<&str>, _notes: &mut Vec<Fault>) -> Result<System, Fault> {
    let text = &without_comments(source, &["//"], true);
    let mut listing = None::<Listing>;
    let mut definitions = Definitions::default();
    let mut ideal = None::<(&str, Vec<Excerpt>)>;
    for statement in split(text, 0..text.len(), ';') {
        let (word, rest) = keyword(text, statement.clone());
        let refuse = |cause: &str| Err(Fault::new(statement.start, cause));
        let is_assigned = text[rest.clone()].starts_with(['=', '[']);
        match (word, assignment(text, rest.clone()), &ideal) {
            ("ring", Some((_, value)), None) if listing.is_none() => listing = Some(ring(text, value)?),
            ("ring", _, None) => return refuse("expected one ring, as in `ring r = 0, (x, y), dp;`"),
            ("poly" | "int" | "number" | "bigint", Some((name, value)), None) => {
                let value = definitions.fill(text, value)?;
                definitions.define(name, value);
            }
            ("ideal", Some((name, mut value)), None) => {
                if text[value.clone()].starts_with("ideal(") && text[value.clone()].ends_with(')') {
                    value = value.start + "ideal(".len()..value.end - 1;
                }
                let generators = split(text, value, ',').into_iter().map(|generator| definitions.fill(text, generator));
                ideal = Some((name, generators.collect::<Result<_, _>>()?));
            }
            ("ideal", Some((_, value)), Some((first, _)))
                if !algebra::names_in(&text[value.clone()]).any(|(_, name)| name == *first) =>
            {
                return refuse("a second ideal; it is unclear which is the system");
            }
            (_, _, Some((first, _))) if word == *first && is_assigned && !text[rest].contains(['(']) => {
                return refuse("the ideal is changed here; give all its generators at once");
            }
            ("LIB" | "option" | "short" | "printlevel" | "system", _, _) | (_, _, Some(_)) => {}
            _ => return refuse("before the ideal, only `ring`, `poly`, `int` and `number` declarations can be read"),
        }
    }

    let (Some(mut listing), Some((_, generators))) = (listing, ideal) else {
        return Err(Fault::new(
            text.trim_end().len(),
            "expected a ring and an ideal, as in `ring r = 0, (x, y), dp; ideal i = x2 - y, y - 1;`",
        ));
    };
    let names =
        Ring::new(listing.variables.iter().cloned(), 0).map_err(|cause| Fault::new(listing.variables_at, cause))?;
    listing.conditions = generators.iter().map(|generator| (long_notation(generator, &names), false)).collect();
    listing.build()
}

/// `0, (x, y(1..3)), dp` or `QQ[x, y]`.
fn ring(text: &str, value: Range<usize>) -> Result<Listing, Fault> {
    let (field, mut names) = match (&split(text, value.clone(), ',')[..], text[value.clone()].find('[')) {
        ([field, names, ..], _) => (field.clone(), names.clone()),
        (_, Some(bracket)) => (value.start..value.start + bracket, value.start + bracket..value.end),
        _ => return Err(Fault::new(value.start, "expected a characteristic, variables and an ordering")),
    };
    if text[names.clone()].starts_with(['(', '[']) && text[names.clone()].ends_with([')', ']']) {
        names = trimmed(text, names.start + 1..names.end - 1);
    }

    let characteristic = characteristic(&text[field.clone()]).map_err(|cause| Fault::new(field.start, cause))?;
    let mut listing =
        Listing { variables_at: names.start, field_at: field.start, characteristic, ..Listing::default() };
    for name in split(text, names, ',') {
        let unclear = || {
            Fault::new(
                name.start,
                format!("expected a name, or a range such as `x(1..5)` within the limit of {MAX_VARIABLES} variables"),
            )
        };
        listing.variables.extend(
            indexed_names(&text[name.clone()])
                .filter(|_| listing.variables.len() <= MAX_VARIABLES)
                .ok_or_else(unclear)?,
        );
    }
    Ok(listing)
}

/// `x(1..2)(3)` is `x[1][3]` and `x[2][3]`.
fn indexed_names(declaration: &str) -> Option<Vec<String>> {
    let mut parts = declaration.split('(');
    let stem = vec![parts.next()?.trim().to_owned()];
    parts.take(9).try_fold(stem, |names, part| {
        let range = part.trim().strip_suffix(')')?;
        let (from, to) = range.split_once("..").unwrap_or((range, range));
        let from: u32 = from.trim().parse().ok()?;
        let to: u32 = to.trim().parse().ok()?;
        let indices = || (0..=from.abs_diff(to)).map(move |step| if from <= to { from + step } else { from - step });
        (names.len() * from.abs_diff(to) as usize <= MAX_VARIABLES)
            .then(|| names.iter().flat_map(|name| indices().map(move |i| format!("{name}[{i}]"))).collect())
    })
}

pub(super) fn write(system: &System) -> String {
    let (plain, comment) = plain(system, &[]);
    let [equations, _] = texts(&plain, "I");
    let ring = &plain.ring;
    format!(
        "// {comment}\nring base = {}, ({}), dp;\nideal equations =\n  {};\n",
        ring.characteristic(),
        ring.variables().join(", "),
        equations.join(",\n  ")
    )
}

/// Spells out `3x2y` as `3*x^2*y`, which Singular allows when every variable is one letter, and `x(1)` as `x[1]`.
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
