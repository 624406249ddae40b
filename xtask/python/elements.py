"""Writes the element tables of chmed-fhir: names, types, order and cardinality, as `fhir.resources` knows them.

Usage: python elements.py crates/chmed-fhir/elements

A line is `Type Base element…`. An element is `key:type`, then `*` if it repeats, `!` if it is required, `/name` if
it is one form of the choice `name[x]`, and `=a|b` if only those codes are allowed.
"""

import importlib
import pathlib
import pkgutil
import re
import sys
from collections.abc import Iterator
from typing import Any

PACKAGES = {"stu3": "fhir.resources.STU3", "r4": "fhir.resources.R4B", "r5": "fhir.resources"}
BASES = ["DomainResource", "Resource", "BackboneElement", "BackboneType", "Element"]
PRIMITIVES = [
    ("Xhtml", "xhtml"),
    ("PositiveInt", "positiveInt"),
    ("UnsignedInt", "unsignedInt"),
    ("Integer64", "string"),
    ("Integer", "integer"),
    ("Decimal", "decimal"),
    ("Instant", "instant"),
    ("DateTime", "dateTime"),
    ("Date(", "date"),
    ("Time(", "time"),
    ("bool", "boolean"),
]
STU3_EVENTS = "MORN AFT EVE NIGHT PHS HS WAKE C CM CD CV AC ACM ACD ACV PC PCM PCD PCV".split()
R4_EVENTS = STU3_EVENTS + "NOON MORN.early MORN.late AFT.early AFT.late EVE.early EVE.late".split()
EVENTS = {"stu3": STU3_EVENTS, "r4": R4_EVENTS, "r5": [*R4_EVENTS, "IMD"]}


def codes(version: str, owner: str, key: str, extra: dict[str, Any]) -> list[str]:
    if (owner, key) == ("TimingRepeat", "when"):
        return EVENTS[version]
    if (owner, key) == ("TimingRepeat", "dayOfWeek"):
        return "mon tue wed thu fri sat sun".split()
    if owner == "TimingRepeat" and key.endswith("Unit"):
        return "s min h d wk mo a".split()
    if key == "comparator" and owner in ("Quantity", "Duration"):
        return ["<", "<=", ">=", ">"] + (["ad"] if version == "r5" else [])
    listed = extra.get("enum_values") or []
    is_complete = all(re.fullmatch(r"[a-z][a-z-]*", code) for code in listed)
    return listed if is_complete and key in ("status", "intent", "taken", "gender", "priority") else []


def element(version: str, owner: str, key: str, field: Any) -> str:
    annotation, extra = str(field.annotation) + str(field.metadata), field.json_schema_extra or {}
    complex_type = re.search(r"abc\.(\w+)Type\b", annotation)
    kind = (
        complex_type[1] if complex_type else next((name for mark, name in PRIMITIVES if mark in annotation), "string")
    )
    required = field.is_required() or extra.get("element_required") or extra.get("one_of_many_required")
    allowed = codes(version, owner, key, extra)
    return "".join(
        [
            f"{key}:{kind}",
            "*" * ("List[" in annotation),
            "!" * bool(required),
            f"/{extra['one_of_many']}" if extra.get("one_of_many") else "",
            "=" * bool(allowed),
            "|".join(allowed),
        ]
    )


def table(version: str) -> Iterator[str]:
    package = importlib.import_module(PACKAGES[version])
    models: dict[str, Any] = {}
    for info in pkgutil.iter_modules(package.__path__):
        if not info.ispkg and not info.name.startswith("fhir"):
            module = importlib.import_module(f"{package.__name__}.{info.name}")
            models |= {
                name: model
                for name, model in vars(module).items()
                if hasattr(model, "elements_sequence") and model.__module__ == module.__name__
            }
    for name, model in sorted(models.items()):
        ancestors = [ancestor.__name__ for ancestor in model.__mro__[1:]]
        base = next((base for base in BASES if base in ancestors), "-")
        inherited = models[base].elements_sequence() if base != "-" else []
        fields = {field.alias: field for field in model.model_fields.values()}
        keys = dict.fromkeys(model.elements_sequence())
        own = [element(version, name, key, fields[key]) for key in keys if key not in inherited]
        yield " ".join([name, base, *own]) + "\n"


for version in PACKAGES:
    pathlib.Path(sys.argv[1], f"{version}.txt").write_text("".join(table(version)))
