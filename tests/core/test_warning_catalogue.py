import re

from tests.warning_catalogue import PATH, ROOT, list_kinds, render

KINDS = [kind for kinds in list_kinds().values() for kind in kinds]


def test_the_manuals_page_is_current():
    is_current = PATH.read_text(encoding="utf-8") == render()
    assert is_current, "run `make generated`"


def test_a_critical_warning_says_what_would_settle_it():
    assert len(KINDS) > 200
    assert [kind.code for kind in KINDS if kind.severity == "critical" and not kind.advice] == []


def test_the_manual_says_that_nothing_is_needed_only_of_a_note():
    rows = [row.split(" | ") for row in render().splitlines() if "Nothing is needed" in row]
    assert {severity for _, severity, *_ in rows} == {"note"}


def test_warnings_are_declared_only_in_the_catalogues():
    declaring = [
        file.name
        for file in (ROOT / "app").rglob("*.py")
        if re.search(r"\b(WarningKind|Notice)\(", file.read_text(encoding="utf-8"))
    ]
    assert [name for name in declaring if not name.endswith("warnings.py")] == ["notices.py"]
