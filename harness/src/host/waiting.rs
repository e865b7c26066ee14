//! Saying on standard error what a command is waiting for.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::output;

/// Nothing is said about a wait that is shorter.
const QUIET: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(200);
/// Where there is no terminal, news is a line at most this often, and no news once a minute.
const LOG_INTERVAL: Duration = Duration::from_secs(5);
const REPEAT_INTERVAL: Duration = Duration::from_secs(60);

/// A line that is kept up to date on a terminal, and is gone once this is dropped.
pub struct Waiting {
    bar: ProgressBar,
    /// Taken to end the thread.
    display: Option<(Sender<String>, JoinHandle<()>)>,
}

impl Waiting {
    /// It is silent while its text is empty.
    pub fn new(text: &str) -> Self {
        let bar = ProgressBar::new_spinner();
        let (sender, news) = mpsc::channel();
        let shown = bar.clone();
        let text = text.to_owned();
        // The work goes on in silence if the system has no thread to spare.
        let thread = thread::Builder::new().spawn(move || display(&shown, text, &news));
        Self { bar, display: thread.ok().map(|thread| (sender, thread)) }
    }

    pub fn say(&self, text: &str) {
        if let Some((sender, _)) = &self.display {
            sender.send(text.into()).ok();
        }
    }

    /// A line that stays.
    pub fn note(&self, text: &str) {
        self.bar.suspend(|| output::note(text));
    }
}

fn display(bar: &ProgressBar, mut text: String, news: &Receiver<String>) {
    let start = Instant::now();
    let mut logged: Option<(Instant, String)> = None;
    loop {
        match news.recv_timeout(TICK) {
            Ok(new) => text = new,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        if text.is_empty() || start.elapsed() < QUIET {
            continue;
        }

        let line = format!("after {} s: {text}", start.elapsed().as_secs());
        let is_due = |(time, old): &(Instant, String)| {
            time.elapsed() > if *old == text { REPEAT_INTERVAL } else { LOG_INTERVAL }
        };
        if !bar.is_hidden() {
            bar.set_message(line);
            bar.tick();
        } else if logged.as_ref().is_none_or(is_due) {
            output::note(line);
            logged = Some((Instant::now(), text.clone()));
        }
    }
}

impl Drop for Waiting {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.display.take() {
            drop(sender);
            thread.join().ok();
        }
        self.bar.finish_and_clear();
    }
}
