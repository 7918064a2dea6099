"""`/v1/study`, which takes JSON or a form with files."""

from functools import partial
from inspect import getdoc
from typing import Annotated

from fastapi import APIRouter, Body, Request, Response

from app.answers import answer_json
from app.api.bodies import ALSO_A_FORM, BodyRoute, documented_as
from app.api.middleware.body_limit import body_limit
from app.api.work import Explain, compute_sent, json_response
from app.sent import SentRequest
from app.study.answer import StudyAnswer
from app.study.calculation import study
from app.study.catalogue import EXAMPLE, STUDY
from app.study.request import StudyRequest

router = APIRouter(prefix="/v1", tags=["study"], route_class=BodyRoute)


@router.post(
    "/study",
    name="study",
    summary=STUDY.summary,
    description=getdoc(study),
    response_model=StudyAnswer,
    openapi_extra=ALSO_A_FORM,
)
@body_limit("form")
async def answer_study(
    http: Request,
    body: Annotated[SentRequest, documented_as(StudyRequest), Body(examples=[EXAMPLE])],
    explain: Explain = False,
) -> Response:
    """Run a study. The OpenAPI document describes it in the words of `study`."""
    return json_response(await compute_sent(http, body, StudyRequest, partial(answer_json, study, explain=explain)))
