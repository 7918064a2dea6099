"""A calculation is one function from a request to an answer. Routes, commands, runs and batches share it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, TypeVar, get_type_hints

from app.core.models import Answer, Request, legend
from app.core.notices import word_warnings
from app.core.units import caller_units, messages_in_units
from app.core.working import Library, Working, empty_library

RequestT = TypeVar("RequestT", bound=Request)
AnswerT = TypeVar("AnswerT", bound=Answer)
# Instant work takes a few milliseconds at most and waits on nothing, so handing it to a thread would only slow it.
Weight = Literal["instant", "light", "heavy"]


def run(
    calculate: Callable[[RequestT, Working], AnswerT],
    request: RequestT,
    explain: bool = False,
    library: Library = empty_library,
) -> AnswerT:
    """Answer a request in its own units, with the legend, versions, warnings and steps filled in."""
    working = Working(explain, library)
    with messages_in_units(request.units):
        return complete_answer(calculate(request, working), request, working)


def run_within(
    outer: Working, field: str, calculate: Callable[[RequestT, Working], AnswerT], request: RequestT
) -> AnswerT:
    """Answer the request at `field` of a larger one, whose answer holds this one under the same name.

    Its warnings, versions and steps join the outer record, and its errors name the outer path.
    """
    with outer.about(field) as working:
        answer = calculate(request, working)
    return complete_answer(answer, request, replace(working, explain=False))


def complete_answer(answer: AnswerT, request: Request, working: Working) -> AnswerT:
    """Return an answer with its units, edition, legend, versions, warnings and steps filled in."""
    units = caller_units.get()
    return answer.model_copy(
        update={
            "units": units,
            "edition": answer.edition if "edition" in answer.model_fields_set else request.edition,
            "legend": legend(type(answer), units),
            "versions": working.versions,
            "warnings": word_warnings(working.warnings),
            "steps": working.steps if working.explain else None,
        }
    )


@dataclass(frozen=True)
class Calculation:
    """An entry of the catalogue. It is served at `POST /v1/{kind}`, and its function's docstring describes it."""

    kind: str
    calculate: Callable[[Any, Working], Answer]
    summary: str
    example: dict[str, Any]
    # Heavy work can take a core for a noticeable time, so the service bounds how much of it runs at once.
    heavy: bool = False
    # Where one request can be far heavier or lighter than is usual for its kind.
    weigh: Callable[[Any], Weight] | None = None

    def weigh_request(self, request: Request) -> Weight:
        if self.weigh:
            return self.weigh(request)
        return "heavy" if self.heavy else "light"

    @cached_property
    def request_model(self) -> type[Request]:
        model: type[Request] = get_type_hints(self.calculate)["request"]
        return model

    @cached_property
    def answer_model(self) -> type[Answer]:
        model: type[Answer] = get_type_hints(self.calculate)["return"]
        return model

    def answer(self, body: Any, explain: bool = False, library: Library = empty_library) -> Answer:
        """Answer a request's JSON. Raises `ValidationError` or `InputError`; `field_errors` reads both."""
        return run(self.calculate, self.request_model.model_validate(body), explain, library)
