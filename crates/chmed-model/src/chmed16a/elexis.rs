//! Elexis reads only `D` and `[Dosis: …]` in `AppInstr`, and writes whatever else there is in that form.

const OPENING: &str = "[Dosis:";

/// The dose in its brackets.
#[doc(hidden)]
pub fn bracketed(dose: &str) -> String {
    format!("{OPENING} {dose}]")
}

/// What stands in the brackets, and the words around them. Either may be empty.
#[doc(hidden)]
pub fn elexis_dose(instruction: &str) -> Option<(&str, String)> {
    let (before, rest) = instruction.split_once(OPENING)?;
    let (dose, after) = rest.rsplit_once(']')?;
    // It writes Java's null where there was no instruction.
    let before = if before.trim() == "null" { "" } else { before };
    Some((dose.trim(), format!("{} {}", before.trim(), after.trim()).trim().to_owned()))
}

/// The dose, if there is one, and the instruction around it.
pub fn split(instruction: &str) -> Option<(String, Option<String>)> {
    let (dose, around) = elexis_dose(instruction).filter(|(dose, _)| !dose.is_empty())?;
    Some((dose.to_owned(), Some(around).filter(|words| !words.is_empty())))
}
