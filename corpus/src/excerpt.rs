//! Text gathered from pieces of a file, which still knows where each piece stood.

use std::borrow::Cow;
use std::ops::Range;

use algebra::constants::Reader;
use algebra::{Poly, Ring};

use crate::error::Fault;

#[derive(Default)]
pub(crate) struct Excerpt {
    pub text: String,
    /// The start of the whole, then of each piece: its offset in `text`, and in the file.
    pieces: Vec<(usize, usize)>,
}

impl Excerpt {
    /// An empty excerpt that starts at this offset of the file.
    pub(crate) fn at(position: usize) -> Self {
        Self { text: String::new(), pieces: vec![(0, position)] }
    }

    pub(crate) fn of(piece: &str, position: usize) -> Self {
        Self { text: piece.into(), ..Self::at(position) }
    }

    pub(crate) fn push(&mut self, piece: &str, position: usize) {
        self.pieces.push((self.text.len(), position));
        self.text.push_str(piece);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.pieces.extend(other.pieces.iter().map(|&(offset, position)| (self.text.len() + offset, position)));
        self.text.push_str(&other.text);
    }

    /// Roughly its bytes in memory.
    pub(crate) fn weight(&self) -> usize {
        self.text.len() + 16 * self.pieces.len()
    }

    pub(crate) fn starts_piece(&self, offset: usize) -> bool {
        self.pieces.binary_search_by_key(&offset, |piece| piece.0).is_ok()
    }

    pub(crate) fn start(&self) -> usize {
        self.pieces.first().map_or(0, |piece| piece.1)
    }

    /// The offset in the file of an offset in the text.
    pub(crate) fn position(&self, offset: usize) -> usize {
        let piece = self.pieces.partition_point(|(start, _)| *start <= offset).checked_sub(1);
        piece.map_or(offset, |piece| self.pieces[piece].1 + offset - self.pieces[piece].0)
    }

    pub(crate) fn fault(&self, offset: usize, cause: impl ToString) -> Fault {
        Fault::new(self.position(offset), cause)
    }

    pub(crate) fn parse(&self, ring: &Ring) -> Result<Poly, Fault> {
        self.parse_range(ring, 0..self.text.len())
    }

    pub(crate) fn parse_range(&self, ring: &Ring, range: Range<usize>) -> Result<Poly, Fault> {
        ring.parse(&self.text[range.clone()]).map_err(|error| self.fault(range.start + error.offset, error.cause))
    }

    /// Reads `a`, `a = b` or, with `true`, `a != b` in any of its spellings. Its ring has the radicals that it uses.
    pub(crate) fn parse_condition(&self, ring: &Ring, range: Range<usize>) -> Result<(Poly, bool), Fault> {
        let (equation, is_unequal) = as_equation(&self.text[range.clone()]);
        let mut reader = Reader::new(ring, Some("I").filter(|_| *ring.characteristic() == 0));
        let mut poly =
            reader.read_polynomial(&equation).map_err(|error| self.fault(range.start + error.offset, error.cause))?;
        reader.finish(std::iter::once(&mut poly));
        Ok((poly, is_unequal))
    }
}

/// With `=` in place of `!=` in any of its spellings, at the same offsets, and whether there was one.
pub(crate) fn as_equation(text: &str) -> (Cow<'_, str>, bool) {
    let Some((at, sign)) = ["!=", "<>", "~=", "≠"].into_iter().find_map(|sign| Some((text.find(sign)?, sign))) else {
        return (text.into(), false);
    };
    (format!("{}{:<width$}{}", &text[..at], "=", &text[at + sign.len()..], width = sign.len()).into(), true)
}

/// Each line, without its end, and its offset.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n').scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
}
