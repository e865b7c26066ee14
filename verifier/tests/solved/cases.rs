//! The cases on parameters and the points of a prime field, right and mutated.

use algebra::{Answer, System};
use oracle::{random_systems, read, solve, solve_with};
use verifier::{Examination, Side, Verdict};

fn examine(system: &System, answer: &Answer) -> Examination {
    let answer = Answer::from_json(&answer.to_json()).unwrap();
    verifier::find("difference").unwrap().examine(system, &answer, None, &|_| ()).unwrap()
}

fn refuted_claim(system: &System, answer: &Answer, mutate: impl FnOnce(&mut Answer)) -> &'static str {
    let mut mutant = answer.clone();
    mutate(&mut mutant);
    match examine(system, &mutant).verdict {
        Verdict::Differ(witness) if witness.wrong == Some(Side::Left) => witness.claim,
        other => panic!("{other:?} on {}", mutant.to_json()),
    }
}

#[test]
fn cases_are_proved_and_every_false_one_is_refuted() {
    let parametric =
        |(_, system): (u64, System)| system.solved_for(&system.ring.variables()[..system.ring.arity() - 1]);
    let own = ["parameters: a, b, c\na*x^2 + b*x + c", "parameters: a\n(a - sqrt(2))*x^2 = a, y*x = 1"].map(read);
    let mut mutated = 0;
    for system in random_systems(100).filter_map(parametric).chain(own) {
        let Some(answer) = solve("simple-systems", &system) else { continue };
        let found = examine(&system, &answer);
        assert!(matches!(found.verdict, Verdict::Equal), "{found:?} on {}", answer.to_json());
        assert!(found.proved.contains(&"cases") && found.proved.contains(&"case-counts"), "{}", answer.to_json());

        let last = answer.cases.len() - 1;
        let miscount = |mutant: &mut Answer| {
            mutant.cases[last].solutions = Some(answer.cases[last].solutions.map_or(1, |n| n + 1))
        };
        assert_eq!(refuted_claim(&system, &answer, miscount), "case-counts");
        assert_eq!(refuted_claim(&system, &answer, |mutant| mutant.cases[0].dimension += 1), "case-counts");
        assert_eq!(refuted_claim(&system, &answer, |mutant| mutant.cases.push(answer.cases[0].clone())), "cases");
        if last > 0 && !answer.cases[0].components.is_empty() {
            mutated += 1;
            assert_eq!(refuted_claim(&system, &answer, |mutant| mutant.cases.truncate(last)), "cases");
            assert_eq!(refuted_claim(&system, &answer, |mutant| drop(mutant.cases[0].components.pop())), "cases");
        }
    }
    assert!(mutated > 10);
}

#[test]
fn listed_points_are_proved_and_a_false_list_is_refuted() {
    let system = read("field: GF(5)\nx + y, x^5 - x, x != 1");
    let answer = solve_with("moeller", &system, |options| options.points = true).unwrap();
    assert!(examine(&system, &answer).proved.contains(&"points"));
    let lists: [&[[i32; 2]]; 3] = [
        &[[0, 0], [2, 3], [3, 2]],
        &[[0, 0], [2, 3], [3, 2], [4, 1], [1, 4]],
        &[[0, 0], [2, 3], [3, 2], [4, 1], [5, 0]],
    ];
    for list in lists {
        let points = list.iter().map(|point| point.map(Into::into).to_vec()).collect();
        assert_eq!(refuted_claim(&system, &answer, |mutant| mutant.points = Some(points)), "points");
    }
}
