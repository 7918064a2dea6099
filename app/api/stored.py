"""What the routes on stored records share: a transaction as the caller's team, paging, ETags and retries."""

import hashlib
import json
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Header, Path, Query, Request, Response
from pydantic import BaseModel

from app.api.lanes import Lanes
from app.api.middleware.access import require_team
from app.api.work import json_response
from app.store.database import Database
from app.store.records import ID_PATTERN, Attempt, Paging, Records, RevisedView, find_receipt, make_once

Result = TypeVar("Result")

ProjectId = Annotated[str, Path(description="The project's `id`.")]
IfMatch = Annotated[str | None, Header(description="The `ETag` that you read. If the record has changed since: 412.")]
IdempotencyKey = Annotated[
    str | None,
    Header(
        pattern=r"^[ -~]{1,200}$",
        description="Any text of your own. Sent again with the same request, it gives the record that the first made.",
    ),
]


async def _paging(
    limit: Annotated[int, Query(ge=1, le=500, description="The most to list.")] = 50,
    after: Annotated[str | None, Query(pattern=ID_PATTERN, description="The last page's `next`.")] = None,
) -> Paging:
    return Paging(limit, after)


Paged = Annotated[Paging, Depends(_paging)]


async def read(http: Request, query: Callable[[Records], Result], whole_file: bool = False) -> Result:
    """Run `query` on the caller's team's records."""
    return await _in_transaction(http, query, write=False, whole_file=whole_file)


async def write(http: Request, change: Callable[[Records], Result], whole_file: bool = False) -> Result:
    """Make a change to the caller's team's records, and return once it is committed."""
    return await _in_transaction(http, change, write=True, whole_file=whole_file)


async def _in_transaction(http: Request, work: Callable[[Records], Result], write: bool, whole_file: bool) -> Result:
    database: Database = http.app.state.database
    lanes: Lanes = http.app.state.lanes
    team = require_team(http)

    def transaction() -> Result:
        with database.writing(team) if write else database.reading(team) as records:
            return work(records)

    return await (lanes.transfer if whole_file else lanes.writing if write else lanes.reading).run(team, transaction)


def record_response(record: BaseModel | bytes) -> Response:
    """Return a stored record as JSON that is never cached, with its ETag if it has one."""
    response = json_response(record)
    response.headers["Cache-Control"] = "no-store"
    if isinstance(record, RevisedView):
        response.headers["ETag"] = f'"{record.revision}"'
    return response


async def show(http: Request, query: Callable[[Records], BaseModel | bytes]) -> Response:
    """Answer with the record that `query` finds among the caller's team's."""
    return await read(http, lambda records: record_response(query(records)))


class Creation:
    """A POST that stores one record, once. `view` reads the record with an id; `sent` is what the request carried."""

    def __init__(
        self,
        http: Request,
        key: str | None,
        sent: list[Any],
        view: Callable[[Records, str], BaseModel | bytes],
        collection: str | None = None,
        status: int = 201,
    ) -> None:
        self._http, self._view, self._status = http, view, status
        self._collection = http.scope.get("root_path", "") + collection if collection else http.url.path
        self._key, self._sent = key, sent

    @cached_property
    def _attempt(self) -> Attempt | None:
        """First read in a transaction's thread, since what was sent can be large."""
        url = self._http.url
        return None if self._key is None else Attempt(self._key, _fingerprint([url.path, url.query, *self._sent]))

    async def earlier_id(self) -> str | None:
        """The record that an earlier attempt made, for a route that would rather not repeat its work."""
        return await read(self._http, lambda records: find_receipt(records, self._attempt)) if self._key else None

    async def earlier(self) -> Response | None:
        id = await self.earlier_id()
        return None if id is None else await read(self._http, lambda records: self._response(records, id))

    async def make(self, add: Callable[[Records], str], whole_file: bool = False) -> Response:
        def once(records: Records) -> Response:
            return self._response(records, make_once(records, self._attempt, lambda: add(records)))

        return await write(self._http, once, whole_file)

    def _response(self, records: Records, id: str) -> Response:
        response = record_response(self._view(records, id))
        response.status_code = self._status
        response.headers["Location"] = f"{self._collection}/{id}"
        return response


def _fingerprint(parts: list[Any]) -> str:
    def plain(part: Any) -> Any:
        return hashlib.sha256(part).hexdigest() if isinstance(part, bytes) else part.model_dump(exclude_unset=True)

    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=plain).encode()).hexdigest()
