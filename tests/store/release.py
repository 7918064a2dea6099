"""`python -m tests.store.release` keeps a database as this release writes it, with all that its routes then gave.

Run it once for each release, with that release, and never again: later ones must open these files.
"""

import json
import lzma
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from app import __version__
from app.calculations import CALCULATIONS
from app.study.attachments import encode_attachment
from tests.helpers import answered
from tests.store.services import SITE, new_key, serving, suction_chart, wait_until
from tests.subdivision.tracts import make_tract

RELEASES = Path(__file__).with_name("releases")
PARTS = ("files", "borings", "runs")
EXAMPLES = Path(__file__).parents[2] / "examples"


def kept_file(release, name):
    """The bytes of a file that a release left, which may be compressed."""
    file = RELEASES / release / name
    return file.read_bytes() if file.exists() else lzma.decompress(file.with_name(f"{name}.xz").read_bytes())


def fill_project(client):
    """A project with one of everything; gives its path."""
    answered(client.post("/v1/charts", json=suction_chart("ours", 3.5)))
    answered(client.post("/v1/regions", json={"name": "north", "minimum_effective_swell": 1}))
    details = {"name": "Peña lot", "number": "007", "client": "Acme", "address": "1 Elm St", "inputs": {"a": [1.5]}}
    project = client.post("/v1/projects", json=details).headers["Location"]
    answered(client.patch(project, json={"notes": "Regraded"}))
    file = answered(client.post(f"{project}/files?name=lab.csv", content=b"LL,PL\r\n68,26\xff"))["id"]
    boring = {"name": "B-1", "file_id": file, "latitude": 29.42, "layers": SITE["layers"], "samples": [{"top": 2}]}
    answered(client.post(f"{project}/borings", json=boring))
    request = {"thornthwaite_index": -16, "charts": ["ours"]}
    run = client.post(f"{project}/runs", json={"kind": "soil/equilibrium-suction", "request": request, "name": "One"})
    answered(client.post(f"{run.headers['Location']}/rerun"))
    request = {**SITE, "layers": [SITE["layers"][0] | {"swell_percent": 2}], "region": "north"}
    answered(client.post(f"{project}/runs", json={"kind": "soil/parameters", "request": request}))
    return project


def _studies():
    """Between them they have every part of a study, each design method and both unit systems."""
    example = {kind: entry.example for kind, entry in CALCULATIONS.items()}
    lab, plan = (encode_attachment(name, (EXAMPLES / name).read_bytes()) for name in ("borings.csv", "house.dxf"))
    house = {"loads": {"perimeter": 1040}, "allowable_bearing": 2500}
    return {
        "From files": {
            "edition": "pti-2008",
            "site": {"location": {"place": "Dallas, TX"}},
            "lab": lab,
            "plan": plan,
            "design": house,
        },
        "On fill, in SI": {
            "units": "si",
            "site": SITE | {"active_depth": 2.4, "layers": [SITE["layers"][0] | {"thickness": 4, "swell_percent": 2}]},
            "fill": {"depth": 0.6},
            "design": {"method": "sogad", "slab": {"length": 18, "width": 12}, "loads": {"perimeter": 15}},
        },
        "Every other part": {
            "edition": "wray-1978",
            "climate": example["climate/thornthwaite"],
            "site": {"layers": SITE["layers"], "ranges": {"samples": 200}},
            "seasonal": example["soil/seasonal-movement"],
            "design": example["study"]["design"],
            "analysis": example["slab/analysis"],
            "floor": example["slab/floor"],
        },
    }


def _add_every_kind_of_run(client, project):
    runs = [{"kind": kind, "request": entry.example} for kind, entry in CALCULATIONS.items()]
    runs += [{"kind": "study", "name": name, "request": request} for name, request in _studies().items()]
    for run in runs:
        answered(client.post(f"{project}/runs", json=run))


def comparable(export):
    """An export with its ids replaced by their places, and without the times of export and import."""
    text = json.dumps(export | {"exported_at": None, "claymound": None})
    records = [record for part in (*PARTS, "subdivisions") for record in export.get(part, [])]
    for place, record in enumerate([export["project"], *records]):
        text = text.replace(record["id"], str(place))
    plain = json.loads(text)
    for each in plain.get("subdivisions", []):
        each["warnings"] = [warning for warning in each["warnings"] if warning["code"] != "subdivision_imported"]
    return plain | {"runs": [run | {"imported_at": None} for run in plain["runs"]]}


def _batch(client):
    items = [{"name": "Lot 1", "request": {"thornthwaite_index": 0}}, {"request": {}}]
    sent = {"kind": "soil/equilibrium-suction", "defaults": {"charts": ["ours"]}, "items": items}
    return client.post("/v1/batches", json=sent).headers["Location"]


def _batch_of_studies(client):
    sent = {"kind": "study", "items": [{"name": "Lot 14", "request": CALCULATIONS["study"].example}]}
    return client.post("/v1/batches", json=sent).headers["Location"]


def _subdivision(client, project):
    sent = make_tract(3) | {"types": 1, "project_id": project.rpartition("/")[2]}
    return client.post("/v1/subdivisions", json=sent).headers["Location"]


def keep_release():
    folder = RELEASES / __version__
    with tempfile.TemporaryDirectory() as scratch:
        url = f"sqlite:///{scratch}/claymound.sqlite"
        with serving(url, run_batches=True) as client:
            key = new_key(client, "fixture")
            client.headers["Authorization"] = f"Bearer {key}"
            project, finished = fill_project(client), _batch(client)
            _add_every_kind_of_run(client, project)
            studied, tract = _batch_of_studies(client), _subdivision(client, project)
            wait_until(lambda: all(client.get(batch).json()["finished_at"] for batch in (finished, studied, tract)))
            export = client.get(f"{project}/export").json()
            paths = ["/v1/projects", project, "/v1/charts/ours", "/v1/regions/north"]
            paths += [f"{batch}/results" for batch in (finished, studied)]
            paths += [f"{project}/{part}/{record['id']}" for part in PARTS for record in export[part]]
            answers = {path: answered(client.get(path)) for path in paths}
            # Its summary and its warnings are put into words when it is read.
            results = answered(client.get(f"{tract}/results"))
            answers[f"{tract}/results"] = {name: results[name] for name in ("cost", "plans", "types", "lots")}
        with serving(url) as client:
            client.headers["Authorization"] = f"Bearer {key}"
            unfinished, unstudied = _batch(client), _batch_of_studies(client)
        with closing(sqlite3.connect(f"{scratch}/claymound.sqlite")) as connection:
            connection.executescript("PRAGMA journal_mode=DELETE; PRAGMA page_size=1024; VACUUM")
        database = Path(scratch, "claymound.sqlite").read_bytes()
    # The key opens only the database beside it.
    kept = {"key": key, "unfinished_batch": unfinished, "queued_studies": unstudied}
    contents = json.dumps(kept | {"answers": answers, "export": export}).encode()
    folder.mkdir(parents=True)
    for name, content in (("claymound.sqlite", database), ("contents.json", contents)):
        (folder / f"{name}.xz").write_bytes(lzma.compress(content))


if __name__ == "__main__":
    keep_release()
