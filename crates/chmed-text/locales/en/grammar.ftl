## Settings and separators

# $region is that of the language tag, or "none".
decimal-sign = {"."}
# "yes" to say a dose once for several times of day.
setting-join-equal-doses = no
# "yes" to print the source's unit labels and displays in the clinical style, as the NHS does.
setting-clinical-repeats-source = yes
# "yes" for 1½, "no" for 1.5.
setting-mixed-fractions = yes
between-clauses = {", "}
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
# $role: plain, length, every, within, over, offset, ramp or per.
noun-form =
    { $part ->
        [yes] one
       *[no] { $count ->
            [one] one
           *[other] other
        }
    }
quantity = { $amount } { $unit }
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
gap = at least { $span } apart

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
cycles = { $text }; { $number } such cycles in all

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
dates-until = up to and including { $end }
    .clinical = until { $end }
dates-between = from { $start } up to and including { $end }
    .clinical = from { $start } to { $end }
bare-unit = (unit with the code { $code })
