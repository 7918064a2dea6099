"""Runs Typst, as a process of its own: it keeps hundreds of megabytes that the service would never get back."""

import json
import sys
from pathlib import Path

import typst

TOO_LONG = 3
# A summary is made to fit before it gets here, by counting characters. Unusually wide text is set smaller.
_TYPE_SIZES = (1.0, 0.92, 0.85)


def compile_pdf(folder: str, font_folder: str, other_fonts: str, most_pages: str) -> int:
    """Compile the report in `folder`, and return the exit status. Typst can read no file outside that folder."""
    root = Path(folder)
    fonts = typst.Fonts(include_system_fonts=other_fonts == "system", font_paths=[font_folder])
    for size in _TYPE_SIZES:
        compiler = typst.Compiler(str(root / "report.typ"), folder, font_paths=fonts, sys_inputs={"size": str(size)})
        if not most_pages or json.loads(compiler.query("<pages>", field="value", one=True)) <= int(most_pages):
            compiler.compile(output=str(root / "report.pdf"), pdf_tags=False)
            return 0
    return TOO_LONG


if __name__ == "__main__":
    sys.exit(compile_pdf(*sys.argv[1:]))
