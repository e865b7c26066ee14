//! Numbers that stand in for random ones, and are the same on every machine and in every version.

use sha2::{Digest, Sha256};

#[derive(Default)]
pub(super) struct Generic {
    drawn: u64,
}

impl Generic {
    /// A sign, and a decimal of six digits from 0.1 to 1.
    pub(super) fn signed(&mut self) -> (char, String) {
        self.drawn += 1;
        let hash = Sha256::digest(self.drawn.to_le_bytes());
        let word = u32::from_le_bytes([hash[0], hash[1], hash[2], hash[3]]);
        (if hash[4].is_multiple_of(2) { '+' } else { '-' }, format!("0.{}", 100_000 + word % 900_000))
    }

    pub(super) fn real(&mut self) -> String {
        let (sign, size) = self.signed();
        if sign == '+' { size } else { format!("-{size}") }
    }

    pub(super) fn complex(&mut self) -> String {
        let real = self.real();
        let (sign, size) = self.signed();
        format!("{real} {sign} {size}*I")
    }
}
