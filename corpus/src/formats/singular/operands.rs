//! Numbers, monomials and names.

use std::rc::Rc;

use rug::Integer;

use super::expression::{one_or_several, starts_power};
use super::formula::{Formula, Level};
use super::machine::Machine;
use super::remarks::Remark;
use super::scope::known;
use super::tokens::{Cursor, Token, digits, word_length};
use super::value::Value;
use crate::error::Fault;
use crate::formats::listing::MAX_VARIABLES;

const MAX_INDICES: usize = 9;

/// The length of `1.5`, `.5` or `1e-3`. An `e` that is a name of the ring starts no exponent.
fn decimal_length(text: &str, has_e: bool) -> usize {
    let mut end = digits(text);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end += 1 + digits(&text[end + 1..]);
    }

    let exponent = text[end..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    exponent.filter(|rest| !has_e && digits(rest) > 0).map_or(end, |rest| text.len() - rest.len() + digits(rest))
}

impl<'a> Machine<'a> {
    /// `12`, `3/4`, `3/4x2y` or `0.5`: each is one word to Singular.
    pub(super) fn literal(&mut self, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        let at = cursor.start;
        let text = cursor.rest();
        let whole = digits(text);
        let next = &text[whole..][..word_length(&text[whole..])];
        let has_e = next.starts_with(['e', 'E'])
            && self.scope.base(at).is_ok_and(|base| base.has(&next[..1]) || base.has(next));

        let decimal = decimal_length(text, has_e);
        if decimal > whole {
            if !text[..decimal].contains(|c: char| c.is_ascii_digit()) {
                return Err(cursor.unexpected("a number, a name or `(`"));
            }
            self.remarks.loose(at);
            cursor.skip(decimal);
            return Ok(Value::Poly(Formula::new(&text[..decimal], Level::Atom, at)));
        }
        if whole == 0 {
            return Err(cursor.unexpected("a number, a name or `(`"));
        }

        let below = text[whole..].strip_prefix('/').filter(|rest| decimal_length(rest, true) == digits(rest));
        let length = below.map(digits).filter(|&length| length > 0).map_or(whole, |length| whole + 1 + length);
        let word = &text[length..][..word_length(&text[length..])];
        let factors = if word.is_empty() { None } else { self.scope.base(at)?.monomial(word) };
        if let Some(factors) = factors.filter(|_| !self.is_indexed(word, &text[length + word.len()..], at)) {
            let spelt = format!("{}*{}", &text[..length], factors.join("*"));
            if word.len() > 1 && (self.scope.find(word).is_some() || self.scope.base(at)?.has(word)) {
                let written = &text[..length + word.len()];
                self.remarks.add(Remark::OneWord, at, format!("Singular reads `{written:.40}` as {spelt:.80}"));
            }
            return Ok(self.compound(cursor, length + word.len(), spelt));
        }
        if length > whole {
            return Ok(self.compound(cursor, length, text[..length].into()));
        }

        cursor.advance();
        let value: Integer = text[..whole].parse().expect("digits are an integer");
        Ok(value.to_i32().map_or(Value::BigInt(value), Value::Int))
    }

    fn is_indexed(&self, word: &str, after: &str, at: usize) -> bool {
        after.starts_with('(') && self.scope.base(at).is_ok_and(|base| base.has_indexed(word))
    }

    /// Passes a word that stands for a product, which binds more tightly than `^` and `/`.
    fn compound(&mut self, cursor: &mut Cursor<'a>, length: usize, spelt: String) -> Value {
        let at = cursor.start;
        let word = &cursor.rest()[..length];
        cursor.skip(length);

        if starts_power(cursor.token) {
            self.remarks.add(Remark::OneWord, at, format!("Singular raises all of `{word:.40}` to the power"));
        } else if self.text[..at].trim_end().strip_suffix('/').is_some_and(|before| !before.ends_with('*')) {
            self.remarks.add(Remark::OneWord, at, format!("Singular divides by all of `{word:.40}`"));
        }
        Value::Poly(Formula::new(spelt, Level::Product, at))
    }

    /// An object, a variable, a monomial or a call.
    pub(super) fn named(&mut self, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        let at = cursor.start;
        let start = *cursor;
        let word = cursor.word()?;
        if self.procedures.contains_key(word) {
            return Err(Fault::new(at, format!("the procedure `{word:.40}` is not run")));
        }

        let base = self.scope.base(at);
        let has_indexed = || self.scope.has_indexed(word) || base.as_ref().is_ok_and(|base| base.has_indexed(word));
        let object = self.scope.find(word);
        if (cursor.is("(") || (cursor.is("[") && object.is_none())) && has_indexed() {
            let names = self.with_indices(word, cursor, true)?;
            let values = names.iter().map(|name| self.look_up(name, at));
            return Ok(one_or_several(values.collect::<Result<_, _>>()?));
        }

        let is_declared = object.is_some() || base.as_ref().is_ok_and(|base| base.has(word));
        let factors = base.ok().filter(|_| !is_declared).and_then(|base| base.monomial(word));
        if cursor.is("(") && !is_declared && (factors.is_none() || super::functions::is_function(word)) {
            return self.call(word, cursor, at);
        }
        if cursor.is("(") && (object.is_some() || factors.as_ref().is_some_and(|factors| factors.len() > 2)) {
            // It may be a map, or a function whose name happens to be made of variables.
            object.map_or(Ok(()), |object| known(&self.scope.objects[object].value).map(drop))?;
            return Err(Fault::new(at, format!("`{word:.40}(…)` is not computed; for a product, write `*`")));
        }

        match factors.as_deref() {
            _ if word == "basering" => self.scope.ring(at).map(|_| Value::Ring(self.scope.current.unwrap_or(0))),
            Some([factor]) => Ok(Value::Poly(Formula::new(factor, Level::Power, at))),
            Some(factors) => {
                *cursor = start;
                Ok(self.compound(cursor, word.len(), factors.join("*")))
            }
            None => self.look_up(word, at),
        }
    }

    /// An object hides a variable of its name.
    fn look_up(&mut self, name: &str, at: usize) -> Result<Value, Fault> {
        let Some(object) = self.scope.find(name) else {
            if self.scope.base(at)?.has(name) {
                return Ok(Value::Poly(Formula::new(name, Level::Atom, at)));
            }
            let name = name.replace('[', "(").replace(']', ")");
            return Err(Fault::new(at, format!("the variable `{name:.40}` is not declared")));
        };

        let value = &mut self.scope.objects[object].value;
        let weight = known(value)?.weight();
        if self.spent.take_if(|spent| *spent == object).is_some() {
            let taken = std::mem::replace(value, Err(Rc::new(Fault::new(at, "this is used while it is being set"))));
            return known(&taken).cloned();
        }
        self.filling.spend(weight, at)?;
        known(value).cloned()
    }

    /// The names that a stem makes with the indices that follow: `x(1..2)(3)` is `x[1][3]` and `x[2][3]`.
    pub(super) fn with_indices(
        &mut self,
        stem: &str,
        cursor: &mut Cursor<'a>,
        is_square_too: bool,
    ) -> Result<Vec<String>, Fault> {
        let mut names = vec![stem.to_owned()];
        for _ in 0..MAX_INDICES {
            let at = cursor.start;
            let is_square = is_square_too && cursor.is("[") && self.scope.find(&names[0]).is_none();
            if !is_square && cursor.token != Token::Sign("(") {
                break;
            }

            let spelt = |index: &Value| index.int(at).map(|index| index.to_string());
            let indices: Vec<String> = match &self.bracketed(cursor)?[..] {
                [Value::List(range)] if !range.is_empty() => range.iter().map(spelt).collect::<Result<_, _>>()?,
                tuple => vec![tuple.iter().map(spelt).collect::<Result<Vec<_>, _>>()?.join(",")],
            };
            let count = names.len() * indices.len();
            if count > MAX_VARIABLES {
                return Err(Fault::new(at, format!("this range is above the limit of {MAX_VARIABLES} variables")));
            }

            self.reading.spend(count * (names[0].len() + indices[0].len()), at)?;
            self.filling.spend(size_of::<Formula>() * (count - 1), at)?;
            names = names.iter().flat_map(|name| indices.iter().map(move |index| format!("{name}[{index}]"))).collect();
        }
        Ok(names)
    }
}
