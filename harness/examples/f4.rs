//! The reduced Gröbner basis of a system file over its prime field, for timing F4 against other programs.

use algebra::field::WordField;
use algebra::groebner::{F4, Order};
use anyhow::{Context, Result};

fn main() -> Result<()> {
    let system = corpus::read(std::env::args().nth(1).context("usage: f4 SYSTEM")?.as_ref())?;
    let field = system
        .ring
        .characteristic()
        .to_u32()
        .and_then(WordField::new)
        .context("the field must be prime, and below 2^31")?;
    for poly in F4::new(&system.ring, &system.equations, Order::DegRevLex).basis(&field)?.to_polys(&system.ring) {
        println!("{poly}");
    }
    Ok(())
}
