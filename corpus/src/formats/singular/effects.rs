//! What a part of a script may change, as far as its words tell.

use std::collections::{BTreeMap, HashMap};

use super::tokens::{Cursor, Token};
use crate::error::Fault;

pub(super) fn is_type(word: &str) -> bool {
    matches!(word, "int" | "bigint" | "number" | "poly" | "ideal" | "intvec" | "list" | "def" | "ring" | "qring")
        || matches!(word, "string" | "intmat" | "bigintmat" | "matrix" | "vector" | "module" | "map" | "resolution")
        || matches!(word, "link" | "smatrix" | "cring" | "package")
}

/// These run text, or reach objects by other names, so that nothing is known after them.
fn is_opaque(word: &str) -> bool {
    matches!(word, "execute" | "getdump" | "alias" | "importfrom" | "ncalgebra" | "killall" | "RETURN")
}

pub(super) struct Change<'a> {
    pub name: &'a str,
    pub at: usize,
    /// The type, if this declares the name.
    pub kind: Option<&'a str>,
}

#[derive(Default)]
pub(super) struct Effects<'a> {
    pub changes: Vec<Change<'a>>,
    /// How often each word stands elsewhere than as the target of a change.
    pub uses: BTreeMap<&'a str, usize>,
    pub switches_ring: bool,
}

/// The state between two of `;`, `{` and `}`.
#[derive(Default)]
struct Clause<'a> {
    /// The names that an `=` would set.
    targets: Vec<Change<'a>>,
    /// The type that is being declared. `kill` counts as one.
    kind: Option<&'a str>,
    /// The open brackets of an index or a call, in which no target stands.
    depth: usize,
    is_after_name: bool,
}

impl<'a> Effects<'a> {
    pub(super) fn of(cursor: Cursor<'a>) -> Result<Self, Fault> {
        Self::scan(cursor, false)
    }

    /// Of a procedure, whose own names are gone when it returns, as is its ring.
    pub(super) fn of_procedure(cursor: Cursor<'a>) -> Result<Self, Fault> {
        let all = Self::scan(cursor, false)?;
        if ["export", "exportto", "keepring"].iter().any(|word| all.uses.contains_key(word)) {
            return Ok(all);
        }
        Self::scan(cursor, true)
    }

    fn scan(mut cursor: Cursor<'a>, hides_locals: bool) -> Result<Self, Fault> {
        let mut effects = Self::default();
        let mut clause = Clause::default();
        // A declaration in a block may never run, so it hides a name only within the block.
        let mut locals = HashMap::<&str, usize>::new();
        let mut blocks = vec![0];
        let mut is_first = true;
        loop {
            let token = cursor.token;
            let ends = matches!(token, Token::End | Token::Sign(";" | "{" | "}"));
            let sets = matches!(token, Token::Sign("=" | "++" | "--"));
            if sets || ends {
                for target in std::mem::take(&mut clause).targets {
                    let is_local = locals.get(target.name).is_some_and(|block| blocks.binary_search(block).is_ok());
                    if hides_locals && target.kind.is_some_and(|kind| kind != "kill") {
                        if !is_local {
                            locals.insert(target.name, blocks[blocks.len() - 1]);
                        }
                    } else if (sets || target.kind.is_some()) && !is_local {
                        effects.changes.push(target);
                    } else {
                        effects.count(target.name);
                    }
                }
            }

            match token {
                Token::End => return Ok(effects),
                Token::Sign("{") => blocks.push(cursor.end),
                Token::Sign("}") => blocks.truncate((blocks.len() - 1).max(1)),
                Token::Sign("`") => return Err(Fault::new(cursor.start, "a name in backticks could be any name")),
                Token::Sign("<") if is_first => {
                    return Err(Fault::new(cursor.start, "another file could change the system; put its text here"));
                }
                Token::Word(word) if is_opaque(word) => {
                    return Err(Fault::new(cursor.start, format!("`{word}` could change the system in any way")));
                }
                Token::Word(word) => effects.word(word, cursor, &mut clause),
                Token::Sign("(" | "[") if clause.depth > 0 || clause.is_after_name => clause.depth += 1,
                Token::Sign(")" | "]") => clause.depth = clause.depth.saturating_sub(1),
                _ => {}
            }
            clause.is_after_name = matches!(token, Token::Sign(")" | "]"))
                || matches!(token, Token::Word(word) if !matches!(word, "for" | "kill" | "else"));
            is_first = ends;
            cursor.advance();
        }
    }

    fn word(&mut self, word: &'a str, cursor: Cursor<'a>, clause: &mut Clause<'a>) {
        let declares = is_type(word) && matches!(cursor.peek(), Token::Word(_));
        self.switches_ring |= matches!(word, "setring" | "keepring") || (declares && matches!(word, "ring" | "qring"));

        if declares || word == "kill" {
            // After a bracket that was left open, or a missing `;`, this is a new statement.
            clause.kind = Some(word);
            clause.depth = 0;
        } else if clause.depth == 0 && !matches!(word, "for" | "if" | "else" | "while") {
            clause.targets.push(Change { name: word, at: cursor.start, kind: clause.kind });
        } else if matches!(cursor.peek(), Token::Sign("=" | "++" | "--")) {
            clause.targets.push(Change { name: word, at: cursor.start, kind: None });
        } else {
            self.count(word);
        }
    }

    fn count(&mut self, word: &'a str) {
        *self.uses.entry(word).or_default() += 1;
    }
}
