//! The findings of scanning and printing.

chmed_model::define_rules! {
    UNREADABLE_IMAGE = "unreadable-image", Error, "the image or PDF cannot be read",
        "The file is damaged, encrypted, or uses a feature that the decoder lacks.",
        "save it again as PNG, JPEG or an unprotected PDF";
    NO_CODE = "no-code", Error, "no eMediplan code was found",
        "Either there is no QR code that holds a plan, or it is too small or blurred to read. The printed table is never read.",
        "scan again at 200 dpi or more, with the whole code and a margin around it";
    CODE_TOO_LARGE = "code-too-large", Error, "the plan does not fit a QR code",
        "A code holds 2953 characters, and CHMED16A has no chunks. A ChMed23A plan is split into at most 24 codes.",
        "shorten the texts, or convert the plan to ChMed23A";
    MISSING_GLYPH = "missing-glyph", Warning, "the font lacks a character",
        "It is printed as a replacement sign. The QR code has the text unchanged.",
        "write the text in Latin, Greek or Cyrillic letters, or add it to the sheet by hand";
    CANNOT_PRINT = "cannot-print", Error, "the plan cannot be printed",
        "Only a whole eMediplan document has a printed form, and it must be possible to write it as PDF/A.",
        "convert the input to a ChMed23A or CHMED16A plan first";
}
