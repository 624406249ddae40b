## Lists

label-plan = Plan leczenia
label-prescription = Recepta
label-reserve = Leki stosowane doraźnie
label-remark = Uwagi
label-no-medicaments = Brak leków
label-no-dosage = Nie podano dawkowania
label-broken = (!) Dawkowanie zawiera błąd i nie można go wyświetlić. Należy zapytać lekarza lub farmaceutę.
label-named = { $name }: { $value }
product-unnamed = Lek bez nazwy
product-gtin = GTIN { $code }
product-pharmacode = Pharmacode { $code }
product-number = Numer produktu { $code }
product-code = Kod { $code }

## Calendar and supply

label-medicament = Lek
label-morning = Rano
label-noon = Południe
label-evening = Wieczór
label-night = Na noc
label-unit = Jednostka
label-time = Pora
label-any-time = bez stałej pory
label-day-of-choice = w wybrane dni, do { $date }
label-unscheduled = Poza kalendarzem
label-no-intakes = Brak zaplanowanych dawek w tych dniach
label-needed = Zapotrzebowanie
label-period = Okres
label-packs = Opakowania
label-stock = Zapas
label-stock-runs-out = Zapas nie wystarczy od
label-stock-lasts = wystarczy
label-unknown = nieznane

## The printed plan

label-from = Od
label-until = Do (włącznie)
label-instructions = Zalecenia
label-dosage = Dawkowanie
label-reason = Wskazanie
label-reason-and-source = Powód, zlecający
label-prescribed-by = Zlecający
label-self-medication = Samoleczenie
label-no-substitution = Nie zamieniać
label-repetitions = Powtórzenia
label-valid-for = Ważność
label-created-by = Autor
label-issued-on = Data wystawienia
label-the-patient = pacjent
label-page = Strona { $number } z { $total }
label-male = mężczyzna
label-female = kobieta
label-other-gender = inna płeć
label-height = Wzrost
label-weight = Masa ciała
label-last-menstruation = Ostatnia miesiączka
label-premature = Wcześniactwo
label-gestation = Wiek ciążowy (tydzień-dzień)
label-risk-renal = Niewydolność nerek
label-risk-liver = Niewydolność wątroby
label-risk-reproduction = Rozrodczość
label-risk-athlete = Sport wyczynowy
label-risk-machines = Prowadzenie pojazdów lub obsługa maszyn
label-risk-allergies = Alergie
label-risk-diabetes = Cukrzyca
label-mild = łagodna
label-moderate = umiarkowana
label-severe = ciężka
label-terminal = schyłkowa
label-pregnant = ciąża
label-breastfeeding = karmienie piersią
label-childbearing = w wieku rozrodczym
label-type = typ { $number }
label-code = kod { $code }
label-yes = tak
label-no = nie
label-dispense = Wydanie leku
label-advice = Uwaga dotycząca leczenia
label-history = Wpisy, które już nie obowiązują
label-check = (!) Należy to sprawdzić u lekarza lub w aptece.
label-draft = Wersja robocza, lek jeszcze niezlecony
label-source-text = Tekst oryginalny
label-note = Uwaga
label-patient = Pacjent
