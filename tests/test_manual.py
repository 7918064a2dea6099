"""The manual's commands run as they are typed and print what it shows, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from app.cli import cli

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SHOWN = [
    pytest.param(command, output, id=f"{page}-{number}")
    for page in ("README.md", "docs/tutorial.md")
    for number, (command, output) in enumerate(
        re.findall(r"claymound ([^`]*)```\s+```text\n([^`]*)```", (ROOT / page).read_text(encoding="utf-8")), 1
    )
]


def test_the_readme_and_each_of_the_tutorials_steps_are_found():
    assert len(SHOWN) == 7


@pytest.mark.parametrize(("command", "output"), SHOWN)
def test_a_command_prints_what_the_manual_shows(command, output, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    arguments = shlex.split(command.replace("\\\n", ""))
    result = CliRunner().invoke(cli, arguments)
    assert result.exit_code == 0, result.output
    printed = " ".join(result.output.split())
    assert [line for line in output.splitlines() if " ".join(line.split()) not in printed] == []
    if "-o" in arguments:
        assert Path(arguments[-1]).read_bytes().startswith((b"%PDF", b"PK"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    broken, listed = [], set()
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
            target = (page.parent / file).resolve() if file else page
            listed |= {target} if page == PAGES[0] else set()
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []
    assert set(PAGES[1:]) - listed == set()
