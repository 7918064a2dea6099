"""What callers are told while the service stops."""

import asyncio
import signal
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.lanes import STOPPING, Lane
from app.api.problems import RETRY_SOON, problem


def close_on_signal(lane: Lane) -> None:
    """Refuse the lane's queue when the server is told to stop, which it tells us only once every request has ended."""
    loop = asyncio.get_running_loop()

    def handle(servers_own: Callable[..., Any], *arguments: Any) -> None:
        servers_own(*arguments)
        loop.call_soon_threadsafe(lane.close)

    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGTERM, signal.SIGINT):
            if callable(servers_own := signal.getsignal(number)):
                signal.signal(number, partial(handle, servers_own))


class Stopping:
    """The server cancels the requests that outlast its time to stop, and would answer each with a bare 500."""

    def __init__(self, app: ASGIApp, lane: Lane) -> None:
        self.app = app
        self.lane = lane

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answering = False

        async def noted(message: Message) -> None:
            nonlocal answering
            answering = True
            await send(message)

        try:
            await self.app(scope, receive, noted)
        except asyncio.CancelledError:
            if answering or not self.lane.closed:
                raise
            await problem(503, STOPPING, headers=RETRY_SOON)(scope, receive, send)
