//! What a script may cost.

use crate::error::Fault;

pub(super) const MAX_NESTING: usize = 200;
const MAX_FILLED_BYTES: usize = 64 << 20;
/// The text that all rounds of all loops may pass through.
const MAX_LOOP_BYTES: usize = 8 << 20;

/// Bytes that are left for one kind of work.
pub(super) struct Allowance {
    pub left: usize,
    cause: &'static str,
}

impl Allowance {
    /// For copies of values. Spelling out short notation lengthens a script a few times by itself.
    pub(super) fn filling(script: &str) -> Self {
        let cause = "with its definitions filled in, the file would pass the limit of 64 MB";
        Self { left: MAX_FILLED_BYTES + 4 * script.len(), cause }
    }

    pub(super) fn looping() -> Self {
        Self { left: MAX_LOOP_BYTES, cause: "written out, the loops would pass the limit of 8 MB" }
    }

    /// For all the text that is looked at, however often.
    pub(super) fn reading(script: &str) -> Self {
        let cause = "with its loops and procedures written out, the file would pass the limit of 64 MB";
        Self { left: MAX_FILLED_BYTES + 16 * script.len(), cause }
    }

    pub(super) fn spend(&mut self, bytes: usize, at: usize) -> Result<(), Fault> {
        let left = self.left.checked_sub(bytes);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| self.exceeded(at))
    }

    pub(super) fn exceeded(&self, at: usize) -> Fault {
        Fault::new(at, self.cause)
    }
}
