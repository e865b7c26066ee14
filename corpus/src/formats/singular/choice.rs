//! Which ideal of a script is the system.

use std::collections::HashMap;
use std::rc::Rc;

use super::scope::{Object, Scope};
use super::value::Value;
use crate::error::Fault;

const MAX_LISTED: usize = 12;

/// An ideal, and what `--ideal` calls it: `i`, `i(2)`, or `i:2` for the second of that name.
pub(super) struct Candidate<'s> {
    pub label: String,
    pub object: &'s Object<'s>,
}

fn candidates<'s>(scope: &'s Scope) -> Vec<Candidate<'s>> {
    let ideals = || scope.objects.iter().filter(|object| object.kind == "ideal");
    let mut totals = HashMap::<&str, usize>::new();
    ideals().for_each(|object| *totals.entry(&object.name).or_default() += 1);

    let mut counts = HashMap::<&str, usize>::new();
    let labelled = ideals().map(|object| {
        let count = counts.entry(&object.name).or_default();
        *count += 1;
        let name = object.name.replace('[', "(").replace(']', ")");
        Candidate { label: if totals[&*object.name] > 1 { format!("{name}:{count}") } else { name }, object }
    });
    labelled.collect()
}

fn listed<'c>(ideals: impl Iterator<Item = &'c Candidate<'c>>) -> String {
    let mut labels: Vec<String> = ideals.take(MAX_LISTED + 1).map(|ideal| format!("`{:.40}`", ideal.label)).collect();
    if let Some(last) = labels.get_mut(MAX_LISTED) {
        *last = "…".into();
    }
    labels.join(", ")
}

/// Whether both have the same generators, as after `std` or `imap`.
fn is_copy(first: &Object, second: &Object) -> bool {
    let (Ok(Value::Ideal(first)), Ok(Value::Ideal(second))) = (&first.value, &second.value) else { return false };
    let mut pairs = first.generators.iter().zip(second.generators.iter());
    first.generators.len() == second.generators.len() && pairs.all(|(a, b)| Rc::ptr_eq(a, b) || a.text == b.text)
}

/// The number of its generators, if they are known.
fn size(object: &Object) -> Option<usize> {
    let Ok(Value::Ideal(ideal)) = &object.value else { return None };
    Some(ideal.generators.len())
}

/// The chosen ideal, or else the only one that has generators of its own and is no part of another such.
pub(super) fn choose<'s>(
    scope: &'s Scope,
    chosen: Option<&str>,
    end: usize,
    notes: &mut Vec<Fault>,
) -> Result<Candidate<'s>, Fault> {
    let mut ideals = candidates(scope);
    let Some(first) = ideals.first() else {
        let cause = "expected a ring and an ideal, as in `ring r = 0, (x, y), dp; ideal i = x2 - y, y - 1;`";
        return Err(Fault::new(end, cause));
    };

    let all = listed(ideals.iter());
    if let Some(name) = chosen {
        let missing = Fault::new(first.object.at, format!("no ideal is called `{name:.40}`; the script has {all}"));
        return ideals.into_iter().find(|ideal| ideal.label == name).ok_or(missing);
    }

    let is_any_set = ideals.iter().any(|ideal| ideal.object.history.is_set);
    let is_used = |ideal: &Candidate| ideal.object.history.is_set || !is_any_set;
    let is_own = |ideal: &Candidate| !ideal.object.history.is_derived && !ideal.object.history.is_absorbed;
    let unclear = |at: usize| {
        Fault::new(at, format!("it is unclear which of the ideals {all} is the system; choose one with --ideal NAME"))
    };
    let own: Vec<usize> = (0..ideals.len()).filter(|&k| is_used(&ideals[k]) && is_own(&ideals[k])).collect();
    let system = match own[..] {
        [only] => ideals.remove(only),
        [_, second, ..] => return Err(unclear(ideals[second].object.at)),
        [] => return Err(unclear(first.object.at)),
    };

    ideals.retain(|other| is_used(other) && !is_copy(other.object, system.object));
    // A larger ideal may as well be the system if it has the same name in another ring, or was declared first.
    let goes_on = |other: &&Candidate| {
        (other.object.name == system.object.name || other.object.at < system.object.at)
            && size(other.object) > size(system.object)
    };
    if let Some(other) = ideals.iter().find(goes_on) {
        return Err(unclear(other.object.at));
    }

    if !ideals.is_empty() {
        let others = listed(ideals.iter());
        let text = format!("the ideal `{:.40}` is read, and not {others}; --ideal NAME chooses another", system.label);
        notes.push(Fault::new(system.object.at, text));
    }
    Ok(system)
}
