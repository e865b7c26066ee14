//! The words and signs of a script, without its comments.

use std::ops::Range;

use crate::error::Fault;

const PAIRS: [&str; 13] = ["==", "!=", "<>", "<=", ">=", "&&", "||", "++", "--", "..", "**", "::", "->"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Digits(&'a str),
    /// A string in quotes.
    Quoted,
    Sign(&'a str),
    End,
}

/// A token of a part of the script, from which the next ones can be reached.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    /// The script, up to the end of the part.
    text: &'a str,
    pub token: Token<'a>,
    pub start: usize,
    pub end: usize,
}

pub(super) fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

pub(super) fn digits(text: &str) -> usize {
    run(text, |c| c.is_ascii_digit())
}

pub(super) fn starts_word(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '_' | '@' | '\'')
}

pub(super) fn word_length(text: &str) -> usize {
    run(text, |c| starts_word(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c))
}

fn without_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        let closer = match text.get(..2) {
            Some("//" | "#!") => "\n",
            Some("/*") => "*/",
            _ => return text,
        };
        text = text[2..].split_once(closer).map_or("", |(_, after)| after);
    }
}

fn quoted_length(text: &str) -> usize {
    let mut is_escaped = false;
    let closer = text[1..].find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    closer.map_or(text.len(), |offset| offset + 2)
}

impl<'a> Cursor<'a> {
    pub(super) fn over(text: &'a str, part: Range<usize>) -> Self {
        let mut cursor = Self { text: &text[..part.end], token: Token::End, start: part.start, end: part.start };
        cursor.advance();
        cursor
    }

    pub(super) fn advance(&mut self) {
        let rest = without_blanks(&self.text[self.end..]);
        let Some(first) = rest.chars().next() else {
            self.start = self.end;
            self.token = Token::End;
            return;
        };

        let (length, token) = match first {
            '0'..='9' => (digits(rest), Token::Digits(&rest[..digits(rest)])),
            '"' => (quoted_length(rest), Token::Quoted),
            '−' | '–' => (first.len_utf8(), Token::Sign("-")),
            '×' | '·' | '⋅' => (first.len_utf8(), Token::Sign("*")),
            _ if starts_word(first) => (word_length(rest), Token::Word(&rest[..word_length(rest)])),
            _ => {
                let sign = rest.get(..2).filter(|pair| PAIRS.contains(pair)).unwrap_or(&rest[..first.len_utf8()]);
                (sign.len(), Token::Sign(sign))
            }
        };
        self.start = self.text.len() - rest.len();
        self.end = self.start + length;
        self.token = token;
    }

    /// Goes on after so many bytes of `rest`, wherever the token ends.
    pub(super) fn skip(&mut self, length: usize) {
        self.end = self.start + length;
        self.advance();
    }

    /// The text from the token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.start..]
    }

    pub(super) fn remainder(&self) -> Range<usize> {
        self.start..self.text.len()
    }

    pub(super) fn peek(mut self) -> Token<'a> {
        self.advance();
        self.token
    }

    pub(super) fn is(&self, sign: &str) -> bool {
        self.token == Token::Sign(sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let found = self.is(sign);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Fault> {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    pub(super) fn expect_end(&self) -> Result<(), Fault> {
        if self.token == Token::End { Ok(()) } else { Err(self.unexpected("an operator or `;`")) }
    }

    pub(super) fn word(&mut self) -> Result<&'a str, Fault> {
        let Token::Word(word) = self.token else { return Err(self.unexpected("a name")) };
        self.advance();
        Ok(word)
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let found: String = self.text[self.start..self.end].chars().take(40).collect();
        match self.token {
            Token::End => Fault::new(self.start, format!("expected {expected}, but the statement ends")),
            _ => Fault::new(self.start, format!("expected {expected}, found `{}`", found.escape_debug())),
        }
    }

    /// Passes a pair of brackets, and gives what is between them.
    pub(super) fn group(&mut self, opener: &str, closer: &str) -> Result<Range<usize>, Fault> {
        let open = *self;
        self.expect(opener)?;

        let mut depth = 1usize;
        while self.token != Token::End {
            depth = depth + usize::from(self.is(opener)) - usize::from(self.is(closer));
            let inside = open.end..self.start;
            self.advance();
            if depth == 0 {
                return Ok(inside);
            }
        }
        Err(Fault::new(open.start, format!("this `{opener}` is never closed")))
    }

    /// Passes a statement, which ends before a `;` or with a block.
    pub(super) fn statement(&mut self) -> Result<Range<usize>, Fault> {
        let start = self.start;
        loop {
            match self.token {
                Token::End | Token::Sign(";") => {
                    let end = self.start;
                    self.advance();
                    return Ok(start..end);
                }
                Token::Sign("{") => return Ok(start..self.group("{", "}")?.end + 1),
                Token::Sign("}") => return Err(Fault::new(self.start, "this `}` closes nothing")),
                Token::Word("for") if self.peek() == Token::Sign("(") => {
                    self.advance();
                    self.group("(", ")")?;
                }
                _ => self.advance(),
            }
        }
    }
}
