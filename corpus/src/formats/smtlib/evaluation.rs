//! The value of a term. The steps wait on a stack of their own, since generated files nest many thousands deep.

use std::collections::{HashMap, HashSet};

use algebra::Ring;

use super::arithmetic::{Budget, Fraction};
use super::circuit::{Circuit, Truth};
use super::operators::{Operators, Value};
use super::symbols::is_operator;
use super::syntax::{Node, NodeId, Tree};
use crate::error::Fault;

enum Step<'a> {
    Evaluate(NodeId),
    /// The list's function takes so many of the last values.
    Apply(NodeId, &'a str, usize),
    /// These names take the last values, and then the body is evaluated.
    Bind(Vec<&'a str>, NodeId),
    Unbind(Vec<&'a str>),
}

pub(super) struct Evaluator<'a> {
    tree: &'a Tree<'a>,
    ring: Ring,
    /// The last value of a name hides the others.
    scope: HashMap<&'a str, Vec<Value>>,
    pub operators: Operators,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, ring: &Ring, budget: Budget) -> Self {
        let scope = [("true", Truth::TRUE), ("false", Truth::FALSE)].map(|(name, own)| (name, vec![Value::Bool(own)]));
        Self { tree, ring: ring.clone(), scope: scope.into(), operators: Operators { circuit: Circuit::new(), budget } }
    }

    pub(super) fn bind(&mut self, name: &'a str, value: Value) {
        self.scope.entry(name).or_default().push(value);
    }

    pub(super) fn value(&mut self, term: NodeId) -> Result<Value, Fault> {
        let mut steps = vec![Step::Evaluate(term)];
        let mut values: Vec<Value> = Vec::new();
        while let Some(step) = steps.pop() {
            match step {
                Step::Evaluate(id) => match self.tree.node(id) {
                    Node::List(_) => self.plan(id, &mut steps)?,
                    Node::Symbol(name) => match self.scope.get(name).and_then(|values| values.last()) {
                        Some(value) => values.push(value.clone()),
                        None if name.starts_with('-') => values.push(self.number(id, name)?),
                        None => return Err(self.tree.fault(id, format!("`{name:.40}` is not declared"))),
                    },
                    Node::Literal(text) => values.push(self.number(id, text)?),
                },
                Step::Apply(id, operator, count) => {
                    let arguments = values.split_off(values.len() - count);
                    let value = self.operators.apply(operator, &arguments);
                    values.push(value.map_err(|cause| self.tree.fault(id, cause))?);
                }
                Step::Bind(names, body) => {
                    let bound = values.split_off(values.len() - names.len());
                    names.iter().zip(bound).for_each(|(name, value)| self.bind(name, value));
                    steps.extend([Step::Unbind(names), Step::Evaluate(body)]);
                }
                Step::Unbind(names) => names.iter().for_each(|name| drop(self.scope.get_mut(name).and_then(Vec::pop))),
            }
        }
        Ok(values.pop().expect("a term leaves one value"))
    }

    fn number(&self, id: NodeId, text: &str) -> Result<Value, Fault> {
        let refusal = || self.tree.fault(id, format!("`{text:.40}` is no numeral and no decimal"));
        Fraction::of_number(&self.ring, text).map(Value::from).ok_or_else(refusal)
    }

    /// Adds the steps that a list takes.
    fn plan(&self, id: NodeId, steps: &mut Vec<Step<'a>>) -> Result<(), Fault> {
        let refuse = |cause: String| Err(self.tree.fault(id, cause));
        let (last, operands) = match self.tree.application(id) {
            Some(("let", &[bindings, body])) => {
                let (names, terms) = self.bindings(bindings)?;
                (Step::Bind(names, body), terms)
            }
            Some(("let", _)) => return refuse("`let` takes a list of bindings and one term".into()),
            // An annotation says nothing about the value.
            Some(("!", &[term, ..])) => (Step::Evaluate(term), Vec::new()),
            Some(("forall" | "exists", _)) => return refuse("quantifiers are not read; the logic is QF_NRA".into()),
            Some((name, terms)) if is_operator(name) => (Step::Apply(id, name, terms.len()), terms.to_vec()),
            Some((name, _)) => return refuse(format!("`{name:.40}` is no function of the logic QF_NRA")),
            None => return refuse("expected the name of a function after this `(`".into()),
        };
        steps.push(last);
        steps.extend(operands.into_iter().rev().map(Step::Evaluate));
        Ok(())
    }

    fn bindings(&self, list: NodeId) -> Result<(Vec<&'a str>, Vec<NodeId>), Fault> {
        let tree = self.tree;
        let mut names = HashSet::new();
        let binding = |&pair: &NodeId| match tree.application(pair) {
            Some((name, &[term])) if names.insert(name) => Ok((name, term)),
            Some((name, &[_])) => Err(tree.fault(pair, format!("this `let` binds `{name:.40}` twice"))),
            _ => Err(tree.fault(pair, "expected a binding such as `(a (* x x))`")),
        };
        tree.list(list).ok_or_else(|| tree.fault(list, "expected a list of bindings"))?.iter().map(binding).collect()
    }
}
