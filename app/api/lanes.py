"""Work runs off the event loop in bounded lanes, so that a queue in one does not hold up the others."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from starlette.exceptions import HTTPException

from app.api.metrics import WORK_IN_HAND
from app.api.problems import RETRY_SOON

Result = TypeVar("Result")


class Lane:
    def __init__(self, name: str, running: int, waiting: int) -> None:
        self._refusal = f"The service has all the {name} work that it can take. Send the request again shortly."
        self._threads = CapacityLimiter(running)
        self._places = running + waiting
        self._in_hand = WORK_IN_HAND.labels(name)

    async def run(self, work: Callable[[], Result], abandon_on_cancel: bool = False) -> Result:
        if not self._places:
            raise HTTPException(503, self._refusal, RETRY_SOON)
        self._places -= 1
        self._in_hand.inc()
        try:
            return await to_thread.run_sync(work, limiter=self._threads, abandon_on_cancel=abandon_on_cancel)
        finally:
            self._places += 1
            self._in_hand.dec()


@dataclass(frozen=True)
class Lanes:
    heavy: Lane
    # More threads would only take turns at the interpreter, which costs more than it gains.
    light: Lane = field(default_factory=lambda: Lane("light", running=2, waiting=256))
    reading: Lane = field(default_factory=lambda: Lane("reading", running=4, waiting=256))
    writing: Lane = field(default_factory=lambda: Lane("writing", running=4, waiting=256))
