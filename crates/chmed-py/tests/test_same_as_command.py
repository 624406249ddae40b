import dataclasses
import datetime as dt
import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

import chmed

START = dt.date(2026, 3, 2)
RENAMED = {"findings": "diagnostics", "is_valid": "valid"}
CALLS = {
    **{f"text --lang {lang}": lambda plan, lang=lang: plan.describe(lang) for lang in ["de", "fr", "it", "en", "pl"]},
    "text --style clinical": lambda plan: plan.describe(style="clinical"),
    "validate --strict": lambda plan: plan.validate(strict=True),
    "schedule --start 2026-03-02 --days 10": lambda plan: plan.schedule(START, days=10),
    "supply --start 2026-03-02 --days 30": lambda plan: plan.supply(START, days=30),
    **{
        f"convert --start 2026-03-02 --to {to}": lambda plan, to=to: plan.convert(to, start=START)
        for to in ["chmed23a", "chmed16a", "fhir-r4", "erecepta"]
    },
    "convert --to fhir-r5 --xml": lambda plan: plan.convert("fhir-r5", spelling="xml"),
}


def as_json(value, is_top=False):
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        keys = {name: RENAMED.get(name, name[0] + name.title().replace("_", "")[1:]) for name in names}
        added = ["is_complete", "text"] if is_top else []
        return {key: as_json(getattr(value, name)) for name, key in keys.items() if name not in added}
    if isinstance(value, list):
        return [as_json(own) for own in value]
    if isinstance(value, dt.timedelta):
        return value.total_seconds()
    return value.isoformat() if isinstance(value, dt.date | dt.time) else value


@pytest.mark.parametrize("arguments", CALLS)
def test_every_fixture_gives_the_commands_json(arguments, command):
    # Files with some chunks would be put together. Scanning is slow, and the same for every call.
    files = [path for path in Path("fixtures").rglob("*.*") if "chunk" not in path.name]
    if arguments != "text --lang de":
        files = [path for path in files if path.suffix not in (".png", ".pdf")]
    if arguments.startswith("schedule"):
        # It has an intake every second.
        files.remove(Path("fixtures/rules/too-frequent.json"))
    output = subprocess.run([command, *arguments.split(), "--format", "json", *files], capture_output=True).stdout
    lines = output.splitlines()
    assert len(lines) == len(files) > 200
    for line in lines:
        expected = json.loads(line, parse_float=Decimal)
        file = Path(expected.pop("file"))
        try:
            result = as_json(CALLS[arguments](chmed.read(file)), is_top=True)
        except chmed.Error as error:
            result, expected = as_json(error.findings), expected["diagnostics"]
        assert result == expected, file


def test_files_are_the_commands(command, tmp_path):
    def written(name, *arguments):
        subprocess.run([command, *arguments, "fixtures/plan.json", "-o", tmp_path / name], check=True)
        return (tmp_path / name).read_bytes()

    plan = chmed.read(Path("fixtures/plan.json"))
    assert plan.print("it", also="de", large=True).value == written(
        "p.pdf", "print", "--lang=it", "--also=de", "--large"
    )
    assert plan.qr_code("svg").value == written("q.svg", "qr")
    assert plan.listing("pl").value.encode() == written("t.txt", "text", "--lang=pl")
    assert plan.csv(START).value.encode() == written("s.csv", "schedule", "--format=csv", "--start=2026-03-02")
    assert plan.icalendar(START, alarms=False).value.encode() == written(
        "s.ics", "schedule", "--format=ics", "--start=2026-03-02", "--no-alarms"
    )
    assert f"{plan.convert('ch-emed').text}\n".encode() == written("c.json", "convert", "--to=ch-emed")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("text fixtures/plan.json", 0), ("validate fixtures/rules/daily-length.json", 1), ("text --lang xx", 2)],
)
def test_the_wheel_installs_the_command(arguments, status, command):
    installed = Path(sys.executable).with_name("chmed")
    ours, built = (subprocess.run([own, *arguments.split()], capture_output=True) for own in (installed, command))
    assert (ours.returncode, ours.stdout, ours.stderr) == (status, built.stdout, built.stderr)
