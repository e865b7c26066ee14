//! Systems to test on, and their answers.

use algebra::{Answer, Ring, System};
use solvers::Options;

const CHARACTERISTICS: [u32; 5] = [0, 2, 3, 5, 7];

/// `TRIVET_CASES` scales every seeded test, for a longer run than CI's.
pub fn cases(quick: u64) -> u64 {
    std::env::var("TRIVET_CASES").map_or(quick, |factor| quick * factor.parse::<u64>().expect("a whole factor"))
}

pub fn random_systems(quick: u64) -> impl Iterator<Item = (u64, System)> {
    (0..cases(quick)).map(|seed| (seed, corpus::random_system(seed, CHARACTERISTICS[seed as usize % 5]).unwrap()))
}

pub fn system(variables: &str, characteristic: u32, equations: &[&str], inequations: &[&str]) -> System {
    System::parse(&Ring::new(variables.split(','), characteristic).unwrap(), equations, inequations).unwrap()
}

/// A system with the zeros of two others, whose equations are sums of products, so that none factors.
pub fn union(variables: &str, characteristic: u32, first: &[&str], second: &[&str]) -> System {
    let products: Vec<String> = first.iter().flat_map(|f| second.iter().map(move |g| format!("({f})*({g})"))).collect();
    // This change of generators is invertible unless the characteristic divides a number next to a power of 2.
    let mixed = |i: usize| format!("{} + 2*{}", products[i], products[(i + second.len() + 1) % products.len()]);
    let equations: Vec<String> = (0..products.len()).map(mixed).collect();
    system(variables, characteristic, &equations.iter().map(String::as_str).collect::<Vec<_>>(), &[])
}

pub fn read(text: &str) -> System {
    corpus::Reading::default().text(text, "test".as_ref()).unwrap().value
}

pub fn backends() -> &'static [&'static dyn solvers::Solver] {
    solvers::all()
}

pub fn solve_with(solver: &str, system: &System, set: impl FnOnce(&mut Options)) -> Option<Answer> {
    let mut options = Options::default();
    set(&mut options);
    solvers::find(solver).unwrap().solve(system, &options).ok()
}

pub fn solve(solver: &str, system: &System) -> Option<Answer> {
    solve_with(solver, system, |_| ())
}

pub fn member(name: &str) -> System {
    corpus::open(name).unwrap()[0].load().unwrap()
}
