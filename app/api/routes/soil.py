"""The y_m table by query, as JSON or CSV. The other soil routes come from the catalogue."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from app.api.files import download
from app.api.work import json_response, perform
from app.core.calculation import run
from app.soil.soilsuk.ym_table import ClayTableRequest, TableAnswer, table_csv, table_from_values

router = APIRouter(prefix="/v1/soil", tags=["soil"])


class TableQuery(ClayTableRequest):
    format: Literal["json", "csv"] = Field("json", description="The form of the answer.")
    explain: bool = Field(False, description="Add `steps`: the working behind each number.")


@router.get(
    "/ym-table", summary="A table of y_m", response_model=TableAnswer, responses={200: {"content": {"text/csv": {}}}}
)
async def get_ym_table(http: Request, query: Annotated[TableQuery, Query()]) -> Response:
    """Tabulate y_m for one mode, mineral and clay content.

    List an axis as `e_m=2,4,6`. An axis that is left out takes its standard values.
    """

    def work() -> Response:
        answer = run(table_from_values, query, query.explain)
        if query.format == "json":
            return json_response(answer)
        return download(table_csv(answer), "text/csv", f"ym-{query.mode}-{query.mineral}-{query.clay_percent:g}.csv")

    return await perform(http, work)
