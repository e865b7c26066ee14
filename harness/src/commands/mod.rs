//! One module for each command.

pub mod list;
pub mod run;
pub mod solve;
pub mod verify;

use std::path::Path;

use algebra::System;
use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::cli::{SingleJob, cores};
use crate::folder::write_atomically;
use crate::job::{Job, Outcome, Task};
use crate::process::Limits;

/// A temporary folder for the jobs of `solve` and `verify`, with the system in it.
struct Scratch<'a> {
    folder: TempDir,
    settings: &'a SingleJob,
}

impl<'a> Scratch<'a> {
    const SYSTEM: &'static str = "system.json";

    fn new(system: &System, settings: &'a SingleJob) -> Result<Self> {
        let scratch = Self { folder: tempfile::tempdir().context("cannot make a temporary folder")?, settings };
        scratch.write(Self::SYSTEM, &system.to_json())?;
        Ok(scratch)
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        write_atomically(&self.folder.path().join(name), text.as_bytes())
    }

    fn read(&self, name: impl AsRef<Path>) -> Result<String> {
        Ok(std::fs::read_to_string(self.folder.path().join(name))?)
    }

    fn run(&self, task: Task) -> Result<Outcome> {
        let threads = self.settings.threads.map_or_else(cores, usize::from);
        let job = Job { folder: self.folder.path().into(), system: Self::SYSTEM.into(), threads, task };
        Ok(job.run(Limits { seconds: self.settings.timeout, bytes: self.settings.memory.bytes })?.0)
    }

    fn out_of_time(&self) -> String {
        format!("no result within {} s; --timeout allows more", self.settings.timeout)
    }

    fn out_of_memory(&self) -> String {
        format!("no result within {} MiB; --memory allows more", self.settings.memory.bytes >> 20)
    }
}
