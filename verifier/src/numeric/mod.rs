//! The `numeric` verifier: approximate points against exact sets, the input, or each other.
//!
//! A point stands for the solution in its box. Every `differ` and every `equal` rests on interval or exact
//! arithmetic; what rests on a prime or on an estimated radius is only `consistent`.

mod accuracy;
mod cloud;
mod evidence;
mod exact;
mod input;
mod matching;
mod pair;
mod sets;

use algebra::{Answer, Form, Kind, System};

use self::cloud::Cloud;
use self::evidence::Judge;
use crate::claim::{Claim, check_fit};
use crate::{Error, Side, Verdict, Verifier};
pub use accuracy::{Accuracy, accuracy};

pub(crate) struct Numeric;

impl Verifier for Numeric {
    fn name(&self) -> &str {
        "numeric"
    }

    fn summary(&self) -> &str {
        "points and witness sets, matched by interval arithmetic"
    }

    fn applies_to(&self, form: Form) -> bool {
        form == Form::Numeric
    }

    fn check(&self, system: &System, left: &Answer, right: Option<&Answer>) -> Result<Verdict, Error> {
        self.check_in_stages(system, left, right, &|| ())
    }

    fn check_in_stages(
        &self,
        system: &System,
        left: &Answer,
        right: Option<&Answer>,
        on_consistent: &dyn Fn(),
    ) -> Result<Verdict, Error> {
        check_fit(system, left, right)?;
        let (side, points, other) = match right {
            _ if left.kind.is_numeric() => (Side::Left, left, right),
            Some(right) if right.kind.is_numeric() => (Side::Right, right, Some(left)),
            _ => return Ok(Verdict::Unknown("neither answer has approximate points".into())),
        };
        let (judge, cloud) = (Judge::new(system, side, on_consistent), Cloud::new(points, &system.ring));
        if let Some(verdict) = crate::primes::check(system, left, right).or_else(|| judge.sets_against_system(points)) {
            return Ok(verdict);
        }
        let has_curves = points.witness_sets.iter().any(|set| set.dimension > 0);
        let cloud =
            Cloud { claims_all: cloud.claims_all || (points.kind == Kind::WitnessSets && !has_curves), ..cloud };
        Ok(match other {
            None if has_curves => judge.sets_against_input(points),
            None => judge.against_input(&cloud),
            Some(other) if other.kind.is_numeric() => judge.against_points(&cloud, &Cloud::new(other, &system.ring)),
            Some(_) if system.imaginary.is_some() => {
                Verdict::Unknown("an exact answer has no complex coefficients".into())
            }
            Some(other) if has_curves && other.invariants.is_empty() => {
                judge.sets_against_chains(points, &Claim::from_answer(other))
            }
            Some(other) if has_curves => judge.sets_against_primes(points, other),
            Some(other) => judge.against_exact(&cloud, &Claim::from_answer(other), &Cloud::new(other, &system.ring)),
        })
    }
}
