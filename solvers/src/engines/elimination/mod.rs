//! Wang's elimination with inequations, the engine of `regular-systems` and `simple-systems`.
//!
//! Each equation is eliminated from its greatest variable down, splitting on initials and on subresultants, and each
//! inequation is projected down in the same way. Every step is an identity between sets of points, so nothing is ever
//! asked about ideals, and no regular-chain code is used. The order of the work follows Bächler, Gerdt,
//! Lange-Hegermann and Robertz, "Algorithmic Thomas decomposition of algebraic and differential systems" (2012).

mod branch;
mod equations;
mod gcd;
mod inequations;

use algebra::{Poly, System};
use rayon::prelude::*;

use self::branch::Branch;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Over every point of the lower levels, no initial vanishes.
    Regular,
    /// Besides, each level is square-free there.
    Simple,
}

/// The conditions on one variable, given the lower ones.
#[derive(Clone)]
pub(crate) enum Level {
    Equation(Poly),
    /// None at all if the variable is free. For [`Goal::Simple`] they share no root.
    Inequations(Vec<Poly>),
}

/// A polynomial has a root whose multiplicity the characteristic may divide, so its derivative does not reveal it.
pub(crate) struct Inseparable(pub Poly);

/// Disjoint, non-empty triangular systems with exactly the solutions of the input; each has a level for every variable.
pub(crate) fn decompose(system: &System, goal: Goal) -> Result<Vec<Vec<Level>>, Inseparable> {
    let mut systems = Branch::new(system, goal).map_or(Ok(Vec::new()), finish)?;
    systems.sort_by_key(|levels| levels.iter().filter(|level| matches!(level, Level::Equation(_))).count());
    Ok(systems)
}

fn finish(mut branch: Branch) -> Result<Vec<Vec<Level>>, Inseparable> {
    loop {
        if branch.is_finished() {
            return branch.into_levels().map(|levels| vec![levels]);
        }
        let mut branches = branch.step();
        if branches.len() != 1 {
            let results: Result<Vec<_>, _> = branches.into_par_iter().map(finish).collect();
            return Ok(results?.into_iter().flatten().collect());
        }
        branch = branches.remove(0);
    }
}

/// The dimension of the union, or −1.
pub(crate) fn dimension(systems: &[Vec<Level>]) -> i64 {
    let free =
        |levels: &Vec<Level>| levels.iter().filter(|level| matches!(level, Level::Inequations(_))).count() as i64;
    systems.iter().map(free).max().unwrap_or(-1)
}
