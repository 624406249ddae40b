## How much and when

one-time = une seule fois
one-day = pendant un seul jour
once = { $schedule }, { $dose }
often =
    { $each ->
        [yes] { $dose }, { $schedule }
       *[no] { $dose } { $schedule }
    }
at-most = { $dose }, { $schedule }
rare =
    { $each ->
        [yes] { $schedule } : { $dose } à chaque fois
       *[no] { $schedule } : { $dose }
    }
timed = { $schedule }, { $intakes }
timed-each = { $schedule }, à chaque fois { $intakes }
timed-on-days = { $schedule } : { $intakes }
intake = { $dose } { $when }
intake-phrase = { $when } ({ $dose })
on-days = { $schedule } : { $dose }
on-one-day = { $cycle }, un seul jour
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle }, { $days }
days-and-time = { $days } { $when }
ramp-over = sur { $span }, { $ramp }
dose-of-zero = aucune dose, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = pendant { $span }
count = { $times } au total
step = pendant { $span }, { $text }
step-once = au début d'une période de { $span }, { $text }
pause = { $span } de pause
pause-open = pause
repeat = { $text } ; ensuite, recommencer

## Between the parts of a sentence

then = {", puis "}
then-long = {" ; puis "}
also = {" ; en plus, "}
also-in-step = {", et en plus, pendant cette période, "}
beside = {" ; "}

## Directions

as-needed = si besoin
as-needed-for = si besoin ({ $reasons })
as-needed-then = { $head }, { $text }
regularly = régulièrement, pas seulement si besoin
shared-directions = Pour chaque dose : { $directions }
instruction = Consigne : { $words }
route-as-given = voie d'administration : { $words }
method-as-given = mode d'administration : { $words }
site-as-given = site d'administration : { $words }
bare-code = code { $code }
