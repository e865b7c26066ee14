//! The `numeric` verifier: points and witness sets against the input, an exact answer, or each other.
//!
//! Blame comes from the input alone. The other answer only shows where to look, or that one of the two must be wrong.

mod accuracy;
mod input;
mod pair;
mod regular;
mod search;

use algebra::{Answer, Form, System};

use crate::error::{Error, Side};
use crate::method::Method;
use crate::variety::Input;
use crate::verdict::{Examination, Progress, Verdict};
pub use accuracy::{Accuracy, accuracy};

pub(crate) const NUMERIC: Method = Method {
    name: "numeric",
    summary: "points and witness sets, matched by interval arithmetic",
    applies_to: |form| form == Form::Numeric,
    examine,
};

fn examine(
    system: &System,
    left: &Answer,
    right: Option<&Answer>,
    progress: Progress<'_>,
) -> Result<Examination, Error> {
    let input = Input::new(system);
    let undecided = |reason: &str| Ok(Verdict::Unknown(reason.into()).into());
    match (left.kind.is_numeric(), right, right.is_some_and(|right| right.kind.is_numeric())) {
        (true, None, _) => Ok(input::examine(&input, &[left], progress)),
        (true, Some(right), true) => Ok(input::examine(&input, &[left, right], progress)),
        (false, _, false) => undecided("neither answer has approximate points"),
        (true, Some(exact), _) => pair::examine(&input, Side::Left, left, exact, progress),
        (false, right, _) => pair::examine(&input, Side::Right, right.expect("it is numeric"), left, progress),
    }
}
