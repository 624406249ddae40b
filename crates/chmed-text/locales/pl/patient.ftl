## How much and when

one-time = jednorazowo
one-day = tylko jednego dnia
dose =
    { $verb } { $each ->
        [no] {""}
        [range] za każdym razem
       *[other] po
    } { $dose } { $place }
intakes-with-verb = { $verb } { $place } { $intakes }
once = { $schedule } { $dose }
once-timed = { $schedule } { $intakes }
often = { $schedule } { $dose }
at-most = { $dose }, { $schedule }
rare = { $schedule }: { $dose }
rare-timed = { $schedule }: { $intakes }
only = tylko { $schedule }
only-on-date = tylko { $date }: { $text }
timed = { $schedule } { $intakes }
timed-each = { $schedule }, za każdym razem { $intakes }
intake =
    { $clock ->
        [yes] { $dose } { $when }
       *[no] { $when } { $dose }
    }
intake-phrase = { $when } ({ $dose })
total =
    { $most ->
        [yes] maksymalnie { $dose }
       *[no] { $dose }
    } { $unit ->
        [week] na tydzień
        [month] na miesiąc
        [year] na rok
       *[day] na dobę
    } łącznie
for-each-intake = za każdym razem { $clause }
on-one-day = { $cycle }, jednego dnia
one-day-a-week = jeden dzień w tygodniu
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
day-and-time = { $day } { $when }
every-day-except = codziennie oprócz { $day }
on-such-a-day = w każdy z tych dni { $times }
every-day-from-to = codziennie od { $first } do { $last }
ramp-over = w ciągu { $span }, { $ramp }
dose-of-zero = bez dawki, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = przez { $span }
count =
    { $once ->
        [yes] tylko raz
       *[other] łącznie { $times }
    }
step = przez { $span } { $text }
step-once = na początku okresu { $span } { $text }
on-day = dzień { $first }
on-days-from-to = dni od { $first } do { $last }
from-day = od dnia { $first } leczenia
on-first-day = w pierwszym z tych dni { $text }
headed-days = { $head }, { $text }
pause = { $span } przerwy
pause-open = przerwa
cycle-of = w cyklach o długości { $span }
repeat =
    { $numbered ->
        [yes] następnie powtarzać cały cykl
       *[no] następnie powtarzać od początku
    }
repeat-until = { $repeat }, { $until }
cut-short = w każdym razie tylko { $until }
alternating = na przemian, jednego dnia { $first }, a następnego dnia { $second }

## Between the parts of a sentence

then = {", potem "}
then-long = {"; potem "}
also = {"; dodatkowo "}
also-in-step = {", a w tym czasie dodatkowo "}
beside = {"; "}
line-head = { $head }:
line-then = potem { $text }
line-also = dodatkowo { $text }

## Directions

as-needed = w razie potrzeby
as-needed-for = w razie potrzeby ({ $reasons })
as-needed-then = { $head } { $text }
regularly = regularnie, nie tylko w razie potrzeby
shared-directions = Przez całe leczenie: { $directions }
instruction = Uwaga: { $words }
route-as-given = droga podania: { $words }
method-as-given = sposób podania: { $words }
site-as-given = miejsce podania: { $words }
bare-code = kod { $code }
