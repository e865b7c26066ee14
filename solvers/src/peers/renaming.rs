//! The names `x1`, `x2`, … for a ring's variables, and back.

use algebra::{Answer, Poly, Ring, System};

pub struct Renaming {
    original: Ring,
    plain: Ring,
}

impl Renaming {
    pub fn new(ring: &Ring) -> Self {
        let plain =
            Ring::new((1..=ring.arity()).map(|i| format!("x{i}")), ring.characteristic()).expect("distinct names");
        Self { original: ring.clone(), plain }
    }

    pub fn ring(&self) -> &Ring {
        &self.plain
    }

    pub fn system(&self, system: &System) -> System {
        system.renamed(&self.plain)
    }

    /// The answer's ring has the plain names, in any order.
    pub fn restore(&self, mut answer: Answer) -> Answer {
        let original = |name: &String| {
            self.plain.variables().iter().position(|plain| plain == name).map(|v| self.original.variables()[v].clone())
        };
        let names = answer.ring.variables().iter().map(|name| original(name).expect("a plain name"));
        answer.ring = Ring::new(names, self.original.characteristic()).expect("distinct names");
        let ring = &answer.ring;
        let own = answer
            .components
            .iter_mut()
            .flat_map(|component| component.equations.iter_mut().chain(&mut component.inequations));
        let primary = answer.primary.iter_mut().flat_map(|part| part.generators.iter_mut().chain(&mut part.prime));
        own.chain(primary).for_each(|poly: &mut Poly| *poly = ring.polynomial(poly.terms()));
        answer.approximate_sets.clear();
        answer
    }
}
