## How much and when

one-time = as a single dose
one-day = on one day only
# $verb and $place may be empty. $each: no, or the dose is for each of several intakes and is one, several or a range.
# It is "days" where those are on different days.
dose =
    { $verb } { $dose } { $place } { $each ->
        [several] each time
        [range] each time
        [days] on each of these days
       *[no] {""}
    }
# One verb for several doses.
intakes-with-verb = { $verb } { $place } { $intakes }
    .take = { $verb } { $intakes }, { $place }
once = { $dose } { $schedule }
once-timed = { $intakes }, { $schedule }
# Daily or more often. $each: the dose ends in "each time".
often =
    { $each ->
        [yes] { $dose }, { $schedule }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
# Less often than daily: the period comes first, so that it is not overlooked.
rare = { $schedule }: { $dose }
rare-timed = { $schedule }: { $intakes }
only = only { $schedule }
only-on-date = { $date } only: { $text }
timed = { $schedule }, { $intakes }
timed-each = { $schedule }: { $intakes } each time
# $clock: $when is a clock time, whose digits must not touch those of the dose.
intake = { $dose } { $when }
# The dose is a phrase, such as a ramp.
intake-phrase = { $when } ({ $dose })
# No number of intakes is known. $unit: day, week, month or year. $most: it is taken when needed.
total =
    { $most ->
        [yes] at most { $dose }
       *[no] { $dose }
    } { $unit ->
        [week] a week
        [month] a month
        [year] a year
       *[day] a day
    } in all
for-each-intake = each { $clause }
on-one-day = { $cycle }, on one day
one-day-a-week = on 1 day a week
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
# $part: morning, noon, afternoon or evening of a weekday, or other. $when says it alone.
day-and-time =
    { $part ->
        [morning] { $day } morning
        [afternoon] { $day } afternoon
        [evening] { $day } evening
       *[other] { $day } { $when }
    }
every-day-except = every day except { $day }
on-such-a-day = { $times } on each of these days
every-day-from-to = every day from { $first } to { $last }
ramp-over = over { $span }, { $ramp }
dose-of-zero = no dose, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = for { $span }
# $once: the number is 1.
count = { $times } in all
step = for { $span }, { $text }
step-once = at the start of a period of { $span }, { $text }
on-day = day { $first }
on-days-from-to = days { $first } to { $last }
from-day = from day { $first }
on-first-day = on the first of these days, { $text }
# Before numbered days, which have colons of their own.
headed-days = { $head }, { $text }
pause = a break of { $span }
pause-open = a break
cycle-of = in cycles of { $span }
# $numbered: the steps have been given by the numbers of their days, after `cycle-of`.
repeat =
    { $numbered ->
        [yes] then repeat the whole cycle
       *[no] then start again
    }
repeat-until = { $repeat }, { $until }
# The end date comes before the last step is over.
cut-short = in any case only { $until }
alternating = alternating from day to day, { $first } on one day and { $second } on the next

## Between the parts of a sentence

then = {", then "}
then-long = {"; then "}
also = {"; in addition, "}
also-in-step = {", and in addition during that time, "}
beside = {"; "}
# In a listing, each step has a line.
line-head = { $head }:
line-then = then { $text }
line-also = in addition, { $text }

## Directions

as-needed = when needed
as-needed-for = when needed for { $reasons }
as-needed-then = { $head }, { $text }
regularly = regularly, not only when needed
# Not "each dose": the directions may be "then stop" or "until finished".
shared-directions = For the whole treatment: { $directions }
instruction = Note: { $words }
route-as-given = route: { $words }
method-as-given = method: { $words }
site-as-given = site: { $words }
bare-code = code { $code }
