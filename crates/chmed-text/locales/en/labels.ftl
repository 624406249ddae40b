## Lists

label-plan = Medication plan
label-prescription = Prescription
label-reserve = Medicines to use when needed
label-remark = Remark
label-no-medicaments = No medicines
label-no-dosage = No dosage given
label-broken = (!) The dosage has an error and cannot be shown. Ask your doctor or pharmacy.
label-named = { $name }: { $value }
product-unnamed = Unnamed medicine
product-gtin = GTIN { $code }
product-pharmacode = Pharmacode { $code }
product-number = Product number { $code }
product-code = Code { $code }

## Calendar and supply

label-medicament = Medicine
label-morning = Morning
label-noon = Midday
label-evening = Evening
label-night = Night
label-unit = Unit
label-time = Time
label-any-time = no fixed time
label-day-of-choice = on days of your choice, by { $date }
label-unscheduled = Not on the calendar
label-no-intakes = No scheduled doses on these days
label-needed = Needed
label-period = Period
label-packs = Packs
label-stock = Stock
label-stock-runs-out = Stock runs out
label-stock-lasts = enough
label-unknown = unknown

## The printed plan

label-from = From
label-until = Up to and incl.
label-instructions = Instructions
label-dosage = Dosage
label-reason = Reason
label-reason-and-source = Reason, prescriber
label-prescribed-by = Prescribed by
label-self-medication = Self-medication
label-no-substitution = Do not substitute
label-repetitions = Repeats
label-valid-for = Valid for
label-created-by = Created by
label-issued-on = Issued
label-the-patient = the patient
label-page = Page { $number } of { $total }
label-male = male
label-female = female
label-other-gender = other
label-height = Height
label-weight = Weight
label-last-menstruation = Last menstrual period
label-premature = Premature birth
label-gestation = Gestation (week-day)
label-risk-renal = Renal impairment
label-risk-liver = Hepatic impairment
label-risk-reproduction = Reproduction
label-risk-athlete = Competitive sport
label-risk-machines = Driving or operating machines
label-risk-allergies = Allergies
label-risk-diabetes = Diabetes
label-mild = mild
label-moderate = moderate
label-severe = severe
label-terminal = end-stage
label-pregnant = pregnancy
label-breastfeeding = breastfeeding
label-childbearing = of childbearing age
label-type = type { $number }
label-code = code { $code }
label-yes = yes
label-no = no
label-dispense = Dispense
label-advice = Pharmaceutical advice
label-history = Entries that no longer count
label-check = (!) Have this checked by your doctor or pharmacy.
label-draft = Draft, not yet prescribed
label-source-text = Original text
label-note = Note
label-patient = Patient
