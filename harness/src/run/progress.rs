//! The progress bar, drawn only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(jobs: usize) -> Self {
        let style = ProgressStyle::with_template("{elapsed_precise} [{bar:30}] {pos}/{len} {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::new(jobs as u64).with_style(style.progress_chars("=> "));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self(bar)
    }

    pub fn add(&self, jobs: usize) {
        self.0.inc_length(jobs as u64);
    }

    pub fn track<T>(&self, label: String, job: impl FnOnce() -> T) -> T {
        self.0.set_message(label);
        let result = job();
        self.0.inc(1);
        result
    }

    pub fn tell(&self, text: String) {
        self.0.set_message(text);
    }

    /// Sets the bar outright; `false` if there is no terminal to see it on.
    pub fn show(&self, done: usize, text: &str) -> bool {
        self.0.set_position(done as u64);
        self.tell(text.into());
        !self.0.is_hidden()
    }

    pub fn finish(&self) {
        self.0.finish_and_clear();
    }
}
