use super::{
    system::{EDQM, EDQM_URL, SNOMED, SWISS_UNITS, UCUM},
    unit_words,
};
use crate::{Amount, TimeUnit};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Counted,
    Measured,
}

macro_rules! measures {
    ($($variant:ident $name:literal $kind:ident $swiss:literal $system:ident $code:literal $display:literal;)*) => {
        /// A unit that has a name in every language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Measure {
            $(#[doc = $display] $variant,)*
        }

        impl Measure {
            /// Every unit.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// A stable English name in the singular, such as `milligram` or `measuring-cup`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Whether it counts things, which can be halved, rather than measuring a substance.
            pub fn is_counted(self) -> bool {
                Kind::Counted == match self { $(Self::$variant => Kind::$kind,)* }
            }

            /// Its eMediplan code, if it has one.
            pub fn swiss_code(self) -> Option<&'static str> {
                Some(match self { $(Self::$variant => $swiss,)* }).filter(|code| !code.is_empty())
            }

            /// The system, code and display that FHIR gets.
            pub const fn fhir(self) -> (&'static str, &'static str, &'static str) {
                match self { $(Self::$variant => ($system, $code, $display),)* }
            }

            fn from_own_fhir_code(system: &str, code: &str) -> Option<Self> {
                match (code, system) {
                    $(($code, $system) => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

measures! {
    Tablet            "tablet"             Counted  "tablet"    SNOMED      "732936001"   "Tablet (unit of presentation)";
    Piece             "piece"              Counted  "Stk"       UCUM        "{Piece}"     "Piece";
    Milligram         "milligram"          Measured "mg"        UCUM        "mg"          "milligram";
    Millilitre        "millilitre"         Measured "ml"        UCUM        "mL"          "milliliter";
    Microgram         "microgram"          Measured "mcg"       UCUM        "ug"          "microgram";
    Nanogram          "nanogram"           Measured "ng"        UCUM        "ng"          "nanogram";
    Gram              "gram"               Measured "g"         UCUM        "g"           "gram";
    Kilogram          "kilogram"           Measured "kg"        UCUM        "kg"          "kilogram";
    Microlitre        "microlitre"         Measured "mcl"       UCUM        "uL"          "microliter";
    Litre             "litre"              Measured "L"         UCUM        "L"           "liter";
    Micromole         "micromole"          Measured "mcmol"     UCUM        "umol"        "micromole";
    Millimole         "millimole"          Measured "mmol"      UCUM        "mmol"        "millimole";
    Mole              "mole"               Measured "mol"       UCUM        "mol"         "mole";
    Milliequivalent   "milliequivalent"    Measured ""          UCUM        "meq"         "milliequivalent";
    Unit              "unit"               Measured "U"         SWISS_UNITS "U"           "unit";
    UnitE             "unit"               Measured "E"         SWISS_UNITS "E"           "unit";
    ThousandUnits     "thousand-units"     Measured "TU"        UCUM        "10*3.{Unit}" "thousand units";
    MillionUnits      "million-units"      Measured "MU"        SWISS_UNITS "MU"          "million units";
    InternationalUnit "international-unit" Measured "UI"        UCUM        "[iU]"        "international unit";
    Percent           "percent"            Measured "%"         UCUM        "%"           "percent";
    Becquerel         "becquerel"          Measured "Bq"        UCUM        "Bq"          "becquerel";
    Kilobecquerel     "kilobecquerel"      Measured "kBq"       UCUM        "kBq"         "kilobecquerel";
    Megabecquerel     "megabecquerel"      Measured "MBq"       UCUM        "MBq"         "megabecquerel";
    Gigabecquerel     "gigabecquerel"      Measured "GBq"       UCUM        "GBq"         "gigabecquerel";
    Kilocalorie       "kilocalorie"        Measured "kcal"      UCUM        "kcal"        "kilocalorie";
    Kilojoule         "kilojoule"          Measured "kJ"        UCUM        "kJ"          "kilojoule";
    SquareMetre       "square-metre"       Measured ""          UCUM        "m2"          "square meter";
    Second            "second"             Measured ""          UCUM        "s"           "second";
    Minute            "minute"             Measured ""          UCUM        "min"         "minute";
    Hour              "hour"               Measured "h"         UCUM        "h"           "hour";
    Day               "day"                Measured "Tag"       UCUM        "d"           "day";
    Week              "week"               Measured ""          UCUM        "wk"          "week";
    Month             "month"              Measured "Monat"     UCUM        "mo"          "month";
    Year              "year"               Measured "Jahr"      UCUM        "a"           "year";
    Ampoule           "ampoule"            Counted  ""          SNOMED      "732978007"   "Ampoule";
    Application       "application"        Counted  "Appl"      SNOMED      "732980001"   "Applicator";
    Blister           "blister"            Counted  "Blist"     SNOMED      "732984005"   "Blister";
    Bottle            "bottle"             Counted  "Fl"        SNOMED      "732986007"   "Bottle";
    Capsule           "capsule"            Counted  ""          SNOMED      "732937005"   "Capsule";
    Cartridge         "cartridge"          Counted  "Patr"      SNOMED      "732988008"   "Cartridge";
    Dose              "dose"               Counted  "Dos"       UCUM        "{Dose}"      "Dose";
    DosingPipette     "dosing-pipette"     Counted  "Dosierpip" SWISS_UNITS "Dosierpip"   "dosing pipette";
    DosingSyringe     "dosing-syringe"     Counted  "Dosierspr" SNOMED      "733020007"   "Syringe";
    Drop              "drop"               Counted  "gtt"       SNOMED      "732994000"   "Drop";
    MeasuringCup      "measuring-cup"      Counted  "MB"        SNOMED      "732991008"   "Cup";
    MeasuringSpoon    "measuring-spoon"    Counted  "nML"       SNOMED      "733015007"   "Spoonful";
    Pack              "pack"               Counted  "Pck"       UCUM        "{Package}"   "Package";
    PartPack          "part-pack"          Counted  "Teilpck"   SWISS_UNITS "Teilpck"     "part pack";
    Patch             "patch"              Counted  "Pfl"       SWISS_UNITS "Pfl"         "patch";
    PrefilledSyringe  "prefilled-syringe"  Counted  ""          UCUM        "{PrefilledSyringe}" "prefilled syringe";
    Puff              "puff"               Counted  "Hub"       SNOMED      "732981002"   "Actuation";
    Sachet            "sachet"             Counted  "Btl"       SNOMED      "732982009"   "Bag";
    Suppository       "suppository"        Counted  ""          SNOMED      "733019001"   "Suppository";
    Tablespoon        "tablespoon"         Counted  "EL"        UCUM        "[tbs_m]"     "metric tablespoon";
    Teaspoon          "teaspoon"           Counted  "TL"        UCUM        "[tsp_m]"     "metric teaspoon";
    Tube              "tube"               Counted  "Tb"        SNOMED      "733024003"   "Tube";
    VaginalTablet     "vaginal-tablet"     Counted  ""          UCUM        "{VaginalTablet}" "vaginal tablet";
    Unknown           "unknown"            Measured "N/A"       SWISS_UNITS "N/A"         "unknown unit";
    Pessary           "pessary"            Counted  ""          SNOMED      "733007009"   "Pessary";
}

impl Measure {
    /// The unit with this eMediplan code, in any letter case.
    pub fn from_swiss_code(code: &str) -> Option<Self> {
        let code = code.trim();
        let is_code = |known: &str| known.eq_ignore_ascii_case(code);
        let listed = Self::ALL.iter().copied().find(|measure| measure.swiss_code().is_some_and(is_code));
        listed.or(is_code("TABL").then_some(Self::Tablet))
    }

    /// The unit with this FHIR code.
    pub fn from_fhir(system: &str, code: &str) -> Option<Self> {
        Self::from_own_fhir_code(system, code).or_else(|| match (system, code) {
            (SWISS_UNITS, _) => Self::from_swiss_code(code),
            (UCUM, "ml") => Some(Self::Millilitre),
            (UCUM, "ul") => Some(Self::Microlitre),
            (UCUM, "l") => Some(Self::Litre),
            (UCUM, "hr") => Some(Self::Hour),
            (UCUM, "U" | "{Unit}") | (SNOMED, "767525000") => Some(Self::Unit),
            (UCUM, "10*6.{Unit}") | (SNOMED, "396186001") => Some(Self::MillionUnits),
            (UCUM, "[IU]") => Some(Self::InternationalUnit),
            (UCUM, "ea") | (SNOMED, "246205007") => Some(Self::Piece),
            (SNOMED, "2011000175108") => Some(Self::ThousandUnits),
            (SNOMED, "1681000175101") => Some(Self::Pack),
            (SNOMED, "413568008") => Some(Self::Application),
            (SNOMED, "408102007") => Some(Self::Dose),
            (EDQM | EDQM_URL, _) => Self::from_edqm(code),
            (UCUM, "{tbl}" | "{tablet}") | (SNOMED, "428673006" | "385055001") => Some(Self::Tablet),
            (UCUM, "[drp]") | (SNOMED, "404218003") => Some(Self::Drop),
            (SNOMED, "428641000") => Some(Self::Capsule),
            (SNOMED, "413516001") => Some(Self::Ampoule),
            (SNOMED, "3317411000001100") => Some(Self::Dose),
            (SNOMED, "733005001" | "733010002") => Some(Self::Patch),
            (SNOMED, "733009007") => Some(Self::DosingPipette),
            (SNOMED, "733013000") => Some(Self::Sachet),
            (SNOMED, "258684004") => Some(Self::Milligram),
            (SNOMED, "258773002") => Some(Self::Millilitre),
            // The European list of dose forms, which Austria has under several names.
            (_, "100000073664" | "100000073665") => Some(Self::Tablet),
            _ if system.ends_with("orderableDrugForm") => match code {
                "TAB" => Some(Self::Tablet),
                "CAP" => Some(Self::Capsule),
                "PATCH" | "patch" => Some(Self::Patch),
                "DROP" | "OPDROP" => Some(Self::Drop),
                "SUPP" => Some(Self::Suppository),
                "VAGTAB" => Some(Self::VaginalTablet),
                _ => None,
            },
            _ => None,
        })
    }

    /// The unit of presentation with this EDQM code.
    fn from_edqm(code: &str) -> Option<Self> {
        Some(match code {
            "15001000" | "15061000" => Self::Puff,
            "15002000" => Self::Ampoule,
            "15007000" => Self::Blister,
            "15009000" => Self::Bottle,
            "15012000" => Self::Capsule,
            "15013000" => Self::Cartridge,
            "15017000" => Self::MeasuringCup,
            "15022000" => Self::Drop,
            "15036000" | "15042000" => Self::Patch,
            "15041000" => Self::DosingPipette,
            "15045000" => Self::Sachet,
            "15047000" => Self::MeasuringSpoon,
            "15051000" => Self::Suppository,
            "15054000" => Self::Tablet,
            "15058000" => Self::Tube,
            _ => return None,
        })
    }

    /// The unit that a label without a code names beyond doubt. Symbols keep their case: `mU` is not `MU`.
    pub fn from_label(label: &str) -> Option<Self> {
        if let Some(measure) = Self::from_fhir(UCUM, label) {
            return Some(measure);
        }
        let word = label.trim().to_lowercase();
        // "Tag(e)", "tablet(s)" and "Tablet (unit of presentation)"
        let endings = ["(s)", "(e)", "(n)", "(en)", " (unit of presentation)", "."];
        let word = endings.iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(&word);
        let english = word.replace("liter", "litre").replace(' ', "-");
        let is_name = |measure: &Self| [english.as_str(), english.trim_end_matches('s')].contains(&measure.name());
        Self::ALL.iter().copied().find(is_name).or_else(|| unit_words::find(word))
    }

    /// The unit of time that this is.
    pub fn time_unit(self) -> Option<TimeUnit> {
        TimeUnit::from_code(self.fhir().1)
    }

    /// The smallest unit of its kind, and how many of those it holds: a gram is 10⁹ nanograms.
    pub fn in_base_unit(self) -> (Self, Amount) {
        let (base, thousands) = match self {
            Self::Microgram => (Self::Nanogram, 1),
            Self::Milligram => (Self::Nanogram, 2),
            Self::Gram => (Self::Nanogram, 3),
            Self::Kilogram => (Self::Nanogram, 4),
            Self::Millilitre => (Self::Microlitre, 1),
            Self::Litre => (Self::Microlitre, 2),
            Self::Millimole => (Self::Micromole, 1),
            Self::Mole => (Self::Micromole, 2),
            Self::UnitE => (Self::Unit, 0),
            Self::ThousandUnits => (Self::Unit, 1),
            Self::MillionUnits => (Self::Unit, 2),
            _ => (self, 0),
        };
        (base, 1000_u64.pow(thousands).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_leads_back_to_its_unit() {
        for &measure in Measure::ALL {
            let (system, code, _) = measure.fhir();
            assert_eq!(Measure::from_fhir(system, code), Some(measure));
            if let Some(code) = measure.swiss_code() {
                assert_eq!(Measure::from_swiss_code(&code.to_uppercase()), Some(measure));
            }
        }
        assert_eq!(Measure::ALL.iter().filter_map(|measure| measure.swiss_code()).count(), 48);
    }

    #[test]
    fn lookalikes_stay_apart() {
        assert_eq!(Measure::from_swiss_code("TABL"), Some(Measure::Tablet));
        assert_eq!(Measure::from_swiss_code("Tb"), Some(Measure::Tube));
        assert_eq!(Measure::from_label("mU"), None);
        assert_eq!(Measure::from_label("Milliliters"), Some(Measure::Millilitre));
    }
}
