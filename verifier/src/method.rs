//! What a verifier is.

use algebra::{Answer, Form, System};

use crate::error::Error;
use crate::sets::Conjugates;
use crate::verdict::{Examination, Progress, Topic, Verdict};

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
    /// The same, with what was proved and what was not. `progress` hears each outcome that would stand if the check were cut short.
    fn examine(
        &self,
        system: &System,
        left: &Answer,
        right: Option<&Answer>,
        progress: &dyn Fn(&Examination),
    ) -> Result<Examination, Error> {
        let on_consistent = || progress(&Verdict::Consistent.into());
        self.check_in_stages(system, left, right, &on_consistent).map(Examination::from)
    }
}

/// Its arguments fit each other, and have their [`Conjugates`].
type Examine = fn(&System, &Answer, Option<&Answer>, Progress<'_>) -> Result<Examination, Error>;

/// A built-in verifier.
pub(crate) struct Method {
    pub name: &'static str,
    pub summary: &'static str,
    pub applies_to: fn(Form) -> bool,
    pub examine: Examine,
}

impl Verifier for Method {
    fn name(&self) -> &str {
        self.name
    }

    fn summary(&self) -> &str {
        self.summary
    }

    fn applies_to(&self, form: Form) -> bool {
        (self.applies_to)(form)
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
        let progress = |so_far: &Examination| {
            if matches!(so_far.verdict, Verdict::Consistent) {
                on_consistent();
            }
        };
        Ok(self.examine(system, left, right, &progress)?.verdict)
    }

    fn examine(
        &self,
        system: &System,
        left: &Answer,
        right: Option<&Answer>,
        progress: &dyn Fn(&Examination),
    ) -> Result<Examination, Error> {
        let Some(lifted) = Conjugates::new(system, left, right)? else {
            return (self.examine)(system, left, right, progress);
        };
        let mut examination = (self.examine)(&lifted.system, &lifted.left, lifted.right.as_ref(), progress)?;
        if lifted.has_lost_primes && !matches!(examination.verdict, Verdict::Differ(_)) {
            examination.unchecked.push(Topic::Primes.name());
        }
        Ok(examination)
    }
}
