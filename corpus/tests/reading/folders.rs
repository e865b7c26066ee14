use std::fs;

fn names(files: &[&str]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for path in files.iter().map(|file| folder.path().join(file)) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "").unwrap();
    }
    corpus::open(folder.path().to_str().unwrap()).unwrap().iter().map(|entry| entry.name().to_owned()).collect()
}

#[test]
fn both_editions_of_symbolicdata_give_the_same_names() {
    assert_eq!(names(&["Data/GenPS/C.c3.xml", "Data/INTPS/C.c3.xml", "Data/Types.xml"]), ["C.c3.Generators", "C.c3"]);
    assert_eq!(
        names(&["X/IntPS/C.c3.xml", "X/ModPS/C.c3.Generators.xml", "X/FreeAlgebras/a.xml"]),
        ["C.c3", "C.c3.Generators"]
    );
}

#[test]
fn a_folder_is_searched_to_any_depth_but_not_for_hidden_files() {
    assert_eq!(names(&["a.XML", "deep/er/b c.xml", "._a.xml", "README.md"]), ["a", "b c"]);
}

#[test]
fn a_wrong_corpus_says_what_is_right() {
    let error = |corpus| corpus::open(corpus).unwrap_err().to_string();
    assert!(
        error("cyclik:5").contains("katsura")
            && error("cyclic").contains("cyclic:5")
            && error("noon:7..3").contains("give a size")
    );
}
