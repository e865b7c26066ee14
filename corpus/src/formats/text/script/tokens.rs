//! The words of a script.

use crate::formats::text::comments;

/// Sage counts as Python.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats::text) enum Language {
    Python,
    Maple,
    Mathematica,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Name,
    Number,
    Superscript,
    /// With its quotes.
    String,
    Sign,
    /// A line end outside all brackets.
    Break,
    Prompt,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
}

const PAIRS: [&str; 12] = [":=", "==", "!=", "<>", "<=", ">=", "**", "&&", "||", "->", "//", "/."];

impl Token<'_> {
    pub(super) fn is_operator(&self) -> bool {
        matches!(self.text, "+" | "-" | "*" | "/" | "^" | "**" | "−" | "–" | "×" | "·" | "⋅" | "√")
    }

    pub(super) fn is_relation(&self) -> bool {
        matches!(self.text, "=" | "==" | "!=" | "<>" | "≠" | "<" | "<=" | ">" | ">=" | "≤" | "≥")
    }

    pub(super) fn is_and(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.text, "&&" | "&" | "and" | "∧")
    }

    pub(super) fn is_or(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.text, "||" | "|" | "or" | "∨")
    }

    pub(super) fn is_not(&self) -> bool {
        self.kind == Kind::Sign && matches!(self.text, "!" | "~" | "not" | "¬")
    }

    fn joins(&self) -> bool {
        self.is_operator() || self.is_relation() || self.is_and() || self.is_or() || self.text == ":="
    }
}

/// The last is the end. Nothing fails here, since the output in a transcript may hold anything.
pub(super) fn tokens(text: &str, language: Language) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut depth = 0usize;
    let mut starts_line = true;
    let mut may_close = true;
    let mut is_maple_transcript = false;
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_wildcard = matches!(tokens[..], [.., Token { text: "import", .. }, Token { text: "*", .. }]);
        let is_between = depth == 0 && (is_wildcard || !tokens.last().is_some_and(Token::joins));
        let is_remark =
            starts_line && is_between && language != Language::Mathematica && (first == '%' || rest.starts_with("//"));
        let prompt = prompt(rest).filter(|_| starts_line && (first != '>' || is_between || rest.starts_with(">>>")));
        let marks = ["....:", "...:", "..."].into_iter().chain(is_maple_transcript.then_some("> "));
        let continuation = marks.filter(|_| starts_line).find(|mark| rest.starts_with(mark));

        let (kind, length) = match (prompt, continuation) {
            (Some(length), _) => (Some(Kind::Prompt), length),
            (_, Some(mark)) => (None, mark.len()),
            _ if first == '\n' => (Some(Kind::Break).filter(|_| is_between), 1),
            _ if first.is_whitespace() || matches!(first, '\u{200b}' | '\u{feff}') => (None, first.len_utf8()),
            _ if rest.starts_with("\\\n") => (None, 2),
            _ if is_remark || first == '#' => (None, run(rest, |c| c != '\n')),
            _ if rest.starts_with("(*") && may_close => {
                let length = comments::bracketed(rest);
                may_close = length.is_some();
                (None, length.unwrap_or(0))
            }
            _ => {
                let (kind, length) = word(rest, first, language);
                (Some(kind), length)
            }
        };

        let token = kind.map(|kind| Token { kind, text: &rest[..length], at });
        at += length;
        starts_line = first == '\n' || (starts_line && first.is_whitespace());
        let Some(token) = token else { continue };
        is_maple_transcript |= token.text == "> ";
        match token.text {
            _ if token.kind == Kind::Prompt => depth = 0,
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        // Maple reads on to the semicolon.
        while language == Language::Maple && token.joins() && tokens.last().is_some_and(|last| last.kind == Kind::Break)
        {
            tokens.pop();
        }
        tokens.push(token);
    }
    tokens.push(Token { kind: Kind::End, text: "", at: text.trim_end().len() });
    tokens
}

/// The length of the prompt that starts a line.
pub(super) fn prompt(line: &str) -> Option<usize> {
    let numbered = || {
        let number = line.strip_prefix("In[").or(line.strip_prefix("In ["))?;
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]:")?;
        Some(rest.strip_prefix('=').unwrap_or(rest))
    };
    let rest = [">>>", "sage:", "> "].iter().find_map(|mark| line.strip_prefix(mark)).or_else(numbered)?;
    Some(line.len() - rest.len())
}

fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    run(text, |c| c.is_ascii_digit())
}

fn word(text: &str, first: char, language: Language) -> (Kind, usize) {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    let is_raised = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c);
    match first {
        _ if is_letter(first) => {
            let length = run(text, |c| is_letter(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c));
            let is_keyword = language != Language::Mathematica && matches!(&text[..length], "and" | "or" | "not");
            (if is_keyword { Kind::Sign } else { Kind::Name }, length)
        }
        _ if digits(text.strip_prefix('.').unwrap_or(text)) > 0 => (Kind::Number, number(text, language)),
        _ if is_raised(first) => (Kind::Superscript, run(text, is_raised)),
        '\'' | '"' => match text[1..].find([first, '\n']).filter(|&end| text[1 + end..].starts_with(first)) {
            Some(end) => (Kind::String, end + 2),
            None => (Kind::Sign, 1),
        },
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) && !(text.starts_with("/.") && digits(&text[2..]) > 0) => {
            (Kind::Sign, 2)
        }
        _ => (Kind::Sign, first.len_utf8()),
    }
}

/// In Mathematica, `2e-3` is `2*e - 3`.
fn number(text: &str, language: Language) -> usize {
    let mut end = digits(text);
    if text[end..].starts_with('.') {
        end += 1 + digits(&text[end + 1..]);
    }
    let exponent = text[end..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    let exponent = exponent.filter(|rest| digits(rest) > 0 && language != Language::Mathematica);
    exponent.map_or(end, |rest| text.len() - rest.len() + digits(rest))
}
