"""Schemathesis, from the OpenAPI document: no input may give a 500, or an answer that it does not describe."""

import os

import pytest
import schemathesis
from hypothesis import Phase, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import content_type_conformance, response_schema_conformance

from app.main import create_app
from benchmarks.harness import service

EXAMPLES = int(os.environ.get("CLAYMOUND_TEST_FUZZ_EXAMPLES", 5))

config = schemathesis.Config.from_dict({"phases": {"coverage": {"enabled": False}}, "generation": {"mode": "all"}})
schema = schemathesis.openapi.from_dict(create_app().openapi(), config=config)


@schema.parametrize()
@settings(max_examples=EXAMPLES, phases=[Phase.explicit, Phase.generate])
def test_no_input_breaks_the_service(port, case):
    checks = [not_a_server_error, content_type_conformance, response_schema_conformance]
    case.call_and_validate(base_url=f"http://127.0.0.1:{port}", checks=checks, timeout=120)


@pytest.fixture(scope="module")
def port():
    with service() as (_, port):
        yield port
