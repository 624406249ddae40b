"""Between Python's values and the JSON of the native module. Amounts never pass through a float."""

import dataclasses
import datetime as dt
import json
import os
import time
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")

Input = bytes | bytearray | memoryview | str | os.PathLike[str] | Mapping[str, Any] | list[Any]

_RENAMED = {"findings": "diagnostics", "is_complete": "complete", "is_valid": "valid"}
_SCALARS: dict[Any, Callable[[Any], Any]] = {
    Decimal: Decimal,
    dt.date: dt.date.fromisoformat,
    dt.time: dt.time.fromisoformat,
    dt.timedelta: lambda seconds: dt.timedelta(seconds=seconds),
}


def key_of(field: str) -> str:
    first, *rest = field.split("_")
    return _RENAMED.get(field, first + "".join(word.title() for word in rest))


def encode(text: str) -> bytes:
    # Half a surrogate pair is then reported with its place, like any other bad byte.
    return text.encode("utf-8", "surrogatepass")


def to_bytes(data: Input) -> bytes:
    """A string is the content itself. Only a path object names a file."""
    if isinstance(data, str):
        return encode(data)
    if isinstance(data, bytes | bytearray | memoryview):
        return bytes(data)
    if isinstance(data, os.PathLike):
        return Path(data).read_bytes()
    if isinstance(data, Mapping | list):
        return encode(to_json(data))
    raise TypeError(f"expected bytes, a string, a path or parsed JSON, found {type(data).__name__}")


def to_json(value: object) -> str:
    """Like `json.dumps`, which cannot write a Decimal as a number."""
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{json.dumps(str(key))}:{to_json(own)}" for key, own in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(to_json(own) for own in value) + "]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, dt.date | dt.time):
        return json.dumps(value.isoformat())
    # The numbers of NumPy and pandas are none of Python's.
    as_builtin = getattr(value, "item", None)
    return json.dumps(as_builtin() if as_builtin else value)


def options(**given: object) -> str:
    if isinstance(start := given.get("start"), dt.datetime):
        given["start"] = start.date()
    stated = {key_of(name.rstrip("_")): value for name, value in given.items() if value is not None}
    return to_json(stated | {"now": int(time.time())})


def load(answer: str) -> Any:
    return json.loads(answer, parse_float=Decimal)


def build(kind: type[T], value: Any) -> T:
    """Fills a dataclass, or a list of them, by its annotations."""
    built: T = _builder(kind)(value)  # type: ignore[arg-type]  # mypy does not see that a type is hashable
    return built


@cache
def _builder(kind: Any) -> Callable[[Any], Any]:
    if get_origin(kind) in (Union, UnionType):
        present = _builder(get_args(kind)[0])
        return lambda value: None if value is None else present(value)
    if get_origin(kind) is list:
        each = _builder(get_args(kind)[0])
        return lambda values: [each(value) for value in values]
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        fields = [(name, key_of(name), _builder(own)) for name, own in get_type_hints(kind).items()]
        return lambda value: kind(**{name: field(value[key]) for name, key, field in fields})
    return _SCALARS.get(kind, lambda value: value)
