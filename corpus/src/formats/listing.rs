//! From the texts of a system's conditions to the system, whatever the format.

use std::collections::HashSet;

use algebra::constants::{Condition, Reader};
use algebra::{Formula, Poly, Ring, RingError, System};
use rug::Integer;

use super::logic;
use crate::error::Fault;
use crate::excerpt::{Excerpt, as_equation};

pub(super) const MAX_VARIABLES: usize = 2000;
/// What a whole file may expand to, in bits: this, and a hundred times its own size.
pub(super) const MAX_EXPANSION_BITS: u64 = 4_000_000_000;
pub(super) const ROOM_PER_BYTE: u64 = 800;

#[derive(Default)]
pub(super) struct Listing {
    pub variables: Vec<String>,
    /// Further variables, that the solutions depend on.
    pub parameters: Vec<String>,
    /// Where the variables and the field are given, for messages.
    pub variables_at: usize,
    pub field_at: usize,
    pub characteristic: Integer,
    /// The name of the imaginary unit, if the format has one. A variable of that name comes first.
    pub unit: Option<&'static str>,
    /// Each an equation, or an inequation if it says so or is marked `true`.
    pub conditions: Vec<(Excerpt, bool)>,
    /// Whether a condition may also be an inequality, or several with connectives between.
    pub takes_formulas: bool,
    /// Where the system is declared to be real.
    pub real_at: Option<usize>,
}

/// `I`, or `i` where that is a variable.
pub(super) fn imaginary_unit(variables: &[String]) -> Option<&'static str> {
    ["I", "i"].into_iter().find(|unit| !variables.iter().any(|name| name == unit))
}

/// The equations and inequations as texts, with this name for the imaginary unit.
pub(super) fn texts(system: &System, unit: &str) -> [Vec<String>; 2] {
    let joined = system.imaginary.as_ref().and_then(|_| system.with_unit_as_variable(unit));
    let system = joined.as_ref().unwrap_or(system);
    [&system.equations, &system.inequations].map(|polys| polys.iter().map(Poly::to_string).collect())
}

/// `Q`, `GF(7)`, `Z/7`, a bare number and the like; `C` and `Q(i)` count as 0.
pub(super) fn characteristic(field: &str) -> Result<Integer, String> {
    let text: String = field.split_whitespace().collect();
    let digits = ["GF", "ZZ/", "Z/", "F_", "F"].iter().find_map(|prefix| text.strip_prefix(prefix));
    match (text.as_str(), digits.unwrap_or(&text).trim_matches(['(', ')', 'Z'])) {
        ("Q" | "QQ" | "Z" | "ZZ" | "C" | "CC" | "Q(i)" | "Q(I)" | "0", _) => Ok(Integer::new()),
        (_, number) if number.len() > 2000 => Err("the modulus is above the limit of 2000 digits".into()),
        (_, number) => match number.parse::<Integer>() {
            Ok(modulus) if modulus == 0 => Err(RingError::CompositeModulus(modulus).to_string()),
            Ok(modulus) => Ok(modulus),
            Err(_) => Err(format!("the field `{text:.40}` is neither Q nor GF(p) for a prime p")),
        },
    }
}

pub(super) fn check_variable_count(count: usize, at: usize) -> Result<(), Fault> {
    let refusal = || Fault::new(at, format!("there are more variables than the limit of {MAX_VARIABLES}"));
    (count <= MAX_VARIABLES).then_some(()).ok_or_else(refusal)
}

impl Listing {
    /// The place of what makes the system real: its declaration, or the first inequality.
    pub(super) fn find_real(&self) -> Option<usize> {
        let mut conditions = self.conditions.iter().filter(|_| self.takes_formulas);
        self.real_at.or_else(|| conditions.find_map(|(own, _)| Some(own.position(logic::find_order(&own.text)?))))
    }

    pub(super) fn build(self) -> Result<System, Fault> {
        let names = [&self.variables[..], &self.parameters].concat();
        check_variable_count(names.len(), self.variables_at)?;

        let located = |error: RingError| {
            Fault::new(
                if matches!(error, RingError::CompositeModulus(_)) { self.field_at } else { self.variables_at },
                error,
            )
        };
        if self.variables.is_empty() {
            return Err(located(RingError::NoVariables));
        }
        let ring = Ring::new(names.iter().cloned(), self.characteristic.clone()).map_err(located)?;
        let unit = self.unit.filter(|unit| self.characteristic == 0 && !names.iter().any(|name| name == unit));

        let mut system = self.read(Reader::new(&ring, unit))?;
        system.parameters = self.parameters;
        Ok(system)
    }

    fn read(&self, mut reader: Reader) -> Result<System, Fault> {
        let real_at = self.find_real();
        let mut equations = Vec::new();
        let mut inequations = Vec::new();
        let mut formulas = Vec::new();
        let mut all_poles = Vec::new();
        let mut room = MAX_EXPANSION_BITS;
        for (text, is_inequation) in &self.conditions {
            room += ROOM_PER_BYTE * text.text.len() as u64;
            let mut spend = |bits: u64| {
                let left = room.checked_sub(bits);
                room = left.ok_or_else(|| text.fault(0, "multiplied out, the file would pass the limit of 500 MB"))?;
                Ok(())
            };

            if self.takes_formulas && logic::is_formula(&text.text) {
                if real_at.is_none() {
                    let cause =
                        "`or` and `not` are read only in a real system; for real solutions, add the line `field: R`";
                    return Err(text.fault(logic::find_choice(&text.text).unwrap_or(0), cause));
                }
                let mut charge = |own: &Formula| spend(own.atoms().into_iter().map(|(poly, _)| bits(poly)).sum());
                formulas.push(logic::read(text, &mut reader, &mut charge)?);
                continue;
            }

            let (equation, is_unequal) = as_equation(&text.text);
            let Condition { numerator, poles } =
                reader.read(&equation).map_err(|error| text.fault(error.offset, error.cause))?;
            let poles: Vec<Poly> = poles.into_iter().map(|(_, pole)| pole).collect();
            spend(poles.iter().chain([&numerator]).map(bits).sum())?;
            if *is_inequation || is_unequal { &mut inequations } else { &mut equations }.push(numerator);
            all_poles.extend(poles);
        }

        let Some(real_at) = real_at else { return Ok(reader.into_system(equations, inequations, all_poles)) };
        let system = reader.into_real_system(equations, inequations, all_poles, formulas);
        system.map(sorted).map_err(|cause| Fault::new(real_at, cause))
    }
}

/// With the equations and inequations that its formulas demand among the others.
fn sorted(mut system: System) -> System {
    let formulas = Formula::And(system.inequalities.take().unwrap_or_default());
    let parts = System::from_formula(system.ring.clone(), formulas.map(&mut Formula::sign));
    system.equations.extend(parts.equations);
    system.inequalities = parts.inequalities;

    let known: HashSet<Poly> = system.inequations.iter().map(Poly::normalized).collect();
    system.inequations.extend(parts.inequations.into_iter().filter(|poly| !known.contains(poly)));
    system
}

/// Roughly, in memory.
pub(super) fn bits(poly: &Poly) -> u64 {
    poly.term_count() as u64 * (u64::from(poly.height()) + 64 + 8 * poly.ring().arity() as u64)
}
