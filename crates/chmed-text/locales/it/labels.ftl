## Lists

label-plan = Piano farmacologico
label-prescription = Ricetta
label-reserve = Medicamenti di riserva
label-remark = Osservazione
label-no-medicaments = Nessun medicamento
label-no-dosage = Nessuna posologia indicata
label-broken = (!) La posologia contiene un errore e non può essere mostrata. Si rivolga al medico o alla farmacia.
label-named = { $name }: { $value }
product-unnamed = Medicamento senza nome
product-gtin = GTIN { $code }
product-pharmacode = Pharmacode { $code }
product-number = Numero di prodotto { $code }
product-code = Codice { $code }

## Calendar and supply

label-medicament = Medicamento
label-morning = Mattino
label-noon = Mezzodì
label-evening = Sera
label-night = Prima di coricarsi
label-unit = Unità
label-time = Orario
label-any-time = senza orario fisso
label-day-of-choice = in giorni a scelta, entro il giorno { $date }
label-unscheduled = Fuori calendario
label-no-intakes = Nessuna dose prevista in questi giorni
label-needed = Fabbisogno
label-period = Periodo
label-packs = Confezioni
label-stock = Scorta
label-stock-runs-out = Scorta insufficiente dal
label-stock-lasts = sufficiente
label-unknown = sconosciuto

## The printed plan

label-from = Dal
label-until = Fino al (compreso)
label-instructions = Istruzioni
label-dosage = Posologia
label-reason = Motivo
label-reason-and-source = Motivo, prescrittore
label-prescribed-by = Prescritto da
label-self-medication = Automedicazione
label-no-substitution = Non sostituire
label-repetitions = Ripetizioni
label-valid-for = Validità
label-created-by = Redatto da
label-issued-on = Data di emissione
label-the-patient = il/la paziente
label-page = Pagina { $number } di { $total }
label-male = maschile
label-female = femminile
label-other-gender = altro
label-height = Altezza
label-weight = Peso
label-last-menstruation = Ultima mestruazione
label-premature = Nascita prematura
label-gestation = Età gestazionale (settimana-giorno)
label-risk-renal = Insufficienza renale
label-risk-liver = Insufficienza epatica
label-risk-reproduction = Riproduzione
label-risk-athlete = Sport agonistico
label-risk-machines = Guida o uso di macchine
label-risk-allergies = Allergie
label-risk-diabetes = Diabete
label-mild = lieve
label-moderate = moderata
label-severe = grave
label-terminal = terminale
label-pregnant = gravidanza
label-breastfeeding = allattamento
label-childbearing = in età fertile
label-type = tipo { $number }
label-code = codice { $code }
label-yes = sì
label-no = no
label-dispense = Dispensazione
label-advice = Commento sulla terapia
label-history = Voci non più valide
label-check = (!) Da far verificare al medico o in farmacia.
label-draft = Bozza, non ancora prescritto
label-source-text = Testo originale
label-note = Nota
label-patient = Paziente
