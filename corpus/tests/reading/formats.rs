use algebra::{Ring, System};
use corpus::Format;

use crate::{file, read};

const FILES: [&str; 6] = [
    "x,y\n0\nx^2+y^2\n-1,\n3*x-y-x\n",
    "2\n x^2 + y**2\n - 1;\n 2*x - y;\n\nTITLE : a circle and a line\n",
    "CONFIG\n TrackType: 0; % isolated\nEND;\nINPUT\n variable_group x, y;\n function f, g;\n constant two;\n two = 2;\n r = x^2 + y^2;\n f = r - 1;\n g = two*x - y;\nEND;\n",
    "LIB \"solve.lib\"; // a comment\nring r = 0, (x, y), dp;\npoly f = x2 + y2;\nideal i = f - 1, /* a line */ 2x - y;\nideal g = std(i);\nprint(g);\n",
    "ring r = QQ[x, y]; ideal i = ideal(x^2 + y^2 - 1, 2*x - y);",
    "<INTPS><vars>x,y</vars><basis><poly><![CDATA[x^2+y^2\n-1]]></poly><poly>2*x-y</poly></basis></INTPS>",
];

#[test]
fn each_format_is_recognised_by_content_however_the_file_was_saved() {
    let expected = System::parse(&Ring::new(["x", "y"], 0).unwrap(), &["x^2 + y^2 - 1", "2*x - y"], &[]).unwrap();
    for text in FILES {
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let plain = [
            text.into(),
            text.replace('\n', "\r\n"),
            text.trim_end().into(),
            text.replace('\n', "\n\n"),
            format!("\u{feff}\n{text}"),
        ];
        for bytes in plain.map(String::into_bytes).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
        {
            assert_eq!(read(bytes).as_ref(), Ok(&expected), "{text}");
        }
    }
    assert_eq!(read(b"# caf\xe9\nx\xb2 + y\xb2 - 1, 2x - y"), Ok(expected));
}

#[test]
fn ranges_and_complex_numbers_are_read() {
    assert_eq!(
        read("ring r = 7, (x(1..2), y), lp; ideal i = x(1)*x(2) - y;").unwrap().ring.to_string(),
        "GF(7)[x[1], x[2], y]"
    );
    assert_eq!(read("1\n(1.5E+00 + 2*i)*x - I;").unwrap(), read("variables: x\n(3 + 4I)*x - 2I").unwrap());
}

#[test]
fn msolve_names_may_have_underscores_and_indices() {
    let system = read("_xx[1], _p, y[1,2]\n7\n_xx[1]*_p,\ny[1,2]").unwrap();
    assert_eq!(system.ring.to_string(), "GF(7)[_xx[1], _p, y[1,2]]");
    assert_eq!(system.equations.len(), 2);
}

fn noted(text: &str) -> (System, String) {
    let noted = corpus::Reading::default().text(text, "file".as_ref()).unwrap();
    (noted.value, noted.notes.join("\n"))
}

#[test]
fn text_after_the_announced_polynomials_is_no_part_of_the_system() {
    for (end, is_noted) in
        [("x - 2;", true), ("z^2\n + 1;", true), ("TITLE : a point;", false), ("see the paper;", false)]
    {
        let (system, notes) = noted(&format!("1\nx - 1;\n{end}"));
        assert_eq!(system, read("x - 1").unwrap());
        assert_eq!(notes.contains("file:3:1: this looks like one more polynomial"), is_noted, "{end}");
    }
}

#[test]
fn the_notes_give_bertinis_random_constants_and_patches() {
    let (system, notes) = noted("variable_group x; random a; random_real b; function f; f = a*x - b;");
    let values: Vec<&str> = notes.lines().map(|note| note.split_once(" = ").unwrap().1).collect();
    assert_eq!(system, read(format!("variables: x\n({})*x - ({})", values[0], values[1])).unwrap());
    assert!(values[0].contains('I') && !values[1].contains('I'));

    let (system, notes) = noted("hom_variable_group x, y; variable_group z; function f; f = x^2*z - y^2;");
    let patch = notes.split_once("patch ").unwrap().1;
    assert_eq!(system, read(format!("variables: x, y, z\nx^2*z - y^2\n{patch}")).unwrap());
}

#[test]
fn a_file_that_would_be_misread_is_refused() {
    let doubling: String = (0..60).map(|k| format!("poly f{} = f{k} + f{k};", k + 1)).collect();
    for (text, message) in [
        ("x,y\n0\nx-1\ny-1", ":4:1: a comma or an operator is missing"),
        ("x,y\n4\nx", ":2:1: the modulus 4"),
        ("3\nx;\ny;", "announces 3 polynomials, but only 2"),
        ("x(1),x(2)\n0\nx(1)", "`x(1)` is not a variable name"),
        ("_x[1],_y\n0\n_x[1]\n_y", ":4:1: a comma or an operator is missing"),
        ("2\nx + z;\ny;", "announces 2 variables, but the polynomials have 3"),
        ("variable_group x; function f, g; f = x;", "the function `g`"),
        ("hom_variable_group x, y; function f, g; f = x; g = x*y - I*y;", ":1:52: this function is not homogeneous"),
        ("hom_variable_group x, y; hom_variable_group z, w; function f; f = x*z - y*x;", "not homogeneous"),
        ("variable_group x; random c; function f; c = 1; f = x - c;", "takes no value"),
        ("variable_group x; pathvariable t; function f; f = x - t;", "a homotopy"),
        ("ring r = 0, (x), dp; ideal i = x; ideal j = x - 1;", "which of the ideals `i`, `j`"),
        (&format!("ring r = 0, (x), dp; poly f0 = x; {doubling} ideal i = f60;"), "limit of 64 MB"),
    ] {
        assert!(read(text).is_err_and(|error| error.contains(message)), "{text:.60}: {:?}", read(text).err());
    }
}

#[test]
fn a_format_says_what_it_cannot_hold() {
    for (text, format, what) in [
        ("x != 1", Format::Singular, "inequations"),
        ("field: 7\nx", Format::Phc, "a prime field"),
        ("α", Format::Msolve, "variable names"),
    ] {
        assert!(corpus::write(&read(text).unwrap(), format).unwrap_err().to_string().contains(what));
    }
}

#[test]
fn parameter_tables_are_exact_and_name_their_faults() {
    let table = |text: &str| {
        corpus::read_parameters(&file("p.csv", text).1, &Ring::new(["x", "a", "b"], 0).unwrap())
            .map_err(|error| error.to_string())
    };
    for text in ["a,b\n0.1,1/3-2i\n", "\u{feff}a;b\r\n\r\n\"1e-1\"; 1/3 - 2*I", "sep=;\na;b;\n.1;1/3-2j;\n;;\n"] {
        assert_eq!(table(text).unwrap().rows, [[((1, 10).into(), 0.into()), ((1, 3).into(), (-2).into())]], "{text}");
    }

    for (text, message) in [
        ("a;b\n1,5;2", ":2:1: `1,5` has a comma"),
        ("a,c\n1,2", ":1:3:"),
        ("# values\na\n# first\n1\n#DIV/0!", ":5:1: `#DIV/0!` is not"),
        ("a\n(4.25)", "negative"),
        ("a,b\n1", "1 values for 2"),
        ("a\nx", "`x` is not a number"),
    ] {
        assert!(table(text).is_err_and(|error| error.contains(message)), "{text}: {:?}", table(text).err());
    }
}
