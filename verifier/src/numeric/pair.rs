//! Points against points.

use rayon::prelude::*;

use super::cloud::{Cloud, hull, meet};
use super::evidence::Judge;
use super::matching::{Matching, left_over};
use crate::Verdict;

impl Judge<'_> {
    pub(super) fn against_points(&self, own: &Cloud, other: &Cloud) -> Verdict {
        let (matching, tests) = (Matching::new(&own.regions, &other.regions), self.tests());
        let (mut undecided, mut is_open) = (None, false);
        for (side, cloud, rest, partners) in
            [(self.side, own, other, &matching.first), (self.side.other(), other, own, &matching.second)]
        {
            for (region, multiplicity) in left_over(partners).map(|i| (&cloud.regions[i], cloud.multiplicities[i])) {
                let is_shared = |region| rest.regions.iter().any(|other| meet(region, other));
                match tests.proved_solution(region) {
                    Some(root) if !is_shared(&root) => return self.differ(&root, side, Some(true)),
                    _ if !tests.may_hold_solution(region) => return self.differ(region, side, Some(false)),
                    // It may lie on a curve, which the other side need not list.
                    _ if multiplicity.is_none() && !rest.claims_all => is_open = true,
                    _ => undecided = undecided.or(Some((region, side, is_shared(region)))),
                }
            }
        }
        if let Some((region, side, is_shared)) = undecided {
            let remark = if is_shared { "the points cannot be paired one to one" } else { "only one side has a point" };
            return self.witness(region, side, None).remarking(None, remark.into());
        }

        let pairs: Vec<_> = matching.pairs().map(|(i, j)| (hull(&own.regions[i], &other.regions[j]), i, j)).collect();
        let mismatch = pairs.iter().find_map(|(both, i, j)| {
            self.compare_multiplicities(both, own.multiplicities[*i], other.multiplicities[*j])
        });
        if let Some(verdict) = mismatch {
            return verdict;
        }
        if is_open {
            return Verdict::Unknown(
                "one side has a singular point that the other lacks, which may lie on a curve".into(),
            );
        }
        (self.on_consistent)();
        // Two lists of isolated roots are the same set, but not the solution set unless one of them is known to be all.
        let is_same_root = |(both, i, j): &(_, usize, usize)| {
            tests
                .proved_solution(both)
                .is_some_and(|root| meet(&root, &own.regions[*i]) && meet(&root, &other.regions[*j]))
        };
        let is_proved = self.is_bezout_number(pairs.len()) && self.are_apart(own) && pairs.par_iter().all(is_same_root);
        if is_proved { Verdict::Equal } else { Verdict::Consistent }
    }
}
