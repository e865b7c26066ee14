//! The answer file, format 1.

use rug::Integer;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Answer, Component, Facts, Kind, Root, Sense};
use crate::{ParseError, Poly, Ring, RingError};

const FORMAT: u64 = 1;

/// Why a text is not an answer or a system.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("format {0} is not one that this version reads (it reads format {FORMAT}); a newer Trivet may")]
    Version(u64),
    #[error("the characteristic must be a whole number, not {0}")]
    Characteristic(String),
    #[error(transparent)]
    Ring(#[from] RingError),
    #[error("{place}, character {character}: {error}")]
    Polynomial { place: String, character: usize, error: ParseError },
}

#[derive(Deserialize)]
struct Header {
    format: u64,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u64,
    variables: Vec<String>,
    /// Raw, because a prime may not fit any number type of `serde_json`.
    characteristic: Box<RawValue>,
    kind: Kind,
    #[serde(default, skip_serializing_if = "is_default")]
    sense: Sense,
    #[serde(default, skip_serializing_if = "is_default")]
    facts: Facts,
    components: Vec<StoredComponent>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    roots: Vec<Root>,
}

/// A misspelt `inequations` would silently change the set, so unknown keys are refused here.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredComponent {
    equations: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(crate) fn json_integer(value: &Integer) -> Box<RawValue> {
    RawValue::from_string(value.to_string()).expect("an integer is JSON")
}

pub(crate) fn read_ring(variables: Vec<String>, characteristic: &RawValue) -> Result<Ring, FormatError> {
    let text = characteristic.get();
    let value: Integer = text.trim_matches('"').parse().map_err(|_| FormatError::Characteristic(text.into()))?;
    Ok(Ring::new(variables, value)?)
}

pub(crate) fn to_strings(polys: &[Poly]) -> Vec<String> {
    polys.iter().map(Poly::to_string).collect()
}

pub(crate) fn parse_all(ring: &Ring, texts: &[impl AsRef<str>], what: &str) -> Result<Vec<Poly>, FormatError> {
    let parse = |(text, number): (&str, usize)| {
        ring.parse(text).map_err(|error| FormatError::Polynomial {
            place: format!("{what} {number}"),
            character: text[..error.offset].chars().count() + 1,
            error,
        })
    };
    texts.iter().map(AsRef::as_ref).zip(1..).map(parse).collect()
}

impl Answer {
    pub fn to_json(&self) -> String {
        let write = if self.monic { Poly::to_monic_string } else { Poly::to_string };
        let components = self.components.iter().map(|component| StoredComponent {
            equations: component.equations.iter().map(write).collect(),
            inequations: to_strings(&component.inequations),
        });
        let stored = Stored {
            format: FORMAT,
            variables: self.ring.variables().to_vec(),
            characteristic: json_integer(self.ring.characteristic()),
            kind: self.kind,
            sense: self.sense,
            facts: self.facts.clone(),
            components: components.collect(),
            roots: self.roots.clone(),
        };
        serde_json::to_string_pretty(&stored).expect("strings serialise")
    }

    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let Header { format } = serde_json::from_str(text)?;
        if format != FORMAT {
            return Err(FormatError::Version(format));
        }
        let stored: Stored = serde_json::from_str(text)?;
        let ring = read_ring(stored.variables, &stored.characteristic)?;
        let components = stored.components.iter().zip(1..).map(|(component, number): (_, usize)| {
            Ok(Component::new(
                parse_all(&ring, &component.equations, &format!("component {number}, equation"))?,
                parse_all(&ring, &component.inequations, &format!("component {number}, inequation"))?,
            ))
        });
        let components = components.collect::<Result<_, FormatError>>()?;
        Ok(Self {
            sense: stored.sense,
            facts: stored.facts,
            roots: stored.roots,
            ..Self::new(ring, stored.kind, components)
        })
    }
}
