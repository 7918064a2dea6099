"""The `claymound` command. Each module here holds one command or group, and imports what is heavy only when run."""

import typer

from app.cli import batch, climate, keys, lab, report, run, service

cli = typer.Typer(
    help="Slabs-on-ground on expansive clay.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (service, run, lab, report, climate, batch, keys):
    cli.add_typer(module.commands)


def main() -> None:
    cli()
