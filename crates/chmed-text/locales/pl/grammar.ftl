## Settings and separators

decimal-sign = ,
thousands-sign = {"\u00A0"}
setting-join-equal-doses = yes
setting-clinical-repeats-source = no
setting-mixed-fractions = yes
setting-keep-halves-apart = no
between-clauses = {", "}
clause-order = dose pace way advice length limits dates
between-items = {", "}
before-last-item = {" i "}
between-alternatives = {" lub "}
between-sentences = {". "}
headed = { $head }: { $text }
with-words = { $text } ({ $words })
no-dosage = nie podano dawkowania

## Amounts

noun-form =
    { $range ->
        [yes] { own-genitive }
       *[no] { $role ->
            [plain] { own-nominative }
            [scheme] { own-nominative }
            [within] { own-genitive }
            [over] { own-genitive }
            [ramp] { own-genitive }
            [per] { own-per }
            [object] { own-per }
            [each] { own-each }
           *[length] { own-accusative }
        }
    }
own-nominative =
    { $count ->
        [one] one
        [few] few
        [many] many
       *[other] genitive
    }
own-accusative =
    { $count ->
        [one] accusative
       *[other] { own-nominative }
    }
# The accusative after "na". A day is "doba" there, since "na dzień" can mean the daytime alone.
own-per =
    { $count ->
        [one] per
       *[other] { own-nominative }
    }
own-each =
    { $count ->
        [one] locative
       *[other] { own-nominative }
    }
own-genitive =
    { $count ->
        [few] many
        [many] many
       *[other] genitive
    }
quantity = { $amount } { $unit }
quantity-part = { $amount } { $unit }
half = pół { $unit }
and-a-half =
    { $count ->
        [1] { $gender ->
            [f] półtorej
           *[m] półtora
        }
       *[other] { $whole } i pół
    } { $unit }
quarter = { $text }
quantity-times = { $amount } x { $unit }
per = { $amount } na { $per }
range-between =
    { $role ->
        [plain] od { $low } do { $high }
        [within] od { $low } do { $high }
        [length] okres od { $low } do { $high }
       *[every] { $low }–{ $high }
    }
range-up-to = maksymalnie { $value }
range-at-least = co najmniej { $value }
range-below = mniej niż { $value }
range-above = więcej niż { $value }
ramp-rising = zwiększając równomiernie od { $from } do { $to }
ramp-falling = zmniejszając równomiernie od { $from } do { $to }
rate = szybkość podawania: { $rate }
rate-in = { $amount } w ciągu { $span }
duration = w ciągu { $span }
restated = w przeliczeniu { $text }
restated-as = w przeliczeniu { $text }, { $kind }

## Limits

maximum = maksymalnie { $limit }
amount-in = { $amount } w ciągu { $span }
amount-per-dose = { $amount } na dawkę
amount-per-lifetime = { $amount } w ciągu całego życia
gap = w odstępach co najmniej { $span }

## How often

times =
    { $count ->
        [1] raz
       *[other] { $number } razy
    }
times-between = od { $low } do { $number } razy
times-up-to = maksymalnie { times }
times-at-least = co najmniej { times }
times-per-one =
    { $times } { $unit ->
        [second] na sekundę
        [minute] na minutę
        [hour] na godzinę
        [week] w tygodniu
        [month] w miesiącu
        [year] w roku
       *[day] dziennie
    }
times-per = { $times } w każdym okresie { $span }
every-one =
    { $unit ->
        [second] co sekundę
        [minute] co minutę
        [hour] co godzinę
        [week] co tydzień
        [month] co miesiąc
        [year] co rok
       *[day] codziennie
    }
every = co { $span }
once-every = raz na { $span }
at-most-every = nie częściej niż { $every }
every-other-day = co drugi dzień
cycles =
    łącznie { $number } { $count ->
        [few] takie cykle
       *[many] takich cykli
    }

## Days and times

on-weekdays = { $days }
day-of-month = { $number }.
on-days-of-month = { $days } dnia miesiąca
clock = o godz. { $h }:{ $rest }
    .clinical = { $time }
event-narrowed = { $event } { $detail }
offset-relative = { $span } { $event }
offset-later = { $event } (z przesunięciem o { $span } później)
offset-alone = z przesunięciem czasowym { $span }

## Dates

date = { $dd }.{ $mm }.{ $yyyy }
date-in-range = { $date }
month-and-year = { $mm }.{ $yyyy }
date-and-time = { $date } { $time }
    .clinical = { $date } godz. { $time }
time-with-offset = { $time } (UTC{ $offset })
listed-date =
    { $day ->
        [0] w okresie { $date }
       *[other] dnia { $date }
    }
on-dates = { $dates }
dates-from = od { $start }
dates-until = do { $end } włącznie
dates-between = od { $start } do { $end } włącznie
bare-unit = (jednostka o kodzie { $code })
