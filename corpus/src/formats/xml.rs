//! SymbolicData's XML, with an optional `<inequations>` beside `<basis>`.

use algebra::System;
use quick_xml::Reader;
use quick_xml::events::Event;

use super::listing::{Listing, characteristic, imaginary_unit, texts};
use super::statements::split;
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
    let mut listing = Listing { variables_at: variables.position(0), ..Listing::default() };
    // A comma within brackets belongs to an index.
    let names = split(&variables.text, 0..variables.text.len(), ',');
    listing.variables = names.into_iter().map(|name| variables.text[name].into()).collect();
    if let Some(domain) = &document.domain {
        listing.field_at = domain.position(0);
        listing.characteristic = characteristic(&domain.text).map_err(|cause| domain.fault(0, cause))?;
        listing.unit = imaginary_unit(&listing.variables).filter(|_| domain.text.contains(['C', 'i', 'I']));
    }

    let inequations = document.inequations.into_iter().map(|poly| (poly, true));
    listing.conditions = equations.into_iter().map(|poly| (poly, false)).chain(inequations).collect();
    listing.build()
}

/// No name or polynomial has a character that XML would need escaped.
pub(super) fn write(system: &System) -> String {
    let [equations, inequations] = texts(system, imaginary_unit(system.ring.variables()).unwrap_or("I"));
    let (root, domain) = match system.ring.characteristic() {
        p if *p != 0 => ("ModPS", format!("  <basedomain>GF({p})</basedomain>\n")),
        _ if system.imaginary.is_some() => ("INTPS", "  <basedomain>C</basedomain>\n".into()),
        _ => ("INTPS", String::new()),
    };
    let list = |tag: &str, polys: &[String]| {
        format!(
            "  <{tag}>\n{}  </{tag}>\n",
            polys.iter().map(|poly| format!("    <poly>{poly}</poly>\n")).collect::<String>()
        )
    };

    let variables = system.ring.coordinates().join(",");
    let inequations = if inequations.is_empty() { String::new() } else { list("inequations", &inequations) };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{root}>\n  <vars>{variables}</vars>\n{domain}{}{inequations}</{root}>\n",
        list("basis", &equations)
    )
}

fn scan(text: &str) -> Result<Document, Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    let mut open = Vec::<(String, Excerpt)>::new();
    let mut has_root = false;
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
