"""Routes for load balancers and supervisors."""

from fastapi import APIRouter

from app import __version__

router = APIRouter(tags=["operation"])


@router.get("/healthz", summary="The process is alive")
async def healthz() -> dict[str, str]:
    return {"status": "ok", "version": __version__}


@router.get("/readyz", summary="The service can take requests")
async def readyz() -> dict[str, str]:
    return {"status": "ok"}
