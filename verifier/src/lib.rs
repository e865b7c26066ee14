//! Proofs that two answers describe the same set, or a point where they do not.
//!
//! ```
//! use algebra::{Answer, Component, Kind, Ring, System};
//! use verifier::{Side, Verdict};
//!
//! let ring = Ring::new(["x", "y"], 0)?;
//! let system = System::parse(&ring, &["x*y"], &[])?;
//! let one_axis = Answer::new(ring.clone(), Kind::RegularChains, vec![Component::new(vec![ring.parse("y")?], vec![])]);
//!
//! let Verdict::Differ(witness) = verifier::find("difference").unwrap().check(&system, &one_axis, None)? else { panic!() };
//! assert_eq!(witness.point.to_string(), "x = 0, y = 1");
//! assert_eq!(witness.wrong, Some(Side::Left));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`ConstructibleSet`] offers the set operations behind the `difference` verifier.

mod claim;
mod constructible;
mod difference;
mod groebner;
mod numeric;
mod primes;
mod witness;

use algebra::{Answer, Form, System};
use serde::{Deserialize, Serialize};

#[doc(hidden)]
pub use claim::check_ring;
pub use constructible::ConstructibleSet;
pub use numeric::{Accuracy, accuracy};
pub use witness::{Coordinate, Point, Witness};

/// A method for comparing solution sets. It trusts nothing that an answer says about its own shape.
pub trait Verifier: Sync {
    fn name(&self) -> &str;
    /// One line on the method.
    fn summary(&self) -> &str;
    /// Whether it can decide anything about answers of this form.
    fn applies_to(&self, form: Form) -> bool;
    /// Compares two answers, or without `right` one answer and the system. Variable orders may differ.
    fn check(&self, system: &System, left: &Answer, right: Option<&Answer>) -> Result<Verdict, Error>;
    /// The same, with a call when no difference was found and only the proof, which may take long, is left to try.
    fn check_in_stages(
        &self,
        system: &System,
        left: &Answer,
        right: Option<&Answer>,
        _on_consistent: &dyn Fn(),
    ) -> Result<Verdict, Error> {
        self.check(system, left, right)
    }
}

/// The outcome of a check.
#[derive(Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// Proved the same set, in exact or interval arithmetic.
    Equal,
    /// No difference found, on modular or floating-point evidence.
    Consistent,
    /// Proved different, by a point.
    Differ(Box<Witness>),
    /// Not decided, for this reason.
    Unknown(String),
}

/// One side of a check. In a check against the input, the right side is the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// Why a check gave no verdict.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An answer has another field, or other variables, than the system.
    #[error("the answer does not fit the system: {cause}")]
    Mismatch { side: Side, cause: String },
    /// A difference was found, but its point does not bear it out. This is a fault in Trivet.
    #[error("the verifier contradicts itself: {0}")]
    Contradiction(String),
}

/// Every verifier.
pub fn all() -> &'static [&'static dyn Verifier] {
    &[&difference::Difference, &groebner::Groebner, &numeric::Numeric]
}

/// The verifier of this name.
pub fn find(name: &str) -> Option<&'static dyn Verifier> {
    all().iter().copied().find(|verifier| verifier.name() == name)
}
