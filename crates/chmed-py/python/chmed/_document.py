"""A document, and all that can be made of it."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal

from . import _native, _wire
from ._errors import refusals
from ._products import Products
from ._results import Converted, Description, Diff, Figures, Finding, Made, Schedule, Supply, Validation

Format = Literal[
    "chmed23a",
    "chmed16a",
    "fhir-stu3",
    "fhir-r4",
    "fhir-r5",
    "fhir-r6",
    "ch-emed",
    "erecepta",
    "text-de",
    "text-fr",
    "text-it",
    "text-en",
    "text-pl",
]
Style = Literal["patient", "clinical", "compact"]
Day = dt.date | str
Amount = Decimal | int | str
Segments = Sequence[dt.time] | str


def read(
    data: _wire.Input,
    *,
    format: Format | None = None,
    unit: str | None = None,
    units: Mapping[str, str] | None = None,
    read_text: bool = False,
    products: Products | None = None,
    lang: str | None = None,
) -> "Document":
    """Reads JSON, XML, a QR string, an e-prescription URL, PNG, JPEG or PDF, and detects the format.

    A string is the content itself; a `pathlib.Path` names a file. It raises `Unreadable` only for input that is no
    document. An error in one item is a finding, and leaves the others usable.

    `unit` is for doses that name none, and `units` the same by a medicament's code or name. `read_text` turns a dosage
    that is only free text into structure, if all of it is understood. `lang` is that of the names from `products`.
    """
    options = _wire.options(from_=format, unit=unit, units=units, read_text=read_text, lang=lang)
    with refusals():
        return Document(_native.Document(_wire.to_bytes(data), options, products._lists if products else None))


def parse(text: str, lang: str, *, unit: str | None = None) -> "Document":
    """Reads a dosage as people type it. Unless all of it is understood, it raises `Unreadable` with the word."""
    with refusals():
        return Document(_native.Document(_wire.to_bytes(text), _wire.options(typed=True, lang=lang, unit=unit), None))


def decode(data: _wire.Input) -> Made[str]:
    """The JSON inside a QR string, an e-prescription URL, a picture or a PDF, as it was written."""
    with refusals():
        return _wire.build(Made, _wire.load(_native.decode(_wire.to_bytes(data))))


def _times(segments: Segments | None) -> str | None:
    if segments is None or isinstance(segments, str):
        return segments
    return ",".join(time.isoformat("minutes") for time in segments)


class Document:
    """A document of any format, read and checked. It comes from `read` or `parse`, and threads may share it.

    `lang` is de, fr, it, en or pl, perhaps with a region; the default is the document's, or else English. `start` is
    the start of a regimen that has none, and the first day of a schedule or supply, where the default is today.
    """

    format: Format
    language: str | None
    findings: list[Finding]
    """All that reading has found."""

    def __init__(self, native: _native.Document) -> None:
        self._native = native
        head = self._call("head")
        self.format, self.language = head["format"], head["language"]
        self.findings = _wire.build(list[Finding], head["diagnostics"])

    def __repr__(self) -> str:
        return f"<chmed.Document {self.format}, findings: {len(self.findings)}>"

    def _call(self, name: str, **options: object) -> Any:
        with refusals():
            answer, file = self._native.call(name, _wire.options(**options))
        return {"value": file} | _wire.load(answer)

    def sentences(self, lang: str | None = None, *, style: Style = "patient", start: Day | None = None) -> list[str]:
        """One sentence for each item. That of a broken one says so, and gives no dose.

        They name no medicine and mark no doubt. For a person to follow, use `listing` or `describe`.
        """
        texts: list[str] = self._call("sentences", lang=lang, style=style, start=start)["value"]
        return texts

    def describe(self, lang: str | None = None, *, style: Style = "patient", start: Day | None = None) -> Description:
        """Each item with its medicament, sentence, standing and doubts."""
        return _wire.build(Description, self._call("describe", lang=lang, style=style, start=start))

    def listing(self, lang: str | None = None, *, style: Style = "patient", start: Day | None = None) -> Made[str]:
        """The whole document for a person to read."""
        return _wire.build(Made, self._call("listing", lang=lang, style=style, start=start))

    def validate(self, *, strict: bool = False) -> Validation:
        """The verdict on the findings. With `strict`, a warning fails too."""
        return _wire.build(Validation, self._call("validate", strict=strict))

    def convert(
        self,
        to: Format,
        *,
        allow_loss: bool = False,
        spelling: Literal["json", "xml", "qr-string"] = "json",
        lang: str | None = None,
        start: Day | None = None,
        settings: Mapping[str, Any] | None = None,
        segments: Segments | None = None,
    ) -> Converted:
        """Converts all of it, or raises `Refused` where that would change the dosing.

        With `allow_loss`, such a dosage is written as a sentence. `settings` supply what an eMediplan requires, by JSON
        pointer. `segments` are the times of morning, noon, evening and night where CHMED16A needs them.
        """
        answer = self._call(
            "convert",
            to=to,
            allow_loss=allow_loss,
            spelling=spelling,
            lang=lang,
            start=start,
            settings=settings,
            segments=_times(segments),
        )
        return _wire.build(Converted, answer)

    def schedule(self, start: Day | None = None, *, days: int = 7, zone: str | None = None) -> Schedule:
        """The intakes of so many days. The default `zone` is Europe/Zurich."""
        return _wire.build(Schedule, self._call("schedule", start=start, days=days, zone=zone))

    def csv(self, start: Day | None = None, *, days: int = 7, zone: str | None = None) -> Made[str]:
        """The intakes as CSV. What is not among them is a finding."""
        return _wire.build(Made, self._call("csv", start=start, days=days, zone=zone))

    def icalendar(
        self,
        start: Day | None = None,
        *,
        days: int = 7,
        zone: str | None = None,
        lang: str | None = None,
        segments: Segments | None = None,
        alarms: bool = True,
    ) -> Made[str]:
        """The intakes as calendar events. What is not among them is a finding."""
        answer = self._call(
            "icalendar", start=start, days=days, zone=zone, lang=lang, segments=_times(segments), alarms=alarms
        )
        return _wire.build(Made, answer)

    def supply(
        self,
        start: Day | None = None,
        *,
        days: int | None = None,
        pack_size: Amount | Mapping[str, Amount] | None = None,
        stock: Amount | Mapping[str, Amount] | None = None,
        zone: str | None = None,
        lang: str | None = None,
    ) -> Supply:
        """How much is needed for so many days, or for the whole course.

        With several medicaments, give `pack_size` and `stock` by code or name. An amount may have a unit: "20 tablet".
        """
        answer = self._call("supply", start=start, days=days, pack_size=pack_size, stock=stock, zone=zone, lang=lang)
        return _wire.build(Supply, answer)

    def figures(self, start: Day | None = None) -> list[Figures | None]:
        """The numbers of each item; None for one that is broken, has no dosage or is not to be taken."""
        return _wire.build(list[Figures | None], self._call("figures", start=start)["value"])

    def diff(self, newer: "Document", start: Day | None = None, *, lang: str | None = None) -> Diff:
        """What is new, stopped, changed and the same in a newer plan."""
        with refusals():
            answer = self._native.diff(newer._native, _wire.options(start=start, lang=lang))
        return _wire.build(Diff, _wire.load(answer))

    def print(self, lang: str | None = None, *, also: str | None = None, large: bool = False) -> Made[bytes]:
        """The plan as PDF/A. `also` is a second language beside each sentence, and `large` type has 12 points."""
        return _wire.build(Made, self._call("print", lang=lang, also=also, large=large))

    def qr_code(self, picture: Literal["png", "svg"] = "png") -> Made[bytes]:
        """The plan's QR code."""
        return _wire.build(Made, self._call("qrCode", picture=picture))
