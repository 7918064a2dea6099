"""Which characters a PDF can show."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

# Typst brings Libertinus Serif. Matplotlib brings DejaVu Sans, for the figures and for what Libertinus lacks.
BUNDLED_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_NAMED = 5


def beyond_bundled(text: str) -> set[str]:
    """Return the characters that the bundled fonts lack. Spaces and marks of direction need no glyph."""
    return {character for character in set(text) - _bundled() if character.isprintable()}


def lack_of_fonts(characters: Iterable[str]) -> str | None:
    """Return what to tell the reader, if this machine's fonts lack any of these characters too."""
    lacking = set(characters)
    for path in _system_fonts() if lacking else ():
        try:
            font = FT2Font(path)
        except (OSError, RuntimeError):
            continue
        if not (lacking := {character for character in lacking if not font.get_char_index(ord(character))}):
            break
    if not lacking:
        return None
    codes = ", ".join(f"U+{ord(character):04X}" for character in sorted(lacking)[:_NAMED])
    more = " and more" if len(lacking) > _NAMED else ""
    return (
        f"This PDF lacks a font for {len(lacking):,} of the characters in its names or notes ({codes}"
        f"{more}), and shows a box for each. Install a font for that script where "
        "Claymound runs, or use the DOCX report, which keeps the text."
    )


@cache
def _bundled() -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(BUNDLED_FOLDER / "DejaVuSans.ttf")).get_charmap()))


def _system_fonts() -> list[str]:
    return font_manager.findSystemFonts()
