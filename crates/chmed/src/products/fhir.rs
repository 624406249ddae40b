//! The list of specialities as FHIR: a Bundle for each product, one to a line.

use std::io::{BufRead, Read};

use chmed_model::{
    ProductCode,
    json::{self, Value},
};

use super::{Article, Fault, List, archive::unreadable, pack_size, place_of};

/// One product takes some tens of kilobytes.
const MAX_LINE_BYTES: u64 = 4 << 20;

pub fn read(mut input: impl BufRead) -> Result<List, Fault> {
    let (mut list, mut line) = (List::default(), String::new());
    for number in 1_u64.. {
        line.clear();
        let mut limited = (&mut input).take(MAX_LINE_BYTES);
        let length = limited.read_line(&mut line);
        if limited.limit() == 0 {
            return Err(unreadable(format!("line {number} is past the limit of 4 MiB")));
        }
        if length.map_err(|cause| unreadable(format!("{cause}, in line {number}")))? == 0 {
            break;
        }
        let text = line.trim_start_matches('\u{FEFF}').trim();
        if !text.is_empty() {
            add(
                &json::parse(text).map_err(|_| unreadable(format!("line {number} is not a whole JSON resource")))?,
                &mut list,
            )?;
        }
    }
    Ok(list)
}

fn add(bundle: &Value, list: &mut List) -> Result<(), Fault> {
    let of_type = |name: &'static str| {
        let resources = bundle["entry"].items().iter().map(|entry| &entry["resource"]);
        resources.filter(move |resource| resource["resourceType"].as_str() == Some(name))
    };
    let products: std::collections::HashMap<_, _> =
        of_type("MedicinalProductDefinition").map(|own| (own["id"].as_str(), own)).collect();
    for pack in of_type("PackagedProductDefinition") {
        let mut article = Article::default();
        let id = pack.at_pointer("/packageFor/0/reference").as_str().and_then(|url| url.rsplit('/').next());
        for name in products.get(&id).into_iter().flat_map(|product| product["name"].items()).take(16) {
            let place = name.at_pointer("/usage/0/language/coding/0/code").as_str().map_or(Some(0), place_of);
            if let Some((place, name)) = place.zip(name["productName"].as_str()) {
                article.set_name(place, name);
            }
        }
        // Only the German description has the pack too.
        if let Some(description) = pack["description"].as_str() {
            article.set_name(0, description);
        }
        let contained = pack.at_pointer("/containedItemQuantity/0");
        article.pack_size = contained["value"]
            .as_number()
            .zip(contained["unit"].as_str())
            .and_then(|(number, unit)| pack_size(number, unit));
        let gtins = pack["packaging"]["identifier"]
            .items()
            .iter()
            .filter(|id| id["system"].as_str() == Some("urn:oid:2.51.1.1"));
        list.add(gtins.filter_map(|id| Some((Some(ProductCode::Gtin), id["value"].as_str()?))), article)?;
    }
    Ok(())
}
