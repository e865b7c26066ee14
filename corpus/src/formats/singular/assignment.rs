//! Declarations and assignments.

use std::rc::Rc;

use super::effects::Effects;
use super::formula::Formula;
use super::machine::Machine;
use super::remarks::Remark;
use super::scope::known;
use super::tokens::{Cursor, Token};
use super::value::Value;
use crate::error::Fault;

/// The type that `def` takes from a value.
fn kind_of(value: &Value) -> Option<&'static str> {
    match value {
        Value::Int(_) => Some("int"),
        Value::BigInt(_) => Some("bigint"),
        Value::Poly(_) => Some("poly"),
        Value::Ideal(_) => Some("ideal"),
        Value::Ring(_) => Some("ring"),
        Value::List(_) | Value::Several(_) => None,
    }
}

impl<'a> Machine<'a> {
    /// `poly f, g = x, y` or `int k`. The cursor is after the type.
    pub(super) fn declare(&mut self, kind: &'a str, mut cursor: Cursor<'a>, sources: &[usize]) -> Result<(), Fault> {
        let at = cursor.start;
        if !matches!(kind, "int" | "bigint" | "number" | "poly" | "ideal" | "intvec" | "list" | "def") {
            return Err(Fault::new(at, format!("objects of the type `{kind}` are not computed")));
        }

        let mut names = Vec::new();
        while names.is_empty() || cursor.eat(",") {
            let stem = cursor.word()?;
            names.extend(self.with_indices(stem, &mut cursor, false)?);
        }

        let shares = if cursor.eat("=") {
            let items = self.items(&mut cursor)?;
            match names.len() {
                1 => vec![items],
                count if count == items.len() => items.into_iter().map(|item| vec![item]).collect(),
                _ => return Err(Fault::new(at, "expected as many values as names")),
            }
        } else {
            match kind {
                "def" => return Err(Fault::new(at, "a `def` without a value has no type")),
                "list" => vec![Vec::new(); names.len()],
                _ => vec![vec![Value::Int(0)]; names.len()],
            }
        };
        cursor.expect_end()?;

        for (name, mut share) in names.iter().zip(shares) {
            let (kind, value) = match (kind, &share[..]) {
                ("def", [value]) => {
                    (kind_of(value).ok_or_else(|| value.mismatch("one value for `def`", at))?, share.remove(0))
                }
                _ => (kind, self.convert(kind, share, at)?),
            };
            self.note_replacement(self.scope.find(name), sources, at);
            let object = self.scope.declare(name, kind, at, Ok(value));
            self.scope.record(object, sources, true);
        }
        Ok(())
    }

    /// `f = …`, `i[2] = …`, `k++` or `k--`.
    pub(super) fn assign(&mut self, mut cursor: Cursor<'a>, effects: &Effects, sources: &[usize]) -> Result<(), Fault> {
        let at = cursor.start;
        let stem = cursor.word()?;
        let [name] = &self.with_indices(stem, &mut cursor, false)?[..] else {
            return Err(Fault::new(at, "expected one name before `=`"));
        };
        let object = self.scope.find(name).ok_or_else(|| Fault::new(at, format!("`{stem:.40}` is not declared")))?;
        let kind = self.scope.objects[object].kind;

        let value = match cursor.token {
            Token::Sign(sign @ ("++" | "--")) => {
                cursor.advance();
                let old = known(&self.scope.objects[object].value)?.int(at)?;
                let new = self.apply(Value::Int(old), &sign[..1], Value::Int(1), at, at)?;
                self.convert(kind, vec![new], at)?
            }
            Token::Sign("[") => self.with_item(object, &mut cursor)?,
            _ => {
                cursor.expect("=")?;
                self.note_replacement(Some(object), sources, at);
                self.spent = Some(object).filter(|_| effects.uses.get(stem) == Some(&1));
                let items = self.items(&mut cursor);
                self.spent = None;
                self.convert(kind, items?, at)?
            }
        };
        cursor.expect_end()?;

        self.scope.objects[object].value = Ok(value);
        self.scope.record(object, sources, false);
        Ok(())
    }

    /// The value of an object after `[2] = …`.
    fn with_item(&mut self, object: usize, cursor: &mut Cursor<'a>) -> Result<Value, Fault> {
        let at = cursor.start;
        let index = match self.bracketed(cursor)?[..] {
            [Value::Int(index @ 1..)] => index as usize,
            _ => return Err(Fault::new(at, "expected one positive index")),
        };
        cursor.expect("=")?;
        let item = self.expression(cursor)?;

        let object = &mut self.scope.objects[object];
        known(&object.value)?;
        let whole = std::mem::replace(&mut object.value, Ok(Value::Int(0))).unwrap_or(Value::Int(0));
        match (whole, object.kind, item) {
            (Value::Ideal(mut ideal), _, item) => {
                ideal.listed(at)?;
                self.put(&mut ideal.generators, index, item.formula(at)?, Formula::zero(at), at)?;
                Ok(Value::Ideal(ideal))
            }
            (Value::List(mut items), "intvec", item @ Value::Int(_)) => {
                self.put(&mut items, index, item, Value::Int(0), at)?;
                Ok(Value::List(items))
            }
            (Value::List(mut items), "list", item @ (Value::Int(_) | Value::BigInt(_) | Value::Poly(_)))
                if index <= items.len() + 1 =>
            {
                self.put(&mut items, index, item, Value::Int(0), at)?;
                Ok(Value::List(items))
            }
            _ => Err(Fault::new(at, "this assignment to an item is not computed")),
        }
    }

    fn put<T: Clone>(&mut self, items: &mut Rc<Vec<T>>, index: usize, item: T, gap: T, at: usize) -> Result<(), Fault> {
        let copied = if Rc::strong_count(items) > 1 { items.len() } else { 0 };
        self.filling.spend(size_of::<T>() * (copied + index.saturating_sub(items.len())), at)?;

        let items = Rc::make_mut(items);
        items.resize(items.len().max(index), gap);
        items[index - 1] = item;
        Ok(())
    }

    fn note_replacement(&mut self, old: Option<usize>, sources: &[usize], at: usize) {
        let Some(old) = old.filter(|old| !sources.contains(old)) else { return };
        let old = &self.scope.objects[old];
        if old.kind == "ideal" && old.history.is_set && !old.history.is_derived {
            let text =
                format!("the ideal `{:.40}` is replaced here, and its earlier generators do not count", old.name);
            self.remarks.add(Remark::Replaced, at, text);
        }
    }
}
