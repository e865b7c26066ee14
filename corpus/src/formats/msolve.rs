//! msolve's input: a line of variables, a line with the characteristic, and polynomials between commas.

use algebra::System;

use super::listing::{Listing, characteristic, texts};
use super::statements::split;
use crate::error::Fault;
use crate::excerpt::{Excerpt, lines};

pub(super) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn header(text: &str) -> Option<[(usize, &str); 2]> {
    let mut filled = lines(text).filter(|(_, line)| !line.trim().is_empty());
    Some([filled.next()?, filled.next()?])
}

fn names(line: &str) -> impl Iterator<Item = &str> {
    split(line, 0..line.len(), ',').into_iter().map(|name| &line[name])
}

/// msolve takes any word for a name. One that Trivet does not take must be refused, and not read as an equation.
pub(super) fn recognises(text: &str) -> bool {
    let is_word = |name: &str| {
        let stem = name.split('[').next().unwrap_or(name);
        !name.starts_with(|c: char| c.is_ascii_digit() || "([{.".contains(c))
            && !stem.contains(char::is_whitespace)
            && !name.contains(|c| "+-−*/^=≠<>;:#%".contains(c))
    };
    header(text).is_some_and(|[(_, first), (_, second)]| {
        second.trim().bytes().all(|b| b.is_ascii_digit()) && names(first).all(is_word)
    })
}

pub(super) fn read(text: &str) -> Result<System, Fault> {
    let [(variables_at, variables), (field_at, field)] = header(text).expect("the file was recognised");
    let polys = split(text, field_at + field.len()..text.len(), ',');
    if polys.is_empty() {
        return Err(Fault::new(field_at + field.len(), "there is no polynomial after the characteristic"));
    }

    // Two lines with no operator or comma between them would be read as a product.
    let is_operand = |c: char| c.is_alphanumeric() || "()]_".contains(c);
    for poly in &polys {
        let own: Vec<_> = lines(&text[poly.clone()]).filter(|(_, line)| !line.trim().is_empty()).collect();
        if let Some(pair) = own
            .windows(2)
            .find(|pair| pair[0].1.trim_end().ends_with(is_operand) && pair[1].1.trim_start().starts_with(is_operand))
        {
            return Err(Fault::new(poly.start + pair[1].0, "a comma or an operator is missing before this line"));
        }
    }

    let conditions = polys.into_iter().map(|poly| (Excerpt::of(&text[poly.clone()], poly.start), false)).collect();
    let characteristic = characteristic(field).map_err(|cause| Fault::new(field_at, cause))?;
    Listing {
        variables: names(variables).map(|name| name.replace(' ', "")).collect(),
        variables_at,
        field_at,
        characteristic,
        conditions,
        ..Listing::default()
    }
    .build()
}

pub(super) fn write(system: &System) -> String {
    let [equations, _] = texts(system, "I");
    format!(
        "{}\n{}\n{}\n",
        system.ring.variables().join(","),
        system.ring.characteristic(),
        equations.join(",\n").replace(' ', "")
    )
}
