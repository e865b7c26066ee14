//! Singular's scripts, which are followed as far as the system depends on them.

mod arithmetic;
mod assignment;
mod base;
mod choice;
mod effects;
mod expression;
mod formula;
mod functions;
mod limits;
mod machine;
mod notation;
mod operands;
mod passing;
mod remarks;
mod rings;
mod scope;
mod script;
mod tokens;
mod value;

use std::rc::Rc;

use algebra::System;

use self::base::Declaration;
use self::formula::Formula;
use self::limits::Allowance;
use self::machine::Machine;
pub(crate) use self::notation::long_notation;
use self::scope::known;
use self::value::Value;
use super::listing::{Listing, texts};
use super::names::plain;
use crate::error::Fault;
use crate::excerpt::Excerpt;

pub(super) fn recognises(text: &str) -> bool {
    let declares = |statement: &str| {
        statement
            .trim_start()
            .strip_prefix("ring")
            .is_some_and(|rest| rest.starts_with([' ', '\t']) && rest.trim_start().starts_with(tokens::starts_word))
    };
    text.split([';', '\n']).any(declares)
}

pub(super) fn read(text: &str, chosen: Option<&str>, notes: &mut Vec<Fault>) -> Result<System, Fault> {
    let mut machine = Machine::new(text);
    machine.follow()?;

    let scope = &machine.scope;
    let system = choice::choose(scope, chosen, text.trim_end().len(), notes)?;
    let object = system.object;
    let blamed = |fault: Fault| {
        Fault::new(fault.offset, format!("the ideal `{:.40}` cannot be read: {}", system.label, fault.cause))
    };
    let value = known(&object.value).map_err(blamed)?;
    let (Value::Ideal(ideal), Some(ring)) = (value, object.ring) else {
        return Err(value.mismatch("an ideal of a ring", object.at));
    };
    let ring = &scope.rings[ring];
    let declared = &known(&ring.base).map_err(blamed)?.declared;

    let mut generators: Vec<&Rc<Formula>> = ideal.generators.iter().chain(&ring.modulo).collect();
    // An ideal that is built step by step starts as 0, and has 0 in its gaps.
    if (object.history.is_changed || object.history.is_derived) && !ideal.is_plain_zero() {
        generators.retain(|generator| !generator.is_plain_zero());
    }

    if !ring.modulo.is_empty() {
        notes.push(Fault::new(object.at, "this ideal lies in a `qring`, whose equations are added to it"));
    }
    if !declared.is_global {
        notes.push(Fault::new(
            declared.variables_at,
            "the ordering may be local, but all zeros of the generators count",
        ));
    }
    notes.extend(machine.remarks.into_notes()?);
    build(declared, &generators, text)
}

fn build(declared: &Declaration, generators: &[&Rc<Formula>], script: &str) -> Result<System, Fault> {
    let mut listing = Listing {
        variables: declared.variables.clone(),
        parameters: declared.parameters.clone(),
        variables_at: declared.variables_at,
        field_at: declared.field_at,
        characteristic: declared.characteristic.clone(),
        ..Listing::default()
    };

    // The formulas stand nowhere in the script. They get places beyond its end, which tell whose a fault is.
    let mut room = Allowance::filling(script);
    let mut starts = Vec::new();
    let mut next = script.len() + 1;
    for generator in generators {
        room.spend(generator.text.len() + 1, generator.at)?;
        listing.conditions.push((Excerpt::of(&generator.text, next), false));
        starts.push(next);
        next += generator.text.len() + 1;
    }

    listing.build().map_err(|fault| match starts.partition_point(|&start| start <= fault.offset) {
        0 => fault,
        count => Fault::new(generators[count - 1].at, fault.cause),
    })
}

pub(super) fn write(system: &System) -> String {
    let (plain, comment) = plain(system, &[]);
    let [equations, _] = texts(&plain, "I");
    let ring = &plain.ring;
    format!(
        "// {comment}\nring base = {}, ({}), dp;\nideal equations =\n  {};\n",
        ring.characteristic(),
        ring.variables().join(", "),
        equations.join(",\n  ")
    )
}
