//! Ctrl-C. Results are on disk as they come and workers die with this process, so little is left to do.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::Result;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use crate::host::output;

static TEMPORARY: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
static LAST_WORDS: Mutex<Option<String>> = Mutex::new(None);

pub fn listen() -> Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM])?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            for folder in TEMPORARY.lock().iter().flat_map(|folders| folders.iter()) {
                // What cannot be removed now is the system's to clear away.
                let _ = std::fs::remove_dir_all(folder);
            }
            LAST_WORDS.lock().iter().flat_map(|words| words.iter()).for_each(output::note);
            // Dying of the signal tells a calling shell to stop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}

pub fn say_on_exit(text: String) {
    if let Ok(mut words) = LAST_WORDS.lock() {
        *words = Some(text);
    }
}

pub fn remove_on_exit(folder: &Path, wanted: bool) {
    if let Ok(mut folders) = TEMPORARY.lock() {
        if wanted {
            folders.insert(folder.into())
        } else {
            folders.remove(folder)
        };
    }
}
