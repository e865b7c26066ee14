use algebra::{Ring, System};
use corpus::Format;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;

use crate::{file, read};

const NAMES: [&str; 14] =
    ["x", "y1", "e", "E2", "i", "α", "x[1,2]", "z_3", "ring", "std", "field", "END", "function", "long_name"];

fn systems() -> impl Strategy<Value = System> {
    let term = (prop::array::uniform5(0..3u32), prop_oneof![-3..4i128, any::<i128>()]);
    let polys = prop::collection::vec(prop::collection::vec(term, 0..4), 1..4);
    (subsequence(&NAMES[..], 2..=5).prop_shuffle(), select(&[0u64, 0, 0, 2, 32003, (1 << 61) - 1][..]), polys, 0..6)
        .prop_map(|(names, p, polys, kind)| {
            let ring = Ring::new(names, p).unwrap();
            let mut polys: Vec<_> = polys
                .iter()
                .map(|terms| ring.polynomial(terms.iter().map(|(m, c)| (&m[..ring.arity()], (*c).into()))))
                .collect();
            let inequations = if kind == 0 { polys.split_off(1) } else { Vec::new() };
            let system = System::new(ring, polys, inequations);
            system.with_imaginary_unit(0).filter(|_| kind == 1).unwrap_or(system)
        })
}

const PIECES: [&str; 36] = [
    " or ",
    "not ",
    "≤",
    "|",
    " > 1 ",
    "(let ",
    "",
    ",",
    ";",
    "\n",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "=",
    "!=",
    "^",
    "^99999999999",
    "/0",
    "1,5",
    "é",
    "²",
    "\\\n",
    "\"",
    "/*",
    "<",
    "&a;",
    "..",
    "x(1..9)",
    "END",
    "ideal(",
    "trivet-variables: ",
    "\u{a0}",
    "1e",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_a_writer_writes_reads_back_the_same(system in systems()) {
        let texts: Vec<String> = Format::ALL.iter().filter_map(|&format| corpus::write(&system, format).ok()).collect();
        prop_assert!(texts.len() >= 3);
        for text in texts {
            prop_assert_eq!(read(&text), Ok(system.clone()), "{}", text);
        }
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_with_its_name(system in prop_oneof![2 => systems(), 1 => any::<u64>().prop_map(corpus::random_real_system)], edits in prop::collection::vec((any::<Index>(), 0..12usize, select(&PIECES[..])), 1..4)) {
        for mut bytes in Format::ALL.iter().filter_map(|&format| corpus::write(&system, format).ok()).map(String::into_bytes) {
            for (place, length, piece) in &edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + length), piece.bytes());
            }
            let (_folder, path) = file("damaged", &bytes);
            let errors = [corpus::read(&path).err(), corpus::read_answer(&path, &system.ring).err(), corpus::read_parameters(&path, &system.ring).err()];
            prop_assert!(errors.iter().flatten().all(|error| error.to_string().contains("damaged")));
        }
    }
}
