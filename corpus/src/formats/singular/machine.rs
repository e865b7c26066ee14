//! The state of a script that is being followed.

use std::collections::HashMap;
use std::ops::Range;

use super::limits::{Allowance, MAX_NESTING};
use super::remarks::Remarks;
use super::scope::Scope;
use crate::error::Fault;

pub(super) struct Machine<'a> {
    pub text: &'a str,
    pub scope: Scope<'a>,
    /// The parameters and the body of each.
    pub procedures: HashMap<&'a str, Range<usize>>,
    pub remarks: Remarks,
    /// Whether a bound is set that cuts standard bases short.
    pub is_truncating: bool,
    /// The `f` of `f = f + x`, whose old value need not be copied.
    pub spent: Option<usize>,
    /// The loops around the statement at hand.
    pub loops: usize,
    pub filling: Allowance,
    pub looping: Allowance,
    pub reading: Allowance,
    nesting: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            scope: Scope::default(),
            procedures: HashMap::new(),
            remarks: Remarks::default(),
            is_truncating: false,
            spent: None,
            loops: 0,
            filling: Allowance::filling(text),
            looping: Allowance::looping(),
            reading: Allowance::reading(text),
            nesting: 0,
        }
    }

    /// Does something one bracket deeper.
    pub(super) fn nested<T>(
        &mut self,
        at: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.nesting == MAX_NESTING {
            return Err(Fault::new(at, format!("brackets nest more than {MAX_NESTING} deep")));
        }

        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }
}
