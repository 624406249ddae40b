## How much and when

one-time = en dose unique
one-day = pendant un seul jour
dose =
    { $verb } { $dose } { $place } { $each ->
        [several] à chaque fois
        [range] à chaque fois
        [days] par jour
       *[no] {""}
    }
intakes-with-verb = { $verb } { $place } { $intakes }
    .take = { $verb } { $intakes }, { $place }
once = { $dose } { $schedule }
once-timed = { $intakes }, { $schedule }
often =
    { $each ->
        [yes] { $schedule }, { $dose }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
rare = { $schedule } : { $dose }
rare-timed = { $schedule } : { $intakes }
only = seulement { $schedule }
only-on-date = uniquement { $date } : { $text }
timed = { $schedule }, { $intakes }
timed-each = { $schedule }, à chaque fois { $intakes }
intake = { $dose } { $when }
intake-phrase = { $when } ({ $dose })
total =
    { $most ->
        [yes] au maximum { $dose }
       *[no] { $dose }
    } { $unit ->
        [week] par semaine
        [month] par mois
        [year] par an
       *[day] par jour
    } au total
for-each-intake = chaque fois { $clause }
on-one-day = { $cycle }, un seul jour
one-day-a-week = 1 jour par semaine
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
day-and-time =
    { $part ->
        [morning] { $day } matin
        [afternoon] { $day } après-midi
        [evening] { $day } soir
       *[other] { $day } { $when }
    }
every-day-except = chaque jour sauf { $day }
on-such-a-day = { $times } chacun de ces jours
every-day-from-to = chaque jour du { $first } au { $last }
ramp-over = sur { $span }, { $ramp }
dose-of-zero = aucune dose, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = pendant { $span }
count = { $times } au total
step = pendant { $span }, { $text }
step-once = au début d'une période de { $span }, { $text }
on-day = jour { $first }
on-days-from-to = jours { $first } à { $last }
from-day = dès le jour { $first }
on-first-day = le premier de ces jours, { $text }
headed-days = { $head }, { $text }
pause = { $span } de pause
pause-open = pause
cycle-of = par cycles de { $span }
repeat =
    { $numbered ->
        [yes] ensuite, répéter tout le cycle
       *[no] ensuite, recommencer
    }
repeat-until = { $repeat }, { $until }
cut-short = dans tous les cas, seulement { $until }
alternating = en alternance, le premier jour { $first } et le lendemain { $second }, et ainsi de suite

## Between the parts of a sentence

then = {", puis "}
then-long = {" ; puis "}
also = {" ; en plus, "}
also-in-step = {", et en plus, pendant cette période, "}
beside = {" ; "}
line-head = { $head } :
line-then = puis { $text }
line-also = en plus, { $text }

## Directions

as-needed = si besoin
as-needed-for = si besoin ({ $reasons })
as-needed-then = { $head }, { $text }
regularly = régulièrement, pas seulement si besoin
shared-directions = Pour tout le traitement : { $directions }
instruction = Consigne : { $words }
route-as-given = voie d'administration : { $words }
method-as-given = mode d'administration : { $words }
site-as-given = site d'administration : { $words }
bare-code = code { $code }
