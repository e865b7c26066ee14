//! Passing over what is not followed: whatever it may change is no longer known.

use std::collections::HashSet;
use std::rc::Rc;

use super::effects::{Change, Effects};
use super::machine::Machine;
use super::tokens::Cursor;
use crate::error::Fault;

impl<'a> Machine<'a> {
    /// The objects that these words may stand for. Beside a ring, as in `imap(r, i)`, they may be that ring's.
    pub(super) fn sources(&mut self, effects: &Effects, at: usize) -> Result<Vec<usize>, Fault> {
        let is_ring = |word: &&str| {
            self.scope.find(word).is_some_and(|object| matches!(self.scope.objects[object].kind, "ring" | "def"))
        };
        let is_anywhere = self.scope.is_adrift() || effects.uses.keys().any(is_ring);

        let mut sources = Vec::new();
        for word in effects.uses.keys() {
            let family = self.scope.family(word, is_anywhere);
            self.reading.spend(family.len() / 8 + if is_anywhere { self.scope.rings.len() } else { 0 }, at)?;
            sources.extend(family);
        }
        Ok(sources)
    }

    pub(super) fn pass_over(&mut self, effects: &Effects<'a>, cause: Fault) -> Result<(), Fault> {
        let sources = self.sources(effects, cause.offset)?;
        self.pass_over_calls(effects)?;
        self.forget_changes(effects, &sources, &Rc::new(cause), effects.switches_ring)
    }

    /// The procedures that are named here, and those that they name.
    fn pass_over_calls(&mut self, effects: &Effects<'a>) -> Result<(), Fault> {
        let mut waiting: Vec<&str> = effects.uses.keys().copied().collect();
        let mut seen = HashSet::new();
        while let Some(name) = waiting.pop() {
            let Some(body) = self.procedures.get(name).filter(|_| seen.insert(name)).cloned() else { continue };
            self.reading.spend(body.len(), body.start)?;
            let inner = Effects::of_procedure(Cursor::over(self.text, body.clone()))?;
            waiting.extend(inner.uses.keys());

            let at = inner.changes.first().map_or(body.start, |change| change.at);
            let cause =
                Fault::new(at, format!("the procedure `{name:.40}` changes names outside itself, and is not run"));
            let sources = self.sources(&inner, at)?;
            self.forget_changes(&inner, &sources, &Rc::new(cause), inner.uses.contains_key("keepring"))?;
        }
        Ok(())
    }

    fn forget_changes(
        &mut self,
        effects: &Effects<'a>,
        sources: &[usize],
        cause: &Rc<Fault>,
        leaves_ring: bool,
    ) -> Result<(), Fault> {
        for change in &effects.changes {
            self.forget_change(change, effects.switches_ring, sources, cause)?;
        }
        if leaves_ring {
            self.scope.enter(Err(cause.clone()), Vec::new());
        }
        Ok(())
    }

    fn forget_change(
        &mut self,
        change: &Change<'a>,
        switches_ring: bool,
        sources: &[usize],
        cause: &Rc<Fault>,
    ) -> Result<(), Fault> {
        self.is_truncating |= matches!(change.name, "degBound" | "multBound");
        if let ("minpoly", Some(ring)) = (change.name, self.scope.current) {
            let cause =
                "`minpoly` makes an algebraic extension; declare its generator as a variable, and add its equation";
            self.scope.rings[ring].base = Err(Rc::new(Fault::new(change.at, cause)));
        }

        let is_anywhere = switches_ring
            || (self.scope.is_adrift() && change.kind.is_none() && self.scope.find(change.name).is_none());
        let mut family = self.scope.family(change.name, is_anywhere);
        let kind = change.kind.filter(|&kind| kind != "kill").map(|kind| if kind == "qring" { "ring" } else { kind });
        if let Some(kind) = kind {
            // An ideal whose name goes to an object of another type keeps its generators.
            family.retain(|&object| matches!(kind, "ideal" | "def") || self.scope.objects[object].kind != "ideal");
            let object = self.scope.declare(change.name, kind, change.at, Err(cause.clone()));
            family.retain(|&other| other != object);
            self.scope.record(object, sources, true);
        }

        self.reading.spend((family.len() + 1) * (sources.len() + 1) + self.scope.rings.len(), change.at)?;
        for object in family {
            let object_kind = self.scope.objects[object].kind;
            if change.kind == Some("kill") && object_kind == "ideal" {
                continue;
            }
            self.scope.objects[object].value = Err(cause.clone());
            self.scope.record(object, sources, false);
        }
        Ok(())
    }
}
