//! Running through a script's statements.

use super::domains::Restriction;
use super::functions::{DISPLAYS, is_solver};
use super::state::{Binding, Form, Script, Value};
use super::tokens::{Kind, Language, Token};
use crate::error::Fault;

impl<'a> Script<'a> {
    pub(super) fn run(&mut self) -> Result<(), Fault> {
        let mut is_transcript = false;
        let mut is_prompted = false;
        let mut may_print = false;
        loop {
            let token = self.peek();
            match token.kind {
                Kind::End => return Ok(()),
                Kind::Prompt | Kind::Break => {
                    is_prompted = token.kind == Kind::Prompt;
                    is_transcript |= is_prompted;
                    self.advance();
                }
                _ if self.eat(";") || (self.language == Language::Maple && self.eat(":")) => {}
                _ if is_transcript && !is_prompted && self.is_output(may_print) => {
                    self.skip_while(|token| token.kind != Kind::Prompt)?;
                }
                _ => {
                    may_print = self.statement()?;
                    if !self.ends_statement() {
                        return self.unexpected("the end of the statement");
                    }
                }
            }
        }
    }

    fn ends_statement(&self) -> bool {
        let token = self.peek();
        matches!(token.kind, Kind::End | Kind::Break | Kind::Prompt)
            || token.text == ";"
            || (token.text == ":" && self.language == Language::Maple)
    }

    /// For a line of a transcript that has no prompt.
    fn is_output(&self, may_print: bool) -> bool {
        let is_numbered = self.peek().text == "Out" && self.ahead(1).text == "[";
        is_numbered
            || (may_print && self.targets().is_none() && (self.call.is_some() || self.language == Language::Python))
    }

    /// Passes over what can matter only by asking for another system.
    fn skip_while(&mut self, mut goes_on: impl FnMut(Token) -> bool) -> Result<(), Fault> {
        while self.peek().kind != Kind::End && goes_on(self.peek()) {
            let token = self.advance();
            if is_solver(token.text) && matches!(self.peek().text, "(" | "[") {
                return Err(Fault::new(
                    token.at,
                    "a second call of a solver, or one within output; a file holds one system",
                ));
            }
        }
        Ok(())
    }

    /// Whether the statement may print something.
    fn statement(&mut self) -> Result<bool, Fault> {
        if let Some(targets) = self.targets() {
            self.next += 2 * targets.len();
            let value = self.sequence()?;
            self.assign(&targets, value)?;
            return Ok(false);
        }

        let first = self.peek();
        let is_called = matches!(self.ahead(1).text, "(" | "[");
        let rest: Vec<&str> = (1..5).map(|count| self.ahead(count).text).collect();
        match (first.text, &rest[..]) {
            ("import" | "from", _) => self.import()?,
            ("restart", _) if self.bindings.is_empty() => self.next += 1,
            ("init_printing", ["(", ..]) => self.skip_call()?,
            (module, [".", "init_printing", "(", _]) if self.modules.contains(module) => {
                self.next += 2;
                self.skip_call()?;
            }
            ("with", ["(", "RealDomain", ")", _]) => {
                self.domains.general.push(Restriction::new("RealDomain", "RealDomain", first.at));
                self.next += 4;
            }
            ("with", ["(", "Groebner" | "LinearAlgebra" | "plots" | "SolveTools" | "RootFinding", ")", _]) => {
                self.next += 4
            }
            ("Clear" | "ClearAll" | "Remove", ["[", ..]) if self.bindings.is_empty() => self.skip_call()?,
            (name, _) if is_called && DISPLAYS.contains(&name) && self.call.is_some() => {
                self.skip_call()?;
                return Ok(true);
            }
            ("print" | "pprint" | "display" | "show" | "Print", _) if is_called => {
                self.advance();
                let opener = self.advance();
                self.bracketed(opener, Self::value)?;
                return Ok(true);
            }
            _ => {
                let start = self.next;
                let value = self.sequence()?;
                let is_declaration = matches!(first.text, "var" | "symbols") || matches!(rest[..2], [".", "var"]);
                let is_recalled = self.next == start + 1 && self.bindings.contains_key(first.text);
                if is_recalled {
                    // Showing a value is no use of it.
                    self.bindings.entry(first.text.into()).and_modify(|binding| binding.is_used = false);
                } else if !is_declaration && !matches!(value.form, Form::Solutions) {
                    self.shown.push(value);
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A name, and its arguments in brackets.
    fn skip_call(&mut self) -> Result<(), Fault> {
        self.advance();
        let opener = self.advance();
        let mut depth = 1;
        self.skip_while(|token| {
            depth +=
                i64::from(matches!(token.text, "(" | "[" | "{")) - i64::from(matches!(token.text, ")" | "]" | "}"));
            depth > 0
        })?;
        if self.advance().kind == Kind::End {
            return Err(Fault::new(opener.at, format!("this `{}` is never closed", opener.text)));
        }
        Ok(())
    }

    /// The names on the left, if the statement is an assignment.
    fn targets(&self) -> Option<Vec<Token<'a>>> {
        let mut targets = Vec::new();
        loop {
            targets.push(Some(self.ahead(2 * targets.len())).filter(|token| token.kind == Kind::Name)?);
            match self.ahead(2 * targets.len() - 1).text {
                "," => {}
                ":=" => return Some(targets),
                "=" if self.language != Language::Maple => return Some(targets),
                _ => return None,
            }
        }
    }

    /// One value, or several with commas between.
    fn sequence(&mut self) -> Result<Value, Fault> {
        let first = self.value()?;
        if matches!(first.form, Form::Solutions) {
            while self.peek().text == "//" && DISPLAYS.contains(&self.ahead(1).text) {
                self.next += 2;
            }
        }
        if self.peek().text != "," {
            return Ok(first);
        }

        let at = first.at;
        let mut items = vec![first];
        while self.eat(",") && !self.ends_statement() {
            items.push(self.value()?);
        }
        self.list(items, at)
    }

    fn assign(&mut self, targets: &[Token<'a>], value: Value) -> Result<(), Fault> {
        let values = match value.form {
            Form::Solutions => vec![value; targets.len()],
            _ if targets.len() == 1 => vec![value],
            _ => value.into_items(),
        };
        if values.len() != targets.len() {
            return Err(Fault::new(
                targets[0].at,
                format!("{} names are given {} values", targets.len(), values.len()),
            ));
        }

        for (target, value) in targets.iter().zip(values) {
            let name = target.text;
            let is_itself = matches!(&value.form, Form::Symbol(symbol) if symbol == name);
            // Maple and Mathematica would put the new value into what was defined before.
            let is_late = self.free.contains(name)
                || (self.language == Language::Mathematica
                    && self.bindings.get(name).is_some_and(|binding| binding.is_used));
            if is_late && !is_itself && self.call.is_none() {
                return Err(Fault::new(
                    target.at,
                    format!("`{name:.40}` is given a value after it was used; move this statement up"),
                ));
            }
            if self.declared.has(name) && !is_itself {
                return Err(Fault::new(
                    target.at,
                    format!("`{name:.40}` is declared as a variable, but is given a value here"),
                ));
            }
            let is_declaration =
                |value: &Value| matches!(&value.form, Form::Symbol(symbol) if self.symbols.contains(symbol));
            let is_used =
                is_declaration(&value) || matches!(&value.form, Form::List(items) if items.iter().all(is_declaration));
            self.bindings.insert(name.into(), Binding { value, at: target.at, is_used });
        }
        Ok(())
    }

    fn dotted(&mut self) -> Result<Vec<&'a str>, Fault> {
        let mut path = vec![self.name()?.text];
        while self.eat(".") {
            path.push(self.name()?.text);
        }
        Ok(path)
    }

    fn import(&mut self) -> Result<(), Fault> {
        let keyword = self.advance();
        if keyword.text == "import" {
            loop {
                let path = self.dotted()?;
                let alias = if self.eat("as") { self.name()?.text } else { path[0] };
                if path == ["sympy"] || alias == "sympy" {
                    self.modules.insert(alias);
                } else {
                    self.modules.remove(alias);
                }
                if !self.eat(",") {
                    return Ok(());
                }
            }
        }

        let path = self.dotted()?;
        if !self.eat("import") {
            return self.unexpected("`import`");
        }
        let is_alphabet = path == ["sympy", "abc"];
        let is_known = matches!(
            path[..],
            ["sympy"]
                | ["sympy", "abc" | "solvers" | "core" | "polys", ..]
                | ["sage", "all"]
                | ["__future__" | "pprint"]
                | ["IPython", "display"]
        );
        if !is_known || (is_alphabet && self.peek().text == "*") {
            let cause =
                "this import may give any name another meaning; remove it, or name the symbols that it declares";
            return Err(Fault::new(keyword.at, cause));
        }
        if self.eat("*") {
            return Ok(());
        }

        let is_bracketed = self.eat("(");
        while self.peek().kind == Kind::Name {
            let name = self.advance();
            if is_alphabet {
                self.symbols.insert(name.text.into());
                self.assign(&[name], Value { at: name.at, form: Form::Symbol(name.text.into()) })?;
            }
            if !self.eat(",") {
                break;
            }
        }
        if is_bracketed && !self.eat(")") { self.unexpected("`)`") } else { Ok(()) }
    }
}
