//! How senders spell units out, in the languages of the guides that are read. Symbols are not among them.

use super::Measure;

const WORDS: &[(Measure, &str)] = &[
    (Measure::Tablet, "tab tabs tbl tabl tablette tabletten comprimé comprimés compressa compresse tabletka tabletki"),
    (Measure::Capsule, "kapsel kapseln kaps kps gélule gélules capsula kapsułka kapsułki"),
    (Measure::Piece, "stück stk stuk stuks pièce pièces pezzo pezzi sztuka sztuki"),
    (Measure::Drop, "tropfen goutte gouttes goccia gocce kropla krople druppel druppels"),
    (Measure::Puff, "hub hübe bouffée bouffées erogazione erogazioni actuation"),
    (Measure::Sachet, "beutel bustina bustine saszetka saszetki"),
    (Measure::Patch, "patches pflaster cerotto cerotti pleister"),
    (
        Measure::Suppository,
        "suppositories zäpfchen suppositorium suppositorien suppositoire suppositoires supposta supposte czopek",
    ),
    (Measure::Ampoule, "ampule ampulle ampullen fiala fiale ampułka"),
    (Measure::Application, "applikation applikationen applicazione applicazioni"),
    (Measure::Dose, "dosis dosen dosi dawka"),
    (Measure::Pack, "package packung packungen"),
    (Measure::Teaspoon, "teelöffel"),
    (Measure::Tablespoon, "esslöffel"),
    (Measure::MeasuringSpoon, "messlöffel"),
    (Measure::Microgram, "mcg µg μg mikrogramm microgramme microgrammes"),
    (Measure::Milligram, "mgs milligramm milligramme milligrammes milligrammi"),
    (Measure::Gram, "gramm gramme grammes grammi"),
    (Measure::Millilitre, "mls millilitri"),
    (Measure::Unit, "einheit einheiten unité unités unità"),
    (Measure::InternationalUnit, "iu ie i.e"),
    (Measure::Second, "sekunde sekunden seconde secondes secondi"),
    (Measure::Minute, "minuten minuto minuti minuut minuty minut"),
    (Measure::Hour, "stunde stunden heure heures ora ore uur godzina godziny godzin"),
    (Measure::Day, "tag tage tagen jour jours giorno giorni dag dagen dzień dni"),
    (Measure::Week, "woche wochen semaine semaines settimana settimane weken tydzień tygodnie tygodni"),
    (Measure::Month, "monat monate monaten mois mese mesi maand maanden miesiąc miesiące miesięcy"),
    (Measure::Year, "jahr jahre jahren an ans année années anno anni jaar rok lata lat"),
];

/// `word` is in lower case.
pub(super) fn find(word: &str) -> Option<Measure> {
    WORDS.iter().find(|(_, words)| words.split(' ').any(|known| known == word)).map(|(measure, _)| *measure)
}
