"""Many typed dosages at once."""

import json
import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from typing import TypedDict, cast

from . import _native, _wire
from ._document import Day, Style
from ._errors import WrongOption, refusals

# Few enough that an interrupt is soon heard.
_TEXTS_IN_A_CALL = 4096


class Row(TypedDict):
    """One text. What is unknown is None, and never 0. The numbers are those of `Figures`."""

    text: str | None
    understood: bool
    sentence: str | None
    unit: str | None
    dose_min: Decimal | None
    dose_max: Decimal | None
    times_per_day_min: Decimal | None
    times_per_day_max: Decimal | None
    per_day_min: Decimal | None
    per_day_max: Decimal | None
    as_needed: bool | None
    days: int | None
    total_min: Decimal | None
    total_max: Decimal | None
    doubts: str | None
    error: str | None
    word: str | None


_KEYS = [(column, _wire.key_of(column)) for column in Row.__annotations__]


def parse_many(
    texts: Iterable[object],
    lang: str,
    *,
    say_in: str | None = None,
    style: Style = "patient",
    unit: str | None = None,
    start: Day | None = None,
    jobs: int | None = None,
) -> list[Row]:
    """One row for each text, in order, as `pandas.DataFrame` takes them.

    A text that is declined, or a value that is no string, gives a row with an `error` and raises nothing. The work runs
    on `jobs` threads, by default one a core, without the interpreter's lock. Each distinct text is read once.
    """
    if isinstance(texts, str | bytes) or hasattr(texts, "columns"):
        raise TypeError("expected many texts, such as a list or one column; `parse` reads a single one")
    if jobs is not None and jobs < 1:
        raise WrongOption("jobs: expected 1 or more")
    options = _wire.options(typed=True, lang=lang, say_in=say_in, style=style, unit=unit, start=start)
    given = [text if isinstance(text, str) else None for text in texts]
    distinct = [text for text in dict.fromkeys(given) if text is not None]
    # With no texts, one empty call still checks the options.
    parts = [distinct[first : first + _TEXTS_IN_A_CALL] for first in range(0, len(distinct) or 1, _TEXTS_IN_A_CALL)]

    def read_part(part: list[str]) -> str:
        return _native.parse_many([_wire.encode(text) for text in part], options)

    rows: dict[str | None, Row] = {None: _row(None, {"error": "the value is missing, or no text"})}
    with refusals(), ThreadPoolExecutor(jobs or os.cpu_count()) as threads:
        for part, answer in zip(parts, threads.map(read_part, parts), strict=True):
            for text, fields in zip(part, json.loads(answer, parse_float=Decimal, parse_int=Decimal), strict=True):
                rows[text] = _row(text, fields)
    return [rows[text].copy() for text in given]


def _row(text: str | None, fields: dict[str, object]) -> Row:
    row = {column: fields.get(key) for column, key in _KEYS}
    row["text"], row["understood"] = text, "error" not in fields
    if isinstance(row["days"], Decimal):
        row["days"] = int(row["days"])
    return cast(Row, row)
