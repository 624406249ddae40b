use super::code_list;

code_list! {
    /// A route of administration, with its EDQM code.
    #[non_exhaustive]
    pub enum Route: &'static str {
        Auricular = "20001000", "Auricular use";
        Buccal = "20002500", "Buccal use";
        Cutaneous = "20003000", "Cutaneous use";
        Dental = "20004000", "Dental use";
        Endotracheopulmonary = "20008000", "Endotracheopulmonary use";
        Epidural = "20009000", "Epidural use";
        Extracorporeal = "20011500", "Extracorporeal use";
        Gastroenteral = "20013000", "Gastroenteral use";
        Gastric = "20013500", "Gastric use";
        Gingival = "20014000", "Gingival use";
        Haemodialysis = "20015000", "Haemodialysis";
        Inhalation = "20020000", "Inhalation use";
        Intestinal = "20021000", "Intestinal use";
        Intraarterial = "20023000", "Intraarterial use";
        Intraarticular = "20024000", "Intraarticular use";
        Intrabursal = "20025000", "Intrabursal use";
        Intracavernous = "20027000", "Intracavernous use";
        Intradermal = "20030000", "Intradermal use";
        Intraglandular = "20031700", "Intraglandular use";
        Intralesional = "20032000", "Intralesional use";
        Intralymphatic = "20033000", "Intralymphatic use";
        Intramuscular = "20035000", "Intramuscular use";
        Intraocular = "20036000", "Intraocular use";
        Intraosseous = "20036500", "Intraosseous use";
        Intraperitoneal = "20038000", "Intraperitoneal use";
        Intrapleural = "20039000", "Intrapleural use";
        Intrathecal = "20042000", "Intrathecal use";
        Intratumoral = "20043000", "Intratumoral use";
        Intrauterine = "20044000", "Intrauterine use";
        Intravenous = "20045000", "Intravenous use";
        Intravesical = "20046000", "Intravesical use";
        Intravitreal = "20047000", "Intravitreal use";
        Nasal = "20049000", "Nasal use";
        Ocular = "20051000", "Ocular use";
        Oral = "20053000", "Oral use";
        Oromucosal = "20054000", "Oromucosal use";
        Oropharyngeal = "20055000", "Oropharyngeal use";
        Periarticular = "20057000", "Periarticular use";
        Perineural = "20058000", "Perineural use";
        Periodontal = "20059000", "Periodontal use";
        Peritumoral = "20059400", "Peritumoral use";
        Rectal = "20061000", "Rectal use";
        Retrobulbar = "20061500", "Retrobulbar use";
        NotApplicable = "20062000", "Route of administration not applicable";
        Subconjunctival = "20065000", "Subconjunctival use";
        Subcutaneous = "20066000", "Subcutaneous use";
        Sublingual = "20067000", "Sublingual use";
        Submucosal = "20067500", "Submucosal use";
        Transdermal = "20070000", "Transdermal use";
        Urethral = "20071000", "Urethral use";
        Vaginal = "20072000", "Vaginal use";
        Intracerebroventricular = "20080000", "Intracerebroventricular use";
        Subretinal = "20081000", "Subretinal use";
        Extrapleural = "20087000", "Extrapleural use";
    }

    /// A method of administration, with its eMediplan code.
    #[non_exhaustive]
    pub enum Method: &'static str {
        Administration = "4", "Administration";
        Application = "5", "Application";
        Chewing = "7", "Chewing";
        Gargling = "8", "Gargling";
        Infusion = "9", "Infusion";
        Inhalation = "10", "Inhalation";
        Injection = "11", "Injection";
        Insertion = "12", "Insertion";
        Instillation = "13", "Instillation";
        Spraying = "17", "Spraying";
        Sucking = "18", "Sucking";
        Swallowing = "19", "Swallowing";
        Dialysis = "112", "Dialysis";
        Implantation = "113", "Implantation";
    }
}

impl Route {
    /// The route that a SNOMED CT code means. "Topical" is wider than any of them, so it has none.
    pub fn from_snomed(code: &str) -> Option<Self> {
        Some(match code {
            "26643006" | "394899003" => Self::Oral,
            "47625008" | "255560000" => Self::Intravenous,
            "78421000" => Self::Intramuscular,
            "34206005" => Self::Subcutaneous,
            "37839007" => Self::Sublingual,
            "37161004" => Self::Rectal,
            "16857009" => Self::Vaginal,
            "46713006" => Self::Nasal,
            "54485002" => Self::Ocular,
            "10547007" => Self::Auricular,
            "45890007" => Self::Transdermal,
            "448598008" => Self::Cutaneous,
            "447694001" | "18679011000001101" => Self::Inhalation,
            _ => return None,
        })
    }
}

impl Route {
    /// The route with this code in HL7's list, the Dutch G-Standaard, or the European list that Austria uses.
    pub fn from_national(system: &str, code: &str) -> Option<Self> {
        let is_hl7 = system.ends_with("RouteOfAdministration");
        let is_dutch = system == "urn:oid:2.16.840.1.113883.2.4.4.9";
        Some(match code {
            "100000073619" => Self::Oral,
            "100000073566" => Self::Cutaneous,
            "PO" if is_hl7 => Self::Oral,
            "IM" if is_hl7 => Self::Intramuscular,
            "SQ" if is_hl7 => Self::Subcutaneous,
            "9" if is_dutch => Self::Oral,
            "21" if is_dutch => Self::Subcutaneous,
            "34" if is_dutch => Self::Oromucosal,
            "53" if is_dutch => Self::Cutaneous,
            "58" if is_dutch => Self::Transdermal,
            _ => return None,
        })
    }
}

impl Method {
    /// The method that a SNOMED CT code means.
    pub fn from_snomed(code: &str) -> Option<Self> {
        Some(match code {
            "417924000" => Self::Application,
            "419747000" => Self::Chewing,
            "129330003" => Self::Infusion,
            "421134003" => Self::Inhalation,
            "422145002" => Self::Injection,
            "421257003" => Self::Insertion,
            "421538008" => Self::Instillation,
            "421521009" => Self::Swallowing,
            _ => return None,
        })
    }
}
