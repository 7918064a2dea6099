"""Run by the service at start, on its own connection, or by `alembic -c migrations/alembic.ini` to write a revision."""

from alembic import context

from app.settings import Settings
from app.store.database import Database
from app.store.tables import Moment, StoredRow


def render_item(kind, item, _):
    """A revision must not import the models, which move on."""
    return "sa.DateTime()" if kind == "type" and isinstance(item, Moment) else False


def migrate(connection):
    context.configure(connection, target_metadata=StoredRow.metadata, render_as_batch=True, render_item=render_item)
    context.run_migrations()


if "connection" in context.config.attributes:
    migrate(context.config.attributes["connection"])
else:
    with Database(Settings().database_url).engine.begin() as own_connection:
        migrate(own_connection)
