"""Medication dosages in one call: read any format, then check it, say it, convert it, schedule it or print it.

>>> import chmed
>>> chmed.read('{"po": {"t": 1, "ds": [1, 0, 0, 0]}, "unit": "tablet"}').sentences(lang="fr")
['1 comprimé chaque matin']

chmed is not a medical device, and its translations are model-written.
"""

from ._batch import Row, parse_many
from ._document import Document, Format, Style, decode, parse, read
from ._errors import Error, Refused, Unreadable, WrongOption
from ._native import VERSION
from ._products import Products
from ._results import (
    Change,
    Converted,
    Description,
    Diff,
    Figures,
    Finding,
    Intake,
    Item,
    Made,
    Order,
    Quantity,
    Recommendation,
    Risk,
    Schedule,
    ScheduledItem,
    Supply,
    SupplyLine,
    Unscheduled,
    Validation,
)

__version__ = VERSION

__all__ = [
    "Change",
    "Converted",
    "Description",
    "Diff",
    "Document",
    "Error",
    "Figures",
    "Finding",
    "Format",
    "Intake",
    "Item",
    "Made",
    "Order",
    "Products",
    "Quantity",
    "Recommendation",
    "Refused",
    "Risk",
    "Row",
    "Schedule",
    "ScheduledItem",
    "Style",
    "Supply",
    "SupplyLine",
    "Unreadable",
    "Unscheduled",
    "Validation",
    "WrongOption",
    "decode",
    "parse",
    "parse_many",
    "read",
]
