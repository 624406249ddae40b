//! The two code pages. `encoding_rs` would bring the tables of all others into the JavaScript package.

/// The code page to assume for a file that is not Unicode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodePage {
    /// Western Europe; includes Latin-1.
    #[default]
    Windows1252,
    /// Central Europe.
    Windows1250,
}

impl CodePage {
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Windows1252 => "windows-1252",
            Self::Windows1250 => "windows-1250",
        }
    }

    /// The characters of the bytes from 128 on.
    const fn upper_half(self) -> &'static str {
        match self {
            Self::Windows1252 => WINDOWS_1252,
            Self::Windows1250 => WINDOWS_1250,
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        if bytes.is_ascii() {
            return String::from_utf8_lossy(bytes).into_owned();
        }
        let all: Vec<char> = ('\0'..='\x7F').chain(self.upper_half().chars()).collect();
        bytes.iter().filter_map(|byte| all.get(usize::from(*byte))).collect()
    }

    /// The byte of a character beyond ASCII.
    pub(crate) fn upper_byte(self, character: char) -> Option<u8> {
        (128..=255).zip(self.upper_half().chars()).find(|(_, own)| *own == character).map(|(byte, _)| byte)
    }
}

const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ\
         \u{A0}¡¢£¤¥¦§¨©ª«¬\u{AD}®¯°±²³´µ¶·¸¹º»¼½¾¿\
         ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß\
         àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ";
const WINDOWS_1250: &str = "€\u{81}‚\u{83}„…†‡\u{88}‰Š‹ŚŤŽŹ\u{90}‘’“”•–—\u{98}™š›śťžź\
         \u{A0}ˇ˘Ł¤Ą¦§¨©Ş«¬\u{AD}®Ż°±˛ł´µ¶·¸ąş»Ľ˝ľż\
         ŔÁÂĂÄĹĆÇČÉĘËĚÍÎĎĐŃŇÓÔŐÖ×ŘŮÚŰÜÝŢß\
         ŕáâăäĺćçčéęëěíîďđńňóôőö÷řůúűüýţ˙";

#[test]
fn every_byte_is_that_of_the_encoding_standard() {
    let bytes: Vec<u8> = (0..=255).collect();
    for (ours, theirs) in
        [(CodePage::Windows1252, encoding_rs::WINDOWS_1252), (CodePage::Windows1250, encoding_rs::WINDOWS_1250)]
    {
        assert_eq!(ours.decode(&bytes), theirs.decode_without_bom_handling(&bytes).0);
    }
}
