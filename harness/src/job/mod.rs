//! One solve or check in a worker process.

mod backend;
mod certification;
mod launch;
mod names;
mod protocol;
mod record;
mod scratch;

pub use backend::Backend;
pub use certification::{Certification, certify};
pub use launch::last_words;
pub use names::choose;
pub use protocol::{Checked, Finding, Job, NO_MEMORY, OUT_OF_TIME, Outcome, Report, SCRATCH, Scope, Task, row_path};
pub use record::{form_of, record_of};
pub use scratch::{CERTIFICATE, Scratch, WITNESS};
