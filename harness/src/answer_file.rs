//! Answer files from anywhere.

use std::path::Path;

use algebra::{Answer, Ring};
use anyhow::{Context, Result};

/// Reads Trivet's JSON, or printed chains, which are taken to lie in `ring`.
pub fn read(path: &Path, _ring: &Ring) -> Result<Answer> {
    Answer::from_json(&corpus::read_text(path)?).with_context(|| path.display().to_string())
}
