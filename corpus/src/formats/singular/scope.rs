//! The rings and names of a script, and what is known of each.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::base::{Base, indexed};
use super::formula::Formula;
use super::value::Value;
use crate::error::Fault;

/// The types whose objects belong to a ring.
const OF_A_RING: [&str; 9] = ["number", "poly", "ideal", "list", "matrix", "vector", "module", "map", "resolution"];

/// Something, or why it is not known. The cause stops the reading only if the system depends on it.
pub(super) type Known<T> = Result<T, Rc<Fault>>;

pub(super) fn known<T>(value: &Known<T>) -> Result<&T, Fault> {
    value.as_ref().map_err(|fault| Fault::new(fault.offset, &fault.cause))
}

pub(super) struct ScriptRing {
    pub base: Known<Rc<Base>>,
    /// The ideal of a `qring`.
    pub modulo: Vec<Rc<Formula>>,
    names: BTreeMap<String, usize>,
}

pub(super) struct Object<'a> {
    pub name: String,
    /// Singular's name of its type.
    pub kind: &'a str,
    pub at: usize,
    pub ring: Option<usize>,
    pub value: Known<Value>,
    pub history: History,
}

/// What tells the system from the other ideals.
#[derive(Default)]
pub(super) struct History {
    /// It was given a value other than 0.
    pub is_set: bool,
    pub is_changed: bool,
    /// It was computed from an ideal.
    pub is_derived: bool,
    /// It went into an ideal that has generators of its own.
    pub is_absorbed: bool,
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// All that were ever declared: an ideal may be the system though its name is gone.
    pub objects: Vec<Object<'a>>,
    pub rings: Vec<ScriptRing>,
    pub current: Option<usize>,
    globals: BTreeMap<String, usize>,
}

impl<'a> Scope<'a> {
    pub(super) fn enter(&mut self, base: Known<Rc<Base>>, modulo: Vec<Rc<Formula>>) -> usize {
        self.rings.push(ScriptRing { base, modulo, names: BTreeMap::new() });
        *self.current.insert(self.rings.len() - 1)
    }

    pub(super) fn ring(&self, at: usize) -> Result<&ScriptRing, Fault> {
        let missing = || Fault::new(at, "expected a ring before this, as in `ring r = 0, (x, y), dp;`");
        self.current.map(|ring| &self.rings[ring]).ok_or_else(missing)
    }

    pub(super) fn base(&self, at: usize) -> Result<Rc<Base>, Fault> {
        known(&self.ring(at)?.base).cloned()
    }

    /// Whether the current ring is not known, and so may be any of the others.
    pub(super) fn is_adrift(&self) -> bool {
        self.current.is_some_and(|ring| self.rings[ring].base.is_err())
    }

    fn visible(&self) -> impl Iterator<Item = &BTreeMap<String, usize>> {
        self.current.map(|ring| &self.rings[ring].names).into_iter().chain([&self.globals])
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.visible().find_map(|table| table.get(name).copied())
    }

    pub(super) fn find_in(&self, ring: usize, name: &str) -> Option<usize> {
        self.rings[ring].names.get(name).copied()
    }

    pub(super) fn has_indexed(&self, stem: &str) -> bool {
        self.visible().any(|table| indexed(table, stem).next().is_some())
    }

    /// The objects called `stem`, with or without indices: those in sight, or those of all rings.
    pub(super) fn family(&self, stem: &str, is_anywhere: bool) -> Vec<usize> {
        let members = |table: &BTreeMap<String, usize>| -> Vec<usize> {
            table.get(stem).into_iter().chain(indexed(table, stem)).copied().collect()
        };
        if is_anywhere {
            self.rings.iter().map(|ring| &ring.names).chain([&self.globals]).flat_map(members).collect()
        } else {
            self.visible().flat_map(members).collect()
        }
    }

    /// An object that is declared again with its type stays the same object.
    pub(super) fn declare(&mut self, name: &str, kind: &'a str, at: usize, value: Known<Value>) -> usize {
        if let Some(old) = self.find(name).filter(|&old| self.objects[old].kind == kind) {
            self.objects[old].value = value;
            return old;
        }
        self.forget(name);

        let ring = self.current.filter(|_| OF_A_RING.contains(&kind));
        let table = ring.map_or(&mut self.globals, |ring| &mut self.rings[ring].names);
        table.insert(name.into(), self.objects.len());
        self.objects.push(Object { name: name.into(), kind, at, ring, value, history: History::default() });
        self.objects.len() - 1
    }

    pub(super) fn forget(&mut self, name: &str) {
        self.globals.remove(name);
        if let Some(ring) = self.current {
            self.rings[ring].names.remove(name);
        }
    }

    /// Records that an object was given its value by a statement that uses these objects.
    pub(super) fn record(&mut self, target: usize, sources: &[usize], is_declared: bool) {
        let is_from_ideal = |source: &usize| {
            let source = &self.objects[*source];
            (source.kind == "ideal" && source.history.is_set) || source.history.is_derived
        };
        let is_derived = sources.iter().any(is_from_ideal);
        let object = &mut self.objects[target];
        let history = &mut object.history;
        if object.kind != "ideal" {
            history.is_derived = is_derived;
            return;
        }

        let was_own = history.is_set && !history.is_derived;
        if !history.is_set || (is_declared && !was_own) {
            history.is_derived = is_derived;
        }
        history.is_changed |= history.is_set || !is_declared;
        history.is_set |= !matches!(&object.value, Ok(Value::Ideal(ideal)) if ideal.is_plain_zero());
        if was_own {
            sources.iter().for_each(|&source| self.objects[source].history.is_absorbed = true);
        }
        self.objects[target].history.is_absorbed = false;
    }
}
