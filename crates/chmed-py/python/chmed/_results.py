"""What the calls return. The fields are those of the command's JSON, in snake case."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Generic, Literal, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Finding:
    """Something wrong or worth knowing, with its place. `chmed explain CODE` says more."""

    code: str
    severity: Literal["error", "warning", "info"]
    path: str
    message: str
    line: int | None
    column: int | None
    hint: str

    def __str__(self) -> str:
        return f"{self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True)
class Result:
    """What every result has."""

    findings: list[Finding]
    is_complete: bool
    """False where a part is broken or could not be worked out. That part is marked, and the rest holds."""


@dataclass(frozen=True)
class Made(Result, Generic[T]):
    """A text or a file."""

    value: T


@dataclass(frozen=True)
class Quantity:
    amount: Decimal
    unit: str | None


@dataclass(frozen=True)
class Order:
    packs: Decimal | None
    quantity: Quantity | None
    repeats: int | None
    valid_for: Quantity | None
    no_substitution: bool | None
    indication_code: str | None


@dataclass(frozen=True)
class Item:
    """One product with one dosing."""

    medicament: str | None
    text: str | None
    """The sentence, or None where the dosing is broken."""
    code: str | None
    reserve: bool
    path: str
    patient: str | None
    standing: str
    superseded: bool
    ended: bool
    read_from_text: bool
    doubts: list[str]
    """The codes of the warnings that could change what is taken."""
    source_texts: list[str]
    rendered_dosage_instruction: str | None
    notes: list[str]
    order: Order | None


@dataclass(frozen=True)
class Risk:
    category: int | None
    code: int | None
    name: str | None


@dataclass(frozen=True)
class Recommendation:
    id: str | None
    agreed: bool | None
    remark: str | None


@dataclass(frozen=True)
class Description(Result):
    items: list[Item]
    risks: list[Risk]
    recommendations: list[Recommendation]


@dataclass(frozen=True)
class Validation(Result):
    is_valid: bool
    format: str


@dataclass(frozen=True)
class Converted(Result):
    document: Any
    """JSON with its fractions as Decimal, or a string for XML and QR strings."""
    text: str
    """The document as it goes into a file."""


@dataclass(frozen=True)
class Intake:
    item: int
    """The index into the schedule's items."""
    medicament: str | None
    date: dt.date
    until: dt.date | None
    time: dt.time | None
    slot: str | None
    amount: Decimal | None
    amount_max: Decimal | None
    unit: str | None
    duration: dt.timedelta | None


@dataclass(frozen=True)
class Unscheduled:
    """An item that is not among the intakes, or not in full."""

    item: int
    reason: str


@dataclass(frozen=True)
class ScheduledItem:
    medicament: str | None
    patient: str | None
    standing: str
    doubts: list[str]


@dataclass(frozen=True)
class Schedule(Result):
    intakes: list[Intake]
    unscheduled: list[Unscheduled]
    items: list[ScheduledItem]


@dataclass(frozen=True)
class SupplyLine:
    """One medicament in one unit. What is unknown is None, and never 0."""

    medicament: str | None
    unit: str | None
    min: Decimal | None
    max: Decimal | None
    days: int | None
    packs: int | None
    stock: Literal["lasts", "runs-out", "unknown"] | None
    runs_out: dt.date | None
    intakes_covered: int | None
    as_product: Quantity | None
    pack_size: Quantity | None
    left_over: Quantity | None
    patient: str | None
    doubts: list[str]


@dataclass(frozen=True)
class Supply(Result):
    items: list[SupplyLine]
    text: str


@dataclass(frozen=True)
class Change:
    medicament: str | None
    change: Literal["added", "removed", "changed", "unchanged"]
    before: str | None
    after: str | None
    amounts: str | None
    now_daily: bool


@dataclass(frozen=True)
class Diff(Result):
    changes: list[Change]
    text: str

    @property
    def has_difference(self) -> bool:
        return any(change.change != "unchanged" for change in self.changes)


@dataclass(frozen=True)
class Figures:
    """The numbers of one dosage. They leave out its times, conditions and advice, so they are no instruction."""

    unit: str | None
    dose_min: Decimal | None
    dose_max: Decimal | None
    times_per_day_min: Decimal | None
    times_per_day_max: Decimal | None
    per_day_min: Decimal | None
    per_day_max: Decimal | None
    as_needed: bool
    days: int | None
    total_min: Decimal | None
    total_max: Decimal | None
