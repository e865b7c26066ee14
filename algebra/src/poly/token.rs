//! The words of a polynomial, as people type and paste them.

use std::borrow::Cow;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    /// Digits, perhaps with a decimal point and a power of ten.
    Number(&'a str),
    Name(&'a str),
    Superscript(u32),
    /// Any other character, with look-alikes of the operators made plain and `**` made `^`.
    Symbol(char),
    End,
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    run(text, |c| c.is_ascii_digit())
}

/// The length of `1,2` and its closing bracket, if the text starts with such an index.
fn index(text: &str, closer: char) -> Option<usize> {
    let inner = run(text, |c| c.is_ascii_digit() || c == ',' || c == ' ');
    (text[inner..].starts_with(closer) && text[..inner].split(',').all(|part| part.trim().parse::<u64>().is_ok()))
        .then_some(inner + 1)
}

fn name_length(text: &str) -> usize {
    let mut end = run(text, |c| starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c));
    if let Some(length) =
        text[end..].strip_prefix('{').filter(|_| text[..end].ends_with('_')).and_then(|rest| index(rest, '}'))
    {
        return end + 1 + length;
    }
    while let Some(length) = text[end..].strip_prefix('[').and_then(|rest| index(rest, ']')) {
        end += 1 + length;
    }
    end
}

fn number_length(text: &str) -> usize {
    let mut end = digits(text);
    if text[end..].starts_with('.') {
        end += 1 + digits(&text[end + 1..]);
    }
    let exponent = text[end..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    exponent.filter(|rest| digits(rest) > 0).map_or(end, |rest| text.len() - rest.len() + digits(rest))
}

/// `x[1, 2]` is `x[1,2]`, and `x_{12}` is `x_12`.
pub(super) fn canonical_name(name: &str) -> Cow<'_, str> {
    match name {
        _ if name.ends_with('}') => name.replace(['{', '}', ' '], "").replace(',', "_").into(),
        _ if name.contains(' ') => name.replace(' ', "").into(),
        _ => name.into(),
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(starts_name) && name_length(name) == name.len() && canonical_name(name) == name
}

/// Each variable name in a text, with its offset and the offset of its end.
pub fn names_in(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, Cow<'_, str>)> {
    Tokens::new(text).filter_map(|(offset, token)| match token {
        Token::Name(name) => Some((offset..offset + name.len(), canonical_name(name))),
        _ => None,
    })
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// The end of the last token.
    pub(super) fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (usize, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{2062}'));
        let offset = self.offset();
        let rest = self.rest;
        let first = self.rest.chars().next()?;
        let symbol = |plain: char| (first.len_utf8(), Token::Symbol(plain));
        let (length, token) = match first {
            _ if digits(rest.strip_prefix('.').unwrap_or(rest)) > 0 => {
                (number_length(rest), Token::Number(&rest[..number_length(rest)]))
            }
            _ if starts_name(first) => (name_length(rest), Token::Name(&rest[..name_length(rest)])),
            _ if SUPERSCRIPTS.contains(&first) => {
                let length = run(rest, |c| SUPERSCRIPTS.contains(&c));
                let figures = rest[..length].chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c));
                (
                    length,
                    Token::Superscript(
                        figures.fold(0u32, |value, figure| value.saturating_mul(10).saturating_add(figure as u32)),
                    ),
                )
            }
            '*' if rest.starts_with("**") => (2, Token::Symbol('^')),
            '−' | '–' | '‐' | '‑' => symbol('-'),
            '×' | '·' | '⋅' | '∗' => symbol('*'),
            '÷' | '⁄' | '∕' => symbol('/'),
            other => symbol(other),
        };
        self.rest = &rest[length..];
        Some((offset, token))
    }
}
