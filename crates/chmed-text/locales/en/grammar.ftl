## Settings and separators

# $region is that of the language tag, or "none".
decimal-sign = {"."}
thousands-sign = {","}
# "yes" to say a dose once for several times of day.
setting-join-equal-doses = no
# "yes" to print the source's unit labels and displays in the clinical style, as the NHS does.
setting-clinical-repeats-source = yes
# "yes" for 1½, "no" for 1.5.
setting-mixed-fractions = yes
# "yes" where "and half" after a time could be read as half past.
setting-keep-halves-apart = no
between-clauses = {", "}
# Each part once. "pace" is the duration or rate, "way" what the verb leaves of method, route and site.
clause-order = dose pace way advice length limits dates
between-items = {", "}
before-last-item = {" and "}
between-alternatives = {" or "}
between-sentences = {". "}
headed = { $head }: { $text }
with-words = { $text } ({ $words })
no-dosage = no dosage given

## Amounts

# Names the attribute of a unit to use; where the unit has no such attribute, its value is used.
# $count: the number. $part: a fraction sign alone. $range: the end of a range.
# $role: plain, length, every, within, over, offset, ramp, per, object (of a verb), each, or scheme (after 1-0-1-0).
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
# A fraction sign alone. $half: it is ½. $gender is the unit's attribute of that name: m, f, m-vowel or f-vowel.
quantity-part = { $amount } { $unit }
# In a sentence. $amount and $unit are as above; $whole and $wholeUnit are for the whole number before the half.
half =
    half { $gender ->
        [m-vowel] an
       *[m] a
    } { $unit }
and-a-half =
    { $count ->
        [1] one
       *[other] { $whole }
    } and a half { $unit }
# $text has the fraction sign.
quarter =
    a quarter of { $gender ->
        [m-vowel] an
       *[m] a
    } { $unit }
# The unit begins with a digit.
quantity-times = { $amount } x { $unit }
# $unit names what $per says.
per = { $amount } per { $per }
# $low has no unit where $high has the same. $role as above.
range-between = { $low } to { $high }
range-up-to = at most { $value }
    .clinical = up to { $value }
range-at-least = at least { $value }
range-below = less than { $value }
range-above = more than { $value }
ramp-rising = rising steadily from { $from } to { $to }
ramp-falling = falling steadily from { $from } to { $to }
rate = at a rate of { $rate }
rate-in = { $amount } every { $span }
duration = over { $span }
restated = equivalent to { $text }
restated-as = equivalent to { $text }, { $kind }

## Limits

maximum = no more than { $limit }
    .clinical = up to a maximum of { $limit }
amount-in = { $amount } in { $span }
amount-per-dose = { $amount } per dose
amount-per-lifetime = { $amount } in a lifetime
    .clinical = { $amount } for the lifetime of the patient
gap = at least { $span } between doses

## How often

# $number is for printing, $count for choosing. $unit is second, minute, hour, day, week, month or year.
times =
    { $count ->
        [1] once
        [2] twice
       *[other] { $number } times
    }
times-between = { $low } to { $number } times
times-up-to = at most { times }
    .clinical =
        { $count ->
            [1] up to 1 time
           *[other] up to { $number } times
        }
times-at-least = at least { times }
times-per-one =
    { $times } { $unit ->
        [second] a second
        [minute] a minute
        [hour] an hour
        [week] a week
        [month] a month
        [year] a year
       *[day] a day
    }
times-per = { $times } every { $span }
every-one =
    every { $unit ->
        [second] second
        [minute] minute
        [hour] hour
        [week] week
        [month] month
        [year] year
       *[day] day
    }
    .clinical =
        { $unit ->
            [second] every second
            [minute] every minute
            [hour] hourly
            [week] weekly
            [month] monthly
            [year] annually
           *[day] daily
        }
every = every { $span }
once-every = once { $every }
at-most-every = at most once { $every }
every-other-day = every other day
cycles = { $number } such cycles in all

## Days and times

on-weekdays = on { $days }
day-of-month = { own-ordinal }
own-ordinal =
    { $number }{ NUMBER($day, type: "ordinal") ->
        [one] st
        [two] nd
        [few] rd
       *[other] th
    }
# $alone: no monthly cycle is named beside the days.
on-days-of-month =
    { $alone ->
        [yes] on the { $days } of the month
       *[no] on the { $days }
    }
# $time is 08:30 or 08:30:15; $h, $mm, $ss and $rest (30 or 30:15) are its parts. $precision: hour, minute or second.
clock = at { $time }
    .clinical = { $time }
event-narrowed = { $event } { $detail }
offset-relative = { $span } { $event }
offset-later = { $event } (plus { $span })
offset-alone = with an offset of { $span }

## Dates

date = { $d } { own-month } { $yyyy }
    .clinical = { $dd }/{ $mm }/{ $yyyy }
# The start of a range that ends in the same year. $date is all of it.
date-in-range =
    { $sameMonth ->
        [yes] { $d }
       *[no] { $d } { own-month }
    }
month-and-year = { own-month } { $yyyy }
    .clinical = { $mm }/{ $yyyy }
own-month =
    { $month ->
        [1] January
        [2] February
        [3] March
        [4] April
        [5] May
        [6] June
        [7] July
        [8] August
        [9] September
        [10] October
        [11] November
       *[12] December
    }
date-and-time = { $date } { $time }
time-with-offset = { $time } (UTC{ $offset })
# $day, $startDay and $endDay are the day of the month, or 0 for a month or a year.
listed-date = { $date }
on-dates = on { $dates }
dates-from = from { $start }
dates-until = until { $end } inclusive
    .clinical = until { $end }
dates-between = from { $start } to { $end } inclusive
    .clinical = from { $start } to { $end }
bare-unit = (unit with the code { $code })
