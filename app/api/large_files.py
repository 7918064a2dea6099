"""Files too large to hold in memory pass through the temporary folder."""

import hashlib
import tempfile
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import IO

from fastapi import Request, Response
from starlette.datastructures import UploadFile
from starlette.responses import StreamingResponse

from app.api.files import download, is_form, read_form
from app.api.stored import read
from app.core.errors import InputError
from app.process import restore_temporary_folder, scratch_folder
from app.store.records import Records

_PIECE_BYTES = 2**18


@asynccontextmanager
async def large_upload(http: Request) -> AsyncIterator[tuple[Path, str]]:
    """Save the body, or the form's `file`, where a work process can read it. Yields its path and SHA-256."""
    with scratch_folder() as folder:
        path, digest = folder / "upload", hashlib.sha256()
        with path.open("wb") as file:
            async for piece in _read_upload_pieces(http):
                file.write(piece)
                digest.update(piece)
        yield path, digest.hexdigest()


async def _read_upload_pieces(http: Request) -> AsyncIterator[bytes]:
    if is_form(http):
        async with read_form(http, max_files=1, max_fields=0) as form:
            upload = form.get("file")
            if not isinstance(upload, UploadFile):
                raise InputError("file", "Send the file in the form's field named file, or as the whole body.")
            while piece := await upload.read(_PIECE_BYTES):
                yield piece
    else:
        async for piece in http.stream():
            yield piece


async def large_download(http: Request, write: Callable[[Records, IO[bytes]], str], media_type: str) -> Response:
    """Send the file that `write` fills and names. It is finished first, so a failure never looks like a short file."""
    restore_temporary_folder()
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        name = await read(http, lambda records: write(records, file), whole_file=True)
    except BaseException:
        file.close()
        raise
    return send_file(file, name, media_type)


def send_file(file: IO[bytes], name: str, media_type: str) -> Response:
    """Send an open file, a piece at a time, and close it."""
    size = file.seek(0, 2)
    headers = {**download(b"", media_type, name).headers, "content-length": str(size), "cache-control": "no-store"}
    # A stream would be compressed, and lose its length, however small it was.
    if size <= _PIECE_BYTES:
        return Response(b"".join(_read_pieces(file)), headers=headers)
    return StreamingResponse(_read_pieces(file), headers=headers)


def _read_pieces(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while piece := file.read(_PIECE_BYTES):
            yield piece
