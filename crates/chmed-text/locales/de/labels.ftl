## Lists

label-plan = Medikationsplan
label-prescription = Rezept
label-reserve = Reservemedikation
label-remark = Bemerkung
label-no-medicaments = Keine Medikamente
label-no-dosage = Keine Dosierung angegeben
label-broken = (!) Die Dosierung ist fehlerhaft und kann nicht angezeigt werden. Fragen Sie in der Arztpraxis oder Apotheke nach.
label-named = { $name }: { $value }
product-unnamed = Medikament ohne Namen
product-gtin = GTIN { $code }
product-pharmacode = Pharmacode { $code }
product-number = Produktnummer { $code }
product-code = Code { $code }

## Calendar and supply

label-medicament = Medikament
label-morning = Morgen
label-noon = Mittag
label-evening = Abend
label-night = Nacht
label-unit = Einheit
label-time = Zeit
label-any-time = ohne feste Zeit
label-day-of-choice = an Tagen nach Wahl, bis spätestens { $date }
label-unscheduled = Nicht im Kalender
label-no-intakes = An diesen Tagen ist keine Dosis geplant
label-needed = Benötigte Menge
label-period = Zeitraum
label-packs = Packungen
label-stock = Vorrat
label-stock-runs-out = Zu wenig Vorrat ab
label-stock-lasts = reicht aus
label-unknown = unbekannt

## The printed plan

label-from = Von
label-until = Bis und mit
label-instructions = Anleitung
label-dosage = Dosierung
label-reason = Grund
label-reason-and-source = Grund, Verordnung
label-prescribed-by = Verordnet durch
label-self-medication = Selbstmedikation
label-no-substitution = Nicht substituieren
label-repetitions = Wiederholungen
label-valid-for = Gültigkeit
label-created-by = Erstellt von
label-issued-on = Ausstellungsdatum
label-the-patient = Patientin oder Patient
label-page = Seite { $number } von { $total }
label-male = männlich
label-female = weiblich
label-other-gender = divers
label-height = Grösse
label-weight = Gewicht
label-last-menstruation = Letzte Menstruation
label-premature = Frühgeburt
label-gestation = Gestationsalter (Woche-Tag)
label-risk-renal = Niereninsuffizienz
label-risk-liver = Leberinsuffizienz
label-risk-reproduction = Reproduktion
label-risk-athlete = Leistungssport
label-risk-machines = Fahrzeuge oder Maschinen
label-risk-allergies = Allergien
label-risk-diabetes = Diabetes
label-mild = leicht
label-moderate = mittelschwer
label-severe = schwer
label-terminal = terminal
label-pregnant = Schwangerschaft
label-breastfeeding = Stillzeit
label-childbearing = im gebärfähigen Alter
label-type = Typ { $number }
label-code = Code { $code }
label-yes = ja
label-no = nein
label-dispense = Abgabe
label-advice = Kommentar zur Medikation
label-history = Einträge, die nicht mehr gelten
label-check = (!) Bitte in der Arztpraxis oder Apotheke prüfen lassen.
label-draft = Entwurf, noch nicht verordnet
label-source-text = Originaltext
label-note = Anmerkung
label-patient = Patient/in
