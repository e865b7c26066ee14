use algebra::{Kind, Ring};

use crate::file;

fn read(variables: &str, text: &str) -> Result<(Kind, String), String> {
    let (_folder, path) = file("answer", text);
    let answer =
        corpus::read_answer(&path, &Ring::new(variables.split(','), 0).unwrap()).map_err(|error| error.to_string())?;
    let components = answer.components.iter().map(|c| format!("{:?}{:?}", c.equations, c.inequations));
    Ok((answer.kind, components.collect::<Vec<_>>().join(" ")))
}

#[test]
fn every_program_prints_the_same_chains() {
    let expected = "[x^12*y - 3*z^2, 2*y^2 - 1][] [x, 123456*z + 1][]";
    for text in [
        "[[x^12*y-3*z^2, y^2-1/2], [x, 123456*z+1]]",
        "> map(Equations, dec, R);\ndec := [[y*x^12-3*z^2, 2*y^2-1], [x, 123\\\n456*z+1]];\n",
        "[1]:\n   _[1]=x12y-3z2\n   _[2]=y2-1/2\n[2]:\n   _[1]=x\n   _[2]=123456z+1\n",
        "// ** a remark\r\n[1]:\r\n   _[1]=x^12*y-3*z^2\r\n   _[2]=2*y^2-1\r\n[2]:\r\n   _[1]=x\r\n   _[2]=123456*z+1",
        "_[1,1]=x12y-3z2\n_[1,2]=2y2-1\n_[1,3]=0\n_[2,1]=x\n_[2,2]=123456z+1\n_[2,3]=0\n",
        "(4) -> \n             12      2     2\n   (4)  [{y x   - 3 z , 2 y  - 1},\n    {x,\n       123_\n        456\n     *\n       z\n     + \n       1\n     }]\nType: List(RegularTriangularSet(Integer,OrderedVariableList([x,y,\nz])))",
        "   (6)\n  \"[[x^1\n  2*y+(-3)*z^2,2*y^2+(-1)],[x,1234\n  56*z+1]]\"\n       Type: String",
    ] {
        assert_eq!(read("x,y,z", text), Ok((Kind::TriangularSets, expected.into())), "{text}");
    }
}

#[test]
fn stacked_fractions_and_indented_operands_are_read() {
    let indented = "
   [
     [
              2
           3 y
         +
           - 1
      *
         x
     +
       -
            12_
             3
         /
            2
     ]
   ]";
    let stacked = "
           3  2   1     123
   (1)  [[(- y  - -)x - ---]]
           1      1      2";
    let maple = "
         2
      6 y  x - 2 x
   [[-------------- - 123/2]]
           2";
    for text in [indented, stacked, maple] {
        assert_eq!(read("x,y", text).unwrap().1, "[6*x*y^2 - 2*x - 123][]", "{text}");
    }

    let level = "[[\n     y + 1\n  *\n     x\n +\n (y - 1)y\n ]]";
    assert_eq!(read("x,y", level).unwrap().1, "[x*y + x + y^2 - y][]");

    // A minus sign is no bar, though numbers stand above and below it.
    assert_eq!(read("x,y", "[[123 x,\n x - y],\n [456 y]]").unwrap().1, "[123*x, x - y][] [456*y][]");
}

#[test]
fn inequations_indices_ideals_and_empty_lists_are_read() {
    for text in ["[[[x[1]-1], {x[2]}]]", "[{x[1] = 1, x[2] <> 0}]"] {
        assert_eq!(read("x[1],x[2]", text).unwrap().1, "[x[1] - 1][x[2]]");
    }
    assert_eq!(read("x[1],x[2]", "[1]:\n _[1]=x(1)^2-x(2)").unwrap().1, "[x[1]^2 - x[2]][]");
    assert_eq!(read("x,y", "[1]:\n _[1]=xy\n _[2]=x2").unwrap().0, Kind::Primes);
    assert_eq!(["[]", "empty list", "[[]]"].map(|text| read("x", text).unwrap().1), ["", "", "[][]"]);
}

#[test]
fn faults_have_a_place_and_a_cause() {
    for (text, message) in [
        ("[[x],\n [y + w]]", "2:7: the variable `w` is not declared"),
        ("[1]:\n   _[1]=x2w", "2:11: the variable `w` is not declared"),
        ("[[x], [y]", "1:1: this list is never closed"),
        ("[[x]] [[y]]", "1:7: there is more text"),
        ("2\n      [[x  - 1]]", "1:1: expected a list of chains"),
        ("(1) [{x}]\nType: List\n(2) [{y}]\nType: List", "4:1: this ends a second result"),
        ("[x, y]", "1:2: expected a chain"),
        ("[regular_chain, regular_chain]", "map(Equations"),
        ("[1]:\n _[1]=x\n[2]:\n", "3:1: the list ends"),
        ("[1]:\n _[1]=x\n   ? out of memory", "3:4: Singular reported an error"),
        ("", "1:1: this is not"),
        ("{ \"format\": 1,\n \"kind\": 7 }", "line 2"),
    ] {
        let error = read("x,y", text).unwrap_err();
        assert!(error.contains("answer:") && error.contains(message), "{error}");
    }
}
