"""Finds every declared warning.

`python -m tests.warning_catalogue` writes docs/warnings.md. Given the folder that CLAYMOUND_TEST_RAISED named during
the tests, it fails instead for each code that no test raised.
"""

import os
import re
import sys
from importlib import import_module
from pathlib import Path

import pytest

from app.core.notices import SEVERITIES, WarningKind

ROOT = Path(__file__).parents[1]
PATH = ROOT / "docs" / "warnings.md"
TITLES = {
    "files": "Any file",
    "climate": "Climate",
    "lab": "Laboratory files",
    "soil": "Soil",
    "site": "Borings and sites",
    "slab": "Slab design",
    "plate": "Plate analysis and drawings",
    "floor": "Industrial floors",
    "study": "The whole job",
    "subdivision": "Subdivisions",
    "store": "Stored work",
    "batches": "Batches and sheets of lots",
}
HEAD = """# Warnings

Every warning that Claymound can give, by its code. `make generated` writes this page from the code.

**Critical** means that this job's design could be wrong. A **caution** says what was assumed, and a **note** is for
information. The table gives the usual severity; a job may raise or lower it. A word in *italics* stands for the job's
own value. A study can [accept](study.md) a critical warning with a reason, unless the table says that it cannot.
"""


def list_kinds():
    """Each package's kinds, from its modules whose names end in "warnings"."""
    found = {package: {} for package in TITLES}
    for file in sorted((ROOT / "app").rglob("*warnings.py")):
        parts = file.relative_to(ROOT).with_suffix("").parts
        for value in vars(import_module(".".join(parts))).values():
            members = value.values() if isinstance(value, dict) else [value]
            for kind in members:
                if isinstance(kind, WarningKind):
                    found[parts[1]][kind] = None
    return {package: list(kinds) for package, kinds in found.items() if kinds}


def show(sentences):
    texts = dict.fromkeys(filter(None, sentences))
    named = (re.sub(r"\{(\w+)[^}]*\}", lambda blank: f"*{blank[1].replace('_', ' ')}*", text) for text in texts)
    return "<br>".join(named).replace("|", "\\|")


def render():
    lines = [HEAD]
    for package, kinds in list_kinds().items():
        lines += [f"## {TITLES[package]}\n", "| Code | Severity | Meaning | To settle it |", "|---|---|---|---|"]
        for code in sorted({kind.code for kind in kinds}):
            alike = [kind for kind in kinds if kind.code == code]
            severity = " or ".join(each for each in SEVERITIES if any(kind.severity == each for kind in alike))
            if any(kind.cannot_be_accepted for kind in alike):
                severity += "; cannot be accepted"
            meaning = show(kind.meaning or kind.finding for kind in alike)
            advice = show(kind.advice for kind in alike) or "Nothing is needed."
            lines.append(f"| `{code}` | {severity} | {meaning} | {advice} |")
        lines.append("")
    return "\n".join(lines)


@pytest.fixture(scope="session", autouse=True)
def every_warning_is_worded():
    """Words every warning that a test raises, which fails if it lacks a value, and notes its code."""
    occurs, raised = WarningKind.occurs, set()

    def checked(kind, *arguments, **values):
        occurrence = occurs(kind, *arguments, **values)
        assert occurrence.message
        raised.add(kind)
        return occurrence

    WarningKind.occurs = checked
    yield
    WarningKind.occurs = occurs
    if folder := os.environ.get("CLAYMOUND_TEST_RAISED"):
        Path(folder, str(os.getpid())).write_text("\n".join(kind.code for kind in raised), encoding="utf-8")


def list_never_raised(folder):
    raised = {code for file in Path(folder).iterdir() for code in file.read_text(encoding="utf-8").split()}
    return sorted({kind.code for kinds in list_kinds().values() for kind in kinds} - raised)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        PATH.write_text(render(), encoding="utf-8")
    elif missing := list_never_raised(sys.argv[1]):
        sys.exit(f"No test raises these warnings: {', '.join(missing)}")
