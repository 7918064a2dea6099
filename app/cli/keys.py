"""`claymound keys`. It works on the database itself, so whoever can reach that can make keys."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.console import reporting_bad_input
from app.cli.service import read_settings

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

keys = typer.Typer(help="Create, list and revoke keys.", no_args_is_help=True)
commands = typer.Typer()
commands.add_typer(keys, name="keys")


@contextmanager
def _transaction(write: bool) -> Iterator["Session"]:
    from app.store.database import Database
    from app.store.keys import REFRESH_SECONDS

    with reporting_bad_input(), closing(Database(read_settings().database_url)) as database:
        with database.transaction(write) as session:
            yield session
        if write:
            # By the time that the command ends, every running service has read the change.
            time.sleep(2 * REFRESH_SECONDS)


@keys.command()
def create(
    team: Annotated[
        str | None, typer.Option(help="The team whose records it opens; CLAYMOUND_TEAM, or `default`, if left out.")
    ] = None,
    name: Annotated[str, typer.Option(help="Who or what it is for.")] = "",
) -> None:
    """Make a key and print it, once. From the first key on, the service needs one with every request."""
    from app.store.keys import NewKey, create_key

    with _transaction(write=True) as session:
        new = NewKey(team=read_settings().team if team is None else team, name=name)
        id, key = create_key(session, new)
    typer.echo(f"Key {id} is for team '{new.team}'. Keep it now: only its hash is stored.", err=True)
    typer.echo(key)


@keys.command("list")
def list_keys(team: Annotated[str | None, typer.Option(help="Only this team's.")] = None) -> None:
    """Show each key's id, team, last four characters, dates and name."""
    from app.store.keys import list_all_keys

    with _transaction(write=False) as session:
        rows = [
            (
                key.id,
                key.team,
                f"...{key.last_four}",
                f"{key.created_at:%Y-%m-%d}",
                f"revoked {key.revoked_at:%Y-%m-%d}" if key.revoked_at else "active",
                key.name,
            )
            for key in list_all_keys(session)
            if team in (None, key.team)
        ]
    table = [("id", "team", "key", "created", "state", "name"), *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        typer.echo("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


@keys.command()
def revoke(key: Annotated[str, typer.Argument(help="The key's id, or the key itself.")]) -> None:
    """Stop a key from working. The team's records stay."""
    from app.store.keys import revoke_key

    with _transaction(write=True) as session:
        row = revoke_key(session, key)
        done = f"Key {row.id} of team '{row.team}' is revoked."
    typer.echo(done)
