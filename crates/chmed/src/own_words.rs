//! The sentence that we write beside the taking times of CHMED16A says nothing new when it comes back.

use chmed_model::{Item, Overview, Regimen, regimen::Directions};
use chmed_text::Language;

fn sentences(items: &[Item], language: Language) -> Option<String> {
    let renderer = crate::words::renderer(language).ok()?;
    let say = |regimen: &Regimen| {
        let mut bare = regimen.clone();
        (bare.directions, bare.issued) = (Directions::default(), None);
        bare.directions.as_needed = regimen.directions.as_needed.clone();
        renderer.sentence(&bare).ok()
    };
    Some(items.iter().filter_map(Item::regimen).map(say).collect::<Option<Vec<_>>>()?.join("; "))
}

pub(crate) fn drop_from(overview: &mut Overview) {
    for items in overview.items.chunk_by_mut(|a, b| a.group == b.group) {
        let Some(said) = items.iter().find_map(|item| item.source.texts.first()) else { continue };
        if Language::all().any(|language| sentences(items, language).as_ref() == Some(said)) {
            for item in items {
                item.source.texts.clear();
            }
        }
    }
}
