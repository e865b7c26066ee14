//! The answer file, format 1.

use rug::Integer;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Answer, ApproximateSet, Component, Facts, Kind, Primary, Root, Sense, WitnessSet};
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
    /// The parts of the file do not fit together.
    #[error("{0}")]
    Shape(String),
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
    #[serde(default, skip_serializing_if = "is_default")]
    equiprojectable: bool,
    components: Option<Vec<StoredComponent>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    roots: Vec<Root>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    approximate_sets: Vec<ApproximateSet>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    witness_sets: Vec<WitnessSet>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    primary: Vec<StoredPrimary>,
}

#[derive(Serialize, Deserialize)]
struct StoredPrimary {
    generators: Vec<String>,
    prime: Vec<String>,
    dimension: usize,
    embedded: bool,
}

impl Stored {
    /// Refuses what a verifier would have to pass over.
    fn check_shape(&self) -> Result<(), String> {
        let arity = self.variables.len();
        let components = self.components.as_deref().unwrap_or_default();
        let witnesses = self.witness_sets.iter().flat_map(|set| &set.points);
        let mut points = self.roots.iter().map(|root| &root.coordinates).chain(witnesses);
        let is_sliced = |set: &WitnessSet| {
            set.slices.len() == set.dimension
                && set.dimension <= arity
                && set.slices.iter().all(|form| form.len() == arity + 1)
        };

        let is_stated = |c: &StoredComponent| [c.dimension.is_some(), c.degree.is_some()];
        Err(match points.position(|point| point.len() != arity) {
            Some(place) => {
                format!("point {} does not have one coordinate for each of the {arity} variables", place + 1)
            }
            _ if self.kind.is_numeric() && self.characteristic.get().trim_matches('"') != "0" => {
                "approximate points need characteristic 0".into()
            }
            _ if self.kind.is_numeric() && !components.is_empty() => {
                "approximate points go in `roots` or `witness_sets`, not in `components`".into()
            }
            _ if !self.kind.is_numeric() && self.components.is_none() => "there is no key `components`".into(),
            _ if !self.witness_sets.iter().all(is_sliced) => {
                "a witness set needs one slice for each dimension, with a coefficient for each variable and a constant"
                    .into()
            }
            _ if self.approximate_sets.iter().flat_map(|set| &set.roots).any(|&root| root >= self.roots.len()) => {
                "an approximate set names a root that is not there".into()
            }
            _ if components
                .iter()
                .flat_map(is_stated)
                .any(|stated| stated != components[0].dimension.is_some() || (stated && self.kind != Kind::Primes)) =>
            {
                "`dimension` and `degree` go with every component of the kind `primes`, or with none".into()
            }
            _ => return Ok(()),
        })
    }
}

/// A misspelt `inequations` would silently change the set, so unknown keys are refused here.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredComponent {
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<u64>,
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
        let components = self.components.iter().enumerate().map(|(i, component)| StoredComponent {
            dimension: self.invariants.get(i).map(|pair| pair.0),
            degree: self.invariants.get(i).map(|pair| pair.1),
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
            equiprojectable: self.equiprojectable,
            components: Some(components.collect()),
            roots: self.roots.clone(),
            approximate_sets: self.approximate_sets.clone(),
            witness_sets: self.witness_sets.clone(),
            primary: self
                .primary
                .iter()
                .map(|part| StoredPrimary {
                    generators: to_strings(&part.generators),
                    prime: to_strings(&part.prime),
                    dimension: part.dimension,
                    embedded: part.embedded,
                })
                .collect(),
        };
        serde_json::to_string_pretty(&stored).expect("strings serialise")
    }

    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let Header { format } = serde_json::from_str(text)?;
        if format != FORMAT {
            return Err(FormatError::Version(format));
        }

        let stored: Stored = serde_json::from_str(text)?;
        stored.check_shape().map_err(FormatError::Shape)?;
        let ring = read_ring(stored.variables, &stored.characteristic)?;
        let listed = stored.components.unwrap_or_default();
        let primary = stored.primary.iter().zip(1..).map(|(part, number): (_, usize)| {
            let parse =
                |texts: &[String], what: &str| parse_all(&ring, texts, &format!("primary component {number}, {what}"));
            let generators = parse(&part.generators, "generator")?;
            let prime = parse(&part.prime, "generator of the prime")?;
            Ok(Primary { generators, prime, dimension: part.dimension, embedded: part.embedded })
        });

        let primary = primary.collect::<Result<_, FormatError>>()?;
        let components = listed.iter().zip(1..).map(|(component, number): (_, usize)| {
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
            approximate_sets: stored.approximate_sets,
            witness_sets: stored.witness_sets,
            equiprojectable: stored.equiprojectable,
            invariants: listed.iter().filter_map(|c| c.dimension.zip(c.degree)).collect(),
            primary,
            ..Self::new(ring, stored.kind, components)
        })
    }
}
