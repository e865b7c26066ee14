//! What a solver says the solution set is.

mod json;

use serde::{Deserialize, Serialize};

use crate::{Poly, Ring};
pub use json::FormatError;
pub(crate) use json::{json_integer, parse_all, read_ring, to_strings};

/// A union of components, with the facts that the solver established about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    pub ring: Ring,
    pub kind: Kind,
    pub sense: Sense,
    pub components: Vec<Component>,
    pub facts: Facts,
    /// The points of a finite set over Q, where the solver isolated them.
    pub roots: Vec<Root>,
    /// Write each equation with leading coefficient 1, using fractions.
    pub monic: bool,
}

/// How the components are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    TriangularSets,
    RegularChains,
    RegularSystems,
    SimpleSystems,
    /// Plain zero sets: the only kind whose initials may vanish.
    Primes,
}

/// What the union of the components is claimed to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sense {
    /// The solution set itself.
    #[default]
    Lazard,
    /// A set with the same Zariski closure.
    Kalkbrener,
}

/// The points where every equation vanishes and no inequation does.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Component {
    pub equations: Vec<Poly>,
    pub inequations: Vec<Poly>,
}

/// Invariants of the solution set; `None` where the solver did not establish one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Facts {
    /// −1 for the empty set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dimension: Option<i64>,
    /// The roots of a finite set, counted with multiplicity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distinct: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub real: Option<u64>,
    /// Of a Thomas decomposition, in `q`. It depends on the set and the variable order alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counting_polynomial: Option<String>,
}

/// One complex solution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Root {
    pub multiplicity: u64,
    pub real: bool,
    /// One for each variable, greatest first.
    pub coordinates: Vec<Enclosure>,
}

/// A complex number whose real and imaginary parts each lie within `radius` of the decimals given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Enclosure {
    pub re: String,
    pub im: String,
    pub radius: String,
}

impl Component {
    pub fn new(equations: Vec<Poly>, inequations: Vec<Poly>) -> Self {
        Self { equations, inequations }
    }

    /// The same set with the initials of its equations listed among the inequations.
    pub fn with_initials(&self) -> Self {
        let initials = self.equations.iter().filter(|e| !e.is_constant()).map(Poly::initial);
        let inequations = initials.filter(|i| !i.is_constant()).chain(self.inequations.iter().cloned());
        Self::new(self.equations.clone(), inequations.collect())
    }

    /// The same polynomials in a ring that has their variables in another order.
    pub fn in_ring(&self, ring: &Ring) -> Option<Self> {
        let import = |polys: &[Poly]| polys.iter().map(|p| ring.import(p)).collect::<Option<Vec<_>>>();
        Some(Self::new(import(&self.equations)?, import(&self.inequations)?))
    }
}

impl Answer {
    /// An answer in Lazard's sense that states no facts.
    pub fn new(ring: Ring, kind: Kind, components: Vec<Component>) -> Self {
        Self { ring, kind, sense: Sense::Lazard, components, facts: Facts::default(), roots: Vec::new(), monic: false }
    }

    /// The components in `ring`, with every condition listed, so that they no longer depend on a variable order.
    ///
    /// `None` if `ring` lacks a variable that they use.
    pub fn explicit_components(&self, ring: &Ring) -> Option<Vec<Component>> {
        let explicit =
            |c: &Component| if self.kind == Kind::Primes { c.in_ring(ring) } else { c.with_initials().in_ring(ring) };
        self.components.iter().map(explicit).collect()
    }
}

/// The centre, as `1.5` or `1.5 - 2i`.
impl std::fmt::Display for Enclosure {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.re.as_str(), self.im.as_str(), self.im.strip_prefix('-')) {
            (re, "0", _) => write!(out, "{re}"),
            ("0", im, _) => write!(out, "{im}i"),
            (re, _, Some(magnitude)) => write!(out, "{re} - {magnitude}i"),
            (re, im, None) => write!(out, "{re} + {im}i"),
        }
    }
}
