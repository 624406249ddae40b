## How much and when

one-time = jednorazowo
one-day = tylko jednego dnia
once = { $schedule } { $dose }
often =
    { $each ->
        [yes] { $dose }, { $schedule }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
rare =
    { $each ->
        [yes] { $schedule }: za każdym razem { $dose }
       *[no] { $schedule }: { $dose }
    }
timed = { $schedule }: { $intakes }
timed-each = { $schedule }, za każdym razem { $intakes }
timed-on-days = { $schedule }: { $intakes }
intake = { $dose } { $when }
intake-phrase = { $when } ({ $dose })
on-days =
    { $each ->
        [yes] { $schedule }: za każdym razem { $dose }
       *[no] { $schedule }: { $dose }
    }
on-one-day = { $cycle }, tylko jednego dnia
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
days-and-time = { $days } { $when }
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
pause = { $span } przerwy
pause-open = przerwa
repeat = { $text }; następnie powtarzać od początku

## Between the parts of a sentence

then = {", potem "}
then-long = {"; potem "}
also = {"; dodatkowo "}
also-in-step = {", a w tym czasie dodatkowo "}
beside = {"; "}

## Directions

as-needed = w razie potrzeby
as-needed-for = w razie potrzeby ({ $reasons })
as-needed-then = { $head } { $text }
regularly = regularnie, nie tylko w razie potrzeby
shared-directions = Każda dawka: { $directions }
instruction = Uwaga: { $words }
route-as-given = droga podania: { $words }
method-as-given = sposób podania: { $words }
site-as-given = miejsce podania: { $words }
bare-code = kod { $code }
