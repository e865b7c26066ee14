//! From the ends of paths to a list of isolated roots, each accounted for.

use algebra::numeric::{Ball, Certifier, Polynomial};
use algebra::roots::{Approximate, overlapping};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use super::singular::Singularity;
use super::{Location, Paths, Problem, Roots};
use crate::progress::Meter;
use crate::{Failure, Start};

/// How often the doubtful paths of one homotopy are followed again, and how many homotopies are tried.
const ROUNDS: usize = 5;
const HOMOTOPIES: usize = 2;

/// What is known of each path's end; the first path of a group speaks for it.
enum Finding {
    Open,
    Root(Approximate, usize),
    NotIsolated,
    Nothing,
}

impl Problem {
    pub(crate) fn isolated_roots(&self, start: Start, rng: &mut SmallRng) -> Result<Roots, Failure> {
        if self.equations.len() < self.arity {
            return Err(Failure::NotApplicable(
                "there are fewer equations than variables, so no root is isolated".into(),
            ));
        }
        if self.equations.iter().any(|equation| equation.degree() == 0) {
            return Ok(Roots { roots: Vec::new(), is_infinite: false, is_finite: true, doubt: None });
        }
        let mut best: Option<Roots> = None;
        for _ in 0..HOMOTOPIES {
            let (paths, doubt) = self.paths(start, rng)?;
            let mut roots = self.resolve(paths, rng);
            roots.doubt = roots.doubt.or(doubt);
            if roots.doubt.is_none() {
                return Ok(roots);
            }
            best = best.filter(|best| best.roots.len() >= roots.roots.len()).or(Some(roots));
        }
        Ok(best.expect("at least one homotopy"))
    }

    /// The roots at the ends of paths that lead to every isolated root of the square system.
    pub(crate) fn resolve(&self, mut paths: Paths<'_>, rng: &mut SmallRng) -> Roots {
        let is_plain = self.is_square() && self.inequations.is_empty();
        let certifier =
            Certifier::new(&self.square, if is_plain { self.digits * 10 / 3 + 8 } else { self.singular_accuracy });
        let mut findings: Vec<Finding> = paths.ends.iter().map(|_| Finding::Open).collect();
        let mut doubtful = Vec::new();
        for round in 0..ROUNDS {
            if round > 0 {
                paths.deepen(&doubtful);
                doubtful.iter().for_each(|&(i, _)| findings[i] = Finding::Open);
            }
            doubtful = self.certify(&paths, &certifier, &mut findings);
            doubtful.extend(self.examine_groups(&paths, &mut findings, rng));
            if doubtful.is_empty() {
                break;
            }
        }

        let lost = doubtful.len() + paths.failures();
        doubtful.iter().for_each(|&(i, _)| findings[i] = Finding::Nothing);
        let is_infinite = findings.iter().any(|finding| matches!(finding, Finding::NotIsolated));
        let found = findings
            .into_iter()
            .filter_map(|f| if let Finding::Root(root, paths) = f { Some((root, paths)) } else { None });
        let (roots, counts): (Vec<Approximate>, Vec<usize>) = found.unzip();
        let bezout: f64 = self.square.iter().map(|equation| f64::from(equation.degree())).product();
        Roots {
            roots: roots.into_par_iter().filter_map(|root| self.admit(root)).collect(),
            is_infinite,
            is_finite: counts.iter().sum::<usize>() as f64 == bezout,
            doubt: (lost > 0)
                .then(|| format!("{lost} of {} paths could not be followed to a clear end", paths.ends.len())),
        }
    }

    /// Returns the paths whose ends are no regular roots after all, or not theirs alone, with a depth to try.
    fn certify(&self, paths: &Paths<'_>, certifier: &Certifier, findings: &mut [Finding]) -> Vec<(usize, u32)> {
        let open: Vec<(usize, &Location)> =
            paths.regular().filter(|(i, _)| matches!(findings[*i], Finding::Open)).collect();
        let meter = Meter::new("certificates", open.len());
        let certify = |&(_, location): &(usize, &Location)| {
            let enclosure = certifier.certify(&location.to(location.bits()))?.enclosure;
            meter.advance(1);
            let centre: Vec<_> = enclosure.iter().map(|z| z.to_doubles().0).collect();
            (location.distance(&centre) < 1e-5).then_some(Approximate {
                enclosure,
                multiplicity: Some(1),
                certified: self.is_square(),
            })
        };
        let mut doubtful = Vec::new();
        for (&(i, _), root) in open.iter().zip(open.par_iter().map(certify).collect::<Vec<_>>()) {
            match root {
                Some(root) => findings[i] = Finding::Root(root, 1),
                None => doubtful.push(i),
            }
        }
        let known = findings
            .iter()
            .enumerate()
            .filter_map(|(i, f)| if let Finding::Root(root, 1) = f { Some((i, &root.enclosure[..])) } else { None });
        let (indices, enclosures): (Vec<usize>, Vec<&[Ball]>) = known.unzip();
        doubtful.extend(overlapping(&enclosures).into_iter().flat_map(|(i, j)| [indices[i], indices[j]]));
        doubtful.sort_unstable();
        doubtful.dedup();
        doubtful.into_iter().map(|i| (i, 2 * paths.depth(i) + 2)).collect()
    }

    /// Looks at each group of singular ends that has a new member, and returns the paths to follow deeper.
    fn examine_groups(&self, paths: &Paths<'_>, findings: &mut [Finding], rng: &mut SmallRng) -> Vec<(usize, u32)> {
        let mut groups = paths.singular();
        groups.retain(|group| group.iter().any(|(i, _)| matches!(findings[*i], Finding::Open)));
        let (seed, meter): (u64, _) = (rng.random(), Meter::new("singular points", groups.len()));
        let examine = |group: &Vec<(usize, _)>| {
            let limits: Vec<_> = group.iter().map(|&(_, limit)| limit).collect();
            let found = self.examine(&paths.homotopy, &limits, &mut SmallRng::seed_from_u64(seed ^ group[0].0 as u64));
            meter.advance(1);
            found
        };
        let (mut doubtful, mut curves) = (Vec::new(), None);
        for (group, found) in groups.iter().zip(groups.par_iter().map(examine).collect::<Vec<_>>()) {
            group.iter().for_each(|&(i, _)| findings[i] = Finding::Nothing);
            let root = |enclosure, multiplicity| {
                Finding::Root(Approximate { enclosure, multiplicity, certified: false }, group.len())
            };
            let (first, limit) = group[0];
            let mut postpone = |depth| {
                doubtful.extend(group.iter().map(|&(i, _)| (i, depth)));
                Finding::Open
            };
            findings[first] = match found {
                Singularity::Isolated { enclosure, multiplicity } => root(enclosure, multiplicity),
                Singularity::NotIsolated => Finding::NotIsolated,
                Singularity::Unresolved(depth) => postpone(depth),
                Singularity::Large(enclosure) => {
                    let curves = curves.get_or_insert_with(|| self.cascade(self.arity - 1, rng));
                    match curves.as_ref().ok().and_then(|sets| self.lies_on_any(sets, &limit.location, rng)) {
                        Some(true) => Finding::NotIsolated,
                        Some(false) => root(enclosure, self.is_square().then_some(group.len() as u64)),
                        None => postpone(limit.depth),
                    }
                }
            };
        }
        doubtful
    }

    /// A root of the square system, in the given variables, if it meets the other conditions too.
    fn admit(&self, root: Approximate) -> Option<Approximate> {
        let vanishes = |f: &Polynomial| f.enclose(&root.enclosure, self.singular_accuracy + 64).contains_zero();
        let is_root = self.is_square() || self.equations.iter().all(vanishes);
        (is_root && !self.inequations.iter().any(vanishes))
            .then(|| Approximate { enclosure: self.scaling.restore(&root.enclosure), ..root })
    }
}
