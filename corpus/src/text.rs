//! Text files as people save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::Error;

const MAX_BYTES: u64 = 1 << 30;

/// Reads UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, and ends every line with `\n`. `-` is standard input.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let read = || {
        let (source, length): (Box<dyn Read>, u64) = match path.to_str() {
            Some("-") => (Box::new(io::stdin()), 0),
            _ => (Box::new(File::open(path)?), path.metadata()?.len()),
        };
        let mut bytes = Vec::new();
        if length > MAX_BYTES || source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
            return Err(io::Error::other("the file is above the limit of 1 GiB"));
        }
        Ok(decode(bytes))
    };
    read().map_err(Error::io(path))
}

fn decode(bytes: Vec<u8>) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let mut text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            error.as_bytes().iter().map(|&byte| if byte == 0x96 { '–' } else { char::from(byte) }).collect()
        }),
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
