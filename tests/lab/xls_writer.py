"""Writes the least XLS workbook that holds some cells: BIFF8 records in a compound file."""

from struct import pack

FREE, END, OF_THE_TABLE = -1, -2, -3
FIRST_OWN_FORMAT, FIRST_OWN_STYLE = 164, 16
PALETTE = {"#FF0000": 10, "#0000FF": 12, "#FFFF00": 13, "#C0C0C0": 22, "#808080": 23}


def xls_workbook(**sheets):
    """A cell is as in `helpers.workbook`: a value, or a value with its number format or a style."""
    styles, bodies = {}, []
    for rows in sheets.values():
        cells = (_cell(line, at, cell, styles) for line, row in enumerate(rows) for at, cell in enumerate(row))
        bodies.append(_start(0x10) + b"".join(cells) + _record(0x0A))
    head = _start(0x05) + _record(0x42, pack("<H", 1200))
    # Each style has a font of its own. No font has the number 4.
    for _, struck, colour, _ in [("", False, None, None)] * 4 + list(styles):
        font = pack("<5H4B", 200, 8 * struck, PALETTE.get(colour, 0x7FFF), 400, 0, 0, 0, 0, 0)
        head += _record(0x31, font + _text("Arial", "<B"))
    for number, (written, *_) in enumerate(styles, FIRST_OWN_FORMAT):
        head += _record(0x41E, pack("<H", number) + _text(written))
    own = [(5 + at, FIRST_OWN_FORMAT + at, fill) for at, (*_, fill) in enumerate(styles)]
    for font, number, fill in [(0, 0, None)] * FIRST_OWN_STYLE + own:
        head += _record(0xE0, pack("<3H8xIH", font, number, 0, bool(fill) << 26, PALETTE[fill] if fill else 64))
    names = [_text(name, "<B") for name in sheets]
    offset = len(head) + sum(10 + len(name) for name in names) + 4
    for name, body in zip(names, bodies, strict=True):
        head += _record(0x85, pack("<IH", offset, 0) + name)
        offset += len(body)
    return _compound_file(head + _record(0x0A) + b"".join(bodies))


def _record(kind, data=b""):
    return pack("<2H", kind, len(data)) + data


def _start(part):
    return _record(0x809, pack("<4H2I", 0x600, part, 0, 1997, 0, 6))


def _text(text, length="<H"):
    encoded = text.encode("utf-16-le")
    return pack(length, len(encoded) // 2) + b"\x01" + encoded


def _cell(line, column, cell, styles):
    value, style = cell if isinstance(cell, tuple) else (cell, {})
    style = {"num_format": style} if isinstance(style, str) else style
    key = (
        style.get("num_format", "General"),
        style.get("font_strikeout", False),
        style.get("font_color"),
        style.get("bg_color"),
    )
    place = pack("<3H", line, column, FIRST_OWN_STYLE + styles.setdefault(key, len(styles)))
    if value in (None, ""):
        return _record(0x201, place) if style else b""
    return _record(0x204, place + _text(value)) if isinstance(value, str) else _record(0x203, place + pack("<d", value))


def _compound_file(stream):
    """The stream's sectors of 512 bytes, then the directory's, then those of the table that chains them."""
    count = max(8, -(-len(stream) // 512))
    tables = -(-(count + 1) // 127)
    chain = [*range(1, count), END, END, *[OF_THE_TABLE] * tables]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + pack(
        "<16x5H10x8i", 62, 3, 0xFFFE, 9, 6, tables, count, 0, 4096, END, 0, END, 0
    )
    header += pack("<109i", *range(count + 1, count + 1 + tables), *[FREE] * (109 - tables))
    directory = b"".join(
        pack("<64sH2B3i36x2i4x", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, FREE, FREE, child, first, size)
        for name, kind, child, first, size in (("Root Entry", 5, 1, END, 0), ("Workbook", 2, FREE, 0, 512 * count))
    )
    table = pack(f"<{len(chain)}i", *chain).ljust(512 * tables, b"\xff")
    return header + stream.ljust(512 * count, b"\0") + directory.ljust(512, b"\0") + table
