## Settings and separators

decimal-sign = ,
thousands-sign = {"\u00A0"}
setting-join-equal-doses = no
setting-clinical-repeats-source = no
setting-mixed-fractions = no
setting-keep-halves-apart = no
between-clauses = {", "}
clause-order = dose pace way advice length limits dates
between-items = {", "}
before-last-item = {" et "}
between-alternatives = {" ou "}
between-sentences = {". "}
headed = { $head } : { $text }
with-words = { $text } ({ $words })
no-dosage = aucune posologie indiquée

## Amounts

noun-form =
    { $role ->
        [scheme] other
       *[plain] { own-number }
    }
own-number =
    { $count ->
        [one] one
       *[other] other
    }
quantity = { $amount } { $unit }
quantity-part =
    { $half ->
        [yes] { $amount } { $unit }
       *[no] { $gender ->
            [m-vowel] { $amount } d'{ $unit }
            [f-vowel] { $amount } d'{ $unit }
           *[m] { $amount } de { $unit }
        }
    }
half =
    { $gender ->
        [f] une
        [f-vowel] une
       *[m] un
    } demi-{ $unit }
and-a-half =
    { $whole } { $wholeUnit } et { $gender ->
        [f] demie
        [f-vowel] demie
       *[m] demi
    }
quarter = { $text }
quantity-times = { $amount } x { $unit }
per = { $amount } par { $per }
range-between = { $low } à { $high }
range-up-to = au maximum { $value }
range-at-least = au moins { $value }
range-below = moins de { $value }
range-above = plus de { $value }
ramp-rising = en augmentant régulièrement de { $from } à { $to }
ramp-falling = en diminuant régulièrement de { $from } à { $to }
rate = débit : { $rate }
rate-in = { $amount } en { $span }
duration = sur { $span }
restated = soit { $text }
restated-as = soit { $text }, { $kind }

## Limits

maximum = au maximum { $limit }
amount-in = { $amount } en { $span }
amount-per-dose = { $amount } par dose
amount-per-lifetime = { $amount } au total sur toute la vie
gap = au moins { $span } entre deux prises

## How often

times =
    { $count ->
        [1] une fois
       *[other] { $number } fois
    }
times-between = { $low } à { $number } fois
times-up-to = au maximum { times }
times-at-least = au moins { times }
times-per-one =
    { $times } par { $unit ->
        [second] seconde
        [minute] minute
        [hour] heure
        [week] semaine
        [month] mois
        [year] an
       *[day] jour
    }
times-per = { $times } par période de { $span }
every-one =
    chaque { $unit ->
        [second] seconde
        [minute] minute
        [hour] heure
        [week] semaine
        [month] mois
        [year] année
       *[day] jour
    }
every =
    { $unit ->
        [day] tous
        [month] tous
        [year] tous
       *[hour] toutes
    } les { $span }
once-every = une fois { $every }
at-most-every = au maximum une fois { $every }
every-other-day = un jour sur deux
cycles = { $number } cycles au total

## Days and times

on-weekdays = { $days }
day-of-month =
    { $day ->
        [1] le 1er
       *[other] le { $number }
    }
on-days-of-month =
    { $alone ->
        [yes] { $days } du mois
       *[no] { $days }
    }
clock =
    { $precision ->
        [hour] à { $h } h
        [second] à { $h } h { $mm } min { $ss } s
       *[minute] à { $h } h { $mm }
    }
    .clinical = { $time }
event-narrowed = { $event } { $detail }
offset-relative = { $span } { $event }
offset-later = { $event } ({ $span } plus tard)
offset-alone = avec un décalage de { $span }

## Dates

date = { $dd }.{ $mm }.{ $yyyy }
date-in-range = { $date }
month-and-year = { $mm }.{ $yyyy }
date-and-time = { $date } { $time }
time-with-offset = { $time } (UTC{ $offset })
listed-date =
    { $day ->
        [0] en { $date }
       *[other] le { $date }
    }
on-dates = { $dates }
dates-from =
    { $startDay ->
        [0] dès { $start }
       *[other] dès le { $start }
    }
dates-until =
    { $endDay ->
        [0] jusqu'à { $end } inclus
       *[other] jusqu'au { $end } inclus
    }
dates-between =
    { $startDay ->
        [0] de
       *[other] du
    } { $start } { $endDay ->
        [0] à
       *[other] au
    } { $end } inclus
bare-unit = (unité portant le code { $code })
