## How much and when

one-time = einmalig
one-day = an einem einzigen Tag
once = { $schedule } { $dose }
often =
    { $each ->
        [yes] { $schedule } je { $dose }
       *[no] { $schedule } { $dose }
    }
at-most = { $dose }, { $schedule }
# "je" behind a list of days would be read as the dose of a whole day.
rare =
    { $each ->
        [yes] { $schedule }: jedes Mal { $dose }
       *[no] { $schedule }: { $dose }
    }
timed = { $schedule } { $intakes }
timed-each = { $schedule }, jeweils { $intakes }
timed-on-days = { $schedule }, jeweils { $intakes }
intake =
    { $each ->
        [yes] { $when } je { $dose }
       *[no] { $when } { $dose }
    }
intake-phrase = { $when } ({ $dose })
on-days =
    { $each ->
        [yes] { $schedule } je { $dose }
       *[no] { $schedule }: { $dose }
    }
on-one-day = { $cycle } an nur einem Tag
once-on-day = { $once }, { $day }
cycle-and-days = { $cycle } { $days }
days-and-time = { $days } { $when }
ramp-over = über { $span }, { $ramp }
dose-of-zero = keine Dosis, { $dose }
scheme = { $morning }-{ $noon }-{ $evening }-{ $night }

## How long

length = { $span } lang
count = insgesamt { $times }
step = { $span } lang { $text }
step-once = zu Beginn eines Zeitraums von { $span } { $text }
pause = { $span } Pause
pause-open = Pause
repeat = { $text }; danach wieder von vorn

## Between the parts of a sentence

then = {", dann "}
then-long = {"; dann "}
also = {"; zusätzlich "}
also-in-step = {", in dieser Zeit zusätzlich "}
beside = {"; "}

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
