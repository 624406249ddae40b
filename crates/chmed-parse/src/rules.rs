//! The rules for dosages in words.

chmed_model::define_rules! {
    NOT_UNDERSTOOD = "not-understood", Error, "a dosage in words is not understood",
        "A text is read whole or not at all, since the word that was passed over could be the one that changes the dose.",
        "reword the marked part, or give the dosage as structure";
    READ_FROM_TEXT = "read-from-text", Info, "a dosage has been read from words",
        "It was only free text. The original stays beside it.",
        "compare our sentence with the original";
    TEXT_KEPT = "text-kept", Warning, "a free text has not been read",
        "It was to be read, but is not understood in full. It is passed on as it is, and has no intakes.",
        "reword it, or give the dosage as structure";
    TEXT_DIFFERS = "text-differs", Doubt, "the words beside a dosage say something else",
        "They give another amount, rhythm, end or as-needed than the structure, which is what counts. A daily scheme beside the note \"on Mondays\" has harmed patients.",
        "ask the prescriber which of the two is meant";
}
