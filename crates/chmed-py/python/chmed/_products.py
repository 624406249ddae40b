"""Names and pack sizes for product codes."""

from . import _native, _wire
from ._errors import refusals
from ._results import Finding


class Products:
    """Your own lists: CSV, a workbook, or a Swiss publisher's file, perhaps zipped. Earlier ones go first."""

    findings: list[Finding]
    """The warnings of reading, such as that a list is not UTF-8."""

    def __init__(self, *lists: _wire.Input) -> None:
        self._lists = _native.Lists()
        self.findings = []
        for content in lists:
            with refusals():
                answer = self._lists.add(_wire.to_bytes(content))
            self.findings = _wire.build(list[Finding], _wire.load(answer)["diagnostics"])
