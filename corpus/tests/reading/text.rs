use algebra::{Ring, System};

use crate::read;

fn system(variables: &str, equations: &[&str], inequations: &[&str]) -> System {
    System::parse(&Ring::new(variables.split(' '), 0).unwrap(), equations, inequations).unwrap()
}

#[test]
fn one_system_however_it_is_typed() {
    for text in [
        "x^2 + y^2 = 1\n2x = y\n",
        "x**2 + y**2 - 1, 2*x - y",
        "x² + y² − 1 = 0; 2x − y = 0;",
        "# a circle\n\nx^2 + y^2 - 1   // and a line\n2 x - y % the end",
        "[x^2 + y^2 - 1, 2*x - y]",
        "x^2 +\n y^2 - 1\n2x - y",
        "x^2\n + y^2\n    - 1\n2x - y",
        "x^2 + y^2\n- 1,\n2x - y",
        "(x^2\ny^0 + y^2) == 1\n[2x - {y}]",
        "variables: x, y\r\nx^2 + y^2 = 1\r\nx = 0.5y",
        "vars x y; x^2 + y^2 = 1; x = y/2",
    ] {
        assert_eq!(read(text), Ok(system("x y", &["x^2 + y^2 - 1", "2*x - y"], &[])), "{text}");
    }
}

#[test]
fn variables_are_inferred_in_natural_order() {
    assert_eq!(read("x10 - x2\nα + x_1 != x[1]"), Ok(system("x2 x10 x[1] x_1 α", &["x10 - x2"], &["α + x_1 - x[1]"])));
    assert_eq!(read("x - 1\n-x + y"), Ok(system("x y", &["x - 1", "-x + y"], &[])));
    assert_eq!(read("x1^2,3*x1"), Ok(system("x1", &["x1^2", "3*x1"], &[])));
}

#[test]
fn fields_and_complex_coefficients_are_declared() {
    assert_eq!(read("field: GF(7)\nx - 8").unwrap().equations[0].to_string(), "x + 6");
    let complex = read("variables: x\n(1 + 2i)*x - i^3").unwrap();
    assert_eq!(
        (complex.equations[0].to_string(), complex.imaginary.unwrap().equations[0].to_string()),
        ("x".into(), "2*x + 1".into())
    );
    assert!(read("variables: i, e\ni - e").unwrap().imaginary.is_none());
}

#[test]
fn what_is_ambiguous_or_too_large_is_refused_at_its_place() {
    for (text, message) in [
        ("x + y\nxy - 1", ":2:1: `xy` is ambiguous"),
        ("x - 1,5", ":1:5: `1,5` is ambiguous"),
        ("x^2 + y\n- 1", ":2:1: this line may start an equation or continue"),
        ("x^2 - I", ":1:7: `I` may be a variable or the imaginary unit"),
        ("sin(x) - 1", ":1:1: `sin(…)` is a function"),
        ("x - pi", ":1:5: `pi` may be"),
        ("variables: x, y\nxy", ":2:1: the variable `xy` is not declared; for a product, write `x*y`"),
        ("field: GF(6)\nx", ":1:1: the modulus 6 is not a prime"),
        ("x ? 1", ":1:3: expected an operator"),
        ("# nothing", "holds no equation"),
        ("(x+y+z)^100000", "limit of 250 MB"),
        ("x^10000000", "limit of 1000000"),
        (&format!("{}x{} - 1", "(".repeat(500), ")".repeat(500)), "nest more than 200"),
        (&(0..3000).map(|i| format!("x{i}\n")).collect::<String>(), "limit of 2000"),
    ] {
        assert!(read(text).is_err_and(|error| error.contains(message)), "{text:.60}: {:?}", read(text).err());
    }
}
