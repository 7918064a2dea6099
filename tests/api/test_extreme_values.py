"""Random bodies are mostly refused at the door. These start from each real example, so they reach the equations."""

import copy
import os
import random

import pytest
from pydantic import ValidationError

from app.calculations import CALCULATIONS
from app.core.calculation import run
from app.core.errors import InputError

TRIALS = int(os.environ.get("CLAYMOUND_TEST_FUZZ_EXAMPLES", 5)) * 4


def numbers_in(value, path=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(inner, (*path, key))
    elif type(value) in (int, float):
        yield path


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_an_extreme_value_is_answered_or_refused(kind):
    entry, chance = CALCULATIONS[kind], random.Random(kind)
    whole = entry.request_model.model_validate(entry.example).model_dump(mode="json", exclude_none=True)
    paths = list(numbers_in(whole))
    for _ in range(TRIALS if paths else 0):
        body = copy.deepcopy(entry.example)
        for path in chance.sample(paths, min(chance.randint(1, 3), len(paths))):
            sent, full = body, whole
            for key in path[:-1]:
                full = full[key]
                sent = (
                    sent.setdefault(key, {})
                    if isinstance(full, dict) and isinstance(sent, dict)
                    else _held(sent, key, full)
                )
            was = full[path[-1]]
            sent[path[-1]] = type(was)(chance.choice([0, 1e-300, 1, was / 30, was / 3, was * 3, was * 10, -was]))
        try:
            request = entry.request_model.model_validate(body)
        except ValidationError:
            continue
        try:
            answer = run(entry.calculate, request, explain=True)
        except InputError as refusal:
            assert refusal.message
        else:
            assert entry.answer_model.model_validate_json(answer.model_dump_json()).legend == answer.legend


def _held(sent, key, full):
    return sent[key] if isinstance(sent, list) else sent.setdefault(key, copy.deepcopy(full))
