"""A project's runs."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Body, Path, Query, Request, Response

from app.answers import explained_json
from app.api.bodies import BodyRoute
from app.api.middleware.body_limit import count_as_json
from app.api.stored import Creation, IdempotencyKey, Paged, ProjectId, read, show
from app.api.work import compute, compute_sent, open_library, perform
from app.calculations import CALCULATIONS
from app.core.errors import InputError, field_errors
from app.core.working import Library
from app.sent import RefusedError, SentRequest
from app.store import runs
from app.store.projects import Project, get_project
from app.store.records import Page, Records
from app.store.runs import LibraryChoice, NewRun, Rerun, Run, RunSummary, UnparsedRun
from app.store.sent_json import read_part
from app.store.tables import ProjectRow, new_id, now

router = APIRouter(prefix="/v1/projects/{project_id}/runs", tags=["projects"], route_class=BodyRoute)

RunId = Annotated[str, Path(description="The run's `id`.")]
_LIGHT_ANSWER_BYTES = 2**20
_TEXT_BYTES_PER_JSON_BYTE = 16
_EXAMPLE = {"kind": "soil/equilibrium-suction", "name": "First look", "request": {"thornthwaite_index": -14}}


async def load_run(http: Request, project_id: str, run_id: str) -> tuple[Project, UnparsedRun]:
    """Return the caller's project and run, or refuse with 404. The run counts among the large bodies in hand."""
    project, run = await read(
        http, lambda records: (get_project(records, project_id), runs.get_run(records, project_id, run_id))
    )
    # Its answer stays text, which costs a small part of what parsed JSON does.
    count_as_json(http, run.request_size + len(run.answer) // _TEXT_BYTES_PER_JSON_BYTE)
    return project, run


async def _calculate_run(
    http: Request, project_id: str, run: NewRun, library: Library, rerun_of: str | None = None
) -> UnparsedRun:
    """Answer the request as its own route would, outside any transaction."""
    entry, copying = CALCULATIONS[run.kind], runs.CopyingLibrary(library)
    try:
        sent = await perform(http, partial(SentRequest.from_object, run.request))
        work = partial(explained_json, entry.calculate)
        answer, versions = await compute_sent(http, sent, entry.request_model, work, entry.weigh_request, copying)
    except InputError as error:
        raise RefusedError(field_errors(error)).within("request") from error
    except RefusedError as error:
        raise error.within("request") from error
    made = {"id": new_id(), "created_at": now(), "project_id": project_id, "rerun_of": rerun_of, "imported_at": None}
    return UnparsedRun(Run(**made, **dict(run), versions=versions, library=copying.copies, answer={}), answer)


@router.post("", summary="Run a calculation and keep it", status_code=201, response_model=Run)
async def create_run(
    http: Request,
    project_id: ProjectId,
    run: Annotated[NewRun, Body(examples=[_EXAMPLE])],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Answer a request, and store it with the answer, its steps and what it was based on. A run never changes."""
    creation = Creation(
        http, idempotency_key, [run], lambda records, id: runs.get_run(records, project_id, id).to_json()
    )
    if earlier := await creation.earlier():
        return earlier
    await read(http, lambda records: records.get(ProjectRow, project_id))
    made = await _calculate_run(http, project_id, run, open_library(http))
    return await creation.make(lambda records: runs.add_run(records, made))


@router.get("", summary="List a project's runs", response_model=Page[RunSummary])
async def list_runs(http: Request, project_id: ProjectId, paging: Paged) -> Response:
    """Return a page of the project's runs, newest first."""
    return await show(http, lambda records: runs.list_runs(records, project_id, paging))


@router.get("/{run_id}", summary="Read a run", response_model=Run)
async def read_run(http: Request, project_id: ProjectId, run_id: RunId) -> Response:
    """Return a run's request and its stored answer. Nothing is recomputed."""
    return await show(http, lambda records: runs.get_run(records, project_id, run_id).to_json())


@router.post("/{run_id}/rerun", summary="Run it again and show what differs", status_code=201, response_model=Rerun)
async def rerun(
    http: Request,
    project_id: ProjectId,
    run_id: RunId,
    library: Annotated[
        LibraryChoice, Query(description="Read the firm's `newest` charts and regions, or the run's `kept` copies.")
    ] = "newest",
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Answers the run's request with this release, and keeps that as a new run. The first stays as it is."""
    _, first = await load_run(http, project_id, run_id)

    def view(records: Records, id: str) -> bytes:
        return runs.get_run(records, project_id, id).to_json(more=comparison)

    creation = Creation(http, idempotency_key, [], view, router.prefix.format(project_id=project_id))
    if earlier := await creation.earlier_id():
        second = await read(http, lambda records: runs.get_run(records, project_id, earlier))
    else:
        fields = {"kind": first.rest.kind, "request": first.rest.request, "name": first.rest.name}
        again = await perform(http, partial(read_part, NewRun, fields, ""))
        readable = runs.library_for_rerun(first.rest, open_library(http), library)
        second = await _calculate_run(http, project_id, again, readable, first.rest.id)
    is_large = len(first.answer) + len(second.answer) > _LIGHT_ANSWER_BYTES
    comparison = await compute(http, partial(runs.compare_runs, first, second), "heavy" if is_large else "light")
    return await creation.make(lambda records: runs.add_run(records, second))
