"""A DXF file, opened strictly: a repaired number could be wrong."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from app.core.display.printable import printable
from app.core.errors import InputError, TooLargeError
from app.files.text import decode

MOST_BYTES = 10_000_000
_BINARY = b"AutoCAD Binary DXF"
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)")


def open_drawing(content: bytes) -> tuple[Any, int]:
    """The drawing, and the $INSUNITS code that it declares: 0 for none."""
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if len(content) > MOST_BYTES:
        raise TooLargeError(
            "file", f"A drawing may be {MOST_BYTES // 10**6} MB at most. Export the slab's layer alone."
        )
    if content.startswith(b"AC10"):
        raise InputError("file", "This is a DWG file. Save the drawing as DXF.")
    text = _decode_drawing(content)
    with refuse_damaged_drawing():
        if content.startswith(_BINARY):
            drawing = Drawing.load(binary_tags_loader(content))
        else:
            drawing = Drawing.read(io.StringIO(_trim_lines(text)))
    # Where the file is silent, ezdxf supplies units of its own.
    return drawing, drawing.header.get("$INSUNITS", 0) if "$INSUNITS" in text else 0


@contextmanager
def refuse_damaged_drawing() -> Iterator[None]:
    """Turn any failure to read a drawing into an `InputError` that names the file."""
    try:
        yield
    except InputError:
        raise
    # A damaged file fails inside ezdxf in many ways besides its own errors.
    except Exception as error:
        cause = " ".join(str(error).split())[:200]
        raise InputError("file", f"This is not a DXF drawing that can be read: {cause}") from error


def decode_dxf_name(name: str) -> str:
    """A layer's or a block's name, with its \\U+ escapes read."""
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    return printable(decode_dxf_unicode(name[:2000])).strip()[:255]


def _decode_drawing(content: bytes) -> str:
    """DXF before AutoCAD 2007 is in the code page that it declares, unless an editor has saved it again."""
    from ezdxf.tools.codepage import toencoding

    if declared := _CODE_PAGE.search(content):
        try:
            content.decode("utf-8")
        except UnicodeDecodeError:
            return content.decode(toencoding(declared[1].decode()), errors="replace")
    return decode(content)[0]


def _trim_lines(text: str) -> str:
    """ezdxf would pass over an entity whose name has a space after it."""
    return "".join(f"{line.rstrip()}\n" for line in io.StringIO(text.strip(), newline=None))
