//! SymbolicData's XML, with an optional `<inequations>` beside `<basis>`.

use algebra::{Ring, RingError, System};
use quick_xml::Reader;
use quick_xml::events::Event;
use rug::Integer;

use crate::error::Fault;
use crate::excerpt::Excerpt;

#[derive(Default)]
struct Document {
    variables: Option<Excerpt>,
    domain: Option<Excerpt>,
    equations: Option<Vec<Excerpt>>,
    inequations: Vec<Excerpt>,
}

pub(crate) fn read(text: &str) -> Result<System, Fault> {
    let document = scan(text)?;
    let missing = |element: &str| Fault::new(text.trim_end().len(), format!("there is no <{element}> element"));
    let variables = document.variables.ok_or_else(|| missing("vars"))?;
    let equations = document.equations.ok_or_else(|| missing("basis"))?;
    let characteristic = document.domain.as_ref().map_or(Ok(Integer::new()), characteristic)?;
    let names = variables.text.split(',').map(str::trim).filter(|name| !name.is_empty());
    let ring = Ring::new(names, characteristic).map_err(|error| match (&error, &document.domain) {
        (RingError::CompositeModulus(_), Some(domain)) => domain.fault(0, error),
        _ => variables.fault(0, error),
    })?;
    let parse = |polys: &[Excerpt]| polys.iter().map(|poly| poly.parse(&ring)).collect::<Result<Vec<_>, _>>();
    Ok(System::new(ring.clone(), parse(&equations)?, parse(&document.inequations)?))
}

fn characteristic(domain: &Excerpt) -> Result<Integer, Fault> {
    let text: String = domain.text.split_whitespace().collect();
    let modulus = text
        .strip_prefix("GF(")
        .and_then(|rest| rest.strip_suffix(')'))
        .and_then(|digits| digits.parse::<Integer>().ok());
    match (text.as_str(), modulus) {
        ("Q" | "QQ" | "Z" | "ZZ", _) => Ok(Integer::new()),
        (_, Some(modulus)) if modulus == 0 => Err(domain.fault(0, RingError::CompositeModulus(modulus))),
        (_, Some(modulus)) => Ok(modulus),
        (_, None) => Err(domain.fault(0, format!("the field `{text}` is neither Q nor GF(p) for a prime p"))),
    }
}

fn scan(text: &str) -> Result<Document, Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut document, mut open, mut has_root) = (Document::default(), Vec::<(String, Excerpt)>::new(), false);
    loop {
        let position = reader.buffer_position() as usize;
        let malformed = |cause: String| Fault::new(position, format!("malformed XML: {cause}"));
        let event = reader
            .read_event()
            .map_err(|error| Fault::new(reader.error_position() as usize, format!("malformed XML: {error}")))?;
        let (piece, start) = match event {
            Event::Start(tag) => {
                let name = String::from_utf8_lossy(tag.local_name().as_ref()).into_owned();
                let path: Vec<&str> = open.iter().take(4).map(|(name, _)| name.as_str()).collect();
                check_place(&path, &name, has_root).map_err(|cause| Fault::new(position, cause))?;
                has_root = true;
                open.push((name, Excerpt::at(position)));
                continue;
            }
            Event::End(_) => {
                let (name, content) = open.pop().ok_or_else(|| malformed("this tag closes nothing".into()))?;
                let path: Vec<&str> = open.iter().take(3).map(|(name, _)| name.as_str()).collect();
                document.store(&path, &name, content)?;
                continue;
            }
            Event::Eof => {
                return match open.pop() {
                    Some((name, content)) => {
                        Err(Fault::new(content.start(), format!("malformed XML: <{name}> is never closed")))
                    }
                    None if has_root => Ok(document),
                    None => Err(Fault::new(0, "the file holds no XML element")),
                };
            }
            Event::Text(piece) => (String::from_utf8_lossy(&piece).into_owned(), position),
            Event::CData(piece) => (String::from_utf8_lossy(&piece).into_owned(), position + "<![CDATA[".len()),
            // An entity stays as written: it is an error in a polynomial, and harmless in a comment.
            Event::GeneralRef(name) => match name.resolve_char_ref() {
                Ok(Some(character)) => (character.into(), position),
                _ => (format!("&{};", String::from_utf8_lossy(&name)), position),
            },
            _ => continue,
        };
        match open.last_mut() {
            Some((_, content)) => content.push(&piece, start),
            None if piece.trim().is_empty() => {}
            None => {
                return Err(Fault::new(
                    start + piece.len() - piece.trim_start().len(),
                    "malformed XML: text outside the root element",
                ));
            }
        }
    }
}

/// Refuses elements that would be passed over although they may hold a condition.
fn check_place(path: &[&str], name: &str, has_root: bool) -> Result<(), String> {
    match (path, name) {
        ([], _) if has_root => Err("malformed XML: a second root element".into()),
        ([], _) if ["INTPS", "ModPS", "GenPS"].iter().any(|root| root.eq_ignore_ascii_case(name)) => Ok(()),
        ([], _) => Err(format!("the root element is <{name}>, not <INTPS> or <ModPS>")),
        ([_, "basis" | "inequations"], "poly") => Ok(()),
        ([_, parent @ ("basis" | "inequations" | "vars" | "basedomain")] | [_, _, parent @ "poly"], _) => {
            Err(format!("<{name}> does not belong in <{parent}>"))
        }
        (_, "poly") => Err("<poly> belongs in <basis> or <inequations>".into()),
        _ => Ok(()),
    }
}

impl Document {
    fn store(&mut self, path: &[&str], name: &str, content: Excerpt) -> Result<(), Fault> {
        match (path, name) {
            ([_], "vars" | "basedomain") => {
                let slot = if name == "vars" { &mut self.variables } else { &mut self.domain };
                if slot.is_some() {
                    return Err(content.fault(0, format!("a second <{name}> element")));
                }
                *slot = Some(content);
            }
            ([_], "basis" | "inequations") => {
                if let Some(offset) = content.text.find(|c: char| !c.is_whitespace()) {
                    return Err(content.fault(offset, format!("text in <{name}> must stand in a <poly>")));
                }
                if name == "basis" {
                    self.equations.get_or_insert_default();
                }
            }
            ([_, "basis"], "poly") => self.equations.get_or_insert_default().push(content),
            ([_, "inequations"], "poly") => self.inequations.push(content),
            _ => {}
        }
        Ok(())
    }
}
