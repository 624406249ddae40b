## The separators of the NHS dose syntax

clinical-between-parts = {" - "}
clinical-between-words = {" "}
clinical-and = {", und "}
clinical-then = {", dann "}

## Phrases that differ from the patient style

clinical-duration = über { $span } (höchstens { $most })
clinical-times = um { $times } Uhr
clinical-as-needed = bei Bedarf
clinical-as-needed-for = bei Bedarf ({ $reasons })
clinical-length = für { $span }
clinical-count = insgesamt { $times }
clinical-pause = Pause
clinical-repeat = wieder von vorn
clinical-bare-dose = Dosis { $dose }
