//! Finding the piece of the solution set on which a witness point lies.

use super::listing::Sample;
use super::site::{Site, Zone};
use crate::interval::{Cut, Narrowed, Region};
use crate::variety::Piece;

/// What is proved about a witness point, if it is right.
pub(super) enum Host {
    /// It is the regular point of this piece and its slices that lies in the enclosure.
    One { piece: usize, enclosure: Region },
    /// It lies on one of these pieces, and so is false if there are none.
    Among(Vec<usize>),
}

impl Host {
    pub(super) fn may_be(&self, place: usize) -> bool {
        match self {
            Self::One { piece, .. } => *piece == place,
            Self::Among(pieces) => pieces.contains(&place),
        }
    }

    pub(super) fn pinned(&self) -> Option<(usize, &Region)> {
        if let Self::One { piece, enclosure } = self { Some((*piece, enclosure)) } else { None }
    }
}

impl Sample<'_> {
    pub(super) fn cut<'a>(&'a self, piece: &'a Piece) -> Cut<'a> {
        Cut { equations: &piece.equations, slices: &self.slices, bits: self.bits }
    }

    fn zeros_in(&self, zone: &Zone, pieces: &[Piece]) -> Vec<(usize, Narrowed)> {
        let mut zeros = Vec::new();
        for (place, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.dimension == self.set.dimension) {
            let found = zone.iter().map(|region| (place, self.cut(piece).narrow(region)));
            zeros.extend(found.filter(|(_, found)| !matches!(found, Narrowed::Empty)));
        }
        zeros
    }

    pub(super) fn host(&self, site: &Site, pieces: &[Piece]) -> Host {
        let mut widest = self.zeros_in(site.far(), pieces);
        if let [(piece, Narrowed::Single { enclosure, .. })] = &mut widest[..] {
            return Host::One { piece: *piece, enclosure: std::mem::take(enclosure) };
        }

        // Among close neighbours a narrower zone decides, if it is proved to be the first with a zero.
        for zone in site.zones().iter().take_while(|_| !widest.is_empty()) {
            match &mut self.zeros_in(zone, pieces)[..] {
                [] => {}
                [(piece, Narrowed::Single { enclosure, exists: true })] => {
                    return Host::One { piece: *piece, enclosure: std::mem::take(enclosure) };
                }
                _ => break,
            }
        }
        Host::Among(widest.into_iter().map(|(piece, _)| piece).collect())
    }
}
