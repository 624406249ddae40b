## The separators of the NHS dose syntax

clinical-between-parts = {" - "}
clinical-between-words = {" "}
clinical-and = {", oraz "}
clinical-then = {", potem "}

## Phrases that differ from the patient style

clinical-duration = w ciągu { $span } (maksymalnie { $most })
clinical-times = o godz. { $times }
clinical-as-needed = w razie potrzeby
clinical-as-needed-for = w razie potrzeby ({ $reasons })
clinical-length = przez { $span }
clinical-count =
    { $once ->
        [yes] jednorazowo
       *[other] łącznie { $times }
    }
clinical-pause = przerwa
clinical-repeat = powtarzać od początku
clinical-bare-dose = dawka { $dose }
