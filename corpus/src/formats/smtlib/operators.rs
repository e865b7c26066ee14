//! What the logic's functions make of their arguments.

use std::rc::Rc;

use algebra::{Formula, Relation};

use super::arithmetic::{Budget, Fraction};
use super::circuit::{Circuit, Truth};
use crate::formats::listing::bits;

/// A term's value under each of some conditions, of which just one holds. Without `ite` there is one.
type Cases = Rc<[(Truth, Fraction)]>;
type Operation = fn(&mut Budget, &Fraction, &Fraction) -> Result<Fraction, String>;

#[derive(Clone)]
pub(super) enum Value {
    Bool(Truth),
    Real(Cases),
}

impl From<Fraction> for Value {
    fn from(value: Fraction) -> Self {
        Self::Real([(Truth::TRUE, value)].into())
    }
}

pub(super) struct Operators {
    pub circuit: Circuit,
    pub budget: Budget,
}

fn truths(operator: &str, arguments: &[Value]) -> Result<Vec<Truth>, String> {
    let truth = |value: &Value| if let Value::Bool(truth) = value { Some(*truth) } else { None };
    let truths: Option<_> = arguments.iter().map(truth).collect();
    truths.ok_or_else(|| format!("`{operator}` needs a formula where it has a real term"))
}

fn terms(operator: &str, arguments: &[Value]) -> Result<Vec<Cases>, String> {
    let term = |value: &Value| if let Value::Real(cases) = value { Some(cases.clone()) } else { None };
    let terms: Option<_> = arguments.iter().map(term).collect();
    terms.ok_or_else(|| format!("`{operator}` needs a real term where it has a formula"))
}

impl Operators {
    pub(super) fn apply(&mut self, operator: &str, arguments: &[Value]) -> Result<Value, String> {
        match (operator, arguments.len()) {
            ("and" | "or", _) | ("not", 1) | ("=>" | "xor", 2..) => {
                Ok(Value::Bool(self.connect(operator, &truths(operator, arguments)?)))
            }
            ("+" | "-" | "*", 1..) | ("/", 2..) => {
                self.compute(operator, &terms(operator, arguments)?).map(Value::Real)
            }
            ("<" | "<=" | "=" | ">=" | ">" | "distinct", 2..) => self.relate(operator, arguments).map(Value::Bool),
            ("ite", 3) => self.choose(truths(operator, &arguments[..1])?[0], &arguments[1..]),
            (_, count) => Err(format!("`{operator}` cannot take {count} arguments")),
        }
    }

    fn connect(&mut self, operator: &str, parts: &[Truth]) -> Truth {
        let circuit = &mut self.circuit;
        let each = parts.iter().copied();
        match (operator, parts) {
            ("or", _) => circuit.any(each),
            ("xor", _) => each.fold(Truth::FALSE, |parity, part| circuit.choice(parity, !part, part)),
            ("not", &[only]) => !only,
            ("=>", [premises @ .., conclusion]) => circuit.any(premises.iter().map(|&part| !part).chain([*conclusion])),
            _ => circuit.all(each),
        }
    }

    fn compute(&mut self, operator: &str, terms: &[Cases]) -> Result<Cases, String> {
        let (operation, gathering): (Operation, Operation) = match operator {
            "+" => return self.fold(terms, Budget::sum),
            "*" => return self.fold(terms, Budget::product),
            "-" => (Budget::difference, Budget::sum),
            _ => (Budget::quotient, Budget::product),
        };
        if let [only] = terms {
            return only.iter().map(|(guard, value)| Ok((*guard, self.budget.negation(value)?))).collect();
        }
        let others = self.fold(&terms[1..], gathering)?;
        self.combine(&terms[0], &others, operation)
    }

    /// By halves, since one term at a time would take quadratic time.
    fn fold(&mut self, terms: &[Cases], operation: Operation) -> Result<Cases, String> {
        if let [only] = terms {
            return Ok(only.clone());
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let left = self.fold(left, operation)?;
        let right = self.fold(right, operation)?;
        self.combine(&left, &right, operation)
    }

    fn combine(&mut self, lefts: &Cases, rights: &Cases, operation: Operation) -> Result<Cases, String> {
        let mut cases = Vec::new();
        for (left_guard, left) in lefts.iter() {
            for (right_guard, right) in rights.iter() {
                self.budget.spend(0)?;
                // Two terms may choose by one condition.
                if *left_guard != !*right_guard {
                    let value = operation(&mut self.budget, left, right)?;
                    cases.push((self.circuit.all([*left_guard, *right_guard]), value));
                }
            }
        }
        Ok(cases.into())
    }

    fn relate(&mut self, operator: &str, arguments: &[Value]) -> Result<Truth, String> {
        let chained = Relation::ALL.into_iter().find(|relation| relation.to_string() == operator);
        let reach = if chained.is_some() { 1 } else { arguments.len() };

        let mut links = Vec::new();
        for (place, left) in arguments.iter().enumerate() {
            for right in arguments[place + 1..].iter().take(reach) {
                links.push(self.link(
                    operator,
                    chained.unwrap_or(Relation::NotEqual),
                    [left.clone(), right.clone()],
                )?);
            }
        }
        Ok(self.circuit.all(links))
    }

    fn link(&mut self, operator: &str, relation: Relation, sides: [Value; 2]) -> Result<Truth, String> {
        if let ([Value::Bool(left), Value::Bool(right)], "=" | "distinct") = (&sides, operator) {
            self.budget.spend(0)?;
            let right = if relation == Relation::Equal { *right } else { !*right };
            return Ok(self.circuit.choice(*left, right, !right));
        }

        let sides = terms(operator, &sides)?;
        let mut cases = Vec::new();
        for (guard, gap) in self.combine(&sides[0], &sides[1], Budget::difference)?.iter() {
            self.budget.spend(bits(&gap.numerator))?;
            let sign = self.circuit.sign(Formula::sign(&gap.numerator, relation));
            cases.push(self.circuit.all([*guard, sign]));
        }
        Ok(self.circuit.any(cases))
    }

    fn choose(&mut self, condition: Truth, branches: &[Value]) -> Result<Value, String> {
        if let &[Value::Bool(then), Value::Bool(otherwise)] = branches {
            return Ok(Value::Bool(self.circuit.choice(condition, then, otherwise)));
        }

        let mut cases = Vec::new();
        for (branch, condition) in terms("ite", branches)?.iter().zip([condition, !condition]) {
            for (guard, value) in branch.iter() {
                self.budget.spend(value.denominator_bits())?;
                cases.push((self.circuit.all([condition, *guard]), value.clone()));
            }
        }
        Ok(Value::Real(cases.into()))
    }
}
