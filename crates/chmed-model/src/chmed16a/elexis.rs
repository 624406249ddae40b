//! Elexis reads only `D` and `[Dosis: …]` in `AppInstr`, and writes whatever else there is in that form.

const OPENING: &str = "[Dosis:";

pub fn bracketed(dose: &str) -> String {
    format!("{OPENING} {dose}]")
}

/// The dose in brackets, and the instruction around it.
pub fn split(instruction: &str) -> Option<(String, Option<String>)> {
    let (before, rest) = instruction.split_once(OPENING)?;
    let (dose, after) = rest.rsplit_once(']')?;
    // It writes Java's null where there was no instruction.
    let before = if before.trim() == "null" { "" } else { before };
    let around = format!("{} {}", before.trim(), after.trim()).trim().to_owned();
    (!dose.trim().is_empty()).then(|| (dose.trim().to_owned(), Some(around).filter(|words| !words.is_empty())))
}
