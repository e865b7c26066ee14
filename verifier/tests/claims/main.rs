//! Answers of every kind, right and wrong by construction, before the verifiers. No solver takes part.

mod answers;
mod mutations;
mod number;
mod special;
mod world;

use std::collections::BTreeMap;

use algebra::{Answer, Form};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;
use verifier::{Side, Verdict};

use crate::answers::{Draft, KINDS, Kind};
use crate::mutations::{MUTATIONS, Mutation};
use crate::world::World;

const MUTANTS: u64 = 2000;
const OUTCOMES: [&str; 5] = ["equal", "consistent", "differ", "undecided", "WRONG"];

struct Trial {
    mutation: &'static Mutation,
    outcome: &'static str,
    story: String,
}

fn mutant(mutation: &Mutation, rng: &mut SmallRng) -> (World, Draft) {
    loop {
        let world = World::random(rng);
        let kind = *mutation.kinds.choose(rng).unwrap();
        let Some(mut draft) = Draft::right(&world, kind, rng) else { continue };
        if (mutation.apply)(&mut draft, &world, rng).is_some() {
            return (world, draft);
        }
    }
}

fn trial(seed: u64) -> Trial {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let mutation = &MUTATIONS[seed as usize % MUTATIONS.len()];
    let (world, draft) = mutant(mutation, rng);
    let system = world.system();
    let mutant = draft.answer(&world, rng);

    // A list of points cannot see that an exact answer lacks a curve.
    let is_blind = |kind: Kind| kind == Kind::Points && mutation.name.contains("curve") && !mutant.kind.is_numeric();
    let reference = loop {
        let kind = *KINDS.choose(rng).unwrap();
        if let Some(draft) = Draft::right(&world, kind, rng).filter(|_| !is_blind(kind)) {
            break draft.answer(&world, rng);
        }
    };
    let (left, right, side): (&Answer, _, _) = match rng.random_range(0..3) {
        0 => (&mutant, None, Side::Left),
        1 => (&mutant, Some(&reference), Side::Left),
        _ => (&reference, Some(&mutant), Side::Right),
    };

    let name = match left.form().max(right.map_or(Form::Exact, Answer::form)) {
        Form::Numeric => "numeric",
        Form::Closure => "groebner",
        _ => ["difference", "difference", "groebner"][rng.random_range(0..3)],
    };

    let verdict = verifier::find(name).unwrap().check(&system, left, right);
    let outcome = match (&verdict, mutation.is_wrong) {
        (Ok(Verdict::Equal), false) => "equal",
        (Ok(Verdict::Consistent), false) => "consistent",
        (Ok(Verdict::Differ(witness)), true) if witness.wrong == Some(side) => "differ",
        (Ok(Verdict::Differ(witness)), true) if witness.wrong.is_none() => "undecided",
        (Ok(Verdict::Unknown(_)), _) => "undecided",
        _ => "WRONG",
    };

    let flat = |json: String| json.split_whitespace().collect::<Vec<_>>().join(" ");
    let story = match outcome {
        "WRONG" | "undecided" => format!(
            "seed {seed}, {}, on the {side:?} before {name}: {verdict:?}\n{}\n{}\n{}",
            mutation.name,
            flat(system.to_json()),
            flat(left.to_json()),
            flat(right.map(Answer::to_json).unwrap_or_default())
        ),
        _ => String::new(),
    };
    Trial { mutation, outcome, story }
}

/// `TRIVET_CASES` multiplies the number of mutants.
#[test]
fn no_verdict_and_no_blame_is_wrong() {
    let count = MUTANTS * std::env::var("TRIVET_CASES").map_or(1, |factor| factor.parse().expect("a whole factor"));
    let trials: Vec<Trial> = (0..count).into_par_iter().map(trial).collect();

    let mut tally: BTreeMap<&str, BTreeMap<&str, u64>> = BTreeMap::new();
    for trial in &trials {
        for name in [trial.mutation.name, "~ all"] {
            *tally.entry(name).or_default().entry(trial.outcome).or_default() += 1;
        }
    }

    println!("{:44}{}", "", OUTCOMES.map(|outcome| format!("{outcome:>11}")).concat());
    for (name, counts) in &tally {
        println!("{name:44}{}", OUTCOMES.map(|outcome| format!("{:11}", counts.get(outcome).unwrap_or(&0))).concat());
    }

    for outcome in ["WRONG", "undecided"] {
        trials
            .iter()
            .filter(|trial| trial.outcome == outcome)
            .take(4)
            .for_each(|trial| println!("{outcome}: {}\n", trial.story));
    }

    assert_eq!(tally["~ all"].get("WRONG"), None);
    // Saying `unknown` to everything would be right too.
    for (name, counts) in &tally {
        assert!(
            counts.get("undecided").unwrap_or(&0) * 5 <= counts.values().sum::<u64>(),
            "{name} is too often undecided"
        );
    }
    assert!(tally["~ all"].get("undecided").unwrap_or(&0) * 50 <= count);
}
