"""Writes docs/validation.md: `python -m tests.published.document`."""

from pathlib import Path

from tests.published.comparison import TOPICS, sections_of

PATH = Path(__file__).parents[2] / "docs" / "validation.md"

HEAD = """# Validation

Each row sets a value from outside this code beside ours. "Agrees" means to the last printed digit, unless a
tolerance is shown. Misses are listed with their cause, and no constant was tuned to remove one.
`make generated` writes this page from `tests/published/topics/`, and a test fails when it is out of date.
"""


def verdict(row):
    if row.miss:
        return f"**misses**: {row.miss}"
    return "agrees" if row.within is None else f"within {row.within:.2g}"


def render():
    lines = [HEAD]
    for section in (section for topic in TOPICS for section in sections_of(topic)):
        lines += [f"## {section.title}\n", section.note.strip() + "\n"]
        if section.rows:
            lines += [f"| Value | {section.reference} | Computed | Result |", "|---|--:|--:|---|"]
            for row in section.rows:
                computed = row.ours or f"{row.computed:z,.{row.decimals}f}"
                lines.append(f"| {row.what} | {row.published} | {computed} | {verdict(row)} |")
            lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PATH.write_text(render(), encoding="utf-8")
