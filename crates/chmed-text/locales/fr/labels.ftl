## Lists

label-plan = Plan de médication
label-prescription = Ordonnance
label-reserve = Médicaments de réserve
label-remark = Remarque
label-no-medicaments = Aucun médicament
label-no-dosage = Aucune posologie indiquée
label-broken = (!) La posologie contient une erreur et ne peut pas être affichée. Renseignez-vous auprès de votre médecin ou de votre pharmacie.
label-named = { $name } : { $value }
product-unnamed = Médicament sans nom
product-gtin = GTIN { $code }
product-pharmacode = Pharmacode { $code }
product-number = Numéro de produit { $code }
product-code = Code { $code }

## Calendar and supply

label-medicament = Médicament
label-morning = Matin
label-noon = Midi
label-evening = Soir
label-night = Au coucher
label-unit = Unité
label-time = Moment
label-any-time = sans heure fixe
label-day-of-choice = jours au choix, jusqu'au { $date }
label-unscheduled = Hors calendrier
label-no-intakes = Aucune dose prévue ces jours-là
label-needed = Total nécessaire
label-period = Période
label-packs = Emballages
label-stock = Stock
label-stock-runs-out = Stock insuffisant dès le
label-stock-lasts = suffisant
label-unknown = inconnu

## The printed plan

label-from = Dès le
label-until = Jusqu'au (inclus)
label-instructions = Instructions
label-dosage = Posologie
label-reason = Raison
label-reason-and-source = Motif, prescripteur
label-prescribed-by = Prescrit par
label-self-medication = Automédication
label-no-substitution = Ne pas substituer
label-repetitions = Renouvellements
label-valid-for = Validité
label-created-by = Établi par
label-issued-on = Date d'émission
label-the-patient = la patiente ou le patient
label-page = Page { $number } sur { $total }
label-male = masculin
label-female = féminin
label-other-gender = autre
label-height = Taille
label-weight = Poids
label-last-menstruation = Dernières règles
label-premature = Naissance prématurée
label-gestation = Âge gestationnel (semaine-jour)
label-risk-renal = Insuffisance rénale
label-risk-liver = Insuffisance hépatique
label-risk-reproduction = Reproduction
label-risk-athlete = Sport de compétition
label-risk-machines = Conduite ou machines
label-risk-allergies = Allergies
label-risk-diabetes = Diabète
label-mild = légère
label-moderate = modérée
label-severe = sévère
label-terminal = terminale
label-pregnant = grossesse
label-breastfeeding = allaitement
label-childbearing = en âge de procréer
label-type = type { $number }
label-code = code { $code }
label-yes = oui
label-no = non
label-dispense = Remise
label-advice = Commentaire relatif à la médication
label-history = Entrées qui ne sont plus valables
label-check = (!) À faire vérifier par votre médecin ou votre pharmacie.
label-draft = Projet, pas encore prescrit
label-source-text = Texte d'origine
label-note = Remarque
label-patient = Patient(e)
