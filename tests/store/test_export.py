import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.core.errors import InputError, TooLargeError
from app.store import sent_json
from app.store.sent_json import read_members
from tests.helpers import answered, refused
from tests.store.release import comparable, fill_project
from tests.store.services import SITE


@pytest.fixture
def exported(firm):
    return firm.get(f"{fill_project(firm)}/export").json()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_export_imports_whole_however_it_was_saved(firm, exported, encoding):
    saved = json.dumps(exported, indent=2, sort_keys=True, ensure_ascii=False).encode(encoding)
    copy = firm.post("/v1/projects/import", files={"file": saved})
    again = firm.get(f"{copy.headers['Location']}/export").json()
    assert comparable(again) == comparable(exported)
    assert again["project"]["id"] != exported["project"]["id"]
    assert all(run["imported_at"] for run in again["runs"])
    assert not any(run["imported_at"] for run in exported["runs"])


def test_a_damaged_export_names_the_fault_and_stores_nothing(firm, exported):
    damage = {
        "format": {"format": "other"},
        "format_version": {"format_version": 2},
        "drawings": {"drawings": []},
        "runs": {"runs": exported["runs"][:1]},
        "runs.1.id": {"runs": exported["runs"][:1] * 2},
        "files.0.content_base64": {"files": [exported["files"][0] | {"content_base64": "AAAA"}]},
        "borings.0.file_id": {"borings": [exported["borings"][0] | {"file_id": "nothing"}]},
        "project.created_at": {"project": exported["project"] | {"created_at": "0001-01-01T00:00:00+10:00"}},
    }
    for field, change in damage.items():
        assert list(refused(firm.post("/v1/projects/import", json=exported | change))) == [field]
    cut = json.dumps(exported, indent=1)[:-50]
    assert f"line {cut.count(chr(10)) + 1}" in refused(firm.post("/v1/projects/import", content=cut))[""]
    assert len(answered(firm.get("/v1/projects"))["items"]) == 1


@pytest.mark.parametrize("service", ["sqlite"], indirect=True)
def test_a_run_imports_however_much_larger_it_is_than_any_request(firm, project, monkeypatch):
    """600 borings of 10 layers are in benchmarks/limits.py. This has the million values that it was refused for."""
    run = firm.post(f"{project}/runs", json={"kind": "soil/parameters", "request": SITE}).json()
    export = firm.get(f"{project}/export").json()
    export["runs"][0]["answer"] = answer = run["answer"] | {"more": ["γ", *[0] * 1_100_000]}
    monkeypatch.setattr(firm.app.state.settings, "max_body_bytes", 100_000)
    copy = answered(firm.post("/v1/projects/import", content=json.dumps(export)))["id"]
    assert firm.get(f"/v1/projects/{copy}/export").json()["runs"][0]["answer"] == answer


def test_json_that_is_not_utf8_is_refused_with_its_line():
    content = b'{"l": [' + b'"Canon City",\n' * 9000 + '"Cañon City"]}'.encode("cp1252")
    with pytest.raises(InputError, match="must be UTF-8, and is not at line 9001"):
        list(read_members(io.BytesIO(content), ["l"], 1000))


_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=8,
)


@given(st.dictionaries(st.text(max_size=3), _VALUES), st.lists(_VALUES), st.integers(1, 9), st.sampled_from([None, 2]))
def test_reading_in_pieces_agrees_with_reading_whole(others, listed, piece, indent):
    text = json.dumps(others | {"listed": listed}, indent=indent).encode()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sent_json, "_FIRST_READ", piece)
        read = list(read_members(io.BytesIO(text), ["listed"], 10**6))
    assert {name: value for name, position, value in read if position is None} == others
    assert [value for _, position, value in read if position is not None] == listed


@pytest.mark.parametrize(
    "text",
    [
        b"",
        b"[]",
        b'{"a": 1,}',
        b'{"a": 1} x',
        b'{"a": 1, "a": 2}',
        b'{"l": 1}',
        b'{"l": [1,]}',
        b'{"a": "\xff"}',
        b"{1: 2}",
    ],
)
def test_what_is_not_one_json_object_is_refused(text):
    with pytest.raises(InputError):
        list(read_members(io.BytesIO(text), ["l"], 1000))


def test_one_huge_or_deep_value_is_refused_before_it_is_read():
    file = io.BytesIO(b'{"l": [1, "' + b"x" * 10**6 + b'"]}')
    with pytest.raises(TooLargeError, match=r"l\.1"):
        list(read_members(file, ["l"], 1000))
    with pytest.raises(InputError, match="too deep"):
        list(read_members(io.BytesIO(b'{"a": ' + b"[" * 10**5), [], 10**6))
