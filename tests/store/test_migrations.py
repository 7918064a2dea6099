import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from app.settings import Settings
from app.store.database import Database
from app.store.records import DatabaseUnavailableError
from app.store.tables import StoredRow
from tests.store.services import DATABASES, scratch_database


def test_the_migrations_build_exactly_the_models(service):
    with service.app.state.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), StoredRow.metadata) == []


_REPLICA = """
import sys
import alembic.command
from app.store.database import Database
database = Database(sys.argv[1])
print(flush=True)
sys.stdin.read()
database.check()
"""


@pytest.mark.parametrize("kind", DATABASES)
def test_replicas_migrate_an_empty_database_at_the_same_moment(kind):
    with scratch_database(kind) as url:
        start = [sys.executable, "-c", _REPLICA, Settings(database_url=url).database_url]
        replicas = [subprocess.Popen(start, stdin=subprocess.PIPE, stdout=subprocess.PIPE) for _ in range(2)]
        for replica in replicas:
            with replica.stdout:
                replica.stdout.readline()
        for replica in replicas:
            replica.stdin.close()
        assert [replica.wait(60) for replica in replicas] == [0, 0]


def test_a_later_releases_database_is_left_alone(tmp_path):
    url = f"sqlite:///{tmp_path}/claymound.sqlite"
    with closing(Database(url)) as database, database.transaction(write=True) as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with closing(Database(url)) as database, pytest.raises(DatabaseUnavailableError, match="later release"):
        database.check()


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be removed")
@pytest.mark.parametrize("replaced", [False, True])
def test_nothing_is_written_to_a_file_that_was_removed_or_replaced(tmp_path, replaced):
    file = tmp_path / "claymound.sqlite"
    with closing(Database(f"sqlite:///{file}")) as database:
        database.check()
        file.unlink()
        if replaced:
            file.touch()
        with pytest.raises(DatabaseUnavailableError, match="cannot be opened"), database.transaction(write=True):
            pass


def test_a_migration_that_fails_leaves_nothing(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.sqlite")) as connection:
        connection.execute("CREATE TABLE runs (x)")
        with (
            closing(Database(f"sqlite:///{tmp_path}/other.sqlite")) as database,
            pytest.raises(DatabaseUnavailableError),
        ):
            database.check()
        assert connection.execute("SELECT name FROM sqlite_master").fetchall() == [("runs",)]


def test_the_default_database_is_in_the_users_data_folder(monkeypatch):
    monkeypatch.delenv("CLAYMOUND_DATABASE_URL")
    monkeypatch.setenv("XDG_DATA_HOME", "/data")
    expected = "/data/claymound/claymound.sqlite" if sys.platform == "linux" else "claymound.sqlite"
    assert Settings().database_url.endswith(expected)


@pytest.mark.skipif(sys.platform != "linux", reason="sets Linux's data folder")
def test_a_database_that_0_2_0_put_in_the_wrong_folder_is_still_found(tmp_path, monkeypatch):
    monkeypatch.delenv("CLAYMOUND_DATABASE_URL")
    monkeypatch.setenv("XDG_DATA_HOME", f"{tmp_path}/a%41")
    assert Database(Settings().database_url).url.database == f"{tmp_path}/a%41/claymound/claymound.sqlite"
    with closing(Database(f"sqlite:///{tmp_path}/aA/claymound/claymound.sqlite")) as misplaced:
        misplaced.check()
    assert Database(Settings().database_url).url == misplaced.url
