//! Systems of polynomial equations and inequations.

use serde::{Deserialize, Serialize};

use crate::answer::{FormatError, parse_all, read_ring, to_strings};
use crate::{Poly, Ring};

/// The points, over the algebraic closure, where every equation vanishes and no inequation does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct System {
    pub ring: Ring,
    pub equations: Vec<Poly>,
    pub inequations: Vec<Poly>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    variables: Vec<String>,
    characteristic: Box<serde_json::value::RawValue>,
    equations: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
}

impl System {
    /// All polynomials belong to `ring`.
    pub fn new(ring: Ring, equations: Vec<Poly>, inequations: Vec<Poly>) -> Self {
        Self { ring, equations, inequations }
    }

    /// Reads each polynomial with [`Ring::parse`].
    pub fn parse(ring: &Ring, equations: &[&str], inequations: &[&str]) -> Result<Self, FormatError> {
        Ok(Self::new(
            ring.clone(),
            parse_all(ring, equations, "equation")?,
            parse_all(ring, inequations, "inequation")?,
        ))
    }

    /// The same system in a ring that has its variables in another order; `None` if one is missing.
    pub fn in_ring(&self, ring: &Ring) -> Option<Self> {
        let import = |polys: &[Poly]| polys.iter().map(|p| ring.import(p)).collect::<Option<Vec<_>>>();
        Some(Self::new(ring.clone(), import(&self.equations)?, import(&self.inequations)?))
    }

    pub fn to_json(&self) -> String {
        let stored = Stored {
            variables: self.ring.variables().to_vec(),
            characteristic: crate::answer::json_integer(self.ring.characteristic()),
            equations: to_strings(&self.equations),
            inequations: to_strings(&self.inequations),
        };
        serde_json::to_string_pretty(&stored).expect("strings serialise")
    }

    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let stored: Stored = serde_json::from_str(text)?;
        let ring = read_ring(stored.variables, &stored.characteristic)?;
        let equations = parse_all(&ring, &stored.equations, "equation")?;
        let inequations = parse_all(&ring, &stored.inequations, "inequation")?;
        Ok(Self::new(ring, equations, inequations))
    }
}
