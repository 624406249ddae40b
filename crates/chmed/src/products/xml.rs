//! The XML of Refdata, of the list of specialities, and of Elexis's Artikelstamm.

use std::io::BufRead;

use chmed_model::ProductCode::{self, Gtin, Pharmacode, ProductNumber};
use quick_xml::{Reader, escape::resolve_xml_entity, events::Event};

use super::{Article, Fault, List, MAX_PIECE_BYTES, archive::unreadable, fault, pack_size, place_of};

const MAX_DEPTH: usize = 128;
const MAX_TEXT_BYTES: usize = 4096;

/// What has been read of the article that is open.
#[derive(Default)]
struct Open {
    article: Article,
    codes: Vec<(Option<ProductCode>, String)>,
    /// The name and the description of the preparation that the packs belong to, in each language.
    preparation: [[String; 2]; 3],
    language: String,
    name: String,
    size: String,
    unit: String,
}

impl Open {
    fn close(&mut self, parent: &str, element: &str, text: String, list: &mut List) -> Result<(), Fault> {
        let in_language =
            |prefix| element.strip_prefix(prefix).filter(|rest: &&str| rest.len() == 2).and_then(place_of);
        match (parent, element) {
            (_, "PackagedProduct" | "Pack" | "ITEM" | "PRODUCT") => {
                let mut article = std::mem::take(&mut self.article);
                article.pack_size = pack_size(&std::mem::take(&mut self.size), &std::mem::take(&mut self.unit));
                let codes = std::mem::take(&mut self.codes);
                list.add(codes.iter().map(|(kind, code)| (*kind, code.as_str())), article)?;
            }
            (_, "Preparation") => self.preparation = Default::default(),
            _ if self.codes.len() > 16 => {}
            ("PackagedProduct", "DataCarrierIdentifier") | ("Pack" | "ITEM", "GTIN") => {
                self.codes.push((Some(Gtin), text))
            }
            ("ITEM", "PHAR") => self.codes.push((Some(Pharmacode), text)),
            ("PRODUCT", "PRODNO") => self.codes.push((Some(ProductNumber), text)),
            ("ITEM" | "PRODUCT", "DSCR") => self.article.set_name(0, &text),
            ("ITEM" | "PRODUCT", "DSCRF") => self.article.set_name(1, &text),
            ("ITEM" | "PRODUCT", "DSCRI") => self.article.set_name(2, &text),
            ("ITEM", "PKG_SIZE") => self.size = text,
            ("ITEM", "MEASURE") => self.unit = text,
            ("Name", "Language") => self.language = text,
            ("Name", "FullName") => self.name = text,
            ("PackagedProduct", "Name") => {
                let name = std::mem::take(&mut self.name);
                if let Some(place) = place_of(std::mem::take(&mut self.language).trim()) {
                    self.article.set_name(place, &name);
                }
            }
            ("Preparation", _) if let Some(place) = in_language("Name") => self.preparation[place][0] = text,
            ("Preparation", _) if let Some(place) = in_language("Description") => self.preparation[place][1] = text,
            ("Pack", _) if let Some(place) = in_language("Description") => {
                let [name, description] = &self.preparation[place];
                if !name.trim().is_empty() {
                    self.article.set_name(place, &format!("{name} {description} {text}"));
                }
            }
            _ => {}
        }
        Ok(())
    }
}

pub fn read(input: impl BufRead) -> Result<List, Fault> {
    let mut reader = Reader::from_reader(input.take(0));
    reader.config_mut().expand_empty_elements = true;
    let (mut list, mut open) = (List::default(), Open::default());
    let (mut buffer, mut path, mut text) = (Vec::new(), Vec::<String>::new(), String::new());
    loop {
        let at = reader.buffer_position();
        let damaged = |cause: &dyn std::fmt::Display| unreadable(format!("{cause}, near byte {at}"));
        reader.get_mut().set_limit(MAX_PIECE_BYTES as u64);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 {
            return Err(damaged(&"one tag or text is past the limit of 256 KiB"));
        }
        match event.map_err(|error| damaged(&error))? {
            Event::Start(_) if path.len() == MAX_DEPTH => {
                return Err(fault("the list is nested deeper than the limit of 128"));
            }
            Event::Start(tag) => {
                path.push(tag.local_name().as_ref().to_owned());
                text.clear();
                if path.last().is_some_and(|name| name == "Pack") {
                    let pharmacode = tag.try_get_attribute("Pharmacode").ok().flatten();
                    open.codes.extend(pharmacode.map(|code| (Some(Pharmacode), code.value.into_owned())));
                }
            }
            Event::End(_) => {
                let element = path.pop().unwrap_or_default();
                open.close(path.last().map_or("", String::as_str), &element, std::mem::take(&mut text), &mut list)?;
            }
            Event::Eof if path.is_empty() => return Ok(list),
            Event::Eof => return Err(damaged(&"it is cut off")),
            _ if text.len() > MAX_TEXT_BYTES => {}
            Event::Text(words) => text += words.as_ref(),
            Event::CData(words) => text += words.as_ref(),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(|error| damaged(&error))? {
                Some(character) => text.push(character),
                None => text += resolve_xml_entity(name.as_ref()).ok_or_else(|| damaged(&"an entity is not known"))?,
            },
            _ => {}
        }
        buffer.clear();
    }
}
