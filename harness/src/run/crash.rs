//! Telling a job's own crash from the end of the whole run.
//!
//! Slurm, a service manager and a shutdown signal every process of a run, in no fixed order. A job may so die a moment
//! before the process that records it, and that is no result.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

use libc::{SIGHUP, SIGINT, SIGKILL, SIGTERM};

use crate::host::interrupt;

/// How long the signal that killed a job may take to reach this process.
const AFTER_SIGNAL: Duration = Duration::from_secs(5);
/// The same after any other failure, since a program may catch the signal and exit in its own way.
const AFTER_FAILURE: Duration = Duration::from_millis(100);

/// Returns only if the run goes on after a job failed for this reason, which starts with its exit status if it has one.
pub(super) fn confirm(reason: &str) {
    // A shell reports its child's signal as 128 more.
    let endings = [SIGHUP, SIGINT, SIGKILL, SIGTERM].into_iter().flat_map(|signal| [signal, (128 + signal) << 8]);
    let was_signalled = endings.map(ExitStatus::from_raw).any(|status| reason.starts_with(&status.to_string()));
    interrupt::outlive(if was_signalled { AFTER_SIGNAL } else { AFTER_FAILURE });
}
