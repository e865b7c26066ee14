//! `Eq(a, b)`, `Rational(1, 3)` and their like, in a text that is no script.

use algebra::names_in;

use super::declarations::Declared;
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::logic::has_relation;

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Plain,
    Relation,
    Rational,
}

/// The condition in plain words, and whether it is an inequation by its constructor.
pub(super) fn rewritten(condition: Excerpt, declared: &Declared) -> Result<(Excerpt, bool), Fault> {
    let text = &condition.text;
    if !["Eq(", "Ne(", "Rational(", "Integer(", "S(", "Sqrt[", "sp.", "sympy."].iter().any(|mark| text.contains(mark)) {
        return Ok((condition, false));
    }

    let mut plain = Excerpt::at(condition.start());
    let mut names = names_in(text).peekable();
    // Each open bracket, and whether it has had its comma.
    let mut open: Vec<(Bracket, bool)> = Vec::new();
    let mut is_inequation = false;
    let mut is_prefixed = false;
    let mut offset = 0;
    while let Some(first) = text[offset..].chars().next() {
        let name = names.next_if(|(place, _)| place.start == offset);
        let mut end = name.as_ref().map_or(offset + first.len_utf8(), |(place, _)| place.end);
        let word = &text[offset..end];
        let rest = &text[end..];
        let refuse = |cause: &str| Err(condition.fault(offset, cause));
        let was_prefixed = std::mem::take(&mut is_prefixed);
        let is_free = name.is_some() && (was_prefixed || !declared.has(word));

        // `S(x + 1)` is a product.
        let holds_number =
            || rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || "- ".contains(c)).starts_with(')');
        let called = match word {
            _ if !is_free || !rest.starts_with('(') => None,
            "Eq" | "Ne" if plain.text.is_empty() => Some((Bracket::Relation, " ")),
            "Eq" | "Ne" => return refuse(&format!("`{word}(…)` must be a whole condition")),
            "Rational" => Some((Bracket::Rational, " ((")),
            "S" | "Integer" if was_prefixed || holds_number() => Some((Bracket::Plain, " (")),
            _ => None,
        };

        let piece = match (word, called) {
            (_, Some((bracket, piece))) => {
                is_inequation |= word == "Ne";
                open.push((bracket, false));
                end += 1;
                piece
            }
            ("sp" | "sympy", _)
                if is_free && rest.strip_prefix('.').is_some_and(|name| name.starts_with(char::is_alphabetic)) =>
            {
                is_prefixed = true;
                end += 1;
                ""
            }
            ("I", _) if was_prefixed => " sqrt(-1)",
            _ if was_prefixed && !algebra::is_radical(word) => {
                return refuse(&format!("SymPy's `{word:.40}` has no place in a polynomial"));
            }
            _ if is_free && word.starts_with("Sqrt[") => &word.replace('[', "(").replace(']', ")"),
            ("(", _) => {
                open.push((Bracket::Plain, false));
                word
            }
            (",", _) => match open.last_mut() {
                Some((Bracket::Plain, _)) | None => word,
                Some((_, true)) => return refuse("expected `)` after the second argument"),
                Some((bracket, has_comma)) => {
                    *has_comma = true;
                    if *bracket == Bracket::Relation { "=" } else { ")/(" }
                }
            },
            (")", _) => match open.pop() {
                Some((Bracket::Relation, _)) if !rest.is_empty() => {
                    return refuse("nothing can follow `Eq(…)` or `Ne(…)`");
                }
                Some((Bracket::Relation, _)) => "",
                Some((Bracket::Rational, _)) => "))",
                _ => word,
            },
            _ if has_relation(word) && open.iter().any(|(bracket, _)| *bracket != Bracket::Plain) => {
                return refuse("expected an expression here, and no relation");
            }
            _ => word,
        };
        if !piece.is_empty() {
            plain.push(piece, condition.position(offset));
        }
        offset = end;
    }

    if open.first().is_some_and(|(bracket, _)| *bracket == Bracket::Relation) {
        return Err(condition.fault(0, "the `(` after this name is never closed"));
    }
    Ok((plain, is_inequation))
}
