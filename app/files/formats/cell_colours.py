"""The colours of a workbook's cells, by the names that a legend would give them. The bounds are ours."""

import colorsys
from bisect import bisect
from functools import lru_cache

from app.files.cells import Colour
from app.files.formats.safe_xml import Element

Rgb = tuple[int, ...]

# Each hue ends at its angle, in degrees.
_HUES = {15: "red", 42: "orange", 70: "yellow", 170: "green", 260: "blue", 325: "purple", 361: "red"}
# Of 255: a grey's channels differ by less than this, and a pale grey's by less than half of it.
_LEAST_CHROMA = 16
# Lightness: darker is black, and lighter is white.
_BLACK, _PALE, _WHITE = 0.33, 0.92, 0.98
# Styles count a theme's colours in this order, which is not the theme's own.
THEME_COLOURS = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)))


@lru_cache(maxsize=1024)
def name_colours(text: Rgb | None, fill: Rgb | None) -> tuple[Colour, ...]:
    """Return the colours of a cell's text and its fill, but for black and white."""
    named = []
    for part, rgb in (("text", text), ("fill", fill)):
        hue, lightness, _ = colorsys.rgb_to_hls(*(channel / 255 for channel in rgb or (0, 0, 0)))
        is_pale = lightness > _PALE
        if rgb and max(rgb) - min(rgb) >= _LEAST_CHROMA / (2 if is_pale else 1):
            named.append(Colour(list(_HUES.values())[bisect(list(_HUES), 360 * hue)], part, rgb, is_pale))
        elif rgb and (_BLACK if part == "text" else 0) <= lightness < _WHITE:
            named.append(Colour("grey", part, rgb, is_pale))
    return tuple(named)


def read_xlsx_colour(element: Element, theme: dict[str, str], palette: list[str]) -> Rgb | None:
    """Return a style's colour, which is written out, or taken from the theme or the palette. None if automatic."""
    try:
        if element.get("theme"):
            rgb = _read_hex(({"lt1": "FFFFFF", "dk1": "000000"} | theme)[THEME_COLOURS[int(element.get("theme"))]])
        elif element.get("indexed"):
            rgb = ([*map(_read_hex, palette[:64])] or _list_default_palette())[int(element.get("indexed"))]
        else:
            rgb = _read_hex(element.get("rgb"))
        tint = max(-1.0, min(1.0, float(element.get("tint") or 0)))
    except (LookupError, ValueError):
        return None
    # A tint mixes in white, or black if it is negative.
    return tuple(round(channel + tint * (255 - channel if tint > 0 else channel)) for channel in rgb)


def _read_hex(written: str) -> Rgb:
    red, green, blue = bytes.fromhex(written[-6:])
    return red, green, blue


def _list_default_palette() -> list[Rgb]:
    """It is that of XLS, whose first eight colours are numbered twice."""
    from xlrd.formatting import excel_default_palette_b8 as palette

    return [*palette[:8], *palette]
