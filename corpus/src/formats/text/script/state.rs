//! What is known part of the way through a script.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::domains::Domains;
use super::tokens::{Kind, Language, Token};
use crate::error::Fault;
use crate::excerpt::Excerpt;
use crate::formats::text::declarations::Declared;

/// What filling in definitions may add to a script.
const MAX_FILLED_BYTES: usize = 64 << 20;

#[derive(Clone)]
pub(super) struct Value {
    pub at: usize,
    pub form: Form,
}

#[derive(Clone)]
pub(super) enum Form {
    Symbol(String),
    Expression(Rc<Excerpt>),
    Condition(Rc<Excerpt>),
    /// No item is a list.
    List(Vec<Value>),
    /// Without its quotes.
    String(String),
    /// What the call returns.
    Solutions,
}

pub(super) struct Binding {
    pub value: Value,
    pub at: usize,
    pub is_used: bool,
}

/// What the script asks to have solved.
pub(super) struct Call {
    pub at: usize,
    pub conditions: Value,
    pub unknowns: Vec<String>,
}

pub(super) struct Script<'a> {
    pub tokens: Vec<Token<'a>>,
    pub next: usize,
    pub language: Language,
    pub declared: &'a Declared,
    /// The names under which SymPy is known.
    pub modules: HashSet<&'a str>,
    pub bindings: HashMap<String, Binding>,
    /// The symbols that the script declares.
    pub symbols: HashSet<String>,
    /// The names that were used while they had no value.
    pub free: HashSet<&'a str>,
    pub call: Option<Call>,
    /// The values of statements that do nothing with them.
    pub shown: Vec<Value>,
    pub domains: Domains,
    pub nesting: usize,
    added: usize,
}

impl Value {
    /// Roughly its bytes in memory.
    pub(super) fn weight(&self) -> usize {
        32 + match &self.form {
            Form::Symbol(text) | Form::String(text) => text.len(),
            Form::Expression(text) | Form::Condition(text) => text.weight(),
            Form::List(items) => items.iter().map(Self::weight).sum(),
            Form::Solutions => 0,
        }
    }

    pub(super) fn expression(text: Excerpt) -> Self {
        Self { at: text.start(), form: Form::Expression(text.into()) }
    }

    pub(super) fn into_items(self) -> Vec<Self> {
        if let Form::List(items) = self.form { items } else { vec![self] }
    }

    /// Appends a symbol, or an expression between `brackets`.
    pub(super) fn write(&self, text: &mut Excerpt, brackets: [&str; 2]) -> Result<(), Fault> {
        match &self.form {
            Form::Symbol(name) => text.push(name, self.at),
            Form::Expression(inner) => {
                text.push(brackets[0], self.at);
                text.append(inner);
                text.push(brackets[1], self.at);
            }
            _ => return Err(Fault::new(self.at, "expected an expression, and no equation, list or string")),
        }
        Ok(())
    }

    /// Appends a condition, or an expression that is to vanish.
    pub(super) fn write_condition(&self, text: &mut Excerpt) -> Result<(), Fault> {
        let Form::Condition(condition) = &self.form else { return self.write(text, ["", ""]) };
        text.append(condition);
        Ok(())
    }

    pub(super) fn related(&self, sign: &str, at: usize, other: &Self) -> Result<Self, Fault> {
        let mut text = Excerpt::at(self.at);
        self.write(&mut text, ["", ""])?;
        text.push(sign, at);
        other.write(&mut text, ["", ""])?;
        Ok(Self { at: self.at, form: Form::Condition(text.into()) })
    }
}

impl<'a> Script<'a> {
    pub(super) fn new(tokens: Vec<Token<'a>>, language: Language, declared: &'a Declared) -> Self {
        Self {
            tokens,
            next: 0,
            language,
            declared,
            modules: ["sympy", "sp", "sym"].into(),
            bindings: HashMap::new(),
            symbols: HashSet::new(),
            free: HashSet::new(),
            call: None,
            shown: Vec::new(),
            domains: Domains::default(),
            nesting: 0,
            added: 0,
        }
    }

    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += 1;
        token
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.next += usize::from(found);
        found
    }

    pub(super) fn name(&mut self) -> Result<Token<'a>, Fault> {
        if self.peek().kind == Kind::Name { Ok(self.advance()) } else { self.unexpected("a name") }
    }

    pub(super) fn unexpected<T>(&self, expected: &str) -> Result<T, Fault> {
        let token = self.peek();
        let cause = match token.kind {
            Kind::End | Kind::Break => format!("expected {expected}, but the statement ends"),
            _ => format!("expected {expected}, found `{:.40}`", token.text),
        };
        Err(Fault::new(token.at, cause))
    }

    pub(super) fn spend(&mut self, bytes: usize, at: usize) -> Result<(), Fault> {
        self.added = self.added.saturating_add(bytes);
        if self.added > MAX_FILLED_BYTES {
            return Err(Fault::new(at, "with its definitions filled in, the file would pass the limit of 64 MB"));
        }
        Ok(())
    }
}
