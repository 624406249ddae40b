## The separators of the NHS dose syntax

clinical-between-parts = {" - "}
clinical-between-words = {" "}
clinical-and = {", e "}
clinical-then = {", poi "}

## Phrases that differ from the patient style

clinical-duration = nell'arco di { $span } (al massimo { $most })
clinical-times = alle ore { $times }
clinical-as-needed = al bisogno
clinical-as-needed-for = al bisogno ({ $reasons })
clinical-length = per { $span }
clinical-count = { $times } in tutto
clinical-pause = pausa
clinical-repeat = ricominciare
clinical-bare-dose = dose { $dose }
