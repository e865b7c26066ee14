//! Small scripts for SymPy, Sage, Maple and Mathematica. Nothing is run, and a statement that is not understood is refused.

mod domains;
mod expressions;
mod functions;
mod logic;
mod state;
mod statements;
mod tokens;

use std::collections::HashSet;

use algebra::names_in;

use self::functions::{MATHEMATICA_SOLVERS, SOLVERS};
use self::state::{Form, Script, Value};
use self::tokens::Language;
use super::declarations::{self, Declared};
use super::inference;
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::listing::Listing;
use crate::formats::names::{appearing, is_root};

const MAX_SCRIPT_BYTES: usize = 64 << 20;
/// What one of the languages takes for a number or a truth value.
const CONSTANTS: [&str; 24] = [
    "pi",
    "Pi",
    "π",
    "E",
    "oo",
    "zoo",
    "nan",
    "NaN",
    "infinity",
    "Infinity",
    "ComplexInfinity",
    "Degree",
    "GoldenRatio",
    "golden_ratio",
    "EulerGamma",
    "euler_gamma",
    "Catalan",
    "catalan",
    "True",
    "False",
    "true",
    "false",
    "None",
    "ⅈ",
];

/// The language, if the text is a script. A text that is one named list needs more than `:=` to be one.
pub(super) fn language(text: &str, declared: &Declared, is_list: bool) -> Option<Language> {
    let mut is_python = false;
    let mut is_maple = false;
    let mut has_call = false;
    let mut has_set = false;
    for (place, name) in names_in(text).filter(|(_, name)| !declared.has(name)) {
        let rest = text[place.end..].trim_start_matches(' ');
        let inside = rest.strip_prefix('(').map(str::trim_start);
        match &*name {
            name if MATHEMATICA_SOLVERS.contains(&name) && rest.starts_with('[') => return Some(Language::Mathematica),
            name if SOLVERS.contains(&name) && inside.is_some() => {
                has_call = true;
                // Maple would not put `=` or `sp.` before a call.
                let may_be_maple = !text[..place.start].trim_end().ends_with(['=', '.']);
                has_set |= may_be_maple && (name == "fsolve" || inside.is_some_and(|inside| inside.starts_with('{')));
            }
            "symbols" | "Symbol" | "var" => {
                is_python |= inside.is_some_and(|inside| inside.starts_with(['\'', '"', '[']))
            }
            "import" => {
                is_python |= rest.starts_with(|c: char| c.is_alphabetic() || "*(".contains(c))
                    && text[place.end..].starts_with(' ')
            }
            "And" | "Or" | "Not" if rest.starts_with('[') => return Some(Language::Mathematica),
            "And" | "Or" | "Not" | "Gt" | "Ge" | "Lt" | "Le" => has_call |= inside.is_some(),
            "RealDomain" => is_maple |= text[..place.start].ends_with("with("),
            "restart" => is_maple |= rest.starts_with([';', ':']),
            "Eq" | "Ne" if inside.is_some() => {
                let before = text[..place.start].trim_end_matches("sympy.").trim_end_matches("sp.");
                is_python |= before.trim_end().ends_with('=');
            }
            _ => {}
        }
    }

    let starts_with = |mark: &str| {
        text.lines().any(|line| line.trim_start().starts_with(mark) && tokens::prompt(line.trim_start()).is_some())
    };
    match () {
        _ if is_python || starts_with(">>>") || starts_with("sage:") || starts_with("In [") => Some(Language::Python),
        _ if starts_with("In[") => Some(Language::Mathematica),
        _ if is_maple || has_set || (text.contains(":=") && !is_list && !text.contains('\\')) => Some(Language::Maple),
        _ if has_call && (text.contains(":=") || text.trim_end().ends_with("):")) => Some(Language::Maple),
        _ => has_call.then_some(Language::Python),
    }
}

/// Completes a listing that holds what the declarations say.
pub(super) fn read(
    text: &str,
    language: Language,
    declared: &Declared,
    listing: &mut Listing,
    notes: &mut Vec<Fault>,
) -> Result<(), Fault> {
    if text.len() > MAX_SCRIPT_BYTES {
        return Err(Fault::new(0, "this script is above the limit of 64 MB"));
    }
    let mut script = Script::new(tokens::tokens(text, language), language, declared);
    script.run()?;

    let mut is_chosen = false;
    let values = match script.call.take() {
        None => without_call(&mut script)?,
        Some(call) => {
            if let Some(stray) = script.shown.first() {
                return Err(Fault::new(stray.at, "this is no part of the call; move it there, or remove it"));
            }
            is_chosen = !call.unknowns.is_empty();
            if is_chosen && !listing.variables.is_empty() && listing.variables != call.unknowns {
                return Err(Fault::new(call.at, "this call and the `variables:` line list different unknowns"));
            }
            if is_chosen {
                listing.variables = call.unknowns;
                listing.variables_at = call.at;
            }
            call.conditions.into_items()
        }
    };
    for value in values {
        let mut condition = Excerpt::at(value.at);
        value.write_condition(&mut condition)?;
        listing.conditions.push((condition, false));
    }

    let unknowns: HashSet<&String> = listing.variables.iter().collect();
    if let Some(name) = listing.parameters.iter().find(|name| unknowns.contains(name)) {
        return Err(Fault::new(listing.variables_at, format!("`{name:.40}` is both an unknown and a parameter")));
    }
    let others = other_names(&script, listing, notes)?;
    if is_chosen {
        listing.parameters.extend(others);
    } else if listing.variables.is_empty() {
        listing.variables = others;
    }
    listing.unit = Some("I");
    notes.extend(script.domains.apply(listing));
    declarations::require_unknown(listing)
}

/// The statements that are just values, and the equations or the one list that have a name and no use.
fn without_call(script: &mut Script) -> Result<Vec<Value>, Fault> {
    let mut values = std::mem::take(&mut script.shown);
    let mut unused: Vec<_> = script.bindings.values().filter(|binding| !binding.is_used).collect();
    unused.sort_by_key(|binding| binding.at);
    let is_alone = values.is_empty() && unused.len() == 1;
    for binding in unused {
        match binding.value.form {
            Form::Condition(_) => {}
            Form::List(_) if is_alone => {}
            _ => {
                return Err(Fault::new(
                    binding.at,
                    "nothing says whether this is part of the system; end with a call such as `solve([f, g], [x, y])`",
                ));
            }
        }
        values.push(binding.value.clone());
    }
    values.sort_by_key(|value| value.at);
    Ok(values.into_iter().flat_map(Value::into_items).collect())
}

/// The variables of the conditions that the listing lacks, in their natural order.
fn other_names(script: &Script, listing: &Listing, notes: &mut Vec<Fault>) -> Result<Vec<String>, Fault> {
    let listed = Declared::of(listing);
    let is_declared = |name: &str| listed.has(name) || script.symbols.contains(name);
    let mut names = appearing(listing.conditions.iter().map(|(condition, _)| condition.text.as_str()), &[]);
    let known: HashSet<&str> = names.iter().chain(&listing.variables).map(String::as_str).collect();

    let mut seen = HashSet::new();
    let mut product = None;
    for (condition, _) in &listing.conditions {
        for (place, name) in names_in(&condition.text) {
            if is_declared(&name) || is_root(&name, &condition.text[place.end..]) || !seen.insert(name.clone()) {
                continue;
            }
            let is_constant = match script.language {
                Language::Python => matches!(&*name, "e" | "i"),
                Language::Maple => name == "gamma",
                Language::Mathematica => name == "ⅇ",
            };
            if is_constant || CONSTANTS.contains(&&*name) {
                let cause = format!(
                    "`{name}` may be a constant, which no polynomial here can hold; if it is a variable, declare it, as in `parameters: {name}`"
                );
                return Err(condition.fault(place.start, cause));
            }
            product =
                product.or_else(|| {
                    let product = inference::as_product(&name, &known)?;
                    Some(condition.fault(
                        place.start,
                        format!("`{name}` is read as one name; for the product, write `{product}`"),
                    ))
                });
        }
    }
    notes.extend(product);

    names.retain(|name| !listed.has(name) && (name != "I" || is_declared(name)));
    inference::sort(&mut names);
    Ok(names)
}
