//! The answer file.

use rug::Integer;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::real::{
    StoredRealCase, StoredRegion, StoredSample, read_regions, read_samples, store_regions, store_samples,
};
use super::{
    CONSTANTS_FORMAT, FormatError, Header, REAL_FORMAT, check_format, json_integer, parse_all, read_ring, to_strings,
};
use crate::constants::{Reader, check_names};
use crate::{Answer, ApproximateSet, Case, Component, Facts, Kind, Poly, Primary, Root, Sense, WitnessSet};

#[derive(Serialize, Deserialize)]
struct Stored<Text = String> {
    format: u64,
    variables: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parameters: Vec<String>,
    /// Raw, because a prime may not fit any number type of `serde_json`.
    characteristic: Box<RawValue>,
    kind: Kind,
    #[serde(default, skip_serializing_if = "is_default")]
    sense: Sense,
    #[serde(default, skip_serializing_if = "is_default")]
    facts: Facts,
    #[serde(default, skip_serializing_if = "is_default")]
    equiprojectable: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    components: Option<Vec<StoredComponent<Text>>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    roots: Vec<Root>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    approximate_sets: Vec<ApproximateSet>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    witness_sets: Vec<WitnessSet>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    primary: Vec<StoredPrimary>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cases: Vec<StoredCase>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Vec<Box<RawValue>>>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    regions: Option<Vec<StoredRegion>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    samples: Option<Vec<StoredSample>>,
    #[serde(default, skip_serializing_if = "is_default")]
    every_component: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    real_cases: Vec<StoredRealCase>,
}

#[derive(Serialize, Deserialize)]
struct StoredCase {
    conditions: Vec<StoredComponent>,
    components: Vec<StoredComponent>,
    dimension: i64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    solutions: Option<u64>,
}

#[derive(Serialize, Deserialize)]
struct StoredPrimary {
    generators: Vec<String>,
    prime: Vec<String>,
    dimension: usize,
    embedded: bool,
}

impl Stored {
    fn check_real_shape(&self) -> Result<(), &'static str> {
        let describes = self.regions.is_some() || self.every_component || !self.real_cases.is_empty();
        let has_complex_parts = self.sense != Sense::Lazard
            || self.equiprojectable
            || self.points.is_some()
            || self.approximate_sets.len() + self.witness_sets.len() + self.primary.len() + self.cases.len() > 0;
        let has_sets = self.components.iter().flatten().count() + self.roots.len() > 0;

        Err(match self.kind {
            kind if !kind.is_real() && (describes || self.samples.is_some()) => {
                "`regions`, `samples`, `every_component` and `real_cases` go with the kind `semi-algebraic`"
            }
            kind if !kind.is_real() => return Ok(()),
            _ if self.characteristic.get().trim_matches('"') != "0" => "real points need characteristic 0",
            _ if has_complex_parts => {
                "it has a key that is about complex solutions, and a kind that is about real ones"
            }
            Kind::Samples if describes || has_sets => "the kind `samples` has only `samples` and `facts`",
            Kind::SemiAlgebraic if self.regions.is_none() && self.samples.is_none() => {
                "there is no key `regions` or `samples`"
            }
            _ if !self.real_cases.is_empty() && self.parameters.is_empty() => "`real_cases` go with `parameters`",
            _ => return Ok(()),
        })
    }

    /// Refuses what a verifier would have to pass over.
    fn check_shape(&self) -> Result<(), String> {
        self.check_real_shape()?;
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
            _ if !self.kind.is_numeric() && !self.kind.is_real() && self.components.is_none() => {
                "there is no key `components`".into()
            }
            _ if !self.witness_sets.iter().all(is_sliced) => {
                "a witness set needs one slice for each dimension, with a coefficient for each variable and a constant"
                    .into()
            }
            _ if self.points.iter().flatten().any(|point| point.len() != arity) => {
                "one of the `points` does not have a coordinate for each variable".into()
            }
            _ if !self.variables.ends_with(&self.parameters) => {
                "the `parameters` must be the last of the `variables`".into()
            }
            _ if !self.cases.is_empty() && (self.parameters.is_empty() || self.kind.is_numeric()) => {
                "`cases` go with `parameters` and an exact kind".into()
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
struct StoredComponent<Text = String> {
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<u64>,
    equations: Vec<Text>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
}

/// A polynomial that is spelt only as it is written out, since its text can be far larger than itself.
struct Spelling<'a> {
    poly: &'a Poly,
    is_monic: bool,
}

impl Serialize for Spelling<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&if self.is_monic { self.poly.to_monic_string() } else { self.poly.to_string() })
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Answer {
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.stored()).expect("strings serialise")
    }

    /// [`Answer::to_json`], without holding the whole text.
    #[doc(hidden)]
    pub fn write_json(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        Ok(serde_json::to_writer_pretty(out, &self.stored())?)
    }

    fn stored(&self) -> Stored<Spelling<'_>> {
        let write = |poly| Spelling { poly, is_monic: self.monic };
        let components = self.components.iter().enumerate().map(|(i, component)| StoredComponent {
            dimension: self.invariants.get(i).map(|pair| pair.0),
            degree: self.invariants.get(i).map(|pair| pair.1),
            equations: component.equations.iter().map(write).collect(),
            inequations: to_strings(&component.inequations),
        });
        Stored {
            format: match self.ring.constants() {
                _ if self.kind.is_real() => REAL_FORMAT,
                [] => 1,
                _ => CONSTANTS_FORMAT,
            },
            variables: self.ring.coordinates().to_vec(),
            parameters: self.parameters.clone(),
            characteristic: json_integer(self.ring.characteristic()),
            kind: self.kind,
            sense: self.sense,
            facts: self.facts.clone(),
            equiprojectable: self.equiprojectable,
            components: (!self.kind.is_real() || !self.components.is_empty()).then(|| components.collect()),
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
            cases: self.cases.iter().map(StoredCase::new).collect(),
            points: self
                .points
                .as_ref()
                .map(|points| points.iter().map(|point| point.iter().map(json_integer).collect()).collect()),
            regions: (self.kind == Kind::SemiAlgebraic).then(|| store_regions(&self.regions)),
            samples: self.kind.is_real().then(|| store_samples(&self.samples)),
            every_component: self.every_component,
            real_cases: self.real_cases.iter().map(StoredRealCase::new).collect(),
        }
    }

    /// The polynomials may have radicals. `I` is the imaginary unit, unless it is a variable.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let header: Header<u64> = serde_json::from_str(text)?;
        check_format(header.format)?;
        let stored: Stored = serde_json::from_str(text)?;
        stored.check_shape().map_err(FormatError::Shape)?;
        let ring = read_ring(stored.variables, &stored.characteristic)?;
        let listed = stored.components.unwrap_or_default();

        let mut reader = Reader::new(&ring, Some("I").filter(|_| *ring.characteristic() == 0));
        let mut primary = Vec::new();
        for (part, number) in stored.primary.iter().zip(1..) {
            let mut parse = |texts: &[String], what: &str| {
                parse_all(texts, &format!("primary component {number}, {what}"), |text| reader.read_polynomial(text))
            };
            let generators = parse(&part.generators, "generator")?;
            let prime = parse(&part.prime, "generator of the prime")?;
            primary.push(Primary { generators, prime, dimension: part.dimension, embedded: part.embedded });
        }
        let components = read_components(&mut reader, &listed, "component")?;
        let mut cases = Vec::new();
        for (case, number) in stored.cases.into_iter().zip(1..) {
            let conditions = read_components(&mut reader, &case.conditions, &format!("case {number}, condition"))?;
            cases.push(Case {
                conditions,
                components: read_components(&mut reader, &case.components, &format!("case {number}, component"))?,
                dimension: case.dimension,
                solutions: case.solutions,
            });
        }

        let variables = ring.variables();
        let regions = read_regions(&mut reader, variables, stored.regions.as_deref().unwrap_or_default(), "region")?;
        let samples = read_samples(&mut reader, ring.arity(), stored.samples.as_deref().unwrap_or_default())?;
        let real_cases =
            stored.real_cases.iter().zip(1..).map(|(case, number)| case.read(&mut reader, variables, number));
        let real_cases = real_cases.collect::<Result<_, _>>()?;

        let mut answer = Self {
            regions,
            samples,
            every_component: stored.every_component,
            real_cases,
            sense: stored.sense,
            facts: stored.facts,
            roots: stored.roots,
            approximate_sets: stored.approximate_sets,
            witness_sets: stored.witness_sets,
            equiprojectable: stored.equiprojectable,
            invariants: listed.iter().filter_map(|c| c.dimension.zip(c.degree)).collect(),
            primary,
            parameters: stored.parameters,
            cases,
            points: stored.points.as_deref().map(read_points).transpose()?,
            ..Self::new(ring, stored.kind, components)
        };
        answer.ring = reader.finish(answer.polys_mut());
        check_names(&answer.ring).map_err(FormatError::Shape)?;
        Ok(answer)
    }
}

impl StoredCase {
    fn new(case: &Case) -> Self {
        let stored = |set: &Component| StoredComponent {
            dimension: None,
            degree: None,
            equations: to_strings(&set.equations),
            inequations: to_strings(&set.inequations),
        };
        Self {
            conditions: case.conditions.iter().map(stored).collect(),
            components: case.components.iter().map(stored).collect(),
            dimension: case.dimension,
            solutions: case.solutions,
        }
    }
}

fn read_components(
    reader: &mut Reader<'_>,
    listed: &[StoredComponent],
    title: &str,
) -> Result<Vec<Component>, FormatError> {
    let component = |(component, number): (&StoredComponent, usize)| {
        let mut parse = |texts: &[String], what: &str| {
            parse_all(texts, &format!("{title} {number}, {what}"), |text| reader.read_polynomial(text))
        };
        Ok(Component::new(parse(&component.equations, "equation")?, parse(&component.inequations, "inequation")?))
    };
    listed.iter().zip(1..).map(component).collect()
}

fn read_points(points: &[Vec<Box<RawValue>>]) -> Result<Vec<Vec<Integer>>, FormatError> {
    let residue = |text: &str| {
        text.trim_matches('"').parse().map_err(|_| {
            FormatError::Shape(format!("a coordinate of the `points` must be a whole number, not {text:.40}"))
        })
    };
    points.iter().map(|point| point.iter().map(|value| residue(value.get())).collect()).collect()
}
