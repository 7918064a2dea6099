"""Files too large to hold in memory pass through a temporary file, which no name refers to."""

import hashlib
import tempfile
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager
from typing import IO

from fastapi import Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.responses import StreamingResponse

from app.api.files import download
from app.api.stored import read
from app.core.errors import InputError
from app.store.records import Records


@asynccontextmanager
async def large_upload(http: Request) -> AsyncIterator[tuple[IO[bytes], str]]:
    """The raw body or the multipart field `file`, and its SHA-256."""
    if http.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        async with http.form(max_files=1, max_fields=0) as form:
            upload = form.get("file")
            if not isinstance(upload, UploadFile):
                raise InputError("file", "Send the file in the multipart field `file`, or as the raw body.")
            yield upload.file, await run_in_threadpool(_sha256, upload.file)
    else:
        with tempfile.TemporaryFile() as file:
            async for piece in http.stream():
                file.write(piece)
            yield file, await run_in_threadpool(_sha256, file)


def _sha256(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for piece in _pieces(file):
        digest.update(piece)
    file.seek(0)
    return digest.hexdigest()


async def large_download(http: Request, write: Callable[[Records, IO[bytes]], str], media_type: str) -> Response:
    """`write` gives the file's name. It finishes before a byte is sent, so a failure is never a shortened file."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        name = await read(http, lambda records: write(records, file), heavy=True)
    except BaseException:
        file.close()
        raise
    headers = {**download(b"", media_type, name).headers, "content-length": str(file.seek(0, 2))}
    return StreamingResponse(_sent(file), headers=headers | {"cache-control": "no-store"})


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while piece := file.read(2**18):
        yield piece


def _sent(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        yield from _pieces(file)
