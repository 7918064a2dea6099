"""Work runs off the event loop in bounded lanes, so that a queue in one does not hold up the others."""

from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from anyio import CapacityLimiter, Event, to_thread
from starlette.exceptions import HTTPException

from app.api.metrics import WORK_IN_HAND
from app.api.problems import RETRY_SOON

Result = TypeVar("Result")
Team = str | None
STOPPING = "The service is stopping. Send the request again shortly."


@dataclass(eq=False)
class _Place:
    team: Team
    decided: Event = field(default_factory=Event)
    refusal: str | None = None


class Lane:
    """Teams take turns in it. When it is full, the team that holds most of it is refused."""

    def __init__(self, name: str, running: int, waiting: int) -> None:
        self._full = f"The service has all the {name} work that it can take. Send the request again shortly."
        self._threads = CapacityLimiter(running)
        self._most_running, self._places = running, running + waiting
        self._running: Counter[Team] = Counter()
        # In the order in which the teams' turns come.
        self._waiting: dict[Team, deque[_Place]] = {}
        self._taken = 0
        self._in_hand = WORK_IN_HAND.labels(name)
        self.closed = False

    async def run(self, team: Team, work: Callable[[], Result], abandon_on_cancel: bool = False) -> Result:
        """Run `work` in a thread when the team's turn comes, or refuse it with 503."""
        self._make_room(team)
        place = _Place(team)
        self._waiting.setdefault(team, deque()).append(place)
        self._count(1)
        try:
            self._give_turns()
            if not place.decided.is_set():
                await place.decided.wait()
            if place.refusal:
                raise HTTPException(503, place.refusal, RETRY_SOON)
            return await to_thread.run_sync(work, limiter=self._threads, abandon_on_cancel=abandon_on_cancel)
        finally:
            if not place.refusal:
                self._leave(place)

    def close(self) -> None:
        """Refuse all that waits, and from now on all that would have to. What is running goes on."""
        self.closed = True
        while self._waiting:
            self._refuse_newest(next(iter(self._waiting)), STOPPING)

    def _make_room(self, team: Team) -> None:
        if self.closed and self._taken >= self._most_running:
            raise HTTPException(503, STOPPING, RETRY_SOON)
        if self._taken >= self._places:
            largest = max(self._waiting, key=self._count_places, default=team)
            if self._count_places(largest) > self._count_places(team) + 1:
                self._refuse_newest(largest, self._full)
            # A team with nothing in the lane is let in even so.
            elif self._count_places(team):
                raise HTTPException(503, self._full, RETRY_SOON)

    def _count_places(self, team: Team) -> int:
        return self._running[team] + len(self._waiting.get(team, ()))

    def _refuse_newest(self, team: Team, refusal: str) -> None:
        place = self._waiting[team].pop()
        if not self._waiting[team]:
            del self._waiting[team]
        place.refusal = refusal
        place.decided.set()
        self._count(-1)

    def _give_turns(self) -> None:
        while self._waiting and self._running.total() < self._most_running:
            team = min(self._waiting, key=self._running.__getitem__)
            self._waiting[team].popleft().decided.set()
            self._running[team] += 1
            self._send_to_the_back(team)

    def _leave(self, place: _Place) -> None:
        if place.decided.is_set():
            self._running -= Counter([place.team])
        else:
            self._waiting[place.team].remove(place)
        self._send_to_the_back(place.team)
        self._count(-1)
        self._give_turns()

    def _count(self, change: int) -> None:
        self._taken += change
        self._in_hand.inc(change)

    def _send_to_the_back(self, team: Team) -> None:
        if queue := self._waiting.pop(team, None):
            self._waiting[team] = queue


@dataclass(frozen=True)
class Lanes:
    heavy: Lane
    # More threads would only take turns at the interpreter, which costs more than it gains.
    light: Lane = field(default_factory=lambda: Lane("light", running=2, waiting=256))
    reading: Lane = field(default_factory=lambda: Lane("reading", running=4, waiting=256))
    writing: Lane = field(default_factory=lambda: Lane("writing", running=4, waiting=256))
    # Whole files, into and out of the database.
    transfer: Lane = field(default_factory=lambda: Lane("transfer", running=2, waiting=64))
    # Threads for /readyz and /metrics, which are in no lane, so that they answer however full the lanes are.
    probes: CapacityLimiter = field(default_factory=lambda: CapacityLimiter(2))
