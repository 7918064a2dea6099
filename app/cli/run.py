"""`claymound run`: any calculation with no server."""

from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.console import open_library, read_json, reporting_bad_input
from app.core.errors import InputError
from app.process import prepare_for_one_job

commands = typer.Typer()

# A request may be of any kind that has one of these fields. The first that fits it best is taken.
_TELLTALE_FIELDS = {
    "slab/analysis": ("procedure", "soil_model", "mesh_size"),
    "slab/design": ("slab",),
    "slab/comparison": ("older_methods",),
    "soil/seasonal-movement": ("wet_suction_pf",),
    "soil/borings": ("borings",),
    "soil/parameters": ("layers",),
    "climate/thornthwaite": ("temperature",),
    "slab/floor": ("concentrated_load", "axle", "posts", "aisle", "storage", "wall", "post_tensioning"),
    "study": ("lab", "site", "plan", "design", "analysis", "seasonal", "climate", "floor"),
}


def recognise_kind(body: Any) -> str | None:
    """Return the kind of calculation that a request is for, judged by its fields, or None if they do not show it."""
    from app.calculations import CALCULATIONS

    if not isinstance(body, dict):
        raise InputError("", "The file must hold a JSON object.")

    def count_misfits(kind: str) -> int:
        fields = CALCULATIONS[kind].request_model.model_fields
        missing = [name for name, field in fields.items() if field.is_required() and name not in body]
        return len(missing) + len(body.keys() - fields.keys())

    kinds = [kind for kind, names in _TELLTALE_FIELDS.items() if any(name in body for name in names)]
    return min(kinds, key=count_misfits, default=None)


@commands.command()
def run(
    request: Annotated[Path, typer.Argument(help="A request as JSON, such as examples/san-antonio.json.")],
    kind: Annotated[str | None, typer.Option(help="Its route less /v1/, where its fields do not show it.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the route's JSON answer.")] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Add the working behind each number.")] = False,
) -> None:
    """Answer a request and print it as tables. The status is 0 for any answer, even a slab that fails."""
    prepare_for_one_job()
    from app.calculations import CALCULATIONS
    from app.core import calculation

    with reporting_bad_input(has_flags=False):
        body = read_json(request)
        entry = CALCULATIONS.get(kind or recognise_kind(body) or "")
        if entry is None:
            raise InputError("--kind", f"Name the calculation: one of {', '.join(CALCULATIONS)}.")
        parsed = entry.request_model.model_validate(body)
        if as_json:
            typer.echo(calculation.run(entry.calculate, parsed, explain, open_library()).model_dump_json(indent=2))
        else:
            from app.report.build import calculate_and_report
            from app.report.writers.terminal import print_report

            print_report(calculate_and_report(entry, parsed, open_library()), explain)
