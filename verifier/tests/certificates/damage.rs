//! Small random changes to statements and certificates.

use algebra::{Component, Ring};
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

/// The first set is the system.
pub fn sets(sets: &mut Vec<Component>, ring: &Ring, rng: &mut SmallRng) {
    let place = rng.random_range(0..sets.len());
    let term = ring.power(rng.random_range(0..ring.arity()), rng.random_range(0..2));
    let Component { equations, inequations, .. } = &mut sets[place];
    let (own, other) = if inequations.is_empty() || rng.random_bool(0.7) {
        (equations, inequations)
    } else {
        (inequations, equations)
    };
    let index = rng.random_range(0..own.len().max(1));
    match rng.random_range(0..6) {
        0 if place > 0 => drop(sets.remove(place)),
        1 if !own.is_empty() => drop(own.remove(index)),
        2 if !own.is_empty() => other.push(own.remove(index)),
        3 | 4 if !own.is_empty() => own[index] = &own[index] + &term,
        _ => other.push(&term - &ring.constant(rng.random_range(0..2))),
    }
}

/// Changes that leave the lines well formed, so that the rules have to refuse them.
pub fn text(text: &str, other: &str, rng: &mut SmallRng) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let others: Vec<&str> = other.lines().skip(1).collect();
    for _ in 0..rng.random_range(1..=3) {
        let place = rng.random_range(1..lines.len());
        let number = rng.random_range(0..8);
        let mut words: Vec<String> = lines[place].split(' ').map(String::from).collect();
        let word = rng.random_range(0..words.len());
        match rng.random_range(0..8) {
            0 if lines.len() > 2 => drop(lines.remove(place)),
            1 => lines.insert(place, others.choose(rng).unwrap().to_string()),
            2 => lines.insert(place, format!("{} {number}", ["split", "absurd", "holds"].choose(rng).unwrap())),
            3 => lines.insert(
                place,
                format!("{} {number} by {}", ["zero", "nonzero"].choose(rng).unwrap(), rng.random_range(1..12)),
            ),
            4 if words[0] == "zero" => lines[place].insert_str(0, "non"),
            4 if words[0] == "nonzero" => lines[place].replace_range(..3, ""),
            5 => {
                let second = rng.random_range(1..lines.len());
                lines.swap(place, second);
            }
            _ => {
                words[word] = if words[word].parse::<u64>().is_ok() { number.to_string() } else { words[word].clone() };
                lines[place] = words.join(" ");
            }
        }
    }
    lines.join("\n") + "\n"
}

pub fn bytes(text: &str, rng: &mut SmallRng) -> String {
    let pieces = [
        "",
        "",
        "0",
        "-",
        "^",
        "(",
        ")",
        "/",
        ",",
        " ",
        "\n",
        "\"",
        "\\",
        "\\u",
        "[",
        "{",
        "é",
        "18446744073709551616",
        "\0",
    ];
    let mut text = text.to_owned();
    for _ in 0..rng.random_range(1..=3) {
        let starts: Vec<usize> = text.char_indices().map(|(start, _)| start).collect();
        let first = rng.random_range(0..starts.len());
        let last = (first + rng.random_range(0..4)).min(starts.len() - 1);
        // A power of a long number would take long.
        let piece =
            pieces.choose(rng).filter(|piece| **piece != "^" || !text[starts[last]..].starts_with(char::is_numeric));
        text.replace_range(starts[first]..starts[last], piece.unwrap_or(&""));
    }
    text
}
