//! Formulas that share their parts, as those with `let` do.

use std::collections::HashSet;

use algebra::Formula;

use crate::formats::logic::{MAX_ALTERNATIONS, too_deep};

/// How many parts writing the shared ones out may add.
const MAX_COPIES: usize = 1_000_000;

/// A gate, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Truth {
    gate: usize,
    is_negated: bool,
}

impl Truth {
    pub(super) const TRUE: Self = Self { gate: 0, is_negated: false };
    pub(super) const FALSE: Self = Self { gate: 0, is_negated: true };
}

impl std::ops::Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

enum Gate {
    Sign(Formula),
    And(Vec<Truth>),
}

pub(super) struct Circuit {
    gates: Vec<Gate>,
    /// How many more parts may be written out.
    room: usize,
}

impl Circuit {
    pub(super) fn new() -> Self {
        Self { gates: vec![Gate::And(Vec::new())], room: MAX_COPIES }
    }

    fn add(&mut self, gate: Gate) -> Truth {
        self.room += if let Gate::And(parts) = &gate { parts.len() } else { 1 };
        self.gates.push(gate);
        Truth { gate: self.gates.len() - 1, is_negated: false }
    }

    pub(super) fn sign(&mut self, condition: Formula) -> Truth {
        match condition {
            Formula::And(_) => Truth::TRUE,
            Formula::Or(_) => Truth::FALSE,
            sign => self.add(Gate::Sign(sign)),
        }
    }

    pub(super) fn all(&mut self, parts: impl IntoIterator<Item = Truth>) -> Truth {
        let parts: Vec<Truth> = parts.into_iter().filter(|&part| part != Truth::TRUE).collect();
        match parts[..] {
            [] => Truth::TRUE,
            [only] => only,
            _ if parts.contains(&Truth::FALSE) => Truth::FALSE,
            _ => self.add(Gate::And(parts)),
        }
    }

    pub(super) fn any(&mut self, parts: impl IntoIterator<Item = Truth>) -> Truth {
        !self.all(parts.into_iter().map(|part| !part))
    }

    pub(super) fn choice(&mut self, condition: Truth, then: Truth, otherwise: Truth) -> Truth {
        let branches = [self.all([condition, then]), self.all([!condition, otherwise])];
        self.any(branches)
    }

    /// Written out as a tree, below so many changes between `and` and `or`.
    pub(super) fn formula(&mut self, truth: Truth, depth: usize) -> Result<Formula, String> {
        if let Gate::Sign(sign) = &self.gates[truth.gate] {
            return Ok(if truth.is_negated { sign.negated() } else { sign.clone() });
        }
        if depth == MAX_ALTERNATIONS {
            return Err(too_deep());
        }

        let mut parts = Vec::new();
        for part in self.conjuncts(truth.gate)? {
            parts.push(self.formula(if truth.is_negated { !part } else { part }, depth + 1)?);
        }
        Ok(if truth.is_negated { Formula::any(parts) } else { Formula::all(parts) })
    }

    /// Each once, from left to right, through all nested conjunctions.
    fn conjuncts(&mut self, gate: usize) -> Result<Vec<Truth>, String> {
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![Truth { gate, is_negated: false }];
        while let Some(part) = pending.pop() {
            match &self.gates[part.gate] {
                _ if !seen.insert(part) => {}
                Gate::And(inner) if !part.is_negated => {
                    let cause = "with `let` and `ite` written out, this would pass the limit of 1,000,000 conditions";
                    self.room = self.room.checked_sub(inner.len()).ok_or(cause)?;
                    pending.extend(inner.iter().rev());
                }
                _ => found.push(part),
            }
        }
        Ok(found)
    }
}
