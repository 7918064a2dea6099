"""The flags that say how to read a laboratory file. Every command that reads one takes them all."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer


def _reading_option(description: str, *names: str) -> Any:
    return typer.Option(*names, help=description, rich_help_panel="Reading the file")


Map = Annotated[
    list[str] | None, _reading_option("HEADING=FIELD, such as 'Prof.=top:m' or '@F=ignore'; repeatable.", "--map")
]
Correct = Annotated[
    list[str] | None, _reading_option("CELL=VALUE, such as 'D2=20' or 'Lab!E7=NP'; repeatable.", "--correct")
]
Sheet = Annotated[str | None, _reading_option("Read only this sheet of a workbook.")]
DepthUnit = Annotated[str | None, _reading_option("ft, m, in, cm or mm, where the file states none.")]
Decimal = Annotated[str | None, _reading_option("'.' or ',', for numbers such as 1,250.")]
Encoding = Annotated[str | None, _reading_option("The code page of a text file, such as cp1251.")]
HiddenRows = Annotated[str | None, _reading_option("read or skip a workbook's hidden rows.")]
Treated = Annotated[str | None, _reading_option("read or skip treated and remoulded specimens.")]
Withdrawn = Annotated[str | None, _reading_option("read or skip rows that are struck through or marked void.")]
Restarts = Annotated[str | None, _reading_option("split or join borings where the depths start again.")]
Retained = Annotated[str | None, _reading_option("cumulative or individual, for percentages retained.")]
TrustTests = Annotated[bool, _reading_option("Use limits even where the log contradicts them.", "--trust-tests")]
UntestedSand = Annotated[str | None, _reading_option("neighbour or non_plastic, for untested logged sand.")]
GroundLevel = Annotated[float | None, _reading_option("The file's depth of the ground surface.")]
PairingDistance = Annotated[float | None, _reading_option("How far away a layer may find a test that it lacks.")]
Reach = Annotated[float | None, _reading_option("How far a layer may extend beyond its sample.")]
AssumedClay = Annotated[float | None, _reading_option("Clay in the fines, where none is measured.")]
AssumedFines = Annotated[float | None, _reading_option("Fines, where none are measured.")]
AssumedPlasticLimit = Annotated[float | None, _reading_option("PL, for samples that have only PI or LL.")]


def reading_options(flags: Mapping[str, Any]) -> dict[str, Any]:
    """Return the import's options that were given among a command's flags, which bear the options' own names."""
    from app.lab.options import ImportOptions

    names = ImportOptions.model_fields.keys() - {"units", "edition"}
    options = {name: value for name, value in flags.items() if name in names and value is not None}
    # A heading may hold an equals sign, and so may the text that is typed into a cell.
    options["mapping"] = dict(each.rpartition("=")[::2] for each in options.get("mapping", ()))
    options["corrections"] = dict(each.partition("=")[::2] for each in options.get("corrections", ()))
    return {name: value for name, value in options.items() if value is not False and value != {}}
