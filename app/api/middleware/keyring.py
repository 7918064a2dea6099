"""The keys, held in memory and read again in the background, so that no request waits on the database for them."""

import threading
import time
from dataclasses import dataclass

from app.logs import log
from app.store.database import Database
from app.store.keys import REFRESH_SECONDS, read_key_teams
from app.store.records import DatabaseUnavailableError


@dataclass(frozen=True)
class KnownKeys:
    teams: dict[str, str | None]
    read_at: float

    @property
    def age(self) -> float:
        return time.monotonic() - self.read_at


class Keyring:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._stopping = threading.Event()
        self._starting = threading.Lock()
        self._failing = False
        self.started = False
        # None until the database has answered once.
        self.known: KnownKeys | None = None

    def start(self) -> None:
        with self._starting:
            if not self.started:
                self.refresh()
                threading.Thread(target=self._keep_fresh, name="keyring", daemon=True).start()
                self.started = True

    def stop(self) -> None:
        self._stopping.set()

    def refresh(self) -> None:
        began = time.monotonic()
        try:
            with self._database.transaction(write=False) as session:
                known = KnownKeys(read_key_teams(session), began)
        except Exception as error:
            if not self._failing:
                log.error(
                    "The keys cannot be read. %s", error, exc_info=not isinstance(error, DatabaseUnavailableError)
                )
            self._failing = True
            return
        if self._failing:
            log.info("The database answers again.")
        self._failing = False
        if self.known is None or self.known.read_at <= began:
            self.known = known

    def _keep_fresh(self) -> None:
        while not self._stopping.wait(REFRESH_SECONDS):
            self.refresh()
