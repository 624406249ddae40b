## How much and when

one-time = einmalig
one-day = an einem einzigen Tag
dose =
    { $each ->
        [no] {""}
       *[other] je
    } { $dose } { $place } { $verb }
intakes-with-verb = { $intakes } { $place } { $verb }
once = { $schedule } { $dose }
once-timed = { $schedule } { $intakes }
often = { $schedule } { $dose }
at-most = { $schedule } { $dose }
# "je" behind a list of days would be read as the dose of a whole day.
rare = { $schedule }: { $dose }
rare-timed = { $schedule }: { $intakes }
only = nur { $schedule }
only-on-date = nur { $date }: { $text }
timed = { $schedule } { $intakes }
timed-each = { $schedule }, jeweils { $intakes }
intake = { $when } { $dose }
intake-phrase = { $when } ({ $dose })
total =
    { $most ->
        [yes] höchstens { $dose }
       *[no] { $dose }
    } { $unit ->
        [week] pro Woche
        [month] pro Monat
        [year] pro Jahr
       *[day] pro Tag
    } insgesamt
for-each-intake = jeweils { $clause }
on-one-day = { $cycle } an einem Tag
one-day-a-week = an 1 Tag pro Woche
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle } { $days }
day-and-time =
    { $part ->
        [morning] { $day }morgen
        [noon] { $day }mittag
        [afternoon] { $day }nachmittag
        [evening] { $day }abend
       *[other] { $day } { $when }
    }
every-day-except = jeden Tag ausser { $day }
on-such-a-day = an diesen Tagen { $times }
every-day-from-to = jeden Tag von { $first } bis { $last }
ramp-over = über { $span }, { $ramp }
dose-of-zero = keine Dosis, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = { $span } lang
count = insgesamt { $times }
step = { $span } lang { $text }
step-once = zu Beginn eines Zeitraums von { $span } { $text }
on-day = Tag { $first }
on-days-from-to = Tag { $first } bis { $last }
from-day = ab Tag { $first }
on-first-day = am ersten dieser Tage { $text }
headed-days = { $head }, { $text }
pause = { $span } Pause
pause-open = Pause
cycle-of = in Zyklen von { $span }
repeat =
    { $numbered ->
        [yes] danach den ganzen Zyklus wiederholen
       *[no] danach wieder von vorn
    }
repeat-until = { $repeat }, { $until }
cut-short = in jedem Fall nur { $until }
alternating = täglich abwechselnd, am einen Tag { $first } und am nächsten Tag { $second }

## Between the parts of a sentence

then = {", dann "}
then-long = {"; dann "}
also = {"; zusätzlich "}
also-in-step = {", in dieser Zeit zusätzlich "}
beside = {"; "}
line-head = { $head }:
line-then = dann { $text }
line-also = zusätzlich { $text }

## Directions

as-needed = bei Bedarf
as-needed-for = bei Bedarf ({ $reasons })
as-needed-then = { $head } { $text }
regularly = regelmässig, nicht nur bei Bedarf
shared-directions = Für die ganze Behandlung gilt: { $directions }
instruction = Hinweis: { $words }
route-as-given = Verabreichungsweg: { $words }
method-as-given = Art der Anwendung: { $words }
site-as-given = Körperstelle: { $words }
bare-code = Code { $code }
