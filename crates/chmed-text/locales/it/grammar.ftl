## Settings and separators

decimal-sign =
    { $region ->
        [IT] ,
       *[CH] {"."}
    }
thousands-sign = {"\u00A0"}
setting-join-equal-doses = no
setting-clinical-repeats-source = no
setting-mixed-fractions = yes
setting-keep-halves-apart = yes
between-clauses = {", "}
clause-order = dose pace way advice length limits dates
between-items = {", "}
before-last-item = {" e "}
between-alternatives = {" o "}
between-sentences = {". "}
headed = { $head }: { $text }
with-words = { $text } ({ $words })
no-dosage = nessuna posologia indicata

## Amounts

noun-form =
    { $role ->
        [scheme] other
       *[plain] { own-number }
    }
own-number =
    { $part ->
        [yes] one
       *[no] { $count ->
            [one] one
           *[other] other
        }
    }
quantity = { $amount } { $unit }
quantity-part =
    { $half ->
        [yes] { $amount } { $unit }
       *[no] { $amount } di { $unit }
    }
half =
    { $gender ->
        [f] mezza
       *[m] mezzo
    } { $unit }
and-a-half =
    { $whole } { $wholeUnit } e { $gender ->
        [f] mezza
       *[m] mezzo
    }
quarter = { $text }
quantity-times = { $amount } x { $unit }
# The keys are the singular names of the units of time in names.ftl.
per =
    { $amount } { $unit ->
        [second] al secondo
        [minute] al minuto
        [hour] all'ora
        [day] al giorno
        [week] alla settimana
        [month] al mese
        [year] all'anno
       *[other] per { $per }
    }
range-between =
    { $role ->
        [plain] da { $low } a { $high }
       *[length] { $low }-{ $high }
    }
range-up-to = al massimo { $value }
range-at-least = almeno { $value }
range-below = meno di { $value }
range-above = più di { $value }
ramp-rising = aumentando gradualmente da { $from } a { $to }
ramp-falling = diminuendo gradualmente da { $from } a { $to }
rate = velocità: { $rate }
rate-in = { $amount } in { $span }
duration = nell'arco di { $span }
restated = cioè { $text }
restated-as = cioè { $text }, { $kind }

## Limits

maximum = al massimo { $limit }
amount-in = { $amount } in { $span }
amount-per-dose = { $amount } per dose
amount-per-lifetime = { $amount } in tutto nell'arco della vita
gap = almeno { $span } tra una dose e l'altra

## How often

times =
    { $count ->
        [1] una volta
       *[other] { $number } volte
    }
times-between = da { $low } a { $number } volte
times-up-to = al massimo { times }
times-at-least = almeno { times }
times-per-one =
    { $times } { $unit ->
        [second] al secondo
        [minute] al minuto
        [hour] all'ora
        [week] alla settimana
        [month] al mese
        [year] all'anno
       *[day] al giorno
    }
times-per = { $times } ogni { $span }
every-one =
    ogni { $unit ->
        [second] secondo
        [minute] minuto
        [hour] ora
        [week] settimana
        [month] mese
        [year] anno
       *[day] giorno
    }
every = ogni { $span }
once-every = una volta { $every }
at-most-every = al massimo una volta { $every }
every-other-day = a giorni alterni
cycles = { $number } cicli in tutto

## Days and times

on-weekdays = { $days }
day-of-month =
    { $day ->
        [1] il 1°
        [8] l'8
        [11] l'11
       *[other] il { $number }
    }
on-days-of-month =
    { $alone ->
        [yes] { $days } del mese
       *[no] { $days }
    }
clock =
    { $hour ->
        [1] all'{ $h }:{ $rest }
       *[other] alle { $h }:{ $rest }
    }
    .clinical = { $time }
event-narrowed = { $event } { $detail }
offset-relative = { $span } { $event }
offset-later = { $event } ({ $span } più tardi)
offset-alone = con uno scarto di { $span }

## Dates

date = { $dd }.{ $mm }.{ $yyyy }
date-in-range = { $date }
# "mese di" suits the article before it (dal, al, nel), which cannot see the month.
month-and-year = mese di { own-month } { $yyyy }
own-month =
    { $month ->
        [1] gennaio
        [2] febbraio
        [3] marzo
        [4] aprile
        [5] maggio
        [6] giugno
        [7] luglio
        [8] agosto
        [9] settembre
        [10] ottobre
        [11] novembre
       *[12] dicembre
    }
date-and-time = { $date } { $time }
time-with-offset = { $time } (UTC{ $offset })
listed-date =
    { $day ->
        [0] nel { $date }
        [8] l'{ $date }
        [11] l'{ $date }
       *[other] il { $date }
    }
on-dates = { $dates }
dates-from = a partire { own-from }
dates-until = fino { own-to }
dates-between = { own-from } { own-to }
own-from =
    { $startDay ->
        [8] dall'{ $start }
        [11] dall'{ $start }
       *[other] dal { $start }
    }
own-to =
    { $endDay ->
        [8] all'{ $end }
        [11] all'{ $end }
       *[other] al { $end }
    } compreso
bare-unit = (unità con il codice { $code })
