"""Serves the pages: `/`, `/subdivision` and the files under `/static/`."""

import hashlib
from functools import cache

from fastapi import APIRouter, HTTPException, Request, Response

from app import PACKAGE

router = APIRouter(include_in_schema=False)

_FOLDER = PACKAGE / "web"
# Not `mimetypes`: on Windows it reads the registry, which can call a script plain text.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src 'self' blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    # With this, a browser refuses to read any string as HTML or script.
    "require-trusted-types-for 'script'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    # A browser asks each time, so that it never mixes the modules of two releases.
    "Cache-Control": "no-cache",
}


@cache
def _names() -> frozenset[str]:
    return frozenset(file.relative_to(_FOLDER).as_posix() for file in _FOLDER.rglob("*") if file.suffix in _MEDIA_TYPES)


@router.get("/")
def page(http: Request) -> Response:
    """Serve the page for one house."""
    return _send(http, "index.html")


@router.get("/subdivision")
def subdivision_page(http: Request) -> Response:
    """Serve the page for a subdivision."""
    return _send(http, "subdivision/index.html")


@router.get("/static/{name:path}")
def page_file(http: Request, name: str) -> Response:
    """Serve one of the pages' own scripts, styles or images."""
    if name not in _names():
        raise HTTPException(404, "The page has no such file.")
    return _send(http, name)


def _send(http: Request, name: str) -> Response:
    file = _FOLDER / name
    content = file.read_bytes()
    headers = {**_HEADERS, "ETag": f'"{hashlib.sha256(content).hexdigest()[:16]}"'}
    if headers["ETag"] in http.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[file.suffix])
