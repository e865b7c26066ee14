//! The progress bar, drawn only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

pub(super) struct Progress(ProgressBar);

impl Progress {
    pub(super) fn new(jobs: usize) -> Self {
        let style = ProgressStyle::with_template("{elapsed_precise} [{bar:30}] {pos}/{len} {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::new(jobs as u64).with_style(style.progress_chars("=> "));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self(bar)
    }

    pub(super) fn add(&self, jobs: usize) {
        self.0.inc_length(jobs as u64);
    }

    pub(super) fn track<T>(&self, label: String, job: impl FnOnce() -> T) -> T {
        self.0.set_message(label);
        let result = job();
        self.0.inc(1);
        result
    }

    pub(super) fn finish(&self) {
        self.0.finish_and_clear();
    }
}
