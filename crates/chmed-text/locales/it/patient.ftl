## How much and when

one-time = una sola volta
one-day = per un solo giorno
dose =
    { $verb } { $dose } { $each ->
        [several] per volta
        [range] per volta
        [days] al giorno
       *[no] {""}
    } { $place }
intakes-with-verb = { $verb } { $place } { $intakes }
    .take = { $verb } { $intakes }, { $place }
once = { $dose }, { $schedule }
once-timed = { $intakes }, { $schedule }
often =
    { $each ->
        [yes] { $schedule }, { $dose }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
rare = { $schedule }: { $dose }
rare-timed = { $schedule }: { $intakes }
only = solo { $schedule }
only-on-date = solo { $date }: { $text }
timed = { $schedule }, { $intakes }
timed-each = { $schedule }, ogni volta { $intakes }
intake = { $dose } { $when }
intake-phrase = { $when } ({ $dose })
total =
    { $most ->
        [yes] al massimo { $dose }
       *[no] { $dose }
    } { $unit ->
        [week] alla settimana
        [month] al mese
        [year] all'anno
       *[day] al giorno
    } in tutto
for-each-intake = ogni volta { $clause }
on-one-day = { $cycle }, in un solo giorno
one-day-a-week = 1 giorno alla settimana
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
day-and-time =
    { $part ->
        [morning] { $day } mattina
        [afternoon] { $day } pomeriggio
        [evening] { $day } sera
       *[other] { $day } { $when }
    }
every-day-except = ogni giorno tranne { $day }
on-such-a-day = { $times } in ciascuno di questi giorni
every-day-from-to = ogni giorno da { $first } a { $last }
ramp-over = nell'arco di { $span }, { $ramp }
dose-of-zero = nessuna dose, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = per { $span }
count = { $times } in tutto
step = per { $span }, { $text }
step-once = all'inizio di un periodo di { $span }, { $text }
on-day = giorno { $first }
on-days-from-to = giorni da { $first } a { $last }
from-day = dal giorno { $first }
on-first-day = il primo di questi giorni, { $text }
headed-days = { $head }, { $text }
pause = { $span } di pausa
pause-open = pausa
cycle-of = a cicli di { $span }
repeat =
    { $numbered ->
        [yes] quindi ripetere l'intero ciclo
       *[no] quindi ricominciare
    }
repeat-until = { $repeat }, { $until }
cut-short = in ogni caso solo { $until }
alternating = in alternanza, il primo giorno { $first } e il giorno dopo { $second }, e così via

## Between the parts of a sentence

then = {", poi "}
then-long = {"; poi "}
also = {"; in aggiunta, "}
also-in-step = {", e in aggiunta, nello stesso periodo, "}
beside = {"; "}
line-head = { $head }:
line-then = poi { $text }
line-also = in aggiunta, { $text }

## Directions

as-needed = al bisogno
as-needed-for = al bisogno ({ $reasons })
as-needed-then = { $head }, { $text }
regularly = regolarmente, non solo al bisogno
shared-directions = Per tutto il trattamento: { $directions }
instruction = Nota: { $words }
route-as-given = via di somministrazione: { $words }
method-as-given = modo di somministrazione: { $words }
site-as-given = sede di somministrazione: { $words }
bare-code = codice { $code }
