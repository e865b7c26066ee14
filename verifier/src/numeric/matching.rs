//! Pairing two lists of boxes one to one.

use std::collections::VecDeque;

use algebra::roots::overlapping;

use super::cloud::Region;

/// As many pairs of boxes that meet as there can be. If some box is left over, no one-to-one match exists.
pub(super) struct Matching {
    /// For each box of the first list, those of the second that it meets.
    pub meets: Vec<Vec<usize>>,
    pub first: Vec<Option<usize>>,
    pub second: Vec<Option<usize>>,
}

impl Matching {
    pub(super) fn new(first: &[Region], second: &[Region]) -> Self {
        let (count, all): (_, Vec<_>) = (first.len(), first.iter().chain(second).map(Vec::as_slice).collect());
        let mut meets = vec![Vec::new(); count];
        overlapping(&all)
            .into_iter()
            .filter(|&(i, j)| i < count && j >= count)
            .for_each(|(i, j)| meets[i].push(j - count));
        let mut matching = Self { meets, first: vec![None; count], second: vec![None; second.len()] };
        (0..count).for_each(|start| matching.augment(start));
        matching
    }

    /// A breadth-first search for an alternating path to a free box.
    fn augment(&mut self, start: usize) {
        let (mut queue, mut reached_from) = (VecDeque::from([start]), rustc_hash::FxHashMap::default());
        while let Some(i) = queue.pop_front() {
            for &j in &self.meets[i] {
                if reached_from.contains_key(&j) {
                    continue;
                }
                reached_from.insert(j, i);
                let Some(partner) = self.second[j] else {
                    let mut free = Some(j);
                    while let Some(j) = free {
                        self.second[j] = Some(reached_from[&j]);
                        free = self.first[reached_from[&j]].replace(j);
                    }
                    return;
                };
                queue.push_back(partner);
            }
        }
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.first.iter().enumerate().filter_map(|(i, partner)| Some((i, (*partner)?)))
    }
}

pub(super) fn left_over(partners: &[Option<usize>]) -> impl Iterator<Item = usize> + '_ {
    (0..partners.len()).filter(|&i| partners[i].is_none())
}
