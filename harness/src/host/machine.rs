//! Facts about this machine and this program.

use std::ffi::OsString;
use std::fs;
use std::num::NonZeroUsize;

use anyhow::Result;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

pub fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    model.unwrap_or(std::env::consts::ARCH).into()
}

/// The name of this machine.
pub fn node() -> String {
    std::env::var("SLURMD_NODENAME").unwrap_or_else(|_| gethostname::gethostname().to_string_lossy().into())
}

/// On Linux this is the running program even after a rebuild has replaced its file.
pub fn own_binary() -> Result<OsString> {
    if cfg!(target_os = "linux") { Ok("/proc/self/exe".into()) } else { Ok(std::env::current_exe()?.into()) }
}
