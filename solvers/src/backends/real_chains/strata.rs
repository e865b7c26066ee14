//! Regular systems on which each polynomial of a formula is zero or regular.

use std::collections::BTreeSet;

use algebra::chain::RegularSystem;
use algebra::constants::Constants;
use algebra::{Formula, Poly, Relation, Ring};

use super::borders::Resultants;
use super::orthant::{Orthant, bounded_variable};
use crate::engines::real_answers::Problem;

/// The space of a problem, in an order of variables. Only regular systems live in the reordered ring.
pub(super) struct Space<'a> {
    pub problem: &'a Problem,
    /// The coordinates, least first.
    pub order: Vec<usize>,
    ring: Ring,
    pub orthant: Orthant,
    pub resultants: Resultants,
    equations: Vec<Poly>,
    /// The formula without its equations.
    pub rest: Formula,
}

/// A regular system whose real points form continuous branches wherever no border polynomial vanishes.
pub(super) struct Stratum {
    pub system: RegularSystem,
    /// Each equation with its main variable, greatest first.
    pub links: Vec<(usize, Poly)>,
    /// The other coordinates, least first.
    pub free: Vec<usize>,
    /// Without the polynomials that vanish throughout. The others keep their signs on each branch.
    pub formula: Formula,
    pub borders: BTreeSet<Poly>,
}

impl<'a> Space<'a> {
    /// `None` if the signs of the variables leave no solution.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let own = problem.origin.ring();
        let conjuncts = problem.formula.clone().into_conjuncts();
        let orthant = Orthant::new(&conjuncts, own.arity());

        let mut equations = Constants::of(own).expect("the origin has them").relations().to_vec();
        let mut rest = Vec::new();
        for conjunct in conjuncts {
            let mut settle = |poly: &Poly, relation: Relation| match orthant.sign(poly) {
                Some(sign) if relation.holds(sign) => Formula::TRUE,
                Some(_) => Formula::FALSE,
                None => Formula::Sign(poly.clone(), relation),
            };
            match if bounded_variable(&conjunct).is_some() { conjunct } else { conjunct.map(&mut settle) } {
                Formula::Sign(poly, Relation::Equal) => equations.push(poly),
                other => rest.push(other),
            }
        }

        let order = problem.order(&problem.formula);
        let names = order.iter().rev().map(|&variable| &own.variables()[variable]).chain(own.constants());
        let ring = own.with_variables(names.cloned().collect());
        let rest = Some(Formula::all(rest)).filter(|rest| *rest != Formula::FALSE)?;
        Some(Self { problem, order, ring, orthant, resultants: Resultants::default(), equations, rest })
    }

    fn reordered(&self, poly: &Poly) -> Poly {
        self.ring.import(poly).expect("the variables are the same")
    }

    fn restored(&self, poly: &Poly) -> Poly {
        self.problem.origin.ring().import(poly).expect("the variables are the same").normalized()
    }

    /// The complex zeros of the equations, less some that are no solutions, in disjoint parts.
    pub fn decompose(&self) -> Vec<RegularSystem> {
        let own = self.problem.origin.ring();
        let is_signed = |variable: &usize| {
            self.orthant.0[*variable].is_some() && self.equations.iter().any(|f| f.degree(*variable) > 0)
        };
        let mut parts = vec![RegularSystem::universe(&self.ring)];
        for variable in (0..own.arity()).filter(is_signed) {
            parts = self.exclude(&parts, &own.power(variable, 1));
        }

        let equations: Vec<Poly> = self.equations.iter().map(|equation| self.reordered(equation)).collect();
        parts.iter().flat_map(|part| part.triangularize(&equations, None)).collect()
    }

    pub fn intersect(&self, parts: &[RegularSystem], poly: &Poly) -> Vec<RegularSystem> {
        parts.iter().flat_map(|part| part.intersect(&self.reordered(poly))).collect()
    }

    pub fn exclude(&self, parts: &[RegularSystem], poly: &Poly) -> Vec<RegularSystem> {
        parts.iter().flat_map(|part| part.exclude(&self.reordered(poly))).collect()
    }

    /// Disjoint strata that hold all of the system's real points at which the formula is true. The splitters count as its polynomials.
    pub fn stratify(&self, system: &RegularSystem, formula: &Formula, splitters: &[Poly]) -> Vec<Stratum> {
        let own = self.problem.origin.ring();
        let link = |poly: &Poly| {
            let name = &self.ring.variables()[poly.main_variable().expect("a chain has no constants")];
            (own.variables().iter().position(|other| other == name).expect("the same variables"), self.restored(poly))
        };
        let links: Vec<(usize, Poly)> = system.chain().polys().map(link).collect();
        let free: Vec<usize> =
            self.order.iter().copied().filter(|v| links.iter().all(|(bound, _)| bound != v)).collect();

        let vanishes = |poly: &Poly| system.chain().contains(&self.reordered(poly));
        let formula = formula.map(&mut |poly, relation| match vanishes(poly) {
            true => Formula::sign(&own.zero(), relation),
            false => Formula::Sign(poly.clone(), relation),
        });
        if formula == Formula::FALSE || links.iter().any(|(_, link)| self.orthant.sign(link).is_some()) {
            return Vec::new();
        }

        let mut stratum = Stratum { system: system.clone(), links, free, formula, borders: BTreeSet::new() };
        if stratum.free.is_empty() {
            return vec![stratum];
        }
        let compared = stratum.formula.atoms().into_iter().map(|(poly, _)| poly.clone());
        let kept = splitters.iter().filter(|poly| !vanishes(poly)).cloned();
        let inequations = system.inequations().iter().map(|poly| self.restored(poly));
        let polys: BTreeSet<Poly> = compared.chain(kept).chain(inequations).chain(stratum.separants()).collect();

        for poly in polys {
            let Some(border) = self.resultants.border(&self.orthant, &poly, &stratum.links) else {
                let parts = system.regularize(&self.reordered(&poly));
                return parts.iter().flat_map(|(part, _)| self.stratify(part, &stratum.formula, splitters)).collect();
            };
            stratum.borders.extend(border);
        }
        vec![stratum]
    }
}

impl Stratum {
    /// Where one of these vanishes, branches may meet or end.
    pub fn separants(&self) -> Vec<Poly> {
        let nonlinear = self.links.iter().filter(|(variable, link)| link.degree(*variable) > 1);
        let varying = nonlinear.filter(|(_, link)| link.variables().count() > 1);
        varying.map(|(variable, link)| link.derivative(*variable)).collect()
    }
}
