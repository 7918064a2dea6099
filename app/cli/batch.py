"""`claymound batch`."""

import logging.config
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.console import reporting_bad_input
from app.cli.service import read_settings
from app.core.errors import InputError
from app.files.text import decode
from app.logs import log_config
from app.process import share_one_core

if TYPE_CHECKING:
    from app.batches.clients import Local, Remote
    from app.batches.results import Format
    from app.store.batches import Batch

commands = typer.Typer()
_FORMATS: dict[str, "Format"] = {".json": "json", ".csv": "csv", ".xlsx": "xlsx"}
# How long a worker's fault may stand, with no item done, before the command gives up waiting.
_FAULT_SECONDS = 10


@commands.command()
def batch(
    file: Annotated[Path | None, typer.Argument(help="A batch as JSON, or a CSV or workbook of lots.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A .json, .csv or .xlsx file; FILE-results.csv by default.")
    ] = None,
    kind: Annotated[str | None, typer.Option(help="The calculation; soil/parameters by default.")] = None,
    units: Annotated[str | None, typer.Option(help="us or si.")] = None,
    defaults: Annotated[Path | None, typer.Option(help="A JSON file: part of a request, for every item.")] = None,
    ignore: Annotated[str | None, typer.Option(help="Headings of columns to leave out, between commas.")] = None,
    reading: Annotated[str | None, typer.Option(help="JSON: options of `import`, for a sheet of samples.")] = None,
    explain: Annotated[bool, typer.Option("--explain", help="Keep each answer's steps, for JSON results.")] = False,
    resume: Annotated[str | None, typer.Option(help="In place of FILE: the id of a batch to carry on with.")] = None,
    url: Annotated[str | None, typer.Option(help="Send it to this service; by default it runs here.")] = None,
    key: Annotated[str | None, typer.Option(envvar="CLAYMOUND_KEY", help="The key for that service.")] = None,
) -> None:
    """Run many calculations, show their progress and write the results. Exits with 1 unless every item succeeds."""
    from app.batches.clients import Local, Remote
    from app.batches.submission import BatchOptions

    share_one_core()
    logging.config.dictConfig(log_config("error"))
    with reporting_bad_input():
        if (file is None) == (resume is None):
            raise InputError("", "Give either a file or --resume.")
        output = _check_output_path(output or Path(f"{file.stem if file else 'batch'}-results.csv"), file)
        client = Remote(url, key) if url else Local(read_settings())
        sent = {"kind": kind, "units": units, "ignore": ignore, "reading": reading, "explain": explain or None}
        options = BatchOptions.model_validate(sent | {"defaults": defaults and decode(defaults.read_bytes())[0]})
        id = client.start(file.read_bytes(), options) if file else str(resume)
        done = _show_progress(client, id)
        with output.open("wb") as results:
            client.write_results(id, _FORMATS[output.suffix.lower()], results)
    cancelled = f", {done.cancelled:,} cancelled" if done.cancelled else ""
    typer.echo(f"{done.succeeded:,} succeeded, {done.failed:,} failed{cancelled}. The results are in {output}.")
    raise typer.Exit(done.succeeded < done.total)


def _check_output_path(output: Path, file: Path | None) -> Path:
    """Before the work, not after it."""
    if output.suffix.lower() not in _FORMATS:
        raise InputError("--output", "The name must end in .json, .csv or .xlsx.")
    if not output.parent.is_dir():
        raise InputError("--output", f"There is no folder {output.parent}.")
    if file and output.resolve() == file.resolve():
        raise InputError("--output", "The results would replace the batch's own file.")
    return output


def _show_progress(client: "Local | Remote", id: str) -> "Batch":
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from app.store.warnings import NO_WORKER, WORKER_FAULT

    state = client.progress(id)
    typer.echo(f"Batch {id}. If this is interrupted, carry on with: claymound batch --resume {id}", err=True)
    # Whether a worker runs is known only once ours has had time to start.
    said, moved_at = {NO_WORKER.code, WORKER_FAULT}, time.monotonic()
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with client.working(), Progress(*columns, console=Console(stderr=True)) as bar:
        task = bar.add_task("", total=state.total)
        while True:
            for warning in state.warnings:
                if warning.code not in said and warning.message not in said:
                    bar.console.print(f"warning: {warning.message}", markup=False, highlight=False, soft_wrap=True)
                    said.add(warning.message)
            bar.update(task, completed=state.total - state.waiting, description=f"{state.failed:,} failed")
            if not state.waiting:
                return state
            faults = [warning.message for warning in state.warnings if warning.code == WORKER_FAULT]
            if faults and time.monotonic() - moved_at > _FAULT_SECONDS:
                raise InputError("", f"{faults[0]} Then carry on with: claymound batch --resume {id}")
            time.sleep(0.5)
            before, state = state, client.progress(id)
            if state.waiting != before.waiting or not faults:
                moved_at = time.monotonic()
            said.discard(NO_WORKER.code)
