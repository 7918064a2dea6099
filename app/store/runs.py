"""Runs: a request, its answer and what it was based on, and how two differ. Nothing here changes or deletes one."""

import json
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import zip_longest
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import Text, cast, select

from app.calculations import CALCULATIONS
from app.core.errors import join_path
from app.core.models import Model, Name
from app.core.working import Library, Stored
from app.store.library import Kind
from app.store.projects import add_part, get_part, list_parts
from app.store.records import Page, Paging, Records, View
from app.store.sent_json import FreeObject
from app.store.tables import JsonObject, JsonText, RunRow

# Two machines' linear algebra can round differently in the last digits.
ROUNDING = 1e-9


class Difference(BaseModel):
    field: str = Field(description="Dotted path of the value in the answer.")
    before: Any = Field(description="In the first run; null where it was absent.")
    after: Any = Field(description="In the re-run; null where it is absent.")


def find_differences(before: Any, after: Any, path: str = "") -> Iterator[Difference]:
    """Yield each value that differs between two answers by more than rounding."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from find_differences(before.get(key), after.get(key), join_path(path, key))
    elif isinstance(before, list) and isinstance(after, list):
        for position, (old, new) in enumerate(zip_longest(before, after)):
            yield from find_differences(old, new, join_path(path, position))
    elif not _equal(before, after):
        yield Difference(field=path, before=before, after=after)


def _equal(before: Any, after: Any) -> bool:
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=ROUNDING, abs_tol=ROUNDING)
    return bool(before == after)


MOST_DIFFERENCES = 500
LibraryChoice = Literal["newest", "kept"]


def check_kind(kind: str) -> str:
    """Return a calculation's kind, or refuse it and name those that exist."""
    if kind not in CALCULATIONS:
        raise ValueError(f"Must be one of: {', '.join(CALCULATIONS)}.")
    return kind


CalculationKind = Annotated[str, AfterValidator(check_kind), Field(json_schema_extra={"enum": list(CALCULATIONS)})]


class NewRun(Model):
    kind: CalculationKind = Field(description="The calculation: its route, less `/v1/`.")
    request: FreeObject = Field(description="What that route takes.")
    name: Name | None = Field(None, description="What this run is for.")


class KeptCopy(Model):
    kind: Kind = Field(description="Whether it is a chart or a region.")
    reference: Name = Field(description="How the request named it.")
    name: Name = Field(description="Its name in the firm's library.")
    version: int = Field(description="The version that was read.")
    content: FreeObject = Field(description="The chart or region itself.")


class RunSummary(View):
    project_id: str = Field(description="The project that holds it.")
    name: str | None = Field(description="What this run is for.")
    kind: str = Field(description="The calculation: its route, less `/v1/`.")
    versions: JsonObject = Field(description="The version of the program and of each chart or map used.")
    rerun_of: str | None = Field(description="The run that this one repeats.")
    imported_at: datetime | None = Field(description="When it came from an export; null if it was calculated here.")


class Run(RunSummary):
    request: JsonObject = Field(description="The request, as it was sent.")
    answer: JsonObject = Field(description="The answer as it was then, with its steps.")
    library: list[KeptCopy] = Field(description="A copy of each of the firm's charts and regions that it read.")


class Rerun(Run):
    """The new run, and how it differs from the one that it repeats."""

    same: bool = Field(description="True if the answers agree in everything but `versions` and `steps`.")
    differences: list[Difference] = Field(description=f"Each value that differs, up to {MOST_DIFFERENCES}.")
    difference_count: int = Field(description="How many values differ.")
    same_steps: bool = Field(description="True if the working is the same too.")
    changed_versions: list[Difference] = Field(description="Each version that differs.")
    changed_library: list[str] = Field(description="Each of the firm's charts and regions whose content differs.")


@dataclass(frozen=True)
class UnparsedRun:
    """A run whose answer is still JSON: it can be hundreds of megabytes, so only a work process should parse it."""

    rest: Run
    answer: str
    # The length of its stored request as JSON.
    request_size: int = 0

    def parse(self) -> Run:
        return self.rest.model_copy(update={"answer": json.loads(self.answer)})

    def to_json(self, leave_out: Collection[str] = (), more: JsonObject | None = None) -> bytes:
        fields = self.rest.model_dump(mode="json", exclude={"answer", *leave_out}) | (more or {})
        return f'{json.dumps(fields).removesuffix("}")}, "answer": {self.answer}}}'.encode()


class CopyingLibrary:
    """A library that keeps a copy of all that is read from it."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._read: dict[tuple[Kind, str], Stored | None] = {}

    def __call__(self, kind: Kind, reference: str) -> Stored | None:
        if (kind, reference) not in self._read:
            self._read[kind, reference] = self._library(kind, reference)
        return self._read[kind, reference]

    @property
    def copies(self) -> list[KeptCopy]:
        found = {key: stored for key, stored in self._read.items() if stored}
        return [KeptCopy(kind=kind, reference=name, **vars(stored)) for (kind, name), stored in found.items()]


def add_run(records: Records, run: UnparsedRun) -> str:
    """Store a run in its project and return its id."""
    fields = run.rest.model_dump(exclude={"project_id"}) | {"answer": JsonText(run.answer)}
    return add_part(records, run.rest.project_id, RunRow(**fields))


def library_for_rerun(run: Run, library: Library, choice: LibraryChoice) -> Library:
    """Return the library that a re-run reads: a plain name's newest version, otherwise the run's own copy."""
    copies = {(copy.kind, copy.reference): Stored(copy.name, copy.version, copy.content) for copy in run.library}

    def newest_or_kept(kind: Kind, reference: str) -> Stored | None:
        kept = copies.get((kind, reference))
        return kept if kept and (choice == "kept" or "@" in reference) else library(kind, reference) or kept

    return newest_or_kept


def get_run(records: Records, project_id: str, id: str) -> UnparsedRun:
    """Return a project's run, with its answer still as text."""
    summary = RunSummary.from_row(get_part(records, RunRow, project_id, id))
    parts = select(cast(RunRow.request, Text), RunRow.library, cast(RunRow.answer, Text)).where(RunRow.id == summary.id)
    request, library, answer = records.session.execute(parts).one()
    return UnparsedRun(
        Run(**dict(summary), request=json.loads(request), library=library, answer={}), answer, len(request)
    )


def list_runs(records: Records, project_id: str, paging: Paging) -> Page[RunSummary]:
    """Return a page of a project's runs, newest first."""
    rows, after = list_parts(records, RunRow, project_id, paging)
    return Page(items=[RunSummary.from_row(row) for row in rows], next=after)


def compare_runs(first: UnparsedRun, second: UnparsedRun) -> JsonObject:
    """Return how a re-run differs from the first run: the fields that `Rerun` adds to `Run`."""
    before, after = first.parse(), second.parse()
    apart = {"steps": None, "versions": None}
    changed = list(find_differences(before.answer | apart, after.answer | apart))
    old_content = {(copy.kind, copy.reference): copy.content for copy in before.library}
    return Rerun(
        **dict(second.rest),
        same=not changed,
        differences=changed[:MOST_DIFFERENCES],
        difference_count=len(changed),
        same_steps=not any(find_differences(before.answer.get("steps"), after.answer.get("steps"))),
        changed_versions=list(find_differences(before.versions, after.versions)),
        changed_library=[
            f"{copy.kind}:{copy.name}"
            for copy in after.library
            if copy.content != old_content.get((copy.kind, copy.reference))
        ],
    ).model_dump(mode="json", exclude=set(Run.model_fields))
