//! Variable orders.

use std::cmp::Reverse;
use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use algebra::System;
use anyhow::{Result, ensure};

#[derive(Clone, Debug)]
pub enum Order {
    File,
    Reverse,
    Auto,
    /// Greatest first.
    List(Vec<String>),
}

impl FromStr for Order {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(match text {
            "file" => Self::File,
            "reverse" => Self::Reverse,
            "auto" => Self::Auto,
            _ => Self::List(text.split(',').map(|name| name.trim().into()).collect()),
        })
    }
}

impl fmt::Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File => write!(out, "file"),
            Self::Reverse => write!(out, "reverse"),
            Self::Auto => write!(out, "auto"),
            Self::List(names) => write!(out, "{}", names.join(",")),
        }
    }
}

impl Order {
    pub fn apply(&self, system: &System) -> Result<System> {
        let declared = system.ring.coordinates();
        let names: Vec<String> = match self {
            Self::File => return Ok(system.clone()),
            Self::Reverse => declared.iter().rev().cloned().collect(),
            Self::Auto => browns_order(system).into_iter().map(|v| declared[v].clone()).collect(),
            Self::List(names) => {
                let fits = names.len() == declared.len() && declared.iter().all(|name| names.contains(name));
                ensure!(
                    fits,
                    "--order {self} is not file, reverse, auto or a list of the variables {}",
                    declared.join(",")
                );
                names.clone()
            }
        };
        Ok(system.in_order(&names).expect("the variables are the same"))
    }
}

/// Brown's heuristic: eliminate first the variable of lowest degree, then that in the lowest terms, then that in the fewest.
fn browns_order(system: &System) -> Vec<usize> {
    let mut weights = vec![(0, 0, 0); system.ring.coordinates().len()];
    for (monomial, _) in system.equations.iter().flat_map(|equation| equation.terms()) {
        let total: u32 = monomial.iter().sum();
        for (weight, &exponent) in weights.iter_mut().zip(&monomial).filter(|(_, exponent)| **exponent > 0) {
            *weight = (weight.0.max(exponent), weight.1.max(total), weight.2 + 1);
        }
    }
    let mut order: Vec<usize> = (0..weights.len()).collect();
    order.sort_by_key(|&v| (Reverse(weights[v].2 > 0), weights[v]));
    order
}
