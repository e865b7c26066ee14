//! Expressions, with Singular's precedence.

use super::arithmetic::negated;
use super::machine::Machine;
use super::tokens::{Cursor, Token, digits};
use super::value::Value;
use crate::error::Fault;

const PRODUCT: u8 = 6;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// A binary operator below the power, and how tightly it binds.
fn operator(token: Token<'_>) -> Option<(&str, u8)> {
    let (Token::Sign(sign) | Token::Word(sign)) = token else { return None };
    let strength = match sign {
        "&&" | "||" | "and" | "or" => 1,
        "==" | "!=" | "<>" => 2,
        "<" | "<=" | ">" | ">=" => 3,
        ".." => 4,
        "+" | "-" => 5,
        "*" | "/" | "%" | "div" | "mod" => PRODUCT,
        _ => return None,
    };
    Some((sign, strength))
}

fn superscript(token: Token) -> Option<i32> {
    let Token::Sign(sign) = token else { return None };
    SUPERSCRIPTS.chars().position(|figure| sign.starts_with(figure)).map(|figure| figure as i32)
}

pub(super) fn starts_power(token: Token) -> bool {
    matches!(token, Token::Sign("^" | "**")) || superscript(token).is_some()
}

impl<'a> Machine<'a> {
    /// Expressions with commas between.
    pub(super) fn items(&mut self, cursor: &mut Cursor<'a>) -> Result<Vec<Value>, Fault> {
        let mut items = Vec::new();
        loop {
            match self.expression(cursor)? {
                Value::Several(several) => items.extend(several),
                item => items.push(item),
            }
            if !cursor.eat(",") {
                return Ok(items);
            }
            if cursor.token == Token::End {
                self.remarks.loose(cursor.start);
                return Ok(items);
            }
        }
    }

    /// The items in the brackets that open here.
    pub(super) fn bracketed(&mut self, cursor: &mut Cursor<'a>) -> Result<Vec<Value>, Fault> {
        let at = cursor.start;
        let closer = if cursor.is("[") { "]" } else { ")" };
        cursor.advance();

        let items = self.nested(at, |machine| machine.items(cursor))?;
        if cursor.token == Token::End {
            return Err(Fault::new(at, "this bracket is never closed"));
        }
        cursor.expect(closer)?;
        Ok(items)
    }

    pub(super) fn expression(&mut self, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        self.operation(cursor, 0)
    }

    fn operation(&mut self, cursor: &mut Cursor<'a>, least: u8) -> Result<Value, Fault> {
        let start = cursor.start;
        let mut left = self.signed(cursor)?;
        let mut follows_divisor = false;
        loop {
            let at = cursor.start;
            let (sign, strength) = match operator(cursor.token) {
                Some((_, strength)) if strength < least => return Ok(left),
                Some(found) => {
                    cursor.advance();
                    found
                }
                None if least > PRODUCT || !self.starts_factor(cursor) => return Ok(left),
                None if follows_divisor => return Err(cursor.unexpected("an operator")),
                None => {
                    self.remarks.loose(at);
                    ("*", PRODUCT)
                }
            };

            let right = self.operation(cursor, strength + 1)?;
            left = self.apply(left, sign, right, start, at)?;
            follows_divisor = sign == "/";
        }
    }

    /// Whether a product goes on without `*`. At the start of a line, a comma is as likely to be missing.
    fn starts_factor(&self, cursor: &Cursor) -> bool {
        let mut blanks = self.text[..cursor.start].chars().rev().take_while(|c| c.is_whitespace());
        matches!(cursor.token, Token::Word(_) | Token::Sign("(")) && !blanks.any(|c| c == '\n')
    }

    fn signed(&mut self, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        let at = cursor.start;
        if matches!(cursor.token, Token::Sign("!") | Token::Word("not")) {
            cursor.advance();
            let operand = self.nested(at, |machine| machine.signed(cursor))?;
            return Ok(Value::Int((operand.int(at)? == 0).into()));
        }

        let mut is_negative = false;
        while let Token::Sign(sign @ ("+" | "-")) = cursor.token {
            if sign == "+" {
                self.remarks.loose(cursor.start);
            }
            is_negative ^= sign == "-";
            cursor.advance();
        }

        let start = cursor.start;
        let mut value = self.element(cursor)?;
        while starts_power(cursor.token) {
            let at = cursor.start;
            let exponent = self.exponent(cursor)?;
            value = self.apply(value, "^", exponent, start, at)?;
        }
        if is_negative { negated(value, at) } else { Ok(value) }
    }

    fn exponent(&mut self, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        let at = cursor.start;
        if superscript(cursor.token).is_some() {
            self.remarks.loose(at);
            let mut exponent = 0i32;
            while let Some(figure) = superscript(cursor.token) {
                exponent = exponent.saturating_mul(10).saturating_add(figure);
                cursor.advance();
            }
            return Ok(Value::Int(exponent));
        }

        cursor.advance();
        if cursor.eat("-") {
            return negated(self.nested(at, |machine| machine.signed(cursor))?, at);
        }
        let Token::Digits(figures) = cursor.token else { return self.element(cursor) };

        // To Singular the exponent of `x^2/3` is a fraction, which it rejects.
        if cursor.rest()[figures.len()..].strip_prefix('/').is_some_and(|rest| digits(rest) > 0) {
            self.remarks.loose(cursor.start);
        }
        let exponent = figures.parse().map_err(|_| Fault::new(cursor.start, "the exponent is above the limit"))?;
        cursor.advance();
        Ok(Value::Int(exponent))
    }

    /// An operand with its indices in square brackets.
    fn element(&mut self, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        let mut value = match cursor.token {
            Token::Digits(_) | Token::Sign(".") => self.literal(cursor)?,
            Token::Word(_) => self.named(cursor)?,
            Token::Sign("(") => match <[Value; 1]>::try_from(self.bracketed(cursor)?) {
                Ok([Value::Poly(formula)]) => Value::Poly(formula.bracketed()),
                Ok([value]) => value,
                Err(items) => Value::Several(items),
            },
            _ => return Err(cursor.unexpected("a number, a name or `(`")),
        };

        while cursor.is("[") {
            let at = cursor.start;
            let indices = match &self.bracketed(cursor)?[..] {
                [Value::List(indices)] => indices.to_vec(),
                [index] => vec![index.clone()],
                _ => return Err(Fault::new(at, "expected one index")),
            };
            let picked = indices.iter().map(|index| self.pick(&value, index.int(at)?, at));
            value = one_or_several(picked.collect::<Result<_, _>>()?);
        }
        Ok(value)
    }

    fn pick(&mut self, whole: &Value, index: i32, at: usize) -> Result<Value, Fault> {
        let place = (index as usize).wrapping_sub(1);
        let item = match whole {
            Value::Ideal(ideal) => ideal.listed(at)?.get(place).cloned().map(Value::Poly),
            Value::List(items) => items.get(place).cloned(),
            _ => return Err(whole.mismatch("an ideal or a list before the index", at)),
        };

        let item = item.ok_or_else(|| Fault::new(at, format!("there is no item {index}")))?;
        self.filling.spend(item.weight() + size_of::<Value>(), at)?;
        Ok(item)
    }
}

pub(super) fn one_or_several(items: Vec<Value>) -> Value {
    <[Value; 1]>::try_from(items).map_or_else(Value::Several, |[item]| item)
}
