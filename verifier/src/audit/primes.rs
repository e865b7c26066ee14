//! What a list of minimal primes claims beyond its set. A prime number only ever spares work: all that it shows is a proof.

use algebra::field::{BigField, Field, Rationals, WordField};
use algebra::groebner::{F4, F4Error, Order};
use algebra::tower::ModularSet;
use algebra::{Answer, Component, Poly, Ring};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rayon::prelude::*;
use rug::Integer;

use crate::sets::{Ideal, Point, canonical, decompose, point_in};
use crate::variety::{point_count, residue_fields};
use crate::verdict::{Fault, Scope, Standing, Stop, Topic};

/// Up to this degree, a finite component is tested for primality even if that takes a change of coordinates.
const SMALL_DEGREE: u64 = 24;

/// The ideal of a component.
struct Prime<'a> {
    ring: &'a Ring,
    dimension: i64,
    degree: Integer,
    /// A Gröbner basis by degrees, or a finite triangular set, least first.
    polys: Vec<Poly>,
    /// In the second case, the set modulo a prime.
    image: Option<ModularSet>,
}

fn word_fields(ring: &Ring) -> impl Iterator<Item = WordField> {
    let own = ring.characteristic().to_u32().and_then(WordField::new);
    let mut rng = SmallRng::seed_from_u64(0);
    let random = std::iter::repeat_with(move || WordField::random(&mut rng));
    own.into_iter().chain(random.take(if *ring.characteristic() == 0 { usize::MAX } else { 0 }))
}

impl<'a> Prime<'a> {
    fn new(ring: &'a Ring, component: &Component) -> Result<Self, F4Error> {
        let generators = canonical(&Component::new(component.equations.clone(), Vec::new()));
        // Such a set has units for initials, and a basis by degrees would be far larger.
        if let Some(image) = word_fields(ring).next().and_then(|field| ModularSet::new(&generators.equations, field)) {
            let degree = point_count(&generators.equations);
            return Ok(Self { ring, dimension: 0, degree, polys: generators.equations, image: Some(image) });
        }
        let basis = Ideal::new(ring, &generators).exact_basis(Order::DegRevLex)?;
        Ok(Self { ring, dimension: basis.dimension(), degree: basis.degree(), polys: basis.polys, image: None })
    }

    /// For each polynomial, `false` proves that it is not in the ideal.
    fn may_contain(&self, polys: &[Poly]) -> Result<Vec<bool>, F4Error> {
        if let Some(image) = &self.image {
            return Ok(polys.iter().map(|poly| image.vanishes(poly)).collect());
        }
        // Division by the basis commutes with a prime that divides no coefficient, and so no leading one.
        let is_lucky = |field: &WordField| self.polys.iter().flat_map(Poly::terms).all(|(_, c)| field.embed(&c) != 0);
        match word_fields(self.ring).find(is_lucky) {
            Some(field) => F4::new(self.ring, &self.polys, Order::DegRevLex).members(&field, polys),
            None => Ok(vec![true; polys.len()]),
        }
    }

    fn contains_all(&self, polys: &[Poly]) -> Result<bool, F4Error> {
        if self.image.is_some() {
            return Ok(polys.iter().all(|poly| poly.reduces_to_zero(self.polys.iter().rev())));
        }
        let f4 = F4::new(self.ring, &self.polys, Order::DegRevLex);
        let members = match self.ring.characteristic() {
            p if *p == 0 => f4.members(&Rationals, polys)?,
            p => f4.members(&BigField(p.clone()), polys)?,
        };
        Ok(!members.contains(&false))
    }

    /// The first of some lists of polynomials that lies in the ideal.
    fn first_contained(&self, lists: &[&[Poly]]) -> Result<Option<usize>, F4Error> {
        let hints = self.may_contain(&lists.concat())?;
        let mut rest = &hints[..];
        for (place, list) in lists.iter().enumerate() {
            let own = rest.split_off(..list.len()).expect("a hint for each polynomial");
            if !own.contains(&false) && self.contains_all(list)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// Where that is quick to tell.
    fn is_prime(&self, generators: &[Poly]) -> Result<Option<bool>, F4Error> {
        for poly in self.polys.iter().chain(generators).filter(|poly| !poly.is_zero()) {
            let factors = poly.factors();
            let is_irreducible = matches!(poly.factorization()[..], [(_, 1)]);
            if !is_irreducible && self.first_contained(&factors.chunks(1).collect::<Vec<_>>())?.is_none() {
                return Ok(Some(false));
            }
        }

        // With all others linear, the quotient is a polynomial ring modulo one irreducible polynomial.
        let is_linear =
            |poly: &&Poly| if self.image.is_some() { poly.main_degree() == 1 } else { poly.total_degree() == 1 };
        let others: Vec<&Poly> = self.polys.iter().filter(|poly| !is_linear(poly)).collect();
        if others.len() <= 1 && (self.image.is_none() || others.iter().all(|poly| poly.variables().count() == 1)) {
            return Ok(Some(true));
        }
        if self.dimension > 0 || self.degree > SMALL_DEGREE || *self.ring.characteristic() != 0 {
            return Ok(None);
        }
        let parts = decompose(self.ring, &Component::new(self.polys.clone(), Vec::new()));
        let [only] = &parts[..] else { return Ok(Some(false)) };
        let mut set: Vec<Poly> = only.chain().polys().cloned().collect();
        set.reverse();
        Ok(Some(point_count(&set) == self.degree && residue_fields(&set).len() == 1))
    }
}

pub(crate) fn audit(answer: &Answer) -> Result<Scope, Stop> {
    let mut scope = Scope::default();
    let places = (0..answer.invariants.len()).into_par_iter();
    for outcome in places.map(|place| audit_component(answer, place)).collect::<Vec<_>>() {
        scope.note(Topic::Primality, outcome?);
        scope.prove(Topic::Primes);
        scope.prove(Topic::Minimality);
    }
    Ok(scope)
}

/// Proves the component's dimension and degree and that it is needed, and tells how far it is proved prime.
fn audit_component(answer: &Answer, place: usize) -> Result<Standing, Stop> {
    let component = &answer.components[place];
    let refuted = |topic: Topic, remark: String| {
        let zeros = decompose(&answer.ring, &canonical(&Component::new(component.equations.clone(), Vec::new())));
        let point = point_in(&zeros).map(|finite| Point::new(&finite, &answer.ring));
        Err(point.into_iter().fold(Fault::new(topic, format!("component {} {remark}", place + 1)), Fault::at).into())
    };

    let prime = Prime::new(&answer.ring, component)?;
    let (dimension, degree) = answer.invariants[place];
    if prime.dimension < 0 {
        return refuted(Topic::Primes, "is empty".into());
    }
    if prime.dimension as usize != dimension || prime.degree != degree {
        let found = format!("dimension {} and degree {}", prime.dimension, prime.degree);
        return refuted(Topic::Primes, format!("has {found}, not {dimension} and {degree},"));
    }
    if prime.first_contained(&component.inequations.chunks(1).collect::<Vec<_>>())?.is_some() {
        return refuted(Topic::Minimality, "is empty: one of its inequations vanishes on all its zeros, as".into());
    }

    // A false dimension of another component is a fault of its own.
    let others: Vec<usize> =
        (0..answer.components.len()).filter(|&j| j != place && answer.invariants[j].0 >= dimension).collect();
    let ideals: Vec<&[Poly]> = others.iter().map(|&j| &answer.components[j].equations[..]).collect();
    if let Some(found) = prime.first_contained(&ideals)? {
        return refuted(Topic::Minimality, format!("is redundant: it lies in component {}", others[found] + 1));
    }

    match prime.is_prime(&component.equations)? {
        Some(true) => Ok(Standing::Proved),
        Some(false) => refuted(Topic::Primality, "is not prime".into()),
        None => Ok(Standing::Unchecked),
    }
}
