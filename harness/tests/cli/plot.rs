//! `solve --plot`.

use crate::Desk;

/// The picture without its axes and its legend, and the legend.
fn plot(arguments: &str) -> (String, String) {
    let desk = Desk::new();
    desk.expect(0, &format!("solve {arguments} --plot out/set.svg"));
    let svg = desk.read("out/set.svg");
    let (figure, legend) = svg.split_once("<g id=\"legend\">").unwrap();
    (figure.into(), legend.into())
}

/// The kinds of shape in a picture, and how many dots it has.
fn shapes(arguments: &str) -> String {
    let figure = plot(arguments).0;
    let count = |class: &str| figure.matches(&format!("class=\"{class}\"")).count();
    let extended = ["area", "line", "open-line"].into_iter().filter(|class| count(class) > 0).map(String::from);
    let dots = ["dot", "open-dot"].into_iter().filter(|class| count(class) > 0);
    extended.chain(dots.map(|class| format!("{} {class}", count(class)))).collect::<Vec<_>>().join(", ")
}

#[test]
fn each_kind_of_cell_is_drawn_as_what_it_is() {
    for solver in ["coverings", "real-chains"] {
        for (system, expected) in [
            ("x^2+y^2<1", "area, open-line"),
            ("x^2+y^2<=1", "area, line"),
            ("x^2+y^2>0", "area, 1 open-dot"),
            ("y^2=x^3-x^2", "line, 1 dot"),
            ("x=y,x>0,x<1", "line, 2 open-dot"),
            ("x^2+y^2<1,y!=0", "area, open-line"),
            ("x^2=2,y^2=3", "4 dot"),
            ("x^2+y^2<0", ""),
        ] {
            assert_eq!(shapes(&format!("{system} --solver {solver}")), expected, "{system} by {solver}");
        }
    }
}

#[test]
fn the_window_holds_a_set_that_is_small_and_far_away() {
    let (figure, _) = plot("(x-1000)^2+(y+5)^2=1/10000");
    assert!(figure.contains(">1000.010<") && figure.contains(">−5.010<"), "{figure}");
}

#[test]
fn the_cases_of_two_parameters_have_a_legend() {
    let (figure, legend) = plot("x^3+p*x+q --for x");
    let entries: Vec<&str> = legend.split("</text>").collect();
    for (entry, (title, shape)) in
        entries.iter().zip([("1 real solution", "area"), ("2 real solutions", "line"), ("3 real solutions", "area")])
    {
        assert!(entry.ends_with(title) && entry.contains(shape), "{entry}");
    }
    assert!(figure.contains(">p</text>") && figure.contains(">q</text>") && !figure.contains("open-line"));
}

#[test]
fn what_cannot_be_drawn_is_refused_before_solving() {
    let desk = Desk::new();
    for (arguments, cause) in [
        ("cyclic:12 --plot a.svg", "12 unknowns and 0 parameters"),
        ("x>0 --plot a.svg", "1 unknown"),
        ("x>y --plot a.png", "must end in .svg"),
        ("x=y --plot a.svg --solver gtz", "gives the complex ones"),
    ] {
        assert!(desk.expect(2, &format!("solve {arguments}")).stderr.contains(cause), "{arguments}");
    }
    assert!(!desk.path("a.svg").exists());
}
