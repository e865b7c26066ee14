//! Several solves of one system side by side, until the first has a whole answer.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use algebra::Form;
use anyhow::Result;
use reports::Status;

use super::entrants::{Entrant, Entrants, HOMOTOPY, MOELLER};
use crate::host::files::component;
use crate::host::output::count;
use crate::host::waiting::Waiting;
use crate::job::{Finding, Job, Outcome, Scratch, Task};
use crate::process::{Cancel, Watch};

/// The probes join after so many head starts, or after all the others.
const PROBES_AFTER: usize = 2;
/// A probe's first turn, in head starts, and how much longer each further one is.
const FIRST_TURN: u32 = 2;
const TURN_GROWTH: u32 = 4;

/// Where a backend leaves its answer.
pub fn file(solver: &str) -> String {
    format!("answers/{}.json", component(solver))
}

pub struct Finish {
    pub entrant: Entrant,
    pub outcome: Outcome,
}

impl Entrant {
    /// Where it leaves its answer.
    pub fn file(&self) -> String {
        file(&self.label())
    }
}

enum Event {
    Progress(String),
    End(Result<Outcome>),
}

struct Running {
    entrant: Entrant,
    /// The length of a probe's turn.
    turn: Option<Duration>,
    progress: Option<String>,
}

struct Race<'a> {
    scratch: &'a Scratch,
    options: &'a solvers::Options,
    end: Arc<Cancel>,
    /// Each event comes with the label of its entrant.
    events: Sender<(String, Event)>,
    waiting: Waiting,
    head_start: Duration,
    start: Instant,
    steady: VecDeque<Entrant>,
    probes: VecDeque<(Entrant, Duration)>,
    running: Vec<Running>,
    /// The head starts that are over, and when the next one is.
    stage: usize,
    next_stage: Instant,
    failures: Vec<Finish>,
}

/// The first whole answer, or else the failure that matters most. The losers are killed, and not waited for.
pub fn race(scratch: &Scratch, options: &solvers::Options, entrants: Entrants) -> Result<Finish> {
    let (sender, events) = mpsc::channel();
    let head_start = entrants.head_start.min(Duration::from_secs_f64(scratch.limits.seconds / 10.0));
    let mut race = Race {
        scratch,
        options,
        end: Arc::default(),
        events: sender,
        waiting: Waiting::new(""),
        head_start,
        start: Instant::now(),
        steady: entrants.steady.into(),
        probes: entrants.probes.into_iter().map(|probe| (probe, FIRST_TURN * head_start)).collect(),
        running: Vec::new(),
        stage: 0,
        next_stage: Instant::now(),
        failures: Vec::new(),
    };

    let finish = race.follow(entrants.abreast, &events);
    race.end.set();
    finish
}

impl Race<'_> {
    fn follow(&mut self, abreast: usize, events: &Receiver<(String, Event)>) -> Result<Finish> {
        for _ in 1..abreast {
            self.start_those_due()?;
            self.next_stage = Instant::now();
        }

        loop {
            self.start_those_due()?;
            if self.running.is_empty() {
                return Ok(self.worst_failure());
            }
            if let Ok((label, event)) = events.recv_timeout(self.next_stage.saturating_duration_since(Instant::now()))
                && let Some(finish) = self.hear(&label, event)?
            {
                return Ok(finish);
            }
        }
    }

    fn start_those_due(&mut self) -> Result<()> {
        let mut is_probing_due = false;
        if self.running.is_empty() || Instant::now() >= self.next_stage {
            self.stage += 1;
            self.next_stage = Instant::now() + self.head_start;
            match self.steady.pop_front() {
                Some(entrant) => self.launch(entrant, None)?,
                None => is_probing_due = true,
            }
        }

        is_probing_due |= self.stage > PROBES_AFTER;

        let left = Duration::from_secs_f64(self.scratch.limits.seconds).saturating_sub(self.start.elapsed());
        if is_probing_due
            && !left.is_zero()
            && self.running.iter().all(|own| own.turn.is_none())
            && let Some((entrant, turn)) = self.probes.pop_front()
        {
            self.launch(entrant, Some(turn.min(left)))?;
        }
        Ok(())
    }

    fn launch(&mut self, entrant: Entrant, turn: Option<Duration>) -> Result<()> {
        let task = Task::solve(&entrant.backend, self.options, entrant.file());
        let threads = if self.running.is_empty() { self.scratch.threads } else { 1 };
        let mut job = Job { threads, ..self.scratch.job(task) };
        if let Some(turn) = turn {
            job.limits.seconds = turn.as_secs_f64();
        }
        if let Some((order, system)) = &entrant.reordered {
            let name = format!("system-{order}.json");
            self.scratch.write(&name, &system.to_json())?;
            job.system = name.into();
        }

        let label = entrant.label();
        let events = self.events.clone();
        let end = self.end.clone();
        std::thread::spawn(move || {
            let tell = |event| drop(events.send((label.clone(), event)));
            let on_line = |text: &str| tell(Event::Progress(text.into()));
            let finished = job.run(&Watch { on_line: &on_line, cancel: Some(&end) });
            tell(Event::End(finished.map(|(outcome, _)| outcome)));
        });
        self.running.push(Running { entrant, turn, progress: None });
        self.show();
        Ok(())
    }

    /// The end of the race, if this is it.
    fn hear(&mut self, label: &str, event: Event) -> Result<Option<Finish>> {
        let place = self.running.iter().position(|own| own.entrant.label() == label).expect("it was launched");
        let finish = match event {
            Event::Progress(text) => {
                self.running[place].progress = Some(text);
                None
            }
            Event::End(outcome) => {
                let Running { entrant, turn, .. } = self.running.remove(place);
                let finish = Finish { entrant, outcome: outcome? };
                match turn {
                    Some(turn) => self.judge_probe(finish, turn),
                    None => self.judge(finish),
                }
            }
        };
        if finish.is_none() {
            self.show();
        }
        Ok(finish)
    }

    fn judge(&mut self, finish: Finish) -> Option<Finish> {
        let status = finish.outcome.status().0;
        if matches!(status, Status::Ok | Status::Error) {
            return Some(finish);
        }
        if status == Status::NotApplicable && finish.entrant.backend.name() == MOELLER {
            // The set is infinite, in any order.
            self.probes.retain(|(probe, _)| ![MOELLER, HOMOTOPY].contains(&probe.backend.name()));
        }
        self.failures.push(finish);
        self.next_stage = Instant::now();
        None
    }

    fn judge_probe(&mut self, finish: Finish, turn: Duration) -> Option<Finish> {
        if let Outcome::Found(finding) = &finish.outcome
            && let Finding::Solved { facts, components, form: Form::Numeric, .. } = &**finding
            && facts.dimension.is_none_or(|dimension| dimension > 0)
        {
            let roots = count(*components, "isolated root");
            self.waiting.note(&format!("--solver {HOMOTOPY} lists {roots}; an answer for the whole set takes longer"));
            return None;
        }

        match finish.outcome.status() {
            (Status::Ok, _) => return Some(finish),
            (Status::Timeout, _) => self.probes.push_back((finish.entrant, TURN_GROWTH * turn)),
            (Status::Error, reason) => self.waiting.note(&format!("{}: error: {reason}", finish.entrant.label())),
            _ => {}
        }
        None
    }

    fn worst_failure(&mut self) -> Finish {
        let weight = |finish: &Finish| {
            let status = finish.outcome.status().0;
            [Status::NotApplicable, Status::Memory, Status::Timeout].iter().position(|&own| own == status)
        };
        self.failures.drain(..).max_by_key(weight).expect("a race has an entrant")
    }

    fn show(&self) {
        let describe = |own: &Running| match &own.progress {
            Some(progress) => format!("{} ({progress})", own.entrant.label()),
            None => own.entrant.label(),
        };
        let names: Vec<String> = self.running.iter().map(describe).collect();
        if !names.is_empty() {
            self.waiting.say(&format!("solving with {}", names.join(", ")));
        }
    }
}
