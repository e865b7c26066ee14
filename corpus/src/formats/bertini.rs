//! Bertini's input file. Its settings are passed over, and its parameters become variables.

use algebra::System;

use super::listing::{Listing, texts};
use super::names::plain;
use super::statements::{Definitions, assignment, keyword, split, without_comments};
use crate::error::Fault;

pub(super) fn recognises(text: &str) -> bool {
    let mut statements =
        text.split([';', '\n']).map(|statement| statement.trim_start().trim_start_matches("INPUT").trim_start());
    statements.any(|statement| {
        let mut words = statement.split_whitespace();
        matches!(words.next(), Some("variable_group" | "hom_variable_group" | "function"))
            && words.next().is_some_and(|name| name.starts_with(char::is_alphabetic))
    })
}

pub(super) fn read(source: &str, _notes: &mut Vec<Fault>) -> Result<System, Fault> {
    let text = &without_comments(source, &["%"], false);
    let mut listing = Listing { unit: Some("I"), ..Listing::default() };
    let mut definitions = Definitions::default();
    let mut functions = Vec::new();
    let mut parameters = Vec::new();
    let mut in_settings = false;

    for mut statement in split(text, 0..text.len(), ';') {
        let (mut word, mut rest) = keyword(text, statement.clone());
        while let "CONFIG" | "INPUT" | "END" = word {
            if word == "END" && !functions.is_empty() {
                break;
            }
            in_settings = word == "CONFIG";
            statement = rest;
            (word, rest) = keyword(text, statement.clone());
        }

        let names = || split(text, rest.clone(), ',').into_iter();
        match word {
            "END" => break,
            _ if in_settings || statement.is_empty() => {}
            "variable_group" | "variable" => {
                listing.variables_at = statement.start;
                listing.variables.extend(names().map(|name| text[name].to_owned()));
            }
            "parameter" => parameters.extend(names().map(|name| text[name].to_owned())),
            "function" => functions.extend(names()),
            "constant" | "subfunction" => {}
            "hom_variable_group" | "pathvariable" | "random" | "random_real" => {
                return Err(Fault::new(
                    statement.start,
                    format!("`{word}` is not supported: a system here is affine, and has fixed coefficients"),
                ));
            }
            _ => {
                let (name, value) = assignment(text, statement.clone())
                    .ok_or_else(|| Fault::new(statement.start, "expected a declaration, or `name = expression;`"))?;
                let value = definitions.fill(text, value)?;
                definitions.define(name, value);
            }
        }
    }

    for name in functions {
        let undefined = || {
            Fault::new(
                name.start,
                format!("the function `{:.40}` is declared twice, or never defined", &text[name.clone()]),
            )
        };
        listing.conditions.push((definitions.take(&text[name.clone()]).ok_or_else(undefined)?, false));
    }

    if listing.conditions.is_empty() {
        return Err(Fault::new(text.trim_end().len(), "there is no `function` statement"));
    }
    listing.variables.extend(parameters);
    listing.build()
}

pub(super) fn write(system: &System) -> String {
    let (plain, comment) = plain(system, &['e', 'E', 'I']);
    let [equations, _] = texts(&plain, "I");
    let functions: Vec<String> = (1..=equations.len()).map(|i| format!("fn{i}")).collect();
    let definitions: String =
        functions.iter().zip(&equations).map(|(name, equation)| format!("{name} = {equation};\n")).collect();
    format!(
        "% {comment}\nINPUT\nvariable_group {};\nfunction {};\n{definitions}END;\n",
        plain.ring.variables().join(", "),
        functions.join(", ")
    )
}
