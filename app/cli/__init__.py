"""The `claymound` command. Each module here holds one command or group, and imports what is heavy only when run."""

from typing import Annotated

import typer

from app import __version__
from app.cli import batch, climate, keys, lab, report, run, service, study, subdivision
from app.cli.console import print_any_character

cli = typer.Typer(
    help="Slabs-on-ground on expansive clay.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (study, subdivision, service, run, lab, report, climate, batch, keys):
    cli.add_typer(module.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"claymound {__version__}")
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the `claymound` command."""
    print_any_character()
    cli()
