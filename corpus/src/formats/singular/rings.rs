//! The statements `ring`, `qring` and `setring`.

use std::ops::Range;
use std::rc::Rc;

use rug::Integer;

use super::base::{Base, Declaration};
use super::machine::Machine;
use super::tokens::{Cursor, Token};
use super::value::Value;
use crate::error::Fault;
use crate::formats::listing::{MAX_VARIABLES, characteristic};

/// With positive weights, these and their blocks are well-orderings.
const GLOBAL_ORDERINGS: [&str; 10] = ["lp", "dp", "Dp", "rp", "wp", "Wp", "a", "c", "C", "L"];

fn is_global(mut ordering: Cursor) -> bool {
    let mut in_weights = false;
    loop {
        match ordering.token {
            Token::End => return true,
            Token::Word(name) if GLOBAL_ORDERINGS.contains(&name) => in_weights = matches!(name, "wp" | "Wp" | "a"),
            Token::Word("ls" | "ds" | "Ds" | "rs" | "ws" | "Ws" | "M") => return false,
            Token::Word(_) | Token::Sign("-") if in_weights => return false,
            Token::Sign(")") => in_weights = false,
            _ => {}
        }
        ordering.advance();
    }
}

impl<'a> Machine<'a> {
    /// The cursor is after `ring`.
    pub(super) fn declare_ring(&mut self, mut cursor: Cursor<'a>) -> Result<(), Fault> {
        let at = cursor.start;
        let stem = cursor.word()?;
        let names = self.with_indices(stem, &mut cursor, false)?;
        let declared = if cursor.token == Token::End {
            let variables = ["x", "y", "z"].map(String::from).into();
            Declaration { characteristic: 32003.into(), variables, is_global: true, ..Declaration::default() }
        } else {
            cursor.expect("=")?;
            self.declaration(cursor)?
        };

        // Testing a long modulus for primality takes far longer than reading it.
        let bits = declared.characteristic.significant_bits() as usize;
        self.filling
            .spend(1024 + 256 * (declared.variables.len() + declared.parameters.len()) + bits * bits / 8, at)?;
        let ring = self.scope.enter(Ok(Rc::new(Base::new(declared)?)), Vec::new());
        self.scope.declare(&names[0], "ring", at, Ok(Value::Ring(ring)));
        Ok(())
    }

    pub(super) fn declare_quotient(&mut self, mut cursor: Cursor<'a>) -> Result<(), Fault> {
        let at = cursor.start;
        let name = cursor.word()?;
        cursor.expect("=")?;
        let items = self.items(&mut cursor)?;
        cursor.expect_end()?;

        let ideal = self.ideal(items, at)?;
        let modulo: Vec<_> = ideal.generators.iter().chain(&self.scope.ring(at)?.modulo).cloned().collect();
        self.filling.spend(size_of::<usize>() * modulo.len(), at)?;
        let ring = self.scope.enter(Ok(self.scope.base(at)?), modulo);
        self.scope.declare(name, "ring", at, Ok(Value::Ring(ring)));
        Ok(())
    }

    pub(super) fn set_ring(&mut self, mut cursor: Cursor<'a>) -> Result<(), Fault> {
        let at = cursor.start;
        let value = self.expression(&mut cursor)?;
        cursor.expect_end()?;

        let Value::Ring(ring) = value else { return Err(value.mismatch("a ring", at)) };
        self.scope.current = Some(ring);
        Ok(())
    }

    /// `0, (x, y(1..3)), dp`, perhaps in brackets, or `QQ[x, y]`.
    fn declaration(&mut self, mut cursor: Cursor<'a>) -> Result<Declaration, Fault> {
        let mut after = cursor;
        if let Some(inside) = after.group("(", ")").ok().filter(|_| after.token == Token::End) {
            cursor = Cursor::over(self.text, inside);
        }

        let mut declared = Declaration { field_at: cursor.start, ..Declaration::default() };
        while !matches!(cursor.token, Token::Sign("," | "[")) {
            match cursor.token {
                Token::End => {
                    return Err(Fault::new(declared.field_at, "expected a characteristic, variables and an ordering"));
                }
                Token::Sign("(") => {
                    cursor.group("(", ")")?;
                }
                _ => cursor.advance(),
            }
        }
        self.field(declared.field_at..cursor.start, &mut declared)?;

        cursor.eat(",");
        let closer = if cursor.eat("[") { Some("]") } else { cursor.eat("(").then_some(")") };
        declared.variables_at = cursor.start;
        declared.variables = self.new_names(&mut cursor, closer.is_some())?;
        closer.map_or(Ok(()), |closer| cursor.expect(closer))?;

        if cursor.token != Token::End {
            cursor.expect(",")?;
        }
        declared.is_global = is_global(cursor);
        self.check_ordering(cursor)?;
        Ok(declared)
    }

    /// A statement after a missing `;` must not pass for a part of the ordering.
    fn check_ordering(&self, mut cursor: Cursor<'a>) -> Result<(), Fault> {
        while cursor.token != Token::End {
            if !cursor.is("(") {
                cursor.word()?;
            }
            if cursor.is("(") {
                cursor.group("(", ")")?;
            }
            if cursor.token != Token::End && !cursor.eat(",") {
                return Err(cursor.unexpected("`;`"));
            }
        }
        Ok(())
    }

    /// `0`, `QQ`, `p` or `(0, a, b)`.
    fn field(&mut self, range: Range<usize>, declared: &mut Declaration) -> Result<(), Fault> {
        let mut cursor = Cursor::over(self.text, range.clone());
        let mut after = cursor;
        if let Some(inside) = after.group("(", ")").ok().filter(|_| after.token == Token::End) {
            cursor = Cursor::over(self.text, inside);
        }

        let first = cursor;
        let mut spelt = String::new();
        while cursor.token != Token::End && !cursor.is(",") {
            spelt.push_str(&self.text[cursor.start..cursor.end]);
            cursor.advance();
        }

        let is_object = matches!(first.token, Token::Word(name) if self.scope.find(name).is_some());
        declared.characteristic = match characteristic(&spelt) {
            Ok(number) if !is_object => number,
            named => {
                let cause = named.err().unwrap_or_else(|| "the characteristic is not known".into());
                self.number(first.start..cursor.start).ok_or_else(|| Fault::new(range.start, cause))?
            }
        };
        if cursor.eat(",") {
            declared.parameters = self.new_names(&mut cursor, true)?;
        }
        cursor.expect_end()
    }

    fn number(&mut self, range: Range<usize>) -> Option<Integer> {
        let mut cursor = Cursor::over(self.text, range);
        let value = self.expression(&mut cursor).ok().filter(|_| cursor.token == Token::End)?;
        value.int(0).ok().map(Integer::from)
    }

    fn new_names(&mut self, cursor: &mut Cursor<'a>, are_several: bool) -> Result<Vec<String>, Fault> {
        let mut names = Vec::new();
        loop {
            let at = cursor.start;
            let stem = cursor.word()?;
            names.extend(self.with_indices(stem, cursor, true)?);
            if names.len() > MAX_VARIABLES {
                return Err(Fault::new(at, format!("there are more variables than the limit of {MAX_VARIABLES}")));
            }
            if !are_several || !cursor.eat(",") {
                return Ok(names);
            }
        }
    }
}
