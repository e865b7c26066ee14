//! Keeping a second run out of a folder, also on a file system without `flock`, as Lustre may be.
//!
//! A run first leaves a claim with its machine and process in the name, and then looks for the claims of others. Of
//! two that start together, at least one sees the other. No name is ever used again, so anyone may remove a stale claim.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::host::files::component;
use crate::host::interrupt;
use crate::process::census;

pub(super) const LOCK: &str = ".lock";
const CLAIM: &str = ".lock-";
/// Two runs that see each other both step back, and try again.
const ATTEMPTS: u32 = 4;

pub(super) struct Lock {
    claim: PathBuf,
    _file: File,
}

impl Lock {
    pub fn take(root: &Path) -> Result<Self> {
        let context = || format!("cannot use {} as the run folder", root.display());
        let refusal = format!("another run is using {}; wait for it, or choose another --out", root.display());

        let file = File::options().create(true).append(true).open(root.join(LOCK)).with_context(context)?;
        let has_flock = match file.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => bail!(refusal),
            Err(TryLockError::Error(cause)) if is_unsupported(&cause) => false,
            Err(TryLockError::Error(cause)) => return Err(cause).with_context(context),
        };

        let own = Claim::own(has_flock);
        let lock = Self { claim: root.join(own.name()), _file: file };
        interrupt::remove_on_exit(&lock.claim, true);

        let mut attempt = 1;
        loop {
            fs::create_dir_all(&lock.claim).with_context(context)?;
            let Some(rival) = own.rival(root).with_context(context)? else { return Ok(lock) };
            fs::remove_dir(&lock.claim).with_context(context)?;

            if attempt < ATTEMPTS {
                std::thread::sleep(Duration::from_millis((attempt * (5 + own.pid % 37)).into()));
                attempt += 1;
            } else if rival.host == own.host {
                bail!(refusal);
            } else {
                let path = root.join(rival.name());
                bail!(
                    "{refusal}. It is process {} on {}; if that is gone, remove {}",
                    rival.pid,
                    rival.host,
                    path.display()
                );
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A claim that stays is stale, and the next run removes it.
        let _ = fs::remove_dir(&self.claim);
        interrupt::remove_on_exit(&self.claim, false);
    }
}

fn is_unsupported(cause: &io::Error) -> bool {
    cause.kind() == ErrorKind::Unsupported
        || matches!(cause.raw_os_error(), Some(libc::ENOSYS | libc::ENOLCK | libc::EOPNOTSUPP | libc::EINVAL))
}

#[derive(PartialEq)]
struct Claim {
    pid: u32,
    born: u64,
    has_flock: bool,
    host: String,
}

impl Claim {
    fn own(has_flock: bool) -> Self {
        let pid = std::process::id();
        let host = component(&gethostname::gethostname().to_string_lossy());
        Self { pid, born: census::birth(pid).unwrap_or(0), has_flock, host }
    }

    fn name(&self) -> String {
        format!("{CLAIM}{}-{}-{}-{}", self.pid, self.born, u8::from(self.has_flock), self.host)
    }

    fn parse(name: &str) -> Option<Self> {
        let mut parts = name.strip_prefix(CLAIM)?.splitn(4, '-');
        Some(Self {
            pid: parts.next()?.parse().ok()?,
            born: parts.next()?.parse().ok()?,
            has_flock: parts.next()? == "1",
            host: parts.next()?.into(),
        })
    }

    /// Another claim whose run may be alive. Those that are stale are removed on the way.
    fn rival(&self, root: &Path) -> io::Result<Option<Self>> {
        for entry in fs::read_dir(root)? {
            let entry = entry?;
            let Some(other) = Self::parse(&entry.file_name().to_string_lossy()) else { continue };
            if other == *self {
                continue;
            }

            let has_lost_flock = self.has_flock && other.has_flock;
            let has_ended = other.host == self.host && !census::is_alive(other.pid, other.born);
            if !has_lost_flock && !has_ended {
                return Ok(Some(other));
            }
            // Another run may be removing it too.
            let _ = fs::remove_dir(entry.path());
        }
        Ok(None)
    }
}
