"""Reads every file of a folder with `fhir.resources`, and prints `name<TAB>ok` or the fault.

A file is called `FORMAT.NUMBER`. R4B stands in for R4, and R5 for R6 ballot 1.
"""

import importlib
import json
import pathlib
import sys
from typing import Any

from lxml import etree  # type: ignore[import-untyped]

PACKAGES = {"fhir-stu3": "fhir.resources.STU3", "fhir-r4": "fhir.resources.R4B"}


def model(package: str, name: str) -> Any:
    return getattr(importlib.import_module(f"{package}.{name.lower()}"), name)


def check(package: str, content: bytes) -> None:
    if content.startswith(b"<"):
        root = etree.fromstring(content)
        name = etree.QName(root).localname
        for element in root if name == "DosageList" else [root]:
            model(package, "Dosage" if name == "DosageList" else name).model_validate_xml(etree.tostring(element))
        return
    document = json.loads(content)
    for value in [document] if "resourceType" in document else document["dosage"]:
        model(package, document.get("resourceType", "Dosage")).model_validate(value)


for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        check(PACKAGES.get(path.stem, "fhir.resources"), path.read_bytes())
        verdict = "ok"
    except Exception as fault:
        verdict = " ".join(str(fault).split())[:300]
    print(f"{path.name}\t{verdict}")
