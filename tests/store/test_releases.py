"""What each release stored opens whole. The files were written by the releases themselves: never write them again."""

import json
import re
import sqlite3
from contextlib import closing

import pytest

from app import MIGRATIONS
from app.calculations import CALCULATIONS
from tests.helpers import answered
from tests.report.documents import file_of, pdf_pages, xlsx_sheets
from tests.store.release import RELEASES, comparable, kept_file
from tests.store.services import serving, wait_until

VERSIONS = sorted(folder.name for folder in RELEASES.iterdir())


@pytest.fixture(scope="module", params=VERSIONS)
def kept(request):
    return json.loads(kept_file(request.param, "contents.json")) | {"release": request.param}


@pytest.fixture
def database(kept, tmp_path):
    (tmp_path / "claymound.sqlite").write_bytes(kept_file(kept["release"], "claymound.sqlite"))
    return f"sqlite:///{tmp_path}/claymound.sqlite"


@pytest.fixture
def firm(kept, database):
    with serving(database) as client:
        client.headers["Authorization"] = f"Bearer {kept['key']}"
        yield client


def lost(now, then, path=""):
    """The paths of all that `then` has and `now` does not. Later releases may add fields."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [each for name in then for each in lost(now.get(name, ...), then[name], f"{path}.{name}")]
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return [
            each for place, pair in enumerate(zip(now, then, strict=True)) for each in lost(*pair, f"{path}.{place}")
        ]
    # A value in SI is converted on the way in and out.
    return [] if now == then or (isinstance(then, float) and now == pytest.approx(then, rel=1e-9)) else [path]


def stored_runs(kept):
    return {path: run for path, run in kept["answers"].items() if "/runs/" in path}


def test_a_database_is_kept_of_the_newest_migration(tmp_path):
    (tmp_path / "newest").write_bytes(kept_file(VERSIONS[-1], "claymound.sqlite"))
    with closing(sqlite3.connect(tmp_path / "newest")) as connection:
        (version,) = connection.execute("SELECT version_num FROM alembic_version").fetchone()
    assert version == max(file.name[:4] for file in (MIGRATIONS / "versions").glob("*.py"))


def test_no_path_of_the_machine_that_wrote_them_is_kept(kept):
    for name in ("claymound.sqlite", "contents.json"):
        assert not re.findall(rb"/(?:tmp|home|root|work|Users)/[\w.-]+/", kept_file(kept["release"], name))


def test_every_record_reads_as_it_did(firm, kept):
    for path, then in kept["answers"].items():
        assert lost(answered(firm.get(path)), then) == [], path


@pytest.mark.slow
def test_the_export_imports_whole(firm, kept):
    copy = firm.post("/v1/projects/import", json=kept["export"]).headers["Location"]
    assert lost(comparable(firm.get(f"{copy}/export").json()), comparable(kept["export"])) == []


def test_every_stored_request_and_answer_fits_todays_models(kept):
    """A report reads them so. A new field of an answer therefore needs a default."""
    for run in stored_runs(kept).values():
        entry = CALCULATIONS[run["kind"]]
        entry.request_model.model_validate(run["request"])
        read = entry.answer_model.model_validate(run["answer"])
        assert lost(read.model_dump(mode="json"), run["answer"]) == [], (run["kind"], run["name"])


@pytest.mark.slow
def test_every_run_is_reported_with_its_own_warnings_and_release(firm, kept):
    for path, run in stored_runs(kept).items():
        sheets = xlsx_sheets(file_of(firm.get(f"{path}/report?format=xlsx")))
        rows = [row for sheet in sheets.values() for row in sheet]
        text = "\n".join(str(cell) for row in rows for cell in row)
        assert ["claymound", kept["release"]] in rows, path
        assert [each["code"] for each in run["answer"]["warnings"] if each["message"] not in text] == [], run["kind"]


@pytest.mark.slow
@pytest.mark.parametrize("detail", ["summary", "full"])
def test_each_stored_study_is_typeset(firm, detail, kept):
    studies = [path for path, run in stored_runs(kept).items() if run["kind"] == "study"]
    if not studies:
        pytest.skip("this release had no studies")
    for path in studies:
        assert "Peña lot" in pdf_pages(file_of(firm.get(f"{path}/report?detail={detail}")))[0]


@pytest.mark.slow
def test_every_run_can_be_run_again(firm, kept):
    for path, run in stored_runs(kept).items():
        assert answered(firm.post(f"{path}/rerun"))["rerun_of"] == run["id"]


@pytest.mark.slow
def test_the_batches_that_were_queued_finish(kept, database):
    with serving(database, run_batches=True) as client:
        client.headers["Authorization"] = f"Bearer {kept['key']}"

        def results(batch):
            wait_until(lambda: client.get(batch).json()["finished_at"])
            return client.get(f"{batch}/results").json()["items"]

        answer, refusal = results(kept["unfinished_batch"])
        assert (answer["answer"]["suction_pf"], refusal["status"]) == (3.5, "failed")
        if "queued_studies" in kept:
            (study,) = results(kept["queued_studies"])
            assert study["answer"]["design"]["slab"]["rib_depth"] > 0
