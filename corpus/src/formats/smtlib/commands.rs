//! The commands of a script that asks one question.

use std::collections::HashSet;

use algebra::{Formula, Ring, System};

use super::arithmetic::{Budget, Fraction};
use super::evaluation::Evaluator;
use super::operators::Value;
use super::symbols::{self, is_operator};
use super::syntax::{NodeId, Tree, skip_blanks, word_length};
use crate::error::Fault;
use crate::formats::listing::check_variable_count;

/// These cannot change what is asked. So a file's `:status` is never looked at.
const REMARKS: [&str; 11] = [
    "set-logic",
    "set-info",
    "set-option",
    "get-model",
    "get-value",
    "get-info",
    "get-option",
    "get-assignment",
    "get-proof",
    "get-unsat-core",
    "echo",
];
const OTHER_OPENINGS: [&str; 7] =
    ["declare-fun", "declare-const", "declare-sort", "define-fun", "define-sort", "assert", "check-sat"];

enum Command<'a> {
    Declare(&'a str),
    /// With its sort.
    Define(&'a str, &'a str, NodeId),
    Assert(NodeId),
}

pub(in crate::formats) fn recognises(text: &str) -> bool {
    let Some(inside) = skip_blanks(text).strip_prefix('(').map(skip_blanks) else { return false };
    let word = &inside[..word_length(inside)];
    word != "echo" && (REMARKS.contains(&word) || OTHER_OPENINGS.contains(&word))
}

pub(in crate::formats) fn read(text: &str) -> Result<System, Fault> {
    let tree = Tree::parse(text)?;
    let commands = commands(&tree)?;
    let declared = commands.iter().filter_map(|command| match command {
        Command::Declare(symbol) => Some(symbols::name(symbol)),
        _ => None,
    });
    let names: Vec<String> = declared.collect();
    check_variable_count(names.len(), 0)?;
    let ring = Ring::new(names, 0).map_err(|cause| Fault::new(0, cause))?;

    let mut evaluator = Evaluator::new(&tree, &ring, Budget::for_file(text.len()));
    let mut variable = 0;
    let mut assertions = Vec::new();
    for command in commands {
        match command {
            Command::Declare(symbol) => {
                evaluator.bind(symbol, Fraction::whole(ring.power(variable, 1)).into());
                variable += 1;
            }
            Command::Define(symbol, sort, term) => match (sort, evaluator.value(term)?) {
                ("Real", value @ Value::Real(_)) | ("Bool", value @ Value::Bool(_)) => evaluator.bind(symbol, value),
                _ => return Err(tree.fault(term, format!("this term is not of the sort `{sort}`"))),
            },
            Command::Assert(term) => {
                let Value::Bool(truth) = evaluator.value(term)? else {
                    return Err(tree.fault(term, "`assert` needs a formula where it has a real term"));
                };
                assertions
                    .push(evaluator.operators.circuit.formula(truth, 0).map_err(|cause| tree.fault(term, cause))?);
            }
        }
    }
    Ok(System::from_formula(ring, Formula::all(assertions)))
}

/// Those that make up the question.
fn commands<'a>(tree: &Tree<'a>) -> Result<Vec<Command<'a>>, Fault> {
    let mut commands = Vec::new();
    let mut known = HashSet::new();
    let mut is_asked = false;
    for &id in &tree.commands {
        let refuse = |cause: &str| Err(tree.fault(id, cause));
        let Some((word, arguments)) = tree.application(id) else { return refuse("expected a command in brackets") };
        let is_empty = |list: NodeId| tree.list(list).is_some_and(<[_]>::is_empty);
        let mut fresh = |name: NodeId| match tree.symbol(name) {
            Some(symbol) if !is_operator(symbol) && known.insert(symbol) => Ok(symbol),
            Some(symbol) => Err(tree.fault(name, format!("`{symbol:.40}` already has a meaning"))),
            None => Err(tree.fault(name, "expected a symbol")),
        };

        match (word, arguments) {
            ("exit", _) => break,
            _ if REMARKS.contains(&word) => {}
            ("check-sat", _) if is_asked => return refuse("a second `check-sat`; a file holds one system"),
            ("check-sat", []) => is_asked = true,
            ("push" | "pop" | "reset" | "reset-assertions", _) => {
                return refuse(&format!("`{word}` is not read; a file holds one system"));
            }
            ("assert", _) if is_asked => return refuse("an assertion after `check-sat`; a file holds one system"),
            ("assert", &[term]) => commands.push(Command::Assert(term)),
            ("declare-fun", &[_, list, _]) | ("define-fun", &[_, list, _, _]) if !is_empty(list) => {
                return refuse("a function with arguments is not read; expected `()` after its name");
            }
            ("declare-fun", &[name, _, sort]) | ("declare-const", &[name, sort]) => match tree.symbol(sort) {
                Some("Real") => commands.push(Command::Declare(fresh(name)?)),
                _ => return Err(tree.fault(sort, "only variables of the sort `Real` are read")),
            },
            ("define-fun", &[name, _, sort, term]) => match tree.symbol(sort) {
                Some(sort @ ("Real" | "Bool")) => commands.push(Command::Define(fresh(name)?, sort, term)),
                _ => return Err(tree.fault(sort, "only terms of the sorts `Real` and `Bool` are read")),
            },
            _ => return refuse(&format!("the command `{word:.40}` is not read, or not with these arguments")),
        }
    }
    Ok(commands)
}
