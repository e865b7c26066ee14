//! The system file.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::real::StoredFormula;
use super::{
    CONSTANTS_FORMAT, FormatError, Header, REAL_FORMAT, check_format, json_integer, parse_all, read_ring, to_strings,
};
use crate::constants::Reader;
use crate::{Poly, Ring, System};

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    format: Option<u64>,
    /// Without the parameters, so that a reader which does not know those cannot take them for unknowns.
    variables: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parameters: Vec<String>,
    characteristic: Box<RawValue>,
    #[serde(default)]
    equations: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    inequations: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    inequalities: Option<Vec<StoredFormula>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    imaginary: Option<Box<Stored>>,
}

impl System {
    /// Reads each polynomial with [`Ring::parse`].
    pub fn parse(ring: &Ring, equations: &[&str], inequations: &[&str]) -> Result<Self, FormatError> {
        Self::parse_texts(ring, equations, inequations)
    }

    fn parse_texts<T: AsRef<str>>(ring: &Ring, equations: &[T], inequations: &[T]) -> Result<Self, FormatError> {
        let parse = |texts, what| parse_all(texts, what, |text| ring.parse(text));
        Ok(Self::new(ring.clone(), parse(equations, "equation")?, parse(inequations, "inequation")?))
    }

    /// Whether its file needs format 2, which a Trivet that reads only format 1 refuses.
    pub fn needs_format_2(&self) -> bool {
        !self.parameters.is_empty() || !self.ring.constants().is_empty()
    }

    /// The oldest format that holds it.
    pub fn format(&self) -> u64 {
        match (self.is_real(), self.needs_format_2()) {
            (true, _) => REAL_FORMAT,
            (_, true) => CONSTANTS_FORMAT,
            _ => 1,
        }
    }

    pub fn to_json(&self) -> String {
        let stored = Stored { format: Some(self.format()).filter(|&format| format > 1), ..self.stored() };
        serde_json::to_string_pretty(&stored).expect("strings serialise")
    }

    fn stored(&self) -> Stored {
        let (parameters, variables) =
            self.ring.coordinates().iter().cloned().partition(|name| self.parameters.contains(name));
        Stored {
            format: None,
            variables,
            parameters,
            characteristic: json_integer(self.ring.characteristic()),
            equations: Some(to_strings(&self.equations)),
            inequations: to_strings(&self.inequations),
            inequalities: self.inequalities.as_ref().map(|all| all.iter().map(StoredFormula::new).collect()),
            imaginary: self.imaginary.as_ref().map(|parts| parts.stored().into()),
        }
    }

    /// The polynomials may have radicals, and may be quotients, whose divisors become inequations.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        let header: Header<Option<u64>> = serde_json::from_str(text)?;
        check_format(header.format.unwrap_or(1))?;
        let stored: Stored = serde_json::from_str(text)?;
        if stored.variables.is_empty() {
            return Err(crate::RingError::NoVariables.into());
        }
        if stored.equations.is_none() && stored.inequalities.is_none() {
            return Err(FormatError::Shape("there is no key `equations`".into()));
        }
        let ring = read_ring([&stored.variables[..], &stored.parameters].concat(), &stored.characteristic)?;
        let system = match &stored.imaginary {
            Some(parts) if stored.inequalities.is_some() || parts.inequalities.is_some() => {
                return Err(FormatError::Shape("`inequalities` need real coefficients, and no `imaginary`".into()));
            }
            Some(parts) => read_complex(&ring, &stored, parts)?,
            None => read_plain(&ring, &stored)?,
        };
        Ok(Self { parameters: stored.parameters, ..system })
    }
}

impl Stored {
    fn equations(&self) -> &[String] {
        self.equations.as_deref().unwrap_or_default()
    }
}

fn read_plain(ring: &Ring, stored: &Stored) -> Result<System, FormatError> {
    let mut reader = Reader::new(ring, None);
    let mut poles = Vec::new();
    let mut read = |text: &str| {
        let condition = reader.read(text)?;
        poles.extend(condition.poles.into_iter().map(|(_, pole)| pole));
        Ok(condition.numerator)
    };
    let equations = parse_all(stored.equations(), "equation", &mut read)?;
    let inequations = parse_all(&stored.inequations, "inequation", &mut read)?;
    let Some(listed) = &stored.inequalities else { return Ok(reader.into_system(equations, inequations, poles)) };

    let inequalities =
        listed.iter().zip(1..).map(|(own, number)| own.read(&mut reader, &format!("inequality {number}")));
    let inequalities = inequalities.collect::<Result<_, _>>()?;
    reader.into_real_system(equations, inequations, poles, inequalities).map_err(FormatError::Shape)
}

fn read_complex(ring: &Ring, real: &Stored, imaginary: &Stored) -> Result<System, FormatError> {
    let lengths = |stored: &Stored| (stored.equations().len(), stored.inequations.len());
    if lengths(real) != lengths(imaginary) || *ring.characteristic() != 0 {
        return Err(FormatError::Shape("`imaginary` needs characteristic 0, and one part for each polynomial".into()));
    }
    let mut system = System::parse_texts(ring, real.equations(), &real.inequations)?;
    let mut parts = System::parse_texts(ring, imaginary.equations(), &imaginary.inequations)?;

    // Reading clears each part's own denominators, and the two need the same factor.
    let factors = |own: &Stored| -> Vec<Poly> {
        let scale = |text: &String| ring.constant(ring.parse_scaled(text).expect("it has been read").1);
        own.equations().iter().chain(&own.inequations).map(scale).collect()
    };
    for (own, others) in [(&mut system, imaginary), (&mut parts, real)] {
        let polys = own.equations.iter_mut().chain(&mut own.inequations);
        polys.zip(factors(others)).for_each(|(poly, factor)| *poly = &*poly * &factor);
    }
    Ok(System { imaginary: Some(parts.into()), ..system })
}
