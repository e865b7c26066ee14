use std::path::Path;

use corpus::Reading;

/// The equations with commas between, and the notes.
fn follow(script: &str, ideal: Option<&str>) -> Result<(String, String), String> {
    let mut reading = Reading::default();
    reading.ideal = ideal.map(String::from);
    let noted = reading.text(script, Path::new("script")).map_err(|error| error.to_string())?;
    let equations: Vec<String> = noted.value.equations.iter().map(ToString::to_string).collect();
    Ok((equations.join(", "), noted.notes.join("\n")))
}

fn in_ring(statements: &str) -> Result<(String, String), String> {
    follow(&format!("ring r = 0, (x, y, t1), dp;\n{statements}"), None)
}

fn assert_reads(cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|case| (case, in_ring(case.0)));
    let wrong: Vec<_> = wrong.filter(|(case, read)| !read.as_ref().is_ok_and(|read| read.0 == case.1)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn assert_refuses(cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|(script, cause)| (format!("{script:.200}"), cause, in_ring(script)));
    let wrong: Vec<_> =
        wrong.filter(|(_, cause, read)| !read.as_ref().is_err_and(|error| error.contains(*cause))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn expressions_mean_what_they_do_in_singular() {
    assert_reads(&[
        ("ideal i = xy^2, 2x^2, 2*x^2, x2y*t1;", "x^2*y^2, 4*x^2, 2*x^2, x^2*y*t1"),
        ("ideal i = x - 7/2, x - 7 / 2, x - 3/2^2, x/2/3;", "2*x - 7, x - 3, 4*x - 9, 3*x"),
        ("int n = -7; ideal i = x + n/2, x + n div 2, x + n % 2, x*n/2;", "x - 3, x - 3, x - 1, -7*x"),
        ("bigint n = -7; ideal i = x + n/2, x + n div 2, x + n/bigint(2);", "2*x - 7, x - 4, x - 4"),
        ("ideal i = (x2 + y)/x, (x2 - 1)/(2x - 2) - 1, x^2^3, -2^2*x;", "x, x - 1, x^6, -4*x"),
        ("number c = 2; poly xy = 3; ideal i = x - c^-1, xy, xy2;", "2*x - 1, 3, x*y^2"),
        ("ideal i = diff(x3/2, x) - 1, subst(x2 + y, x, y + 1, y, t1), var(3);", "3*x^2 - 2, t1^2 + 3*t1 + 1, t1"),
        ("ideal i = 2(x + 1), 0.5*y - 1, x^2/3 - 1, 2t1^2, y² − 1;", "2*x + 2, y - 2, x^2 - 3, 2*t1^2, y^2 - 1"),
    ]);
}

#[test]
fn statements_that_change_the_ideal_are_followed() {
    assert_reads(&[
        ("ideal i = x; i = i, y*(y - 1);", "x, y^2 - y"),
        ("ideal i = x, y; i[2] = t1; i[size(i) + 2] = y;", "x, t1, y"),
        ("ideal i = x; ideal j = y; i = i + j;", "x, y"),
        ("ideal i = x, y; i = i*t1; i = subst(i, t1, 2);", "2*x, 2*y"),
        ("poly f = x; f = f*f + 1; ideal i = f; f = y;", "x^2 + 1"),
        ("ideal i; for (int k = 1; k <= 3; k++) { if (k == 2) { i = i, y; } else { i = i, x^k; } }", "x, y, x^3"),
        ("int k; while (1) { k++; poly f(k) = x - k; if (k > 1) break; } ideal i = f(1..2);", "x - 1, x - 2"),
        ("intvec v = 2, 3; list l = x, y; ideal i = l[2]^v[1];", "y^2"),
        ("ideal i = x; ring s = 7, z, lp; poly i = z; setring r; i = i, y;", "x, y"),
        ("ideal i = x; quit; i = y;", "x"),
    ]);
}

#[test]
fn what_leaves_the_ideal_alone_is_passed_over() {
    let ends = [
        "i = std(i); i; print(i); \"i = 1; \\\" i = 2;\"; // i = 3;",
        "ideal g = groebner(i); list l = primdecGTZ(g); ideal p = l[1][2]; kill i;",
        "list l = minAssGTZ(i); for (int k = 1; k <= size(l); k++) { ideal p = l[k]; if (dim(p) > 0) { break; } }",
        "def s = solve(i); setring s; SOL;",
        "ring s = 0, (x, y, t1), lp; ideal i = fglm(r, i); ideal j = imap(r, i);",
        "proc p(ideal j) { int i; for (i = 1; i < 3; i++) { j = j, i; } return(j); } p(i);",
        "proc unused { execute(\"i = 1;\"); } matrix m[2][size(i)] = i, i; int t = timer;",
        "for (int i = 1; i < 3; i++) { i; }",
        "ideal j = i, t1; qring q = std(j);",
        "ring c = (complex, 30), (x, y, t1), lp; ideal i = imap(r, i); i = std(i);",
        "while (1) { 1; }",
    ];
    for end in ends {
        assert_reads(&[(&format!("option(redSB); ideal i = x, y; {end}"), "x, y")]);
    }
}

#[test]
fn what_cannot_be_followed_is_refused() {
    assert_refuses(&[
        ("ideal i = x; i = eliminate(i, x);", "script:2:18: the ideal `i` cannot be read: `eliminate("),
        ("ideal i = x; def i = eliminate(i, x);", "`eliminate("),
        ("ideal i; ideal j = y; i = j, x;", "unclear which"),
        ("ideal i = x; ring s = 0, (x, y), lp; ideal i = imap(r, i), y;", "`i:1`, `i:2`"),
        ("poly f = x; f = random(1, 9); ideal i = f;", "`random("),
        ("ideal i = x; if (dim(i) > 0) { i = i, y; }", "2:14: the ideal `i` cannot be read: this loop or branch"),
        ("ideal i = x; if (dim(i) > 0) { 1; } else { i[2] = y; }", "cannot be followed"),
        ("ideal i; for (int k = 1; k < 3; k++) { if (timer) { break; } i[k] = x; }", "cannot be followed"),
        ("ideal i = x; proc p { i = i, y; } proc q { p(); } q();", "the procedure `p`"),
        ("ideal i = x; proc std(ideal j) { return(j + y); } i = std(i);", "the procedure `std`"),
        ("ideal i = x; execute(\"i = y\");", "2:14: `execute`"),
        ("ideal i = x; < \"more.sing\";", "another file"),
        ("ideal i = x; `\"i\"` = y;", "backticks"),
        ("ideal i = x; poly f; f, i = x, y;", "cannot be read"),
        ("ideal i = x; print(i)\n i = y;", "cannot be read"),
        ("ideal i = x\n y;", "3:2"),
        ("ideal i = x; def s = other(); setring s; i = i, y;", "cannot be read"),
        ("ideal i = x; map m = r, y, x, t1; i = m(i);", "`map`"),
        ("ideal i = x; i = i + x; i[2] = y;", "how Singular lists"),
        ("ideal i = x; degBound = 2; i = std(i);", "degree bound"),
        ("ideal i = x - 10^10;", "overflows"),
        ("ideal i = (x2 + y)/(x + 1);", "drops the remainder"),
        ("ideal i = 2x^2 + x^2y;", "write every `*`"),
        ("ideal i = x, z;", "2:14: the ideal `i` cannot be read: the variable `z` is not declared"),
        ("ideal i = x,\n y/(1 - 1/1);", "3:2: division by zero"),
    ]);
}

#[test]
fn rings_are_read_with_their_fields() {
    let ring = |script: &str| crate::read(script).map(|system| system.ring.to_string());
    assert_eq!(ring("ring r = (0), (x), lp; ideal i = x;"), ring("ring r = QQ[x]; ideal i = x;"));
    assert_eq!(ring("ring @r; ideal i = x;").unwrap(), "GF(32003)[x, y, z]");
    assert_eq!(
        ring("int p = 7; int n = 3; ring r = p, x(1..n - 1), (dp(1), lp); ideal i = x(n - 1);").unwrap(),
        "GF(7)[x[1], x[2]]"
    );

    for (script, cause) in [
        ("ring r = (0, a), x, dp; minpoly = a2 + 1; ideal i = x;", "`minpoly`"),
        ("ring r = (real, 10), x, dp; ideal i = x;", "neither Q nor GF(p)"),
        ("ring r = 4, x, dp; ideal i = x;", "the modulus 4"),
        ("ring r = 0, x, ds; ideal i = x2 - x; i = std(i);", "under this ordering"),
        ("ring r = 0, x(1..99999), dp; ideal i = 1;", "limit of 2000"),
    ] {
        assert!(ring(script).is_err_and(|error| error.contains(cause)), "{script}: {:?}", ring(script));
    }
}

#[test]
fn a_ring_may_have_parameters() {
    let system = crate::read("ring r = (0, a, b), x, dp; ideal i = ax2 - b;").unwrap();
    assert_eq!(system.equations, [system.ring.parse("a*x^2 - b").unwrap()]);
}

#[test]
fn one_of_several_ideals_is_chosen() {
    let script = "ring r = 0, (x, y), dp; ideal i = x; ideal j = y; ideal k = i + j; qring q = std(i); ideal j = y2;";
    assert!(
        follow(script, None).unwrap_err().contains("`i`, `j:1`, `k`, `j:2` is the system; choose one with --ideal")
    );
    assert!(follow(script, Some("m")).unwrap_err().contains("no ideal is called `m`"));
    assert_eq!(["k", "j:1", "j:2"].map(|name| follow(script, Some(name)).unwrap().0), ["x, y", "y", "y^2, x"]);
}

#[test]
fn surprises_are_noted() {
    for (script, note) in [
        ("ideal i = 2x^2;", "2:11: Singular raises all of `2x`"),
        ("int n = 7; ideal i = x - n/2;", "as integers"),
        ("ideal i = x + 1/y;", "no rational function"),
        ("ideal i = x; ideal j = i, y;", "the ideal `i` is read, and not `j`"),
        ("ideal i = x; i = y;", "replaced"),
    ] {
        assert!(in_ring(script).unwrap().1.contains(note), "{script}: {:?}", in_ring(script));
    }
    assert_eq!(in_ring("ideal i = x2y - 1/2, (xy)^2; ideal g = std(i);").unwrap().1, "");
}

#[test]
fn the_limits_hold() {
    let deep = |opener: &str, closer: &str| format!("{}1{}", opener.repeat(5000), closer.repeat(5000));
    assert_refuses(&[
        (&format!("ideal i = {};", deep("(", ")")), "nest more than 200"),
        (&format!("ideal i = {};", deep("poly(", ")")), "nest more than 200"),
        (&format!("ideal i = {};", deep("1^-", "")), "nest more than 200"),
        (&format!("ideal i = x; {}", deep("if (1) {", "}")), "nest more than 200"),
        (&format!("ideal i = x; {}", deep("if (1) ", "")), "nest more than 200"),
        ("ideal i = x; while (1) { i = i, x; }", "limit of 8 MB"),
        ("ideal i = x; while (1) { i = i, i; }", "limit of"),
        ("poly f = x; while (1) { f = f*f; } ideal i = f;", "limit of"),
        ("bigint n = 3; while (1) { n = n*n; } ideal i = n;", "limit of"),
        ("ideal i = x, y; i = i^2000000000;", "limit of 64 MB"),
        ("ideal i = x; i[2000000000] = y;", "limit of 64 MB"),
        ("ideal i = (x + y + t1)^100000;", "limit of 250 MB"),
        ("ideal i = (x^999 - 1)*(y^999 - 1)/((x - 1)*(y - 1));", "too large"),
    ]);
    assert_reads(&[("poly f; for (int k = 1; k <= 20000; k++) { f = f + x; } ideal i = f;", "20000*x")]);
}
