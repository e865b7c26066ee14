//! Comments become spaces, so that every offset stays.

use std::ops::Range;

/// The text without the comments that run to the end of a line, and without `(* … *)`.
pub(super) fn without(source: &str) -> String {
    let mut comments = Vec::new();
    let mut done = 0;
    let mut may_close = true;
    for (start, _) in source.match_indices(['#', '%', '/', '(']) {
        let rest = &source[start..];
        let length = match () {
            _ if start < done => continue,
            _ if rest.starts_with(['#', '%']) || rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            _ if rest.starts_with("(*") && may_close => {
                let length = bracketed(rest);
                may_close = length.is_some();
                length.unwrap_or(0)
            }
            _ => continue,
        };
        done = start + length;
        comments.push(start..done);
    }

    let mut text = source.to_string();
    blank(&mut text, &comments);
    text
}

/// The length of the `(* … *)` that starts the text, if it is closed. Such comments nest.
pub(super) fn bracketed(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut end = 0;
    loop {
        let pair = text.as_bytes().get(end..end + 2)?;
        match pair {
            b"(*" => depth += 1,
            b"*)" => depth -= 1,
            _ => {
                end += 1;
                continue;
            }
        }
        end += 2;
        if depth == 0 {
            return Some(end);
        }
    }
}

/// Line ends stay, since they may part two conditions.
pub(super) fn blank(text: &mut String, ranges: &[Range<usize>]) {
    let mut bytes = std::mem::take(text).into_bytes();
    for range in ranges {
        bytes[range.clone()].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    *text = String::from_utf8(bytes).expect("whole characters were replaced");
}
