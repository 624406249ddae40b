//! Which language a document is said in.

use std::cell::RefCell;

use chmed_text::{Language, Renderer, TextError};

use crate::{Document, Error};

/// Regions make the tags of a bulk run unbounded.
const KEPT: usize = 16;

thread_local! {
    /// Each thread has its own, since Fluent takes a lock for every plural.
    static RENDERERS: RefCell<Vec<Renderer>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn renderer(language: Language) -> Result<Renderer, TextError> {
    RENDERERS.with_borrow_mut(|renderers| {
        if let Some(known) = renderers.iter().find(|renderer| renderer.language() == language) {
            return Ok(known.clone());
        }
        let renderer = Renderer::new(language)?;
        renderers.truncate(KEPT - 1);
        renderers.push(renderer.clone());
        Ok(renderer)
    })
}

impl Document {
    /// The document's language, if chmed has sentences in it.
    pub fn language(&self) -> Option<Language> {
        self.overview().language.as_deref()?.parse().ok()
    }

    /// Words in the language asked for, or else in the document's, or else in English.
    pub fn renderer(&self, asked: Option<Language>) -> Result<Renderer, Error> {
        Ok(renderer(asked.or_else(|| self.language()).unwrap_or_default())?)
    }
}
