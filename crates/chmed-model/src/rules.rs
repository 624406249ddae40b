//! The rules that reading and writing enforce.

crate::define_rules! {
    EMPTY_INPUT = "empty-input", Error, "the input is empty",
        "There is nothing but white space or comments.",
        "check the file name, or what the previous command in the pipe wrote";
    JSON_SYNTAX = "json-syntax", Error, "the input is not JSON",
        "Comments and trailing commas are accepted, because the specifications print them. Any other fault stops the reading, since a guessed comma can change a dose.",
        "mend the JSON at this place; decimals take a point, and keys take double quotes";
    UNKNOWN_FORMAT = "unknown-format", Error, "the input is in no known format",
        "The format is detected from the keys of the outermost object.",
        "check that this is the right file, or name its format with --from";
    LIMIT = "limit", Error, "the input is past a limit",
        "Limits on size and depth keep a hostile or mistaken input from using up time and memory. The message names the limit.",
        "split the input, or ask for less at once";
    ENCODING = "encoding", Warning, "the file is not UTF-8",
        "The formats demand UTF-8. UTF-16 is recognised for certain; a code page is an assumption that affects letters such as ä and ½.",
        "save the file as UTF-8, and check the accented letters";
    ENCODING_DAMAGED = "encoding-damaged", Error, "the file has bytes that are no character",
        "The file is Unicode, but cut off or damaged. Reading on would change its text.",
        "get the file again from its source";
    WRONG_TYPE = "wrong-type", Error, "a value has the wrong type",
        "Each field has one JSON type.",
        "write the value in the type that the message names";
    LOOSE_TYPE = "loose-type", Warning, "a value has the wrong type, but only one reading",
        "Producers write numbers in quotes, codes without them, and null in lists. The specifications forbid that, but the meaning is clear.",
        "write the value in its proper type, since other programs may refuse it";
    AMBIGUOUS_NUMBER = "ambiguous-number", Error, "a number can be read in two ways",
        "\"1,000\" is one or a thousand, depending on who wrote it.",
        "write the number without quotes, with a decimal point and no separator between thousands";
    NUMBER_RANGE = "number-range", Error, "a number is too large or too fine",
        "Amounts are exact decimals of up to 28 digits, and integers have 32 bits. Nothing is rounded to fit.",
        "check the number, or use a larger or smaller unit";
    ROUNDED_INTEGER = "rounded-integer", Doubt, "a fraction stands in an integer field",
        "The ChMed23A conventions round it to the nearest whole number, which changes the dosing.",
        "use a smaller unit: 36 hours for 1.5 days";
    MISSING_FIELD = "missing-field", Error, "a required field is missing",
        "The specification requires the field in this kind of document. null, \"\" and an empty list count as missing.",
        "add the field";
    DUPLICATE_KEY = "duplicate-key", Error, "a key is given twice",
        "Programs differ in which of the two they use, so the document has no one meaning.",
        "remove one of the two";
    KEY_SPELLING = "key-spelling", Warning, "a key is not spelled as specified",
        "A key in another letter case is read as the proper key, and so are `d` and `td`, which the specification's examples write for `do` and `tdo`. The proper key is written.",
        "use the proper key, since other programs may ignore this one";
    MISSPELT_KEY = "misspelt-key", Doubt, "an unknown key is close to a known one",
        "Unknown keys are kept and ignored. If this one is a slip, the value that it was meant to give is missing from the dosing.",
        "correct the key if it is a slip";
    UNKNOWN_KEY = "unknown-key", Info, "a key is unknown",
        "The key is not defined for this object. It is ignored, and kept when the document is written in its own format.",
        "check that the key stands in the right object";
    UNKNOWN_CODE = "unknown-code", Error, "a code is not in its value set",
        "The field takes one of a closed list of values.",
        "use one of the values that the message lists";
    UNLISTED_CODE = "unlisted-code", Warning, "a unit, route or method is not listed",
        "These lists grow, and the official examples go beyond them. The code is passed on and printed as given.",
        "use a listed code, so that it can be translated";
    INVALID_DATE = "invalid-date", Error, "a date is not valid",
        "Dates are ISO 8601. A form such as 01/02/2026 is refused, because countries read it differently.",
        "write 2026-01-31, or 2026-01-31T08:00:00+01:00";
    NO_TIME_ZONE = "no-time-zone", Warning, "a date-time has no offset",
        "The specification asks for an offset from UTC. The time is read as wall-clock time.",
        "add the offset, as in 2026-01-31T08:00:00+01:00";
    INVALID_TIME = "invalid-time", Error, "a time of day is not valid",
        "A time runs from 00:00:00 to 23:59:59, written hh:mm:ss or hh:mm.",
        "write midnight as 00:00, and hours with two digits";
    DATES_REVERSED = "dates-reversed", Error, "the end is before the start",
        "The end date is included, so it may equal the start, but not precede it.",
        "check both dates";
    AMOUNT_NEGATIVE = "amount-negative", Error, "a number is negative",
        "No dose, measurement or count is below 0.",
        "check the sign";
    AMOUNT_ZERO = "amount-zero", Error, "a dose is 0",
        "`a` and `aMin` must be greater than 0. Only Daily and the start of a ramp may be 0.",
        "leave the intake out, or use a Pause in a Sequence";
    AMOUNTS_NOT_RISING = "amounts-not-rising", Error, "the second amount is not above the first",
        "`aMax` must be greater than `aMin`, and `aTo` greater than `aFrom`.",
        "swap the amounts, or use a simple dosage if they are equal";
    NOT_POSITIVE = "not-positive", Error, "a duration or frequency is not above 0",
        "`cyDu`, `tdpc`, `miDu`, `du` and the duration of a repetition must be greater than 0.",
        "give 1 or more";
    DAILY_LENGTH = "daily-length", Error, "Daily has not four doses",
        "`ds` holds the doses for morning, noon, evening and night. With fewer or more, it is not known which is which.",
        "give four numbers, with 0 where nothing is taken";
    EMPTY_TEXT = "empty-text", Error, "FreeText has no text",
        "The text is all that a FreeText posology says.",
        "write the text, or remove the posology";
    EMPTY_LIST = "empty-list", Error, "a list is empty",
        "`sos`, `wds`, `doms`, `ts` and `ss` need at least one entry.",
        "add an entry, or use another kind of object";
    DAY_TWICE = "day-twice", Error, "a day is listed twice",
        "A weekday or a day of the month may stand in its list only once.",
        "remove it; for two intakes on that day, give two times";
    DAY_OF_MONTH = "day-of-month", Error, "a day of the month is not from 1 to 28",
        "Only days that every month has are allowed.",
        "use a day from 1 to 28";
    TIMED_DOSAGE_NOT_ALLOWED = "timed-dosage-not-allowed", Error, "this timed dosage cannot stand here",
        "Single, WeekDays and DaysOfMonth take DosageOnly, Times or DaySegments.",
        "use Cyclic for what repeats, and several posologies for several kinds of day";
    CYCLE_UNIT = "cycle-unit", Error, "the named days do not fit the cycle's unit",
        "WeekDays needs a cycle in weeks, and DaysOfMonth one in months.",
        "set `cyDuU` to 5 for WeekDays, or to 6 for DaysOfMonth";
    INTERVAL_IN_DAYS = "interval-in-days", Warning, "an Interval stands inside named days",
        "The specification's table allows an Interval inside WeekDays and DaysOfMonth, and its text does not. It is accepted.",
        "expect other programs to refuse it";
    NESTED_SEQUENCE = "nested-sequence", Error, "a Sequence stands inside a Sequence",
        "Sequences cannot be nested.",
        "write the inner steps out in the outer Sequence";
    UNIT_ON_MEDICAMENT = "unit-on-medicament", Warning, "the unit stands on the medicament",
        "The unit belongs on each posology. One on the medicament is used for the posologies that have none.",
        "move `unit` into each posology";
    DRAFT_FORMAT = "draft-format", Error, "this is an early draft of ChMed23A",
        "The draft with the keys `Meds`, `Ps` and `PO` numbers its types differently, so reading it as ChMed23A would give wrong doses.",
        "ask the sender for a current ChMed23A or CHMED16A document";
    TAKING_TIME = "taking-time", Error, "a taking time does not fit its cycle",
        "`Off` counts seconds from the start of a cycle, so it must not be above `CyDu`. A cycle that is no whole number of days must come round to midnight within 500 intakes.",
        "correct `Off` or `CyDu`";
    RAMP_WITHOUT_DURATION = "ramp-without-duration", Doubt, "`DoFrom` and `DoTo` differ, but there is no `Du`",
        "With a duration the two are a ramp. Without one they are read as a range to choose from.",
        "add `Du` if a ramp is meant";
    UNKNOWN_VERSION = "unknown-version", Error, "the QR string is of an unknown version",
        "Only CHMED16A and CHMED23A are defined. Another version may give the same keys other meanings.",
        "check the start of the string";
    CHUNK_MISSING = "chunk-missing", Error, "a chunk is missing",
        "A large plan is spread over several codes, and all of them are needed.",
        "scan the other codes, which may be on the next page";
    CHUNK_TWICE = "chunk-twice", Error, "a chunk is given twice",
        "Each chunk occurs once. The same code was likely scanned twice.",
        "remove one of the two";
    CHUNK_FOREIGN = "chunk-foreign", Error, "the input mixes several documents",
        "The chunks disagree on their number, two different ones have the same index, or a whole document stands beside another.",
        "give the codes of one plan only; for one document a line, use --lines";
    PAYLOAD_CUT_OFF = "payload-cut-off", Error, "the payload ends too early",
        "The compressed data stops before its end. Input fields and scanners often have a length limit.",
        "scan or copy the whole string again";
    PAYLOAD_CHECKSUM = "payload-checksum", Error, "the payload fails its checksum",
        "A character was changed on the way, or a chunk is from another plan. The content cannot be trusted.",
        "scan the code again";
    PAYLOAD_DAMAGED = "payload-damaged", Error, "the payload is not Base64 of gzip",
        "It has a character that Base64 does not use, or its data cannot be decompressed.",
        "scan the code again, and check the scanner's keyboard layout";
    KEYBOARD_LAYOUT = "keyboard-layout", Error, "y and z are swapped in the payload",
        "A scanner types like a keyboard. With a US layout on one side and a Swiss or German one on the other, y and z change places.",
        "set the scanner to the computer's keyboard layout, and scan again";
    SIGNATURE_NOT_CHECKED = "signature-not-checked", Info, "the signature of an e-prescription is not checked",
        "Only the content of the URL is read. Whether it is genuine, revoked or already dispensed is not known.",
        "verify it with the service that issued it";
    CANNOT_CONVERT ="cannot-convert", Error, "the target format cannot hold this dosing",
        "Leaving the element out would change the amount, unit, timing, length, repetition, a limit or as-needed. Nothing is written.",
        "with --allow-loss the whole dosage is written as a sentence instead";
    START_NEEDED = "start-needed", Error, "the conversion needs a start date",
        "The target ends a course only by a date, which follows from the start and the length.",
        "give the first day with --start";
    DATA_NEEDED = "data-needed", Error, "the target requires data that the input lacks",
        "No invalid document is written, and no data is made up. The message names the field of the target.",
        "supply it with --unit, --start or --set, as the message says";
    DATA_LOST = "data-lost", Warning, "data outside the dosing is left out",
        "The target has no place for it. The dosing is not affected.",
        "keep the original if the data is needed";
    MOVED_TO_TEXT = "moved-to-text", Warning, "a coded instruction becomes free text",
        "The target has no code for it. People still read it, but programs and translations no longer do.",
        "read the resulting instruction";
    SEGMENTS_AS_TIMES = "segments-as-times", Info, "the parts of the day are written as clock times",
        "CHMED16A has its four columns only for what is the same every day. Anything else needs times, and its own layout gives 08:00, 12:00, 18:00 and 22:00.",
        "give other times with --segments";
    TIME_ASSUMED = "time-assumed", Warning, "a dose with no time of day is given one",
        "CHMED16A cannot hold a regular dose without a time. It takes the time of day of its start, or else the morning.",
        "check that this time suits the medicament";
    WRITTEN_AS_TEXT = "written-as-text", Warning, "the dosage is written as a sentence",
        "The target cannot hold the structure, and loss was allowed. The sentence is complete, but programs cannot compute with it.",
        "have the sentence read by a person at the receiving end";
}
