//! The growing basis, without its coefficients, and its critical pairs.

use super::hashtable::{Id, Table, degree, divides, lcm};
use crate::groebner::Order;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub lcm: Id,
    pub polys: [u32; 2],
}

/// A basis element whose leading monomial no later one divides.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub mask: u64,
    pub monomial: Id,
    pub poly: u32,
}

pub(super) struct Skeleton {
    pub order: Order,
    pub table: Table,
    /// The monomials of each polynomial, falling: first the input, then all that joined the basis.
    pub supports: Vec<Vec<Id>>,
    pub leads: Vec<Lead>,
    pub pairs: Vec<Pair>,
    /// Input polynomials that wait for their degree to come up.
    pub waiting: Vec<u32>,
}

impl Skeleton {
    pub(super) fn leading(&self, poly: u32) -> &[u64] {
        self.table.get(self.supports[poly as usize][0])
    }

    /// The normal strategy: takes the pairs and input polynomials of least degree, or least monomial under other orders.
    pub(super) fn select(&mut self) -> Option<(Vec<Pair>, Vec<u32>)> {
        let table = &self.table;
        let order = self.order;
        let head = |&poly: &u32| self.supports[poly as usize][0];
        let heads = self.pairs.iter().map(|pair| pair.lcm).chain(self.waiting.iter().map(head));
        let key = |a: Id, b: Id| match order {
            Order::Lex => table.compare(order, a, b),
            // A single variable to eliminate is Rabinowitsch's or that of an intersection, and its powers say nothing about size.
            Order::Block(1) => {
                let weight = |id| (degree(table.get(id)) - table.block_degree(1, table.get(id)), degree(table.get(id)));
                weight(a).cmp(&weight(b))
            }
            _ => degree(table.get(a)).cmp(&degree(table.get(b))),
        };
        let least = heads.min_by(|&a, &b| key(a, b))?;
        let pairs = self.pairs.extract_if(.., |pair| key(pair.lcm, least).is_eq()).collect();
        let inputs = self.waiting.extract_if(.., |poly| key(head(poly), least).is_eq()).collect();
        Some((pairs, inputs))
    }

    /// Adds a basis element, with Gebauer and Möller's criteria on the old and new pairs.
    pub(super) fn update(&mut self, support: Vec<Id>) {
        let poly = self.supports.len() as u32;
        let monomial = support[0];
        self.supports.push(support);
        let new = self.table.get(monomial).to_vec();
        let mut scratch = self.table.scratch();

        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.retain(|pair| {
            let old = self.table.get(pair.lcm);
            !divides(&new, old)
                || pair.polys.iter().any(|&other| {
                    lcm(self.leading(other), &new, &mut scratch);
                    scratch == old
                })
        });

        let mut lcms = vec![0; new.len() * self.leads.len()];
        let mut candidates = Vec::with_capacity(self.leads.len());
        for (lead, multiple) in self.leads.iter().zip(lcms.chunks_mut(new.len())) {
            let old = self.table.get(lead.monomial);
            lcm(old, &new, multiple);
            let needed = degree(multiple) < degree(old) + degree(&new);
            candidates.push((&*multiple, needed, lead.poly));
        }

        // Coprime pairs go first, so that they remove the other pairs with their lcm.
        candidates.sort_by_key(|&(multiple, needed, _)| (degree(multiple), needed));
        let mut minimal: Vec<&[u64]> = Vec::new();
        for (multiple, needed, other) in candidates {
            if !minimal.iter().any(|smaller| divides(smaller, multiple)) {
                minimal.push(multiple);
                if needed {
                    pairs.push(Pair { lcm: self.table.insert(multiple), polys: [other, poly] });
                }
            }
        }
        self.pairs = pairs;

        self.leads.retain(|lead| !divides(&new, self.table.get(lead.monomial)));
        self.leads.push(Lead { mask: self.table.mask(&new), monomial, poly });
    }
}
