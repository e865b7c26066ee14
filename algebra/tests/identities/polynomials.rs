use algebra::field::WordField;
use algebra::tower::Tower;
use algebra::{Poly, SubresultantChain};
use rand::Rng;

use crate::{cases, random_poly};

#[test]
fn arithmetic_gcds_and_factors_obey_their_laws() {
    for (ring, mut rng) in cases(30) {
        let [a, b, c] = [(); 3].map(|()| &random_poly(&ring, &mut rng, 4, 2) + &ring.power(0, 3));
        assert_eq!(&a * &(&b - &c), &(&a * &b) + &(&-&a * &c));
        assert_eq!((&a * &b).derivative(1), &(&a.derivative(1) * &b) + &(&a * &b.derivative(1)));
        assert_eq!((&a * &b).divide(&b), Some(a.clone()));
        assert_eq!((&a * &c).gcd(&(&b * &c)).normalized(), (&a.gcd(&b) * &c).normalized());
        assert_eq!(&(&a.initial() * &ring.power(0, a.main_degree())) + &a.tail(), a);
        let product = &a.pow(2) * &b;
        let rebuilt =
            product.factorization().iter().fold(ring.constant(1), |p, (factor, power)| &p * &factor.pow(*power));
        assert_eq!(rebuilt, product.normalized());
    }
}

#[test]
fn a_pseudo_remainder_is_the_planted_one_up_to_the_initial() {
    for (ring, mut rng) in cases(30) {
        let divisor = &(&ring.parse("y*z + y + 1").unwrap() * &ring.power(0, 3)) + &random_poly(&ring, &mut rng, 4, 2);
        let quotient = random_poly(&ring, &mut rng, 5, 4);
        let remainder = random_poly(&ring, &mut rng, 4, 2);
        assert_eq!((&(&quotient * &divisor) + &remainder).pseudo_remainder(&divisor), remainder);

        let dividend = &random_poly(&ring, &mut rng, 6, 5) + &ring.power(0, 6);
        let multiple = &(&dividend.pseudo_quotient(&divisor) * &divisor) + &dividend.pseudo_remainder(&divisor);
        assert!(divisor.initial().pow(4).divide(&multiple.divide(&dividend).unwrap()).is_some());
    }
}

fn determinant(rows: &[Vec<Poly>]) -> Poly {
    let Some((first, rest)) = rows.split_first().filter(|(first, _)| first.len() > 1) else {
        return rows[0][0].clone();
    };
    (0..first.len()).filter(|&j| !first[j].is_zero()).fold(first[0].ring().zero(), |sum, j| {
        let minor: Vec<Vec<Poly>> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        let term = &first[j] * &determinant(&minor);
        if j % 2 == 0 { &sum + &term } else { &sum - &term }
    })
}

#[test]
fn resultants_are_sylvester_determinants() {
    for (ring, mut rng) in cases(25) {
        // Few terms make gaps in the chain likely.
        let m = rng.random_range(3..=5);
        let n = rng.random_range(1..=2) as usize;
        let mut poly = |degree: usize| {
            let coefficient =
                |rng: &mut _| random_poly(&ring, rng, 4, 1).coefficients(0).first().cloned().unwrap_or(ring.zero());
            let leading = &(&coefficient(&mut rng) + &ring.power(1, 2)) * &ring.power(0, degree as u32);
            (0..2).fold(leading, |sum, _| {
                &sum + &(&coefficient(&mut rng) * &ring.power(0, rng.random_range(0..degree as u32)))
            })
        };

        let n = if m == 5 { n + 2 } else { n };
        let a = poly(m);
        let b = poly(n);
        let shifted = |p: &Poly, shift: usize| {
            [vec![ring.zero(); shift], p.coefficients(0), vec![ring.zero(); m + n]].concat()[..m + n].to_vec()
        };
        let expected =
            determinant(&(0..n).map(|i| shifted(&a, i)).chain((0..m).map(|i| shifted(&b, i))).collect::<Vec<_>>());
        let found = SubresultantChain::new(&a, &b).resultant().clone();
        assert!(found == expected || found == -&expected, "{a} and {b} over {ring}");
    }
}

#[test]
fn towers_invert_units_and_refuse_zero_divisors() {
    let ring = algebra::Ring::new(["x", "y", "z"], 0).unwrap();
    let mut tower = Tower::new(WordField::new(2147483647).unwrap());
    let mut values = vec![Vec::new(); 3];
    for (variable, text) in [(2, "z^5 - z"), (1, "(z + 2)*y^3 - y - 1"), (0, "x^2 - y^2")] {
        values[variable] = tower.adjoin_root_of(&ring.parse(text).unwrap(), |v| &values[v]).unwrap();
    }
    let value = |text: &str| tower.evaluate(&ring.parse(text).unwrap(), |v| &values[v]);
    // The leading coefficient of the first is a zero divisor, which stops a plain Euclidean algorithm.
    for unit in ["z*x + 7", "x + y + z + 5", "y", "3"].map(value) {
        assert_eq!(tower.mul(&unit, &tower.inverse(&unit).unwrap()), [1]);
    }
    assert!(["z - 1", "x - y", "z*(x + 7)", "x^4 - y^4"].map(value).iter().all(|element| !tower.is_unit(element)));
}
