//! The route codes of CHMED16A. Some name a method as well. `EPI` and `IVFLUSH` have no certain equivalent, so they
//! are passed on as given.

use crate::{
    codes::{Method, Route, system::EDQM},
    regimen::Term,
};

const SYSTEM: &str = "http://chmed.emediplan.ch/fhir/CodeSystem/chmed-codesystem-cdtyp26";

const LISTED: &[(&str, Route, Option<Method>)] = &[
    ("BLADINJ", Route::Intravesical, Some(Method::Injection)),
    ("BLADINSTL", Route::Intravesical, Some(Method::Instillation)),
    ("BUC", Route::Buccal, None),
    ("CHEW", Route::Oral, Some(Method::Chewing)),
    ("DEN", Route::Dental, None),
    ("EPIDURINJ", Route::Epidural, None),
    ("ET", Route::Endotracheopulmonary, None),
    ("ETINSTL", Route::Endotracheopulmonary, Some(Method::Instillation)),
    ("EXTCORP", Route::Extracorporeal, None),
    ("EXTCORPINJ", Route::Extracorporeal, Some(Method::Injection)),
    ("EXTPLRINFUS", Route::Extrapleural, Some(Method::Infusion)),
    ("GARGLE", Route::Oropharyngeal, Some(Method::Gargling)),
    ("GIN", Route::Gingival, None),
    ("GINGINJ", Route::Gingival, Some(Method::Injection)),
    ("GT", Route::Gastroenteral, None),
    ("HEMODIFF", Route::Haemodialysis, None),
    ("IA", Route::Intraarterial, None),
    ("IAINJ", Route::Intraarterial, Some(Method::Injection)),
    ("IARTINJ", Route::Intraarticular, None),
    ("IBURSINJ", Route::Intrabursal, None),
    ("ICORPCAVINJ", Route::Intracavernous, None),
    ("IDINJ", Route::Intradermal, None),
    ("IDUODINSTIL", Route::Intestinal, Some(Method::Instillation)),
    ("IGASTINSTIL", Route::Gastric, Some(Method::Instillation)),
    ("IGLANDINJ", Route::Intraglandular, Some(Method::Injection)),
    ("ILES", Route::Intralesional, None),
    ("ILESINJ", Route::Intralesional, Some(Method::Injection)),
    ("ILYMPJINJ", Route::Intralymphatic, None),
    ("IM", Route::Intramuscular, None),
    ("IOINJ", Route::Intraocular, Some(Method::Injection)),
    ("IOINSTIL", Route::Intraocular, Some(Method::Instillation)),
    ("IOSSINJ", Route::Intraosseous, Some(Method::Injection)),
    ("IPDP", Route::Intraperitoneal, None),
    ("IPLRINJ", Route::Intrapleural, None),
    ("IT", Route::Intrathecal, None),
    ("ITINJ", Route::Intrathecal, Some(Method::Injection)),
    ("ITUMINJ", Route::Intratumoral, None),
    ("IU", Route::Intrauterine, None),
    ("IUINJ", Route::Intrauterine, Some(Method::Injection)),
    ("IV", Route::Intravenous, None),
    ("IVENTCERE", Route::Intracerebroventricular, None),
    ("IVINJ", Route::Intravenous, Some(Method::Injection)),
    ("IVITINJ", Route::Intravitreal, Some(Method::Injection)),
    ("NASAL", Route::Nasal, None),
    ("NASALINSTIL", Route::Nasal, Some(Method::Instillation)),
    ("NASINHL", Route::Nasal, Some(Method::Inhalation)),
    ("OPTHALTA", Route::Ocular, None),
    ("ORINHL", Route::Inhalation, None),
    ("ORMUC", Route::Oromucosal, None),
    ("ORMUCSP", Route::Oromucosal, Some(Method::Spraying)),
    ("OROPHARTA", Route::Oropharyngeal, None),
    ("OT", Route::Auricular, None),
    ("PAINJ", Route::Periarticular, None),
    ("PDONTTA", Route::Periodontal, None),
    ("PNINFUS", Route::Perineural, Some(Method::Infusion)),
    ("PNINJ", Route::Perineural, Some(Method::Injection)),
    ("PO", Route::Oral, None),
    ("PTINJ", Route::Peritumoral, None),
    ("RBINJ", Route::Retrobulbar, Some(Method::Injection)),
    ("RECTAL", Route::Rectal, None),
    ("SCINJ", Route::Subconjunctival, None),
    ("SKIN", Route::Cutaneous, None),
    ("SL", Route::Sublingual, None),
    ("SQ", Route::Subcutaneous, None),
    ("SQIMPLNT", Route::Subcutaneous, Some(Method::Implantation)),
    ("SQINFUS", Route::Subcutaneous, Some(Method::Infusion)),
    ("SRINJ", Route::Subretinal, Some(Method::Injection)),
    ("SUBMUCINJ", Route::Submucosal, None),
    ("SUCK", Route::Oromucosal, Some(Method::Sucking)),
    ("TRNSDERMD", Route::Transdermal, None),
    ("URETHINJ", Route::Urethral, Some(Method::Injection)),
    ("URETHINSTL", Route::Urethral, Some(Method::Instillation)),
    ("VAGINS", Route::Vaginal, None),
];

/// EDQM routes that ChMed23A does not list, and that have only their English name.
const RARE: &[(&str, &str, &str)] = &[
    ("ENDOSINUS", "20007000", "Endosinusial use"),
    ("ENDOZERV", "20006000", "Endocervical use"),
    ("EPILESION", "20010000", "Epilesional use"),
    ("EXTAMNIOINJ", "20011000", "Extraamniotic use"),
    ("IAMNIOINJ", "20022000", "Intraamniotic use"),
    ("ICARDINJ", "20026000", "Intracardiac use"),
    ("ICEREBRAL", "20027010", "Intracerebral use"),
    ("ICERVICAL", "20028000", "Intracervical use"),
    ("ICHOLANGIOP", "20028300", "Intracholangiopancreatic use"),
    ("ICISTERN", "20028500", "Intracisternal use"),
    ("ICORNEAL", "20084000", "Intracorneal use"),
    ("ICORONINJ", "20029000", "Intracoronary use"),
    ("IDISCINJ", "20031000", "Intradiscal use"),
    ("IEPIDERMAL", "20031500", "Intraepidermal use"),
    ("IKAMERAL", "20025500", "Intracameral use"),
    ("IKARTILAG", "20026500", "Intracartilaginous use"),
    ("IMPLANTINSE", "20015500", "Implantation"),
    ("INFILTINJ", "20019500", "Infiltration"),
    ("IONTOPHORES", "20047500", "Iontophoresis"),
    ("IPERICARDIN", "20037000", "Intrapericardial use"),
    ("IPORTAL", "20039200", "Intraportal use"),
    ("IPORTALINJ", "20039200", "Intraportal use"),
    ("IPROSTAT", "20039500", "Intraprostatic use"),
    ("IPUTAMINAL", "20086000", "Intraputaminal use"),
    ("ISTERNALINJ", "20041000", "Intrasternal use"),
    ("LARYNGOPHAR", "20048000", "Laryngopharyngeal use"),
    ("PERIOSS", "20059300", "Periosseous use"),
    ("POSTJUXTASC", "20059500", "Posterior juxtascleral use"),
    ("SCARIFICAT", "20063000", "Skin scarification"),
];

/// Whether CHMED16A lists this route code, in any letter case.
pub fn is_listed_route(code: &str) -> bool {
    let (route, _) = read(code);
    route.known.is_some()
        || !route.displays.is_empty()
        || ["EPI", "IVFLUSH"].iter().any(|known| known.eq_ignore_ascii_case(code.trim()))
}

pub(super) fn read(code: &str) -> (Term<Route>, Option<Term<Method>>) {
    let is_code = |known: &str| known.eq_ignore_ascii_case(code.trim());
    if let Some((_, route, method)) = LISTED.iter().find(|(known, ..)| is_code(known)) {
        return (Term::known(*route), method.map(Term::known));
    }
    match RARE.iter().find(|(known, ..)| is_code(known)) {
        Some((_, edqm, name)) => (Term { displays: vec![(*name).to_owned()], ..Term::coded(None, EDQM, edqm) }, None),
        None => (Term::coded(None, SYSTEM, code.trim()), None),
    }
}

/// The code for an EDQM route, and whether it says the method too.
pub(super) fn write(edqm: &str, method: Option<Method>) -> Option<(&'static str, bool)> {
    let find = |method| LISTED.iter().find(|(_, route, own)| route.code() == edqm && *own == method);
    let listed = find(method).or_else(|| find(None)).map(|(code, _, own)| (*code, own.is_some()));
    listed.or_else(|| RARE.iter().find(|(_, known, _)| *known == edqm).map(|(code, ..)| (*code, false)))
}
