//! Equality of finite sets by counting.

use algebra::tower::ModularSet;
use algebra::{Component, Poly};

use super::ideal::Ideal;
use crate::claim::Claim;

/// Whether `subset`, known to lie in `whole`, is proved to have as many points.
pub(super) fn exhausts(subset: &Claim, whole: &Claim) -> bool {
    let [only] = &whole.components[..] else { return false };
    let ideal = Ideal::new(&whole.ring, only);
    let Some(field) = ideal.word_field(subset.size()) else { return false };
    let keeps_all_roots = |component: &Component| {
        ModularSet::new(&component.equations, field)
            .is_some_and(|set| component.inequations.chunks(1).all(|h| set.has_no_common_root(h)))
    };
    let sets: Vec<Vec<Poly>> = subset.components.iter().map(|component| component.equations.clone()).collect();
    subset.components.iter().all(keeps_all_roots)
        && ModularSet::count_simple_roots(&sets, field).is_some_and(|count| {
            ideal.modular_degree(field).is_some_and(|(bound, is_exact)| bound <= count && is_exact())
        })
}
