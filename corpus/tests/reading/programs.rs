//! Running the programs whose files are read.

use std::fs::File;
use std::process::Command;

use crate::file;

/// The number of seeded cases, times `TRIVET_CASES`.
pub fn cases(usual: u64) -> u64 {
    usual * std::env::var("TRIVET_CASES").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

/// What a program prints for this input.
pub fn output(program: &str, arguments: &[&str], input: &str) -> String {
    let (folder, path) = file("input", input);
    let output = Command::new(program).args(arguments).current_dir(&folder).stdin(File::open(path).unwrap()).output();
    String::from_utf8_lossy(&output.unwrap_or_else(|error| panic!("{program}: {error}")).stdout).into()
}
