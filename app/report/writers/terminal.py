"""A report as tables in the terminal."""

from dataclasses import replace

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from app.core.display.printable import printable
from app.core.display.tables import Table
from app.report.document import Banner, Block, Items, Paragraph, Report
from app.report.summary.design_values import GROUND_CAPTION
from app.report.summary.structure import CHECKS_CAPTION, KINDS_CAPTION, REMEDIES_CAPTION, SLAB_CAPTION

_WIDTH_WHEN_PIPED = 120
_TONES = {"good": "bold green", "doubtful": "bold yellow", "bad": "bold red", "plain": "bold"}
_MAIN_SECTIONS = ("All warnings", "Laboratory data", "Seasonal movement", "Slab design", "Plate analysis", "Results")


def print_report(report: Report, whole: bool) -> None:
    """Print a report's summary and results; or, if `whole`, all of it but the figures."""
    console = _console()
    console.print(report.title, style="bold")
    for block in report.summary:
        _print_block(block, console)
    for section in report.sections:
        blocks = [block for block in section.blocks if isinstance(block, Paragraph | Items | Table)]
        if blocks and (whole or section.title in _MAIN_SECTIONS):
            console.line()
            console.rule(Text(section.title))
            for block in blocks:
                _print_block(block, console)


def print_verdict(report: Report) -> None:
    """Print the verdict, the values to design with, the critical warnings, the ground, the slab and its failures."""
    console = _console()
    for block in report.summary:
        match block:
            case Table(caption=caption) if block.key or caption in (GROUND_CAPTION, SLAB_CAPTION):
                _print_block(replace(block, note=""), console)
            case Table(caption=caption) if caption == KINDS_CAPTION:
                _print_block(block, console)
            case Table(caption=caption) if caption == CHECKS_CAPTION:
                if failures := [row for row in block.rows if row[-1].strong]:
                    _print_block(replace(block, rows=failures, note=""), console)
            case Items(caption=caption) if block.grave or caption == REMEDIES_CAPTION:
                _print_block(block, console)
            case Banner():
                _print_block(block, console)


def _console() -> Console:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _WIDTH_WHEN_PIPED
    return console


def _print_block(block: Block, console: Console) -> None:
    if isinstance(block, Banner):
        console.print(f"\n{block.headline}", style=_TONES[block.tone])
        console.print(block.text)
    elif isinstance(block, Paragraph):
        console.print(f"\n{block.text}", style="bold" if block.strong else None)
    elif isinstance(block, Items):
        console.print(f"\n{block.caption}", style="bold")
        grid = Grid.grid(padding=(0, 1))
        for number, item in enumerate(block.items, 1):
            grid.add_row(f"{number}.", Text(item))
        console.print(grid)
    elif isinstance(block, Table) and not block.workbook_only:
        console.print(f"\n{block.caption}".rstrip(), style="bold")
        console.print(_build_grid(block), crop=False)
        if block.note:
            console.print(block.note, style="dim")


def _build_grid(table: Table) -> Grid:
    grid = Grid(
        box=box.SIMPLE_HEAD, show_header=bool(table.columns), show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for at, cells in enumerate(zip(*table.rows, strict=True)):
        numeric = table.columns and all(cell.number is not None for cell in cells if cell.text.strip("–—-"))
        heading = table.columns[at] if table.columns else ""
        # A number broken over two lines would be misread.
        words = [*heading.split(), *(cell.text for cell in cells if cell.number is not None)]
        least = max(map(len, words), default=0)
        grid.add_column(Text(heading), justify="right" if numeric else "left", overflow="fold", min_width=least)
    for row in table.rows:
        grid.add_row(*(Text(printable(cell.text), style="bold" if cell.strong else "") for cell in row))
    return grid
