fn texts(name: &str) -> Vec<String> {
    corpus::open(name).unwrap()[0].load().unwrap().equations.iter().map(ToString::to_string).collect()
}

#[test]
fn members_follow_their_formulas() {
    assert_eq!(texts("minors:2x2x3"), ["x1_1*x2_2 - x1_2*x2_1", "x1_2*x2_3 - x1_3*x2_2"]);
    assert_eq!(texts("kss:2"), ["x1^2 - x1 + x2 - 1", "x1 + x2^2 - x2 - 1"]);
    assert_eq!(texts("sudoku:1...............").len(), 16 + 56 + 1);
    assert_eq!(texts("stephenson:3").len(), 12);
    let four_bar = corpus::open("fourbar:9").unwrap()[0].load().unwrap();
    assert_eq!(four_bar.equations.iter().map(|f| f.total_degree()).collect::<Vec<_>>(), [7; 8]);
}

#[test]
fn a_bad_argument_is_explained() {
    for (name, cause) in [
        ("minors:3x2x5", "at least K"),
        ("sudoku:123", "16 or 81 cells"),
        ("sudoku:5...............", "cell 1"),
        ("fourbar:10", "from 2 to 9"),
    ] {
        assert!(corpus::open(name).unwrap_err().to_string().contains(cause), "{name}");
    }
}
