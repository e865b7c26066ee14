//! S-expressions, held in one flat list so that no depth of nesting can exhaust the stack.

use crate::error::Fault;

pub(super) type NodeId = usize;

pub(super) enum Node<'a> {
    /// Without its bars, if it was quoted.
    Symbol(&'a str),
    /// It starts with a digit, `#`, `:` or `"`.
    Literal(&'a str),
    List(Vec<NodeId>),
}

#[derive(Default)]
pub(super) struct Tree<'a> {
    /// Each with its offset.
    nodes: Vec<(Node<'a>, usize)>,
    pub commands: Vec<NodeId>,
}

/// The text from its next token on.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match text.strip_prefix(';') {
            Some(comment) => text = comment.trim_start_matches(|c| c != '\n'),
            None => return text,
        }
    }
}

/// The length of the unquoted token that starts the text.
pub(super) fn word_length(text: &str) -> usize {
    text.find(|c: char| c.is_whitespace() || "();|\"".contains(c)).unwrap_or(text.len())
}

/// The token that starts the text, which is no bracket, and its length.
fn atom(text: &str, at: usize) -> Result<(Node<'_>, usize), Fault> {
    let closed = |mark: char| {
        let length = text[1..].find(mark).map(|inside| inside + 2);
        length.ok_or_else(|| Fault::new(at, format!("this `{mark}` is never closed")))
    };
    let word = &text[..word_length(text)];
    match text.as_bytes()[0] {
        b'|' => closed('|').map(|length| (Node::Symbol(&text[1..length - 1]), length)),
        // A doubled quote gives two strings in a row, and no string has a meaning here.
        b'"' => closed('"').map(|length| (Node::Literal(&text[..length]), length)),
        b'0'..=b'9' | b'#' | b':' => Ok((Node::Literal(word), word.len())),
        _ => Ok((Node::Symbol(word), word.len())),
    }
}

impl<'a> Tree<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, Fault> {
        let mut tree = Self::default();
        let mut open: Vec<(Vec<NodeId>, usize)> = Vec::new();
        let mut rest = skip_blanks(text);
        while let Some(first) = rest.bytes().next() {
            let at = text.len() - rest.len();
            let (finished, length) = match first {
                b'(' => {
                    open.push((Vec::new(), at));
                    (None, 1)
                }
                b')' => {
                    let (items, start) = open.pop().ok_or_else(|| Fault::new(at, "this `)` closes nothing"))?;
                    (Some((Node::List(items), start)), 1)
                }
                _ => atom(rest, at).map(|(node, length)| (Some((node, at)), length))?,
            };

            if let Some(node) = finished {
                open.last_mut().map_or(&mut tree.commands, |(items, _)| items).push(tree.nodes.len());
                tree.nodes.push(node);
            }
            rest = skip_blanks(&rest[length..]);
        }
        open.first().map_or(Ok(tree), |&(_, at)| Err(Fault::new(at, "this `(` is never closed")))
    }

    pub(super) fn node(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id].0
    }

    pub(super) fn fault(&self, id: NodeId, cause: impl ToString) -> Fault {
        Fault::new(self.nodes[id].1, cause)
    }

    pub(super) fn symbol(&self, id: NodeId) -> Option<&'a str> {
        if let Node::Symbol(name) = self.node(id) { Some(name) } else { None }
    }

    pub(super) fn list(&self, id: NodeId) -> Option<&[NodeId]> {
        if let Node::List(items) = self.node(id) { Some(items) } else { None }
    }

    /// The symbol that starts a list, and what follows it.
    pub(super) fn application(&self, id: NodeId) -> Option<(&'a str, &[NodeId])> {
        let (&head, arguments) = self.list(id)?.split_first()?;
        Some((self.symbol(head)?, arguments))
    }
}
