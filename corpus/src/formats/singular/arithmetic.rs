//! Singular's operators, whose meaning depends on the types of their operands.

use std::rc::Rc;

use rug::Integer;
use rug::ops::Pow;

use super::formula::Formula;
use super::machine::Machine;
use super::remarks::Remark;
use super::value::{Ideal, Value};
use crate::error::Fault;

/// Versions of Singular differ in what they make of an overflow, and none of them is right.
fn int(value: &Integer, at: usize) -> Result<Value, Fault> {
    value.to_i32().map(Value::Int).ok_or_else(|| overflow(at))
}

fn overflow(at: usize) -> Fault {
    Fault::new(at, "this overflows Singular's `int`; write an operand as `bigint(…)` or `number(…)`")
}

fn unknown(sign: &str, operands: &str, at: usize) -> Fault {
    Fault::new(at, format!("`{sign}` is not computed for {operands}"))
}

pub(super) fn negated(value: Value, at: usize) -> Result<Value, Fault> {
    match value {
        Value::Int(value) => int(&-Integer::from(value), at),
        Value::BigInt(value) => Ok(Value::BigInt(-value)),
        _ => Ok(Value::Poly(value.formula(at)?.negated(at))),
    }
}

fn comparison(left: &Integer, sign: &str, right: &Integer) -> Option<bool> {
    Some(match sign {
        "==" => left == right,
        "!=" | "<>" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        ">=" => left >= right,
        "&&" | "and" => *left != 0 && *right != 0,
        "||" | "or" => *left != 0 || *right != 0,
        _ => return None,
    })
}

impl Machine<'_> {
    /// `start` is the place of the left operand, and `at` that of the sign.
    pub(super) fn apply(
        &mut self,
        left: Value,
        sign: &str,
        right: Value,
        start: usize,
        at: usize,
    ) -> Result<Value, Fault> {
        let is_small = matches!((&left, &right), (Value::Int(_), Value::Int(_)));
        // `/` makes a fraction of an `int` and a `bigint`, but not of two of a type.
        let is_whole = sign != "/" || std::mem::discriminant(&left) == std::mem::discriminant(&right);
        match (left.integer(), right.integer()) {
            _ if sign == ".." => self.range(left.int(start)?, right.int(at)?, at),
            _ if sign == "^" => self.power(left, right.int(at)?, start, at),
            (Some(left), Some(right)) if is_whole => self.integers(left, sign, right, is_small, at),
            _ if matches!(left, Value::Ideal(_)) || matches!(right, Value::Ideal(_)) => {
                self.ideals(left, sign, right, at).map(Value::Ideal)
            }
            _ => {
                let right = right.formula(at)?;
                self.polynomials(left.formula(start)?, sign, &right, at).map(Value::Poly)
            }
        }
    }

    fn range(&mut self, from: i32, to: i32, at: usize) -> Result<Value, Fault> {
        self.filling.spend(size_of::<Value>() * from.abs_diff(to) as usize, at)?;
        let mut items: Vec<Value> = (from.min(to)..=from.max(to)).map(Value::Int).collect();
        if from > to {
            items.reverse();
        }
        Ok(Value::List(items.into()))
    }

    fn integers(
        &mut self,
        left: Integer,
        sign: &str,
        right: Integer,
        is_small: bool,
        at: usize,
    ) -> Result<Value, Fault> {
        if let Some(truth) = comparison(&left, sign, &right) {
            return Ok(Value::Int(truth.into()));
        }
        if !is_small {
            self.filling.spend((left.significant_bits() as usize + right.significant_bits() as usize) / 3, at)?;
        }

        let value = match sign {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            _ if right == 0 => return Err(Fault::new(at, "division by zero")),
            _ => {
                let (quotient, remainder) = if is_small { left.div_rem(right) } else { left.div_rem_euc(right) };
                if sign == "/" && remainder != 0 {
                    let text = "Singular divides these as integers, and drops the remainder";
                    self.remarks.add(Remark::Rounded, at, text);
                }
                if matches!(sign, "/" | "div") { quotient } else { remainder }
            }
        };
        if is_small { int(&value, at) } else { Ok(Value::BigInt(value)) }
    }

    fn power(&mut self, base: Value, exponent: i32, start: usize, at: usize) -> Result<Value, Fault> {
        let size = exponent.unsigned_abs();
        match base {
            Value::Int(_) | Value::BigInt(_) | Value::Ideal(_) if exponent < 0 => {
                Err(Fault::new(at, "only a `number` can have a negative exponent"))
            }
            Value::Int(base) => base.checked_pow(size).map(Value::Int).ok_or_else(|| overflow(at)),
            Value::BigInt(base) => {
                self.filling.spend(base.significant_bits() as usize * size as usize, at)?;
                Ok(Value::BigInt(base.pow(size)))
            }
            Value::Ideal(_) => {
                let one = self.ideal(vec![Value::Int(1)], at)?;
                (0..size)
                    .try_fold(one, |power, _| self.ideals(Value::Ideal(power), "*", base.clone(), at))
                    .map(Value::Ideal)
            }
            _ => {
                let power = base.formula(start)?.join('^', &Formula::integer(&size.into(), at));
                if exponent >= 0 {
                    return Ok(Value::Poly(power));
                }
                if !self.scope.base(at)?.is_coefficient(&power) {
                    return Err(Fault::new(at, "only a `number` can have a negative exponent"));
                }
                Ok(Value::Poly(Formula::integer(&1.into(), start).join('/', &power)))
            }
        }
    }

    fn polynomials(&mut self, left: Rc<Formula>, sign: &str, right: &Formula, at: usize) -> Result<Rc<Formula>, Fault> {
        match sign {
            "+" => Ok(left.join('+', right)),
            "-" => Ok(left.join('-', right)),
            "*" => Ok(left.join('*', right)),
            "/" => self.divide(left, right, at),
            _ => Err(unknown(sign, "a `number` or `poly`", at)),
        }
    }

    fn divide(&mut self, left: Rc<Formula>, right: &Formula, at: usize) -> Result<Rc<Formula>, Fault> {
        let base = self.scope.base(at)?;
        if right.is_plain_zero() {
            return Err(Fault::new(at, "division by zero"));
        }
        if base.is_coefficient(right) {
            return Ok(left.join('/', right));
        }
        if !self.scope.ring(at)?.modulo.is_empty() {
            return Err(unknown("/", "polynomials of a `qring`", at));
        }

        let (quotient, is_inexact) = base.quotient(&left, right, &mut self.filling, at)?;
        if is_inexact {
            let text =
                "in Singular `/` drops the terms that the divisor does not divide; it makes no rational function";
            self.remarks.add(Remark::Quotient, at, text);
        }
        Ok(quotient)
    }

    fn ideals(&mut self, left: Value, sign: &str, right: Value, at: usize) -> Result<Ideal, Fault> {
        match sign {
            "+" => Ok(Ideal { is_listed: false, ..self.ideal(vec![left, right], at)? }),
            "*" => {
                let left = self.ideal(vec![left], at)?;
                let right = self.ideal(vec![right], at)?;
                let mut products = Vec::new();
                for first in left.generators.iter() {
                    for second in right.generators.iter() {
                        self.filling.spend(first.text.len() + second.text.len() + size_of::<Formula>(), at)?;
                        products.push(first.clone().join('*', second));
                    }
                }
                Ok(Ideal::new(products, false, at))
            }
            _ => Err(unknown(sign, "an ideal", at)),
        }
    }

    /// The generators of all the items, in a row.
    pub(super) fn ideal(&mut self, items: Vec<Value>, at: usize) -> Result<Ideal, Fault> {
        let mut generators = Vec::new();
        let mut is_listed = true;
        for item in items {
            let Value::Ideal(ideal) = item else {
                generators.push(item.formula(at)?);
                continue;
            };

            is_listed &= ideal.is_listed;
            if generators.is_empty() && Rc::strong_count(&ideal.generators) == 1 {
                generators = Rc::unwrap_or_clone(ideal.generators);
            } else {
                self.filling.spend(size_of::<usize>() * ideal.generators.len(), at)?;
                generators.extend(ideal.generators.iter().cloned());
            }
        }
        Ok(Ideal::new(generators, is_listed, at))
    }
}
