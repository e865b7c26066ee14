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
    /// Where coefficients are complex: the imaginary part of each polynomial, while the above are the real parts.
    pub imaginary: Option<Box<System>>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    variables: Vec<String>,
    characteristic: Box<serde_json::value::RawValue>,
    equations: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    imaginary: Option<Box<Stored>>,
}

impl System {
    /// All polynomials belong to `ring`.
    pub fn new(ring: Ring, equations: Vec<Poly>, inequations: Vec<Poly>) -> Self {
        Self { ring, equations, inequations, imaginary: None }
    }

    /// Takes this variable for the imaginary unit; `None` if there is no other, or the field is not Q.
    pub fn with_imaginary_unit(&self, unit: usize) -> Option<Self> {
        let names = self.ring.variables().iter().enumerate().filter(|(v, _)| *v != unit).map(|(_, name)| name.clone());
        let ring = Ring::new(names, 0).ok().filter(|_| *self.ring.characteristic() == 0)?;
        let part = |poly: &Poly, parity: u32| {
            ring.polynomial(poly.terms().filter(|(monomial, _)| monomial[unit] % 2 == parity).map(
                |(mut monomial, c)| {
                    let is_negated = monomial.remove(unit) % 4 >= 2;
                    (monomial, if is_negated { -c } else { c })
                },
            ))
        };

        let [real, imaginary] = [0, 1].map(|parity| {
            let parts = |polys: &[Poly]| polys.iter().map(|poly| part(poly, parity)).collect();
            Self::new(ring.clone(), parts(&self.equations), parts(&self.inequations))
        });
        let is_complex = imaginary.equations.iter().chain(&imaginary.inequations).any(|part| !part.is_zero());
        Some(Self { imaginary: is_complex.then(|| imaginary.into()), ..real })
    }

    /// The inverse of [`System::with_imaginary_unit`], with the unit as a new least variable; `None` if the name is taken.
    pub fn with_unit_as_variable(&self, name: &str) -> Option<Self> {
        let names = self.ring.variables().iter().map(String::as_str).chain([name]);
        let ring = Ring::new(names, self.ring.characteristic()).ok()?;
        let mut system = self.in_ring(&ring)?;
        let unit = ring.power(self.ring.arity(), 1);
        if let Some(parts) = system.imaginary.take() {
            let imaginary = parts.equations.iter().chain(&parts.inequations);
            for (real, part) in system.equations.iter_mut().chain(&mut system.inequations).zip(imaginary) {
                *real = &*real + &(&unit * part);
            }
        }
        Some(system)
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
        let imaginary = self.imaginary.as_ref().map_or(Some(None), |parts| Some(Some(parts.in_ring(ring)?.into())))?;
        Some(Self { imaginary, ..Self::new(ring.clone(), import(&self.equations)?, import(&self.inequations)?) })
    }

    /// The same system with other names: variable for variable, in a ring with as many and the same field.
    pub fn renamed(&self, ring: &Ring) -> Self {
        let rename = |polys: &[Poly]| polys.iter().map(|poly| ring.polynomial(poly.terms())).collect();
        let imaginary = self.imaginary.as_ref().map(|parts| parts.renamed(ring).into());
        Self { imaginary, ..Self::new(ring.clone(), rename(&self.equations), rename(&self.inequations)) }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.stored()).expect("strings serialise")
    }

    fn stored(&self) -> Stored {
        Stored {
            variables: self.ring.variables().to_vec(),
            characteristic: crate::answer::json_integer(self.ring.characteristic()),
            equations: to_strings(&self.equations),
            inequations: to_strings(&self.inequations),
            imaginary: self.imaginary.as_ref().map(|parts| parts.stored().into()),
        }
    }

    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let stored: Stored = serde_json::from_str(text)?;
        let ring = read_ring(stored.variables.clone(), &stored.characteristic)?;
        let read = |stored: &Stored| -> Result<Self, FormatError> {
            let equations = parse_all(&ring, &stored.equations, "equation")?;
            Ok(Self::new(ring.clone(), equations, parse_all(&ring, &stored.inequations, "inequation")?))
        };
        let lengths = |stored: &Stored| (stored.equations.len(), stored.inequations.len());
        if stored
            .imaginary
            .as_ref()
            .is_some_and(|parts| lengths(parts) != lengths(&stored) || *ring.characteristic() != 0)
        {
            return Err(FormatError::Shape(
                "`imaginary` needs characteristic 0, and one part for each polynomial".into(),
            ));
        }
        let mut system = read(&stored)?;
        let Some(texts) = &stored.imaginary else { return Ok(system) };

        // Reading clears each part's own denominators, and the two need the same factor.
        let mut parts = read(texts)?;
        let factors = |own: &Stored| -> Vec<Poly> {
            let scale = |text: &String| ring.constant(ring.parse_scaled(text).expect("it has been read").1);
            own.equations.iter().chain(&own.inequations).map(scale).collect()
        };
        for (own, others) in [(&mut system, &**texts), (&mut parts, &stored)] {
            let polys = own.equations.iter_mut().chain(&mut own.inequations);
            polys.zip(factors(others)).for_each(|(poly, factor)| *poly = &*poly * &factor);
        }
        Ok(Self { imaginary: Some(parts.into()), ..system })
    }
}
