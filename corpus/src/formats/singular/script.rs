//! Following a script, statement by statement.
//!
//! A statement that cannot be computed is passed over, and its fault is kept with the names that it may change.
//! The functions here fail only if nothing at all can be known afterwards.

use std::ops::Range;

use super::effects::{Effects, is_type};
use super::machine::Machine;
use super::tokens::{Cursor, Token};
use crate::error::Fault;

/// How a statement ended.
enum Flow {
    Next,
    /// An `if`, and whether its condition held.
    Decided(bool),
    Break(usize),
    Quit,
    /// It is not known how the loop around it goes on.
    Lost(usize),
}

impl<'a> Machine<'a> {
    pub(super) fn follow(&mut self) -> Result<(), Fault> {
        match self.run(0..self.text.len())? {
            Flow::Break(at) => Err(Fault::new(at, "`break` stands outside a loop")),
            _ => Ok(()),
        }
    }

    fn run(&mut self, part: Range<usize>) -> Result<Flow, Fault> {
        self.reading.spend(part.len(), part.start)?;
        let mut cursor = Cursor::over(self.text, part);
        let mut condition = None;
        while cursor.token != Token::End {
            let statement = cursor.statement()?;
            condition = match self.statement(statement, condition)? {
                Flow::Next => None,
                Flow::Decided(held) => Some(held),
                other => return Ok(other),
            };
        }
        Ok(Flow::Next)
    }

    /// `condition` is that of an `if` just before.
    fn statement(&mut self, statement: Range<usize>, condition: Option<bool>) -> Result<Flow, Fault> {
        let mut cursor = Cursor::over(self.text, statement.clone());
        let first = cursor.token;
        if cursor.is("{") {
            let inside = cursor.group("{", "}")?;
            return self.nested(statement.start, |machine| machine.run(inside));
        }

        cursor.advance();
        let is_alone = cursor.token == Token::End;
        match first {
            Token::End => Ok(Flow::Next),
            Token::Sign("$") | Token::Word("quit" | "exit") => Ok(Flow::Quit),
            Token::Word("break") if is_alone => Ok(Flow::Break(statement.start)),
            Token::Word("if") => self.branch(statement, cursor),
            Token::Word("else") => match condition {
                Some(true) => Ok(Flow::Next),
                Some(false) => self.body(cursor),
                None => self.give_up(statement.clone(), Fault::new(statement.start, "its condition is not known")),
            },
            Token::Word(word @ ("for" | "while")) => self.repeat(statement, cursor, word == "for"),
            Token::Word("static") => self.body(cursor),
            Token::Word("proc") => self.define(cursor),
            Token::Word("example") if cursor.is("{") => Ok(Flow::Next),
            Token::Word("return") => Err(Fault::new(statement.start, "`return` stands outside a procedure")),
            _ => self.simple(statement),
        }
    }

    fn body(&mut self, cursor: Cursor<'a>) -> Result<Flow, Fault> {
        if cursor.is("{") {
            return self.run(cursor.remainder());
        }
        self.nested(cursor.start, |machine| machine.run(cursor.remainder()))
    }

    fn simple(&mut self, statement: Range<usize>) -> Result<Flow, Fault> {
        let start = Cursor::over(self.text, statement.clone());
        let effects = Effects::of(start)?;
        let mut rest = start;
        rest.advance();

        let outcome = match start.token {
            Token::Word("ring") if effects.switches_ring => self.declare_ring(rest),
            Token::Word("qring") => self.declare_quotient(rest),
            Token::Word("setring") => self.set_ring(rest),
            Token::Word("kill") => self.kill(rest),
            _ if effects.changes.is_empty() => Err(Fault::new(start.start, "this statement is not followed")),
            Token::Word(kind) if is_type(kind) => {
                let sources = self.sources(&effects, start.start)?;
                self.declare(kind, rest, &sources)
            }
            _ => {
                let sources = self.sources(&effects, start.start)?;
                self.assign(start, &effects, &sources)
            }
        };
        match outcome {
            Ok(()) => Ok(Flow::Next),
            Err(cause) => self.pass(&effects, cause),
        }
    }

    fn kill(&mut self, mut cursor: Cursor<'a>) -> Result<(), Fault> {
        loop {
            let stem = cursor.word()?;
            for name in self.with_indices(stem, &mut cursor, false)? {
                self.scope.forget(&name);
            }
            if !cursor.eat(",") {
                return cursor.expect_end();
            }
        }
    }

    fn define(&mut self, mut cursor: Cursor<'a>) -> Result<Flow, Fault> {
        let name = cursor.word()?;
        if !cursor.rest().ends_with('}') {
            return Err(cursor.unexpected("the body of the procedure in braces"));
        }
        self.procedures.insert(name, cursor.remainder());
        Ok(Flow::Next)
    }

    fn holds(&mut self, condition: Range<usize>) -> Result<bool, Fault> {
        let mut cursor = Cursor::over(self.text, condition.clone());
        let value = self.expression(&mut cursor)?;
        cursor.expect_end()?;
        Ok(value.int(condition.start)? != 0)
    }

    fn branch(&mut self, statement: Range<usize>, mut cursor: Cursor<'a>) -> Result<Flow, Fault> {
        match cursor.group("(", ")").and_then(|condition| self.holds(condition)) {
            Ok(true) => Ok(match self.body(cursor)? {
                Flow::Next => Flow::Decided(true),
                other => other,
            }),
            Ok(false) => Ok(Flow::Decided(false)),
            Err(cause) => self.give_up(statement, cause),
        }
    }

    fn repeat(&mut self, statement: Range<usize>, mut cursor: Cursor<'a>, is_for: bool) -> Result<Flow, Fault> {
        let mut condition = cursor.group("(", ")")?;
        let mut step = condition.end..condition.end;
        if is_for {
            let mut head = Cursor::over(self.text, condition);
            let first = head.statement()?;
            condition = head.statement()?;
            step = head.remainder();
            self.nested(first.start, |machine| machine.run(first))?;
        }

        let cause = loop {
            match self.looping.spend(statement.len(), statement.start).and_then(|()| self.holds(condition.clone())) {
                Ok(true) => {}
                Ok(false) => return Ok(Flow::Next),
                Err(cause) => break cause,
            }

            self.loops += 1;
            let flow = self.body(cursor)?;
            self.loops -= 1;
            match flow {
                Flow::Next | Flow::Decided(_) => {}
                Flow::Break(_) => return Ok(Flow::Next),
                Flow::Quit => return Ok(Flow::Quit),
                Flow::Lost(at) => {
                    break Fault::new(at, "it has a `continue`, or a `break` whose condition is not known");
                }
            }
            self.nested(step.start, |machine| machine.run(step.clone()))?;
        };
        self.give_up(statement, cause).map(|_| Flow::Next)
    }

    /// Passes over a loop or a branch whose course is not known.
    fn give_up(&mut self, statement: Range<usize>, cause: Fault) -> Result<Flow, Fault> {
        self.reading.spend(statement.len(), statement.start)?;
        let effects = Effects::of(Cursor::over(self.text, statement.clone()))?;
        let cause = format!("this loop or branch cannot be followed: {:.300}", cause.cause);
        self.pass(&effects, Fault::new(statement.start, cause))
    }

    fn pass(&mut self, effects: &Effects<'a>, cause: Fault) -> Result<Flow, Fault> {
        let jumps = self.loops > 0 && ["break", "continue"].iter().any(|word| effects.uses.contains_key(word));
        let flow = if jumps { Flow::Lost(cause.offset) } else { Flow::Next };
        self.pass_over(effects, cause)?;
        Ok(flow)
    }
}
