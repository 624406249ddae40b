## How much and when

# $each: the dose is for each of several intakes.
one-time = one time only
one-day = on one day only
once = { $schedule }, { $dose }
# Daily or more often.
often =
    { $each ->
        [yes] { $dose }, { $schedule }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
# Less often than daily: the period comes first, so that it is not overlooked.
rare =
    { $each ->
        [yes] { $schedule }: { $dose } each time
       *[no] { $schedule }: { $dose }
    }
timed = { $schedule }, { $intakes }
timed-each = { $schedule }: { $intakes } each time
timed-on-days = { $schedule }: { $intakes }
intake = { $dose } { $when }
# The dose is a phrase, such as a ramp.
intake-phrase = { $when } ({ $dose })
on-days = { $schedule }, { $dose }
on-one-day = { $cycle }, on one day only
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
days-and-time = { $days } { $when }
ramp-over = over { $span }, { $ramp }
dose-of-zero = no dose, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = for { $span }
# $once: the number is 1.
count = { $times } in all
step = for { $span }, { $text }
step-once = at the start of a period of { $span }, { $text }
pause = a break of { $span }
pause-open = a break
repeat = { $text }; then start again

## Between the parts of a sentence

then = {", then "}
then-long = {"; then "}
also = {"; in addition, "}
also-in-step = {", and in addition during that time, "}
beside = {"; "}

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
