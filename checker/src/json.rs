//! JSON, in which no key may come twice.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::str::Chars;

use crate::cause::{Checked, require};

const MAX_NESTING: usize = 32;

pub enum Json {
    Text(String),
    /// A number, `true`, `false` or `null`, as it is written.
    Word(String),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

struct Reader<'a> {
    rest: Peekable<Chars<'a>>,
    line: usize,
}

pub fn read(text: &str) -> Checked<Json> {
    let mut reader = Reader { rest: text.trim_start_matches('\u{feff}').chars().peekable(), line: 1 };
    let value = reader.value(0).and_then(|value| {
        require(reader.peek().is_none(), "there is more after the value")?;
        Ok(value)
    });
    value.map_err(|cause| format!("line {}: {cause}", reader.line))
}

impl Reader<'_> {
    /// The next character that is no white space.
    fn peek(&mut self) -> Option<char> {
        while let Some(blank) = self.rest.next_if(char::is_ascii_whitespace) {
            self.line += usize::from(blank == '\n');
        }
        self.rest.peek().copied()
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.rest.next().is_some()
    }

    fn value(&mut self, nesting: usize) -> Checked<Json> {
        require(nesting < MAX_NESTING, "the values nest too deeply")?;
        if self.eat('[') {
            let mut items = Vec::new();
            while !self.eat(']') {
                require(items.is_empty() || self.eat(','), "expected `,` or `]`")?;
                items.push(self.value(nesting + 1)?);
            }
            return Ok(Json::List(items));
        }
        if self.eat('{') {
            let mut entries = BTreeMap::new();
            while !self.eat('}') {
                require(entries.is_empty() || self.eat(','), "expected `,` or `}`")?;
                let key = self.text()?;
                require(self.eat(':'), "expected `:`")?;
                require(entries.insert(key, self.value(nesting + 1)?).is_none(), "a key comes twice")?;
            }
            return Ok(Json::Object(entries));
        }
        if self.peek() == Some('"') {
            return self.text().map(Json::Text);
        }

        let word: String =
            std::iter::from_fn(|| self.rest.next_if(|c| c.is_ascii_alphanumeric() || "+-.".contains(*c))).collect();
        let is_number =
            word.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok();
        require(is_number || matches!(word.as_str(), "true" | "false" | "null"), "expected a JSON value")?;
        Ok(Json::Word(word))
    }

    fn text(&mut self) -> Checked<String> {
        require(self.eat('"'), "expected a string")?;
        let mut text = String::new();
        loop {
            match self.rest.next().ok_or("a string never ends")? {
                '"' => return Ok(text),
                '\\' => text.push(self.escaped().ok_or("a string has an escape that is not known")?),
                other => text.push(other),
            }
        }
    }

    fn escaped(&mut self) -> Option<char> {
        match self.rest.next()? {
            'b' => Some('\u{8}'),
            'f' => Some('\u{c}'),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'u' => {
                let code = (0..4).try_fold(0, |code, _| Some(16 * code + self.rest.next()?.to_digit(16)?))?;
                char::from_u32(code)
            }
            other => "\"\\/".contains(other).then_some(other),
        }
    }
}
