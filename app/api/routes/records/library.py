"""A firm's own charts and regions."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Body, Path, Query, Request, Response

from app.api.bodies import BodyRoute
from app.api.files import Uploaded, file_or_json_body
from app.api.middleware.body_limit import body_limit
from app.api.stored import Creation, IdempotencyKey, Paged, show, write
from app.api.work import compute
from app.core.models import Name
from app.soil.charts.curves import DistanceCurve, MineralRegions, SuctionCurve
from app.soil.charts.printed_tables import YmTables
from app.soil.sogad.regions import Region
from app.store import library
from app.store.library import ChartOptions, Entry, EntrySummary, Named, read_uploaded_chart
from app.store.records import Page

router = APIRouter(prefix="/v1", tags=["library"], route_class=BodyRoute)

Reference = Annotated[str, Path(description="An `id`, a name (its newest version) or `name@version`.")]
OnlyName = Annotated[Name | None, Query(description="List only the versions of this name.")]

_CHART = {
    "name": "firm-suction",
    "kind": "suction",
    "source": "Our reading of the printed figure",
    "points": [{"index": -40, "suction_pf": 4.2}, {"index": 0, "suction_pf": 3.4}, {"index": 40, "suction_pf": 3.0}],
}
_REGION = {"name": "north-texas", "profile_depth": 15, "sac": [{"to_depth": 5, "value": 0.1}]}


class NewSuctionCurve(SuctionCurve, Named):
    pass


class NewDistanceCurve(DistanceCurve, Named):
    pass


class NewMineralRegions(MineralRegions, Named):
    pass


class NewYmTables(YmTables, Named):
    pass


class NewRegion(Region, Named):
    pass


@router.post(
    "/charts",
    summary="Store a chart, or a new version of one",
    status_code=201,
    response_model=Entry,
    openapi_extra=file_or_json_body(
        [NewSuctionCurve, NewDistanceCurve, NewMineralRegions, NewYmTables], _CHART, ChartOptions
    ),
)
@body_limit("file")
async def add_chart(
    http: Request, upload: Uploaded, query: Annotated[ChartOptions, Query()], idempotency_key: IdempotencyKey = None
) -> Response:
    """Store a firm's chart, sent as JSON or as a CSV or workbook with a `name`.

    A request then names the chart in `charts`, and its steps show what was read from it as `given`.
    """
    options = upload.options(query)
    most_bytes = http.app.state.settings.max_json_bytes
    chart = await compute(http, partial(read_uploaded_chart, upload.content, options, most_bytes))
    creation = Creation(
        http, idempotency_key, [options, upload.content], lambda records, id: library.get_entry(records, "chart", id)
    )
    return await creation.make(
        lambda records: library.add_entry(records, "chart", chart.name, chart.content, chart.warnings)
    )


@router.post("/regions", summary="Store a SOGAD region, or a new version of one", status_code=201, response_model=Entry)
async def add_region(
    http: Request, region: Annotated[NewRegion, Body(examples=[_REGION])], idempotency_key: IdempotencyKey = None
) -> Response:
    """Store a regional group's bands, profile depth and minimums. A request then names it as `region`."""
    content = region.model_dump(mode="json", exclude={"name"}, exclude_unset=True)
    creation = Creation(http, idempotency_key, [region], lambda records, id: library.get_entry(records, "region", id))
    return await creation.make(lambda records: library.add_entry(records, "region", region.name, content, []))


def _serve_reading(kind: library.Kind) -> None:
    @router.get(f"/{kind}s", name=f"list_{kind}s", summary=f"List {kind}s", response_model=Page[EntrySummary])
    async def _list(http: Request, paging: Paged, name: OnlyName = None) -> Response:
        """Every version, the newest first."""
        return await show(http, lambda records: library.list_entries(records, kind, paging, name))

    @router.get(f"/{kind}s/{{reference}}", name=f"read_{kind}", summary=f"Read a {kind}", response_model=Entry)
    async def _read(http: Request, reference: Reference) -> Response:
        return await show(http, lambda records: library.get_entry(records, kind, reference))

    @router.delete(f"/{kind}s/{{reference}}", name=f"delete_{kind}", summary=f"Withdraw a {kind}", status_code=204)
    async def _delete(http: Request, reference: Reference) -> None:
        """An `id` or `name@version` withdraws that version; a plain name, all. Runs keep their own copies."""
        await write(http, lambda records: library.delete_entry(records, kind, reference))


_serve_reading("chart")
_serve_reading("region")
