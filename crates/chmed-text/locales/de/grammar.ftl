## Settings and separators

decimal-sign =
    { $region ->
        [DE] ,
        [AT] ,
       *[CH] {"."}
    }
thousands-sign = {"\u00A0"}
setting-join-equal-doses = yes
setting-clinical-repeats-source = no
setting-mixed-fractions = yes
setting-keep-halves-apart = no
between-clauses = {", "}
clause-order = dose pace way advice length limits dates
between-items = {", "}
before-last-item = {" und "}
between-alternatives = {" oder "}
between-sentences = {". "}
headed = { $head }: { $text }
with-words = { $text } ({ $words })
no-dosage = keine Dosierung angegeben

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
           *[other] { $role ->
                [within] dative
               *[plain] other
            }
        }
    }
quantity = { $amount } { $unit }
quantity-part = { $amount } { $unit }
half = { $amount } { $unit }
and-a-half = { $amount } { $unit }
quarter = { $text }
quantity-times = { $amount } x { $unit }
per = { $amount } pro { $per }
range-between = { $low } bis { $high }
range-up-to = höchstens { $value }
range-at-least = mindestens { $value }
range-below = weniger als { $value }
range-above = mehr als { $value }
ramp-rising = gleichmässig steigend von { $from } auf { $to }
ramp-falling = gleichmässig sinkend von { $from } auf { $to }
rate = mit einer Geschwindigkeit von { $rate }
rate-in = { $amount } in { $span }
duration = über { $span }
restated = entspricht: { $text }
restated-as = entspricht: { $text }, { $kind }

## Limits

maximum = höchstens { $limit }
amount-in = { $amount } in { $span }
amount-per-dose = { $amount } pro Einzeldosis
amount-per-lifetime = { $amount } im ganzen Leben
    .clinical = { $amount } als kumulative Lebenszeitdosis
gap = im Abstand von mindestens { $span }

## How often

times =
    { $count ->
        [1] einmal
       *[other] { $number }-mal
    }
times-between = { $low }- bis { $number }-mal
times-up-to = höchstens { times }
times-at-least = mindestens { times }
times-per-one =
    { $times } { $unit ->
        [second] pro Sekunde
        [minute] pro Minute
        [hour] pro Stunde
        [week] pro Woche
        [month] pro Monat
        [year] pro Jahr
       *[day] täglich
    }
times-per = { $times } innerhalb von jeweils { $span }
every-one =
    { $unit ->
        [second] jede Sekunde
        [minute] jede Minute
        [hour] jede Stunde
        [week] jede Woche
        [month] jeden Monat
        [year] jedes Jahr
       *[day] täglich
    }
every = alle { $span }
once-every = einmal { $every }
at-most-every = höchstens einmal { $every }
every-other-day = jeden zweiten Tag
cycles = insgesamt { $number } solche Zyklen

## Days and times

on-weekdays = { $days }
day-of-month = am { $number }.
on-days-of-month =
    { $alone ->
        [yes] { $days } des Monats
       *[no] { $days }
    }
clock = um { $time } Uhr
    .clinical = { $time }
event-narrowed = { $event } { $detail }
offset-relative = { $span } { $event }
offset-later = { $event } (plus { $span })
offset-alone = mit einem zeitlichen Versatz von { $span }

## Dates

date = { $dd }.{ $mm }.{ $yyyy }
date-in-range = { $date }
month-and-year = { own-month } { $yyyy }
    .clinical = { $mm }.{ $yyyy }
own-month =
    { $month ->
        [1] Januar
        [2] Februar
        [3] März
        [4] April
        [5] Mai
        [6] Juni
        [7] Juli
        [8] August
        [9] September
        [10] Oktober
        [11] November
       *[12] Dezember
    }
date-and-time = { $date } { $time }
time-with-offset = { $time } (UTC{ $offset })
listed-date =
    { $day ->
        [0] im Zeitraum { $date }
       *[other] am { $date }
    }
on-dates = { $dates }
dates-from = ab { $start }
dates-until = bis und mit { $end }
dates-between =
    { $startDay ->
        [0] von
       *[other] vom
    } { $start } bis und mit { $end }
bare-unit = (Einheit mit dem Code { $code })
