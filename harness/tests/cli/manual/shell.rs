//! Trying a page's examples in a scratch folder.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use super::examples::Example;
use crate::{Desk, Output, repository};

const TRIVET: &str = env!("CARGO_BIN_EXE_trivet");

/// A folder with the files that the pages name, which is also the reader's home.
pub struct Shell(Desk);

/// Whether the text is the pattern, in which `…` stands for any text.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('…') else { return pattern == text };
    let Some(rest) = text.strip_prefix(head) else { return false };
    (0..=rest.len()).filter_map(|start| rest.get(start..)).any(|rest| matches(tail, rest))
}

/// The backend in a first line such as `moeller over Q[x]: …`.
fn winner(output: &str) -> Option<&str> {
    output.split_once(" over ").map(|(name, _)| name).filter(|name| !name.contains([' ', '\n']))
}

impl Shell {
    pub fn new() -> Self {
        let desk = Desk::new();
        let sources = ["harness/tests/cli/manual/files/.", "examples"].map(repository);
        assert!(Command::new("cp").arg("-R").args(sources).arg(desk.path("")).status().unwrap().success());

        fs::create_dir_all(desk.path(".local/share/bash-completion/completions")).unwrap();
        Self(desk)
    }

    fn sh(&self, script: &str) -> Output {
        let programs = Path::new(TRIVET).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.0.path("")).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()));
        command.env("HOME", self.0.path("")).env("TRIVET_CACHE", self.0.path("cache"));
        Output::of(&mut command)
    }

    /// What can be checked without running it.
    pub fn parse(&self, command: &str) -> Result<(), String> {
        let program = command.split(' ').next().unwrap_or_default();
        if program.starts_with("scripts/") && !repository(program).exists() {
            return Err("there is no such script".into());
        }
        if program != "trivet" {
            return Ok(());
        }

        // The arguments before `--help` are parsed, and nothing is done. With no PATH, nor is anything else in the line.
        let output = self.sh(&format!("PATH=/nonexistent; trivet() {{ '{TRIVET}' \"$@\" --help; }}; {command}"));
        if output.stderr.contains("error:") { Err(output.stderr) } else { Ok(()) }
    }

    pub fn run(&self, example: &Example) -> Result<(), String> {
        let command = &example.command;
        let shown = example.shown.as_deref().unwrap_or_default().join("\n");

        // A page supplies a file by showing it.
        if let Some(name) = command.strip_prefix("cat ").filter(|name| !name.contains(' ') && !shown.is_empty()) {
            self.0.write(name, &format!("{shown}\n"));
            return Ok(());
        }

        // On a busy machine, another backend may win the race.
        let mut output = self.sh(command);
        if let Some(name) = winner(&shown).filter(|&name| winner(&output.stdout).is_some_and(|own| own != name)) {
            output = self.sh(&command.replacen("trivet solve", &format!("trivet solve --solver {name}"), 1));
        }

        // A page may show a disagreement, whose status is 1.
        let ends_well = output.code == 0 || (output.code == 1 && shown.to_lowercase().contains("differ"));
        if ends_well && (example.shown.is_none() || matches(&shown, output.stdout.trim_end())) {
            return Ok(());
        }
        Err(format!("exit status {}, and the output\n{}{}", output.code, output.stdout, output.stderr))
    }
}
