use crate::read;

const CLEAN: &str = "<?xml version=\"1.0\"?>\n<INTPS>\n<vars>x,y</vars>\n<basis>\n<poly>x^2-y</poly>\n<poly>x*y-1</poly>\n</basis>\n<Comment>Möller &amp; co</Comment>\n</INTPS>\n";

#[test]
fn files_as_people_save_them_read_like_the_clean_one() {
    let utf16 =
        |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{CLEAN}").encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    for variant in [
        format!("\u{feff}{CLEAN}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\n\n").trim_end().into(),
        CLEAN.replace("x^2-y", "\n  x^2\n  <!-- wrapped --> &#45;y\n").into_bytes(),
        CLEAN.replace("x^2-y", "<![CDATA[x^2-y]]>").replace("x,y", " x ,\n y ").into_bytes(),
    ] {
        assert_eq!(read(&variant), read(CLEAN), "{}", String::from_utf8_lossy(&variant));
    }
    assert_eq!(read(CLEAN).unwrap().equations.len(), 2);
}

#[test]
fn fields_and_inequations_are_read() {
    let system = read(
        CLEAN.replace("<vars>", "<basedomain>GF(7)</basedomain><inequations><poly>x-8</poly></inequations><vars>"),
    )
    .unwrap();
    assert_eq!(format!("{} {:?}", system.ring, system.inequations), "GF(7)[x, y] [x + 6]");
}

#[test]
fn each_fault_names_file_line_and_cause() {
    for (from, to, message) in [
        ("x*y-1</poly>", "x*y-1</pol>", "6:12: malformed XML"),
        ("</INTPS>", "", "2:1: malformed XML: <INTPS> is never closed"),
        ("x*y-1", "x*\n  z-1", "7:3: the variable `z` is not declared"),
        ("<vars>", "<basedomain>GF(91)</basedomain><vars>", "3:13: the modulus 91 is not a prime"),
        ("<vars>", "<basedomain>GF(0)</basedomain><vars>", "3:13: the modulus 0 is not a prime"),
        ("<vars>", "<basedomain>R</basedomain><vars>", "3:13: the field `R`"),
        ("x,y", "x,y,x", "3:7: the variable `x` is declared twice"),
        ("<vars>x,y</vars>", "", "9:9: there is no <vars>"),
        ("<poly>x*y-1</poly>", "<pol>x*y-1</pol>", "6:1: <pol> does not belong in <basis>"),
        ("<poly>x*y-1</poly>", "x*y-1", "6:1: text in <basis>"),
        ("x*y-1", "", "6:1: expected a number"),
        ("x*y-1", "x*&secret;", "6:9: expected a number, a variable or `(`, found `&`"),
    ] {
        let error = read(CLEAN.replace(from, to)).unwrap_err();
        assert!(error.starts_with(&format!("système.xml:{message}")), "{error}");
    }
}
