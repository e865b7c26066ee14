//! Conditions on the signs of polynomials.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Poly;

/// How a real number compares with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Relation {
    #[serde(rename = "<")]
    Less,
    #[serde(rename = "<=")]
    LessOrEqual,
    #[serde(rename = "=")]
    Equal,
    #[serde(rename = "!=")]
    NotEqual,
    #[serde(rename = ">=")]
    GreaterOrEqual,
    #[serde(rename = ">")]
    Greater,
}

impl Relation {
    pub const ALL: [Self; 6] =
        [Self::Less, Self::LessOrEqual, Self::Equal, Self::NotEqual, Self::GreaterOrEqual, Self::Greater];

    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::GreaterOrEqual => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    /// Whether it fails for equal numbers, and so defines an open set.
    pub fn is_strict(self) -> bool {
        !self.holds(Ordering::Equal)
    }

    /// It holds exactly where this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
            Self::Greater => Self::LessOrEqual,
        }
    }

    /// The same with its two sides exchanged.
    pub fn reversed(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Greater => Self::Less,
            symmetric => symmetric,
        }
    }
}

/// A condition on real points. The empty `And` is true, and the empty `Or` false.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Formula {
    /// The polynomial's value against zero.
    Sign(Poly, Relation),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Self = Self::And(Vec::new());
    pub const FALSE: Self = Self::Or(Vec::new());

    /// With a positive leading coefficient and no common divisor; for a constant, true or false.
    pub fn sign(poly: &Poly, relation: Relation) -> Self {
        let leading = poly.leading_sign();
        match poly.is_constant() {
            true if relation.holds(leading) => Self::TRUE,
            true => Self::FALSE,
            false => Self::Sign(poly.normalized(), if leading.is_lt() { relation.reversed() } else { relation }),
        }
    }

    /// The conjunction, without needless nesting.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().flat_map(Self::into_conjuncts).collect();
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) if parts.contains(&Self::FALSE) => Self::FALSE,
            Err(parts) => Self::And(parts),
        }
    }

    /// The disjunction, without needless nesting.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let disjuncts = |part| if let Self::Or(inner) = part { inner } else { vec![part] };
        let parts: Vec<Self> = parts.into_iter().flat_map(disjuncts).collect();
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) if parts.contains(&Self::TRUE) => Self::TRUE,
            Err(parts) => Self::Or(parts),
        }
    }

    /// The conditions that must all hold; none of them is an `And`.
    pub fn into_conjuncts(self) -> Vec<Self> {
        match self {
            Self::And(parts) => parts.into_iter().flat_map(Self::into_conjuncts).collect(),
            other => vec![other],
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Sign(poly, relation) => Self::Sign(poly.clone(), relation.negated()),
            Self::And(parts) => Self::Or(parts.iter().map(Self::negated).collect()),
            Self::Or(parts) => Self::And(parts.iter().map(Self::negated).collect()),
        }
    }

    /// With each sign condition replaced.
    pub fn map(&self, replace: &mut impl FnMut(&Poly, Relation) -> Self) -> Self {
        match self {
            Self::Sign(poly, relation) => replace(poly, *relation),
            Self::And(parts) => Self::all(parts.iter().map(|part| part.map(replace))),
            Self::Or(parts) => Self::any(parts.iter().map(|part| part.map(replace))),
        }
    }

    /// Its sign conditions, from left to right.
    pub fn atoms(&self) -> Vec<(&Poly, Relation)> {
        match self {
            Self::Sign(poly, relation) => vec![(poly, *relation)],
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    #[doc(hidden)]
    pub fn polys_mut(&mut self) -> Vec<&mut Poly> {
        match self {
            Self::Sign(poly, _) => vec![poly],
            Self::And(parts) | Self::Or(parts) => parts.iter_mut().flat_map(Self::polys_mut).collect(),
        }
    }

    /// Its truth, if the signs that are known settle it.
    pub fn truth(&self, sign: &mut impl FnMut(&Poly) -> Option<Ordering>) -> Option<bool> {
        let (parts, decisive) = match self {
            Self::Sign(poly, relation) => return sign(poly).map(|sign| relation.holds(sign)),
            Self::And(parts) => (parts, false),
            Self::Or(parts) => (parts, true),
        };

        let mut is_open = false;
        for part in parts {
            match part.truth(sign) {
                Some(value) if value == decisive => return Some(decisive),
                value => is_open |= value.is_none(),
            }
        }
        (!is_open).then_some(!decisive)
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(out)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, word, empty) = match self {
            Self::Sign(poly, relation) => return write!(out, "{poly} {relation} 0"),
            Self::And(parts) => (parts, " and ", "true"),
            Self::Or(parts) => (parts, " or ", "false"),
        };
        let bracketed = |part: &Self| if let Self::Sign(..) = part { part.to_string() } else { format!("({part})") };
        let texts: Vec<String> = parts.iter().map(bracketed).collect();
        if texts.is_empty() { out.write_str(empty) } else { out.write_str(&texts.join(word)) }
    }
}
