//! Generated scripts: beside Singular itself, and damaged.

use std::path::Path;

use algebra::{Poly, System};
use corpus::Reading;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::programs::{cases, output};

/// Forms for each capital letter: Integers, Conditions, Polynomials, Ideals (J) and Statements.
const GRAMMAR: [(char, &str, &str); 5] = [
    ('I', "1|2|3|7|n|k|v[2]", "I + I|I - I|I*I|I/I|I / I|I div I|I % I|I mod I|(I)|(-I)|I^2|size(i)|ncols(i)|nvars(r)"),
    ('C', "n < 3|k == 1", "I < I|I >= I|I != I|(C) && (C)|C or C and C|!(C)"),
    (
        'P',
        "x|y|t1|z(1)|z(2)|xy|x2y|2x|3/2y2|1/3|f|g|c|b|5|12345678901",
        "P + P|P - P|P*P|P * -P|(P)|(-P)|P^2|(P)^k|P/I|P/P|(P)/x|(P)/2xy|(f*(P))/f|I|(I)*P|i[1]|z(k)|var(k)|c^-1|b div I|b % I\
         |b/bigint(I)|diff(P, x)|subst(P, y, P)|poly(I)|number(I)/I|l[k]",
    ),
    (
        'J',
        "i|i|j|ideal(x, y2)",
        "ideal(P, P)|J + J|J + (P)|J*J|J*(P)|subst(J, x, P)|diff(J, y)|jacob(f)|simplify(J, 2)",
    ),
    (
        'S',
        "i = i, P;|f = P;|n = I;",
        "i = i, P;|i = J;|i = P, J;|i[k] = P;|i[size(i) + 1] = P;|j = J;|f = f*(P) + P;|g = P;|c = I;|b = b*I - I;|n++;\
         |v[2] = I;|l[1] = P;|poly g = P;|i = i[1..2], z(1..2);|if (C) { S }|if (C) { S } else { S S }\
         |for (k = 1; k <= 2; k++) { S } k = 2;|while (n < 3) { n++; if (C) { break; } i = i, n*x; }\
         |print(J);|ring s = 7, w, lp; ideal i = w; setring r; kill s;|keep(i);|/* i = P; */",
    ),
];

const START: &str = "ideal i = P, P; ideal j = P; S S S";
const PRELUDE: &str = "int n = 2; int k = 1; intvec v = 4, 5; bigint b = -7; number c = 2/5; poly f = x - 2y; poly g = y2; \
                       list l = x, y + 1; proc keep(ideal i) { i = 1; }";

fn expand(form: &str, depth: usize, random: &mut SmallRng) -> String {
    let mut text = String::new();
    for letter in form.chars() {
        let Some((_, leaves, branches)) = GRAMMAR.iter().find(|rule| rule.0 == letter) else {
            text.push(letter);
            continue;
        };
        let forms = if depth == 0 || (letter != 'S' && random.random_bool(0.3)) { leaves } else { branches };
        let forms: Vec<&str> = forms.split('|').collect();
        text += &expand(forms.choose(random).unwrap(), depth.saturating_sub(1), random);
    }
    text
}

fn script(random: &mut SmallRng) -> String {
    let characteristic = [0, 0, 32003].choose(random).unwrap();
    let body = expand(START, 3, random);
    format!("ring r = {characteristic}, (x, y, t1, z(1..2)), dp; {PRELUDE} ideal i; ideal j;\n{body}\n")
}

fn read(script: &str) -> Option<System> {
    let mut reading = Reading::default();
    reading.ideal = Some(if script.contains("ring s") { "i:1" } else { "i" }.into());
    reading.text(script, Path::new("script")).ok().map(|noted| noted.value)
}

/// Singular drops zeros, constant multiples and, beside a unit, all else from a sum.
fn canonical(generators: &[Poly]) -> Vec<Poly> {
    let mut generators: Vec<Poly> = generators.iter().filter(|f| !f.is_zero()).map(Poly::normalized).collect();
    if generators.iter().any(Poly::is_constant) {
        generators.retain(Poly::is_constant);
    }
    generators.sort();
    generators.dedup();
    generators
}

#[test]
#[ignore = "needs the programs that scripts/peers installs"]
fn scripts_are_read_as_singular_runs_them() {
    let mut valid = 0;
    let mut agreed = 0;
    for seed in 0..cases(300) {
        let script = script(&mut SmallRng::seed_from_u64(seed));
        let printed = output("Singular", &["-q", "--no-rc"], &format!("{script}\"@\" + string(i) + \"@\"; quit;"));
        let Some(generators) = printed.split('@').rev().nth(1).filter(|_| !printed.contains("? ")) else { continue };
        valid += 1;

        let Some(system) = read(&script) else { continue };
        let long = generators.replace("z(1)", "z[1]").replace("z(2)", "z[2]");
        let expected: Vec<Poly> = long.split(',').map(|generator| system.ring.parse(generator).unwrap()).collect();
        assert_eq!(canonical(&system.equations), canonical(&expected), "seed {seed}: {script}");
        agreed += 1;
    }

    println!("{agreed} of {valid} valid scripts were read, and the others refused");
    assert!(valid >= cases(100) && 4 * agreed >= 3 * valid);
}

#[test]
fn a_damaged_script_is_read_or_refused() {
    let pieces: Vec<&str> =
        "|;|,|(|)|[|]|{|}|=|^|-|/|.|..|0|é|²|\"|/*|1e|ring |proc |for |else |kill ".split('|').collect();
    for seed in 0..cases(2000) {
        let random = &mut SmallRng::seed_from_u64(seed);
        // A damaged loop may run to its limit, which takes too long here.
        let mut script: Vec<char> = script(random).replace("while", "if").replace("k++", "k = 3").chars().collect();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..script.len());
            let end = script.len().min(start + random.random_range(0..6));
            script.splice(start..end, pieces.choose(random).unwrap().chars());
        }

        let outcome = Reading::default().text(&String::from_iter(script), Path::new("script"));
        assert!(outcome.err().is_none_or(|error| error.to_string().starts_with("script:")), "seed {seed}");
    }
}
