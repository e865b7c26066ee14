//! Plain text, as a person types it. What could be meant in two ways is refused.

mod cutting;
mod inference;

use algebra::{System, names_in};

use super::listing::{Listing, characteristic, imaginary_unit, texts};
use super::statements::{keyword, trimmed, without_comments};
use crate::error::Fault;
use crate::excerpt::lines;

pub(super) fn read(source: &str, _notes: &mut Vec<Fault>) -> Result<System, Fault> {
    let mut text = without_comments(source, &["#", "//", "%"], false);
    let mut listing = Listing::default();
    for line in declarations(&text, &mut listing)? {
        text.replace_range(line.clone(), &" ".repeat(line.len()));
    }
    listing.conditions = cutting::conditions(&text)?.into_iter().map(|condition| (condition, false)).collect();
    if listing.variables.is_empty() {
        if listing.conditions.is_empty() {
            return Err(Fault::new(0, "the file holds no equation"));
        }
        listing.variables = inference::variables(&listing.conditions)?;
    } else {
        let is_free = |unit: &&str| !listing.variables.iter().any(|name| name == unit);
        listing.unit =
            ["I", "i"].into_iter().filter(is_free).find(|unit| names_in(&text).any(|(_, name)| name == *unit));
    }
    listing.build()
}

/// Reads lines such as `variables: x, y` and `field: GF(7)`, and returns where they are.
fn declarations(text: &str, listing: &mut Listing) -> Result<Vec<std::ops::Range<usize>>, Fault> {
    let mut found = Vec::new();
    let mut has_field = false;
    for (start, line) in lines(text) {
        let line = trimmed(text, start..start + line.find(';').unwrap_or(line.len()));
        let (word, rest) = keyword(text, line.clone());
        // Without a colon, `field = 2` is an equation.
        let Some(value) = text[rest.clone()]
            .strip_prefix(':')
            .or(Some(&text[rest]).filter(|rest| rest.starts_with(char::is_alphanumeric)))
        else {
            continue;
        };

        let is_repeated = match word.to_lowercase().as_str() {
            "variables" | "variable" | "vars" | "var" | "unknowns" => {
                let stray = names_in(value).fold((0, false), |(end, stray), (place, _)| {
                    (place.end, stray || !is_gap(&value[end..place.start]))
                });
                if stray.1 || !is_gap(&value[stray.0..]) || stray.0 == 0 {
                    return Err(Fault::new(
                        line.start,
                        "list the variables' names, greatest first, with commas or spaces between",
                    ));
                }
                listing.variables_at = line.start;
                !std::mem::replace(&mut listing.variables, names_in(value).map(|(_, name)| name.into()).collect())
                    .is_empty()
            }
            "field" | "characteristic" | "char" | "modulus" | "mod" => {
                listing.field_at = line.start;
                listing.characteristic = characteristic(value).map_err(|cause| Fault::new(line.start, cause))?;
                std::mem::replace(&mut has_field, true)
            }
            _ => continue,
        };
        if is_repeated {
            return Err(Fault::new(line.start, format!("a second `{word}` line")));
        }
        found.push(line);
    }
    Ok(found)
}

fn is_gap(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || ",>".contains(c))
}

pub(super) fn write(system: &System) -> String {
    let [equations, inequations] = texts(system, imaginary_unit(system.ring.variables()).unwrap_or("I"));
    let field = if *system.ring.characteristic() == 0 {
        String::new()
    } else {
        format!("field: GF({})\n", system.ring.characteristic())
    };
    let conditions =
        equations.iter().map(|f| format!("{f} = 0\n")).chain(inequations.iter().map(|h| format!("{h} != 0\n")));
    let (unknowns, parameters) =
        system.ring.coordinates().split_at(system.ring.coordinates().len() - system.parameters.len());
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("parameters: {}\n", parameters.join(", ")) };
    format!("variables: {}\n{parameters}{field}{}", unknowns.join(", "), conditions.collect::<String>())
}
