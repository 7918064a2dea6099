"""The two places where `claymound batch` can run a batch: on the database itself, or through a service."""

import json
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPException, HTTPResponse
from typing import IO
from urllib.error import HTTPError
from urllib.parse import quote, urlencode
from urllib.request import Request, urlopen

from app.batches.results import Format, write_results
from app.batches.submission import BatchOptions, read_batch
from app.batches.worker import Worker
from app.core.errors import InputError
from app.settings import Settings
from app.store import batches
from app.store.batches import Batch, Selection
from app.store.database import Database
from app.store.tables import new_id

_ATTEMPTS = 15
_PAUSE_SECONDS = 2


class Local:
    """Works on the batch in this process, beside any other workers."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._database = Database(settings.database_url)

    def start(self, file: bytes, options: BatchOptions) -> str:
        batch = read_batch(file, options, self._settings)
        with self._database.writing(self._settings.team) as records:
            return batches.add_batch(records, batch, self._settings.max_waiting_items)

    @contextmanager
    def working(self) -> Iterator[None]:
        worker = Worker(self._database, self._settings)
        worker.start()
        try:
            yield
        finally:
            worker.stop()

    def progress(self, id: str) -> Batch:
        with self._database.reading(self._settings.team) as records:
            return batches.get_batch(records, id)

    def write_results(self, id: str, format: Format, file: IO[bytes]) -> None:
        with self._database.reading(self._settings.team) as records:
            write_results(records, id, Selection(), format, file)


class Remote:
    def __init__(self, url: str, key: str | None) -> None:
        if not url.startswith(("http://", "https://")):
            raise InputError("--url", "Must start with http:// or https://.")
        self._url = url.rstrip("/") + "/v1/batches"
        self._key = key

    def start(self, file: bytes, options: BatchOptions) -> str:
        with self._call(f"?{urlencode(options.model_dump(exclude_none=True))}", file) as response:
            return Batch.model_validate_json(response.read()).id

    @contextmanager
    def working(self) -> Iterator[None]:
        yield

    def progress(self, id: str) -> Batch:
        with self._call(f"/{quote(id, safe='')}") as response:
            return Batch.model_validate_json(response.read())

    def write_results(self, id: str, format: Format, file: IO[bytes]) -> None:
        with self._call(f"/{quote(id, safe='')}/results?format={format}") as response:
            shutil.copyfileobj(response, file)
            if response.length:
                raise ConnectionError("The results were cut short. Fetch them again with --resume.")

    def _call(self, path: str, body: bytes | None = None) -> HTTPResponse:
        """Rides out a busy or restarting service; the idempotency key makes sending a batch again safe."""
        headers = {"Content-Type": "application/octet-stream", "Idempotency-Key": new_id()} if body is not None else {}
        request = Request(self._url + path, body, headers)
        if self._key:
            request.add_unredirected_header("Authorization", f"Bearer {self._key}")
        for attempt in range(_ATTEMPTS):
            time.sleep(_PAUSE_SECONDS if attempt else 0)
            try:
                response: HTTPResponse = urlopen(request, timeout=300)
                return response
            except HTTPError as error:
                reason = _read_error_detail(error)
                if error.code not in (429, 502, 503, 504):
                    raise InputError("", reason) from error
            except (OSError, HTTPException) as error:
                reason = str(error)
        raise ConnectionError(f"{self._url} does not answer: {reason}")


def _read_error_detail(error: HTTPError) -> str:
    try:
        return str(json.load(error)["detail"])
    except (ValueError, KeyError, TypeError):
        return str(error)
