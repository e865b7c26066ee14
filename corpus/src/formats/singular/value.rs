//! What an expression can stand for.

use std::rc::Rc;

use rug::Integer;

use super::formula::Formula;
use crate::error::Fault;

#[derive(Clone)]
pub(super) enum Value {
    Int(i32),
    BigInt(Integer),
    /// Also a `number`.
    Poly(Rc<Formula>),
    Ideal(Ideal),
    /// An `intvec`, or a `list` of numbers and polynomials.
    List(Rc<Vec<Value>>),
    /// `(x, y)` or `x(1..3)`, which stand for their items with commas between.
    Several(Vec<Value>),
    /// A place in `Scope::rings`.
    Ring(usize),
}

#[derive(Clone)]
pub(super) struct Ideal {
    /// At least one.
    pub generators: Rc<Vec<Rc<Formula>>>,
    /// Whether Singular has these very generators in this order, and not just the same ideal.
    pub is_listed: bool,
}

impl Ideal {
    pub(super) fn new(mut generators: Vec<Rc<Formula>>, is_listed: bool, at: usize) -> Self {
        if generators.is_empty() {
            generators.push(Formula::zero(at));
        }
        Self { generators: Rc::new(generators), is_listed }
    }

    /// The generators, for a use that depends on their number or order.
    pub(super) fn listed(&self, at: usize) -> Result<&[Rc<Formula>], Fault> {
        let cause = "this depends on how Singular lists the generators of a sum, a product or a standard basis";
        if self.is_listed { Ok(&self.generators) } else { Err(Fault::new(at, cause)) }
    }

    pub(super) fn is_plain_zero(&self) -> bool {
        self.generators.iter().all(|generator| generator.is_plain_zero())
    }
}

impl Value {
    pub(super) fn mismatch(&self, expected: &str, at: usize) -> Fault {
        let found = match self {
            Self::Int(_) => "an `int`",
            Self::BigInt(_) => "a `bigint`",
            Self::Poly(_) => "a `number` or `poly`",
            Self::Ideal(_) => "an ideal",
            Self::List(_) | Self::Several(_) => "a list",
            Self::Ring(_) => "a ring",
        };
        Fault::new(at, format!("expected {expected}, found {found}"))
    }

    pub(super) fn integer(&self) -> Option<Integer> {
        match self {
            Self::Int(value) => Some((*value).into()),
            Self::BigInt(value) => Some(value.clone()),
            _ => None,
        }
    }

    pub(super) fn int(&self, at: usize) -> Result<i32, Fault> {
        self.integer().and_then(|value| value.to_i32()).ok_or_else(|| self.mismatch("an `int`", at))
    }

    pub(super) fn formula(self, at: usize) -> Result<Rc<Formula>, Fault> {
        match self {
            Self::Poly(formula) => Ok(formula),
            _ => Ok(Formula::integer(&self.integer().ok_or_else(|| self.mismatch("a polynomial", at))?, at)),
        }
    }

    /// Roughly the bytes of a copy that is changed or written out. An ideal shares its generators.
    pub(super) fn weight(&self) -> usize {
        match self {
            Self::BigInt(value) => value.significant_bits() as usize / 3,
            Self::Poly(formula) => formula.text.len(),
            _ => 0,
        }
    }
}
