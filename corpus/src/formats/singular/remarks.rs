//! Notes on places where a script may not mean what its writer thinks.

use crate::error::Fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Remark {
    /// Singular takes a monomial or a fraction as one word.
    OneWord,
    /// Singular would reject this, but it has a usual meaning.
    Loose,
    Rounded,
    Quotient,
    Radical,
    Replaced,
}

/// The first of each kind.
#[derive(Default)]
pub(super) struct Remarks(Vec<(Remark, Fault)>);

impl Remarks {
    fn find(&self, kind: Remark) -> Option<&Fault> {
        self.0.iter().find(|(own, _)| *own == kind).map(|(_, note)| note)
    }

    pub(super) fn add(&mut self, kind: Remark, at: usize, text: impl ToString) {
        if self.find(kind).is_none() {
            self.0.push((kind, Fault::new(at, text)));
        }
    }

    pub(super) fn loose(&mut self, at: usize) {
        self.add(Remark::Loose, at, "Singular would reject this notation; it is read as in plain text");
    }

    /// A script that Singular rejects was never run, so its writer cannot be taken to mean Singular's groupings.
    pub(super) fn into_notes(self) -> Result<impl Iterator<Item = Fault>, Fault> {
        if let (Some(word), Some(loose)) = (self.find(Remark::OneWord), self.find(Remark::Loose)) {
            let cause = format!(
                "Singular would reject this notation, so it is unclear whether its rules are meant ({}); write every `*`",
                word.cause
            );
            return Err(Fault::new(loose.offset, cause));
        }
        Ok(self.0.into_iter().map(|(_, note)| note))
    }
}
