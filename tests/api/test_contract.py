import copy
import json
import re
from itertools import combinations

import pytest

from app.calculations import CALCULATIONS
from tests.api.compatibility import COMMITTED, METHODS, breaks
from tests.helpers import answered, refused


@pytest.fixture(scope="module")
def document(client):
    return answered(client.get("/openapi.json"))


def test_no_route_or_field_is_removed_or_narrowed(document):
    assert breaks(json.loads(COMMITTED.read_bytes()), document) == []


def test_the_committed_document_is_up_to_date(document):
    is_current = json.loads(COMMITTED.read_bytes()) == document
    assert is_current, "run `make generated`"


def schema(document, name):
    return document["components"]["schemas"][name]


def find_choices(document, part):
    """Each list of the named forms that one value may take, anywhere in the document."""
    if isinstance(part, dict):
        forms = part.get("anyOf", []) + part.get("oneOf", [])
        yield [schema(document, form["$ref"].rpartition("/")[2]) for form in forms if "$ref" in form]
        part = list(part.values())
    for inner in part if isinstance(part, list) else ():
        yield from find_choices(document, inner)


def drops_fields(first, later):
    """Whether a value of the `later` form also fits the `first`, which has no room for some of it."""
    own, other = first.get("properties", {}), later.get("properties", {})
    is_open = later.get("additionalProperties") is not False
    fits = is_open or set(first.get("required", [])) <= other.keys()
    kinds = [set(kind.get("enum", [kind.get("const")])) for kind in (own.get("kind", {}), other.get("kind", {}))]
    has_room = first.get("additionalProperties") is not False or (not is_open and other.keys() <= own.keys())
    return fits and bool(kinds[0] & kinds[1]) and not has_room


def test_a_generated_client_keeps_every_field_where_a_value_has_several_forms(document):
    """It takes the first form that fits, and drops what a closed form does not list, such as a mound's warnings."""
    pairs = [pair for forms in find_choices(document, document) for pair in combinations(forms, 2)]
    assert [(first["title"], later["title"]) for first, later in pairs if drops_fields(first, later)] == []
    wrong_order = {(later["title"], first["title"]) for first, later in pairs if drops_fields(later, first)}
    assert {("DesignSoil", "MoundAnswers"), ("SlabOnPlan", "AnalysisSlab")} <= wrong_order


@pytest.mark.parametrize(
    ("change", "found"),
    [
        (lambda new: new["paths"].pop("/v1/soil/mound"), "POST /v1/soil/mound: removed"),
        (lambda new: schema(new, "MoundRequest")["properties"].pop("flow"), "mound.flow: removed"),
        (lambda new: schema(new, "MoundAnswer")["properties"].pop("profile"), "mound 200.profile: removed"),
        (lambda new: schema(new, "MoundRequest")["required"].append("flow"), "mound.flow: now required"),
        (lambda new: schema(new, "MoundAnswer")["required"].remove("y_m"), "y_m: no longer always present"),
        (
            lambda new: schema(new, "MoundRequest")["properties"]["mode"]["enum"].pop(),
            "mode: choice of values narrowed",
        ),
        (lambda new: schema(new, "Flow")["properties"]["n"].update(maximum=5), "flow.n: maximum narrowed"),
        (lambda new: schema(new, "Flow")["properties"]["n"].update(default=2), "flow.n: default changed"),
        (lambda new: schema(new, "Layer")["properties"]["cec"]["anyOf"].pop(), "layers.cec: type changed"),
        (lambda new: schema(new, "MoundPoint")["properties"]["movement"].pop("x-unit"), "movement: unit changed"),
        (lambda new: new["paths"]["/v1/soil/mound"]["post"]["parameters"].clear(), "mound.explain: removed"),
    ],
)
def test_each_kind_of_break_is_found(document, change, found):
    soil = document | {"paths": {path: document["paths"][path] for path in ("/v1/soil/mound", "/v1/soil/parameters")}}
    changed = copy.deepcopy(soil)
    change(changed)
    assert any(line.endswith(found) for line in breaks(soil, changed)), breaks(soil, changed)


def test_every_route_has_a_summary_and_every_field_a_description(document):
    operations = [item for methods in document["paths"].values() for verb, item in methods.items() if verb in METHODS]
    assert all(operation.get("summary") for operation in operations)
    bare = [
        f"{name}.{field}"
        for name, model in document["components"]["schemas"].items()
        for field, described in model.get("properties", {}).items()
        if not described.get("description")
    ]
    assert bare == []


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_each_example_is_answered_with_its_working_and_loads_again(client, kind):
    entry = CALCULATIONS[kind]
    answer = answered(client.post(f"/v1/{kind}?explain=true", json=entry.example))
    assert answer["steps"]
    assert all(step["source"] and step["equation"] for step in answer["steps"])
    assert entry.answer_model.model_validate(answer).model_dump(mode="json") == answer


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999", '"NaN"', "true"])
def test_what_is_not_a_finite_number_is_refused(client, number):
    response = client.post(
        "/v1/soil/equilibrium-suction",
        content=f'{{"thornthwaite_index": {number}}}',
        headers={"Content-Type": "application/json"},
    )
    assert list(refused(response)) == ["thornthwaite_index"]


def test_the_docs_page_needs_no_other_host(client):
    links = re.findall(r'(?:src|href)="([^"]+)"', client.get("/docs").text)
    assert links
    assert [client.get(link).status_code for link in links if link.startswith("/")] == [200] * len(links)


@pytest.mark.parametrize(
    ("kind", "change", "weight"),
    [
        ("slab/design", {}, "light"),
        ("slab/design", {"slab": {"length": 60, "width": 40}}, "heavy"),
        ("soil/parameters", {}, "instant"),
        ("soil/parameters", {"charts": ["ours"]}, "light"),
        ("soil/parameters", {"region": ""}, "light"),
        ("soil/parameters", {"flow": {"step": 0.01}}, "light"),
        ("soil/parameters", {"ranges": {}}, "heavy"),
    ],
)
def test_only_brief_work_that_reads_no_database_stays_on_the_event_loop(kind, change, weight):
    entry = CALCULATIONS[kind]
    assert entry.weigh_request(entry.request_model.model_validate(entry.example | change)) == weight
