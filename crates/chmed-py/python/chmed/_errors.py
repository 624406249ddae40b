"""Why there is no result."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from . import _native, _wire
from ._results import Finding


class Error(ValueError):
    """The base of all that chmed raises. `findings` name each cause with its place."""

    def __init__(self, message: str, findings: Sequence[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = list(findings)


class Unreadable(Error):
    """The input is no document, or a typed dosage was declined."""

    word: str | None = None
    """The word of a typed dosage that was not understood."""
    span: tuple[int, int] | None = None
    """Where that word starts and ends in the text."""


class Refused(Error):
    """The result would be wrong, incomplete or invalid."""


class WrongOption(Error):
    """An option has a wrong value, or does not fit the others or the document."""


@contextmanager
def refusals() -> Iterator[None]:
    try:
        yield
    except _native.Refusal as raised:
        refusal = _wire.load(raised.args[0])
        kind = {"unreadable": Unreadable, "wrong-option": WrongOption}.get(refusal["kind"], Refused)
        error = kind(refusal["message"], _wire.build(list[Finding], refusal["diagnostics"]))
        if isinstance(error, Unreadable) and "word" in refusal:
            start = len(refusal.get("before", ""))
            error.word, error.span = refusal["word"], (start, start + len(refusal["word"]))
        raise error from None
