"""The boring, or the lot, that each row of a sheet names."""

import re
from collections import defaultdict
from collections.abc import Sequence
from unicodedata import normalize

from app.files.cells import Row
from app.lab.formats.tables import short
from app.lab.samples.cell_values import is_blank

LONGEST_NAME = 120
_DITTO = {'"', "''", "”", "〃", "do.", "ditto"}
_CONTINUED = re.compile(r"(?:^|[\s,-]+|(?=\())\(?cont(?:inued|['’]?d)?\.?\)?$", re.IGNORECASE)


def plain_name(cell: str) -> str:
    """B-1 for "B-1 (cont'd)"; nothing for a ditto mark, which means the name above."""
    if type(cell) is not str or len(cell) > LONGEST_NAME:
        return cell
    return "" if cell.casefold() in _DITTO else _CONTINUED.sub("", cell)


def fold_name(name: str) -> str:
    """Return the same text for names that differ only in case, in spacing or in how a letter is encoded."""
    return "".join(normalize("NFKC", name).casefold().split())


def label_groups(rows: Sequence[Row], groups: dict[int, str]) -> list[str]:
    """Label each row by the groups that it is in, as "Block 1, Lot 4". `groups` are headings by column."""
    latest: dict[int, str] = {}
    labels = []
    for row in rows:
        for index, heading in groups.items():
            if not is_blank(cell := plain_name(row.cell(index))):
                latest[index] = f"{short(heading, 20)} {short(cell, 20)}".replace("\x00", "")
        labels.append(", ".join(latest[index] for index in groups if index in latest))
    return labels


def tell_apart(names: Sequence[str], rows: Sequence[Row], groups: dict[int, str]) -> list[str]:
    """Two blocks may each have a lot 1: "1 (Block 1)" and "1 (Block 2)". `groups` are headings by column."""
    return add_labels_to_shared(names, label_groups(rows, groups)) if groups else list(names)


def add_labels_to_shared(names: Sequence[str], labels: Sequence[str]) -> list[str]:
    """Add its label to each name that is used under more than one."""
    used_in = defaultdict(set)
    for name, label in zip(names, labels, strict=True):
        if name and label:
            used_in[name].add(label)
    return [f"{name} ({label})" if len(used_in[name]) > 1 else name for name, label in zip(names, labels, strict=True)]
