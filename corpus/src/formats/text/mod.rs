//! Plain text, as a person types or pastes it. What could be meant in two ways is refused.

mod comments;
mod connectives;
mod constructors;
mod cutting;
mod declarations;
mod inference;
mod labels;
mod latex;
mod lists;
mod script;

use algebra::{System, names_in};

use self::declarations::Declared;
use super::listing::{Listing, imaginary_unit, texts};
use super::logic::find_order;
use crate::error::Fault;
use crate::excerpt::Excerpt;

pub(super) fn read(source: &str, notes: &mut Vec<Fault>) -> Result<System, Fault> {
    let mut text = comments::without(source);
    let mut listing = Listing { takes_formulas: true, ..Listing::default() };
    let lines = declarations::read(&text, &mut listing, notes)?;
    comments::blank(&mut text, &lines);
    let declared = Declared::of(&listing);

    let list = lists::named(&text, &declared);
    if let Some(language) = script::language(&text, &declared, list.is_some()) {
        // `%` and `//` are operators there, so a script finds its own comments.
        let mut script = source.to_string();
        comments::blank(&mut script, &lines);
        script::read(&script, language, &declared, &mut listing, notes)?;
        return listing.build();
    }

    let is_real = listing.real_at.or(find_order(&text)).is_some();
    let with_signs = || connectives::as_signs(&text, &declared, is_real);
    let conditions = match list {
        _ if latex::recognises(&text) => latex::conditions(&text, source, &declared)?,
        Some(list) => list.conditions(&with_signs())?,
        None => cutting::conditions(&with_signs())?,
    };
    for condition in labels::removed(conditions, &declared)? {
        lists::refuse_among_others(&condition)?;
        listing.conditions.push(constructors::rewritten(condition, &declared)?);
    }
    connectives::refuse_shared_bounds(&listing.conditions, &text)?;
    notes.extend(labels::look_alikes(&listing.conditions, &declared));
    notes.extend(labels::numbering(&listing.conditions));

    if listing.variables.is_empty() {
        if is_real {
            connectives::refuse_other_words(&listing.conditions, &declared)?;
        }
        listing.variables = inference::variables(&listing.conditions, &listing.parameters)?;
        declarations::require_unknown(&listing)?;
    } else {
        let is_used = |unit: &str, condition: &Excerpt| names_in(&condition.text).any(|(_, name)| name == unit);
        let mut units = ["I", "i"].into_iter().filter(|unit| !declared.has(unit));
        listing.unit = units.find(|unit| listing.conditions.iter().any(|(condition, _)| is_used(unit, condition)));
    }
    listing.build()
}

pub(super) fn write(system: &System) -> String {
    let [equations, inequations] = texts(system, imaginary_unit(system.ring.variables()).unwrap_or("I"));
    let field = match system.ring.characteristic() {
        _ if system.is_real() => "field: R\n".into(),
        p if *p == 0 => String::new(),
        p => format!("field: GF({p})\n"),
    };
    let inequalities = system.inequalities.iter().flatten();
    let conditions = (equations.iter().map(|f| format!("{f} = 0\n")))
        .chain(inequations.iter().map(|h| format!("{h} != 0\n")))
        .chain(inequalities.map(|formula| connectives::write(formula, system.ring.variables()) + "\n"));
    let (unknowns, parameters) =
        system.ring.coordinates().split_at(system.ring.coordinates().len() - system.parameters.len());
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("parameters: {}\n", parameters.join(", ")) };
    format!("variables: {}\n{parameters}{field}{}", unknowns.join(", "), conditions.collect::<String>())
}
