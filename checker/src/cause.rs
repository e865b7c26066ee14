//! Failures, as their causes in words.

pub type Checked<T> = Result<T, String>;

pub fn require(condition: bool, cause: &str) -> Checked<()> {
    if condition { Ok(()) } else { Err(cause.into()) }
}
