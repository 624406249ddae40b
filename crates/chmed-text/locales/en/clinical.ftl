## The separators of the NHS dose syntax

clinical-between-parts = {" - "}
clinical-between-words = {" "}
clinical-and = {", and "}
clinical-then = {", then "}

## Phrases that differ from the patient style

clinical-duration = over { $span } (maximum { $most })
clinical-times = at { $times }
clinical-as-needed = as required
clinical-as-needed-for = as required for { $reasons }
clinical-length = for { $span }
clinical-count = take { $times }
clinical-pause = break
clinical-repeat = repeat from the start
# The NHS text has the number alone.
clinical-bare-dose = { $dose }
