import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(autouse=True)
def _at_the_top(monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.delenv("CHMED_PRODUCTS", raising=False)


@pytest.fixture
def command():
    """The command as cargo has built it."""
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "chmed"
