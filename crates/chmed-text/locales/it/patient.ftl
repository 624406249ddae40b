## How much and when

one-time = una sola volta
one-day = per un solo giorno
once = { $schedule }, { $dose }
often =
    { $each ->
        [yes] { $dose }, { $schedule }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
rare =
    { $each ->
        [yes] { $schedule }: { $dose } ogni volta
       *[no] { $schedule }: { $dose }
    }
timed = { $schedule }, { $intakes }
timed-each = { $schedule }, ogni volta { $intakes }
timed-on-days = { $schedule }: { $intakes }
intake = { $dose } { $when }
intake-phrase = { $when } ({ $dose })
on-days = { $schedule }: { $dose }
on-one-day = { $cycle }, in un solo giorno
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
days-and-time = { $days } { $when }
ramp-over = nell'arco di { $span }, { $ramp }
dose-of-zero = nessuna dose, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = per { $span }
count = { $times } in tutto
step = per { $span }, { $text }
step-once = all'inizio di un periodo di { $span }, { $text }
pause = { $span } di pausa
pause-open = pausa
repeat = { $text }; quindi ricominciare

## Between the parts of a sentence

then = {", poi "}
then-long = {"; poi "}
also = {"; in aggiunta, "}
also-in-step = {", e in aggiunta, nello stesso periodo, "}
beside = {"; "}

## Directions

as-needed = al bisogno
as-needed-for = al bisogno ({ $reasons })
as-needed-then = { $head }, { $text }
regularly = regolarmente, non solo al bisogno
shared-directions = Per ogni dose: { $directions }
instruction = Nota: { $words }
route-as-given = via di somministrazione: { $words }
method-as-given = modo di somministrazione: { $words }
site-as-given = sede di somministrazione: { $words }
bare-code = codice { $code }
