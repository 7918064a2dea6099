import json
import pickle

import pytest
from pydantic import BaseModel, ValidationError, model_validator

from app.api.problems import problem
from app.core.errors import DoubtChoice, InputError, SlabCandidate, TooLargeError, field_errors, first_error
from app.pool import OverTimeError
from app.sent import RefusedError

CHOICE = DoubtChoice(label="Read it in metres", option="drawing_units", value="m")
SHAPE = SlabCandidate(id="a", area=6, drawing_units="m", outline=[(0, 0), (4, 0), (0, 3)])


def refusal() -> InputError:
    return TooLargeError("file", "Which?", cause="unclear", choices=[CHOICE], candidates=[SHAPE])


def test_a_refusal_keeps_its_kind_and_its_choices_under_another_field_and_in_another_process():
    first = refusal()
    moved = pickle.loads(pickle.dumps(first.at("plan")))
    assert (type(moved), str(moved), first.field) == (TooLargeError, "plan: Which?", "file")
    assert (moved.cause, moved.choices, moved.candidates) == ("unclear", [CHOICE], [SHAPE])


def test_a_refusal_with_a_constructor_of_its_own_can_be_moved():
    assert "limit of 3 s" in OverTimeError(3).at("design").message


def test_a_refusal_in_a_validator_keeps_its_choices():
    class Part(BaseModel):
        @model_validator(mode="after")
        def _refuse(self):
            raise refusal()

    class Whole(BaseModel):
        plan: Part

    with pytest.raises(ValidationError) as caught:
        Whole(plan={})
    assert (first_error(caught.value).field, first_error(caught.value).choices) == ("plan.file", [CHOICE])
    assert RefusedError.from_validation(caught.value).within("request").errors[0].candidates == [SHAPE]


def test_the_problem_has_the_choices_by_the_field_and_the_candidates_once():
    body = json.loads(problem(422, errors=field_errors(refusal())).body)
    assert body["errors"] == [
        {"field": "file", "message": "Which?", "cause": "unclear", "choices": [CHOICE.model_dump()]}
    ]
    assert [(each["id"], each["area"]) for each in body["candidates"]] == [("a", 6)]


def test_a_plain_refusal_has_only_a_field_and_a_message():
    body = json.loads(problem(422, errors=field_errors(InputError("zip", "Unknown."))).body)
    assert body["errors"] == [{"field": "zip", "message": "Unknown."}]
    assert "candidates" not in body
