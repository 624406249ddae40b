## The separators of the NHS dose syntax

clinical-between-parts = {" - "}
clinical-between-words = {" "}
clinical-and = {", et "}
clinical-then = {", puis "}

## Phrases that differ from the patient style

clinical-duration = sur { $span } (au maximum { $most })
clinical-times = à { $times }
clinical-as-needed = si besoin
clinical-as-needed-for = si besoin ({ $reasons })
clinical-length = pendant { $span }
clinical-count = { $times } au total
clinical-pause = pause
clinical-repeat = recommencer
clinical-bare-dose = dose { $dose }
