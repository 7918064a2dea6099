"""Runs Typst, as a process of its own: it keeps hundreds of megabytes that the service would never get back."""

import sys
from pathlib import Path

import typst


def typeset(folder: str, font_folder: str, other_fonts: str) -> None:
    """Typst can read no file outside `folder`."""
    root = Path(folder)
    fonts = typst.Fonts(include_system_fonts=other_fonts == "system", font_paths=[font_folder])
    typst.compile(root / "report.typ", root / "report.pdf", root=root, font_paths=fonts, pdf_tags=False)


if __name__ == "__main__":
    typeset(*sys.argv[1:])
