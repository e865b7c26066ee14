//! Ending children from another thread, at once.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Once it is set, the children that watch it are killed, and so is any that starts later.
#[derive(Default)]
pub struct Cancel(Mutex<State>);

#[derive(Default)]
struct State {
    is_set: bool,
    /// Children that are not reaped yet, so that their ids are still theirs.
    children: Vec<libc::pid_t>,
}

impl Cancel {
    pub fn set(&self) {
        let mut state = self.state();
        state.is_set = true;
        state.children.iter().copied().for_each(kill_group);
    }

    pub(super) fn is_set(&self) -> bool {
        self.state().is_set
    }

    pub(super) fn enrol(&self, child: libc::pid_t) {
        self.state().children.push(child);
    }

    /// Before the child is reaped.
    pub(super) fn release(&self, child: libc::pid_t) {
        self.state().children.retain(|&own| own != child);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn kill_group(child: libc::pid_t) {
    // SAFETY: it takes plain values, and the group is the child's own.
    unsafe { libc::kill(-child, libc::SIGKILL) };
}
