"""Send the browser a short run's messages together, so that it renders the page once.

Streamlit sends them as they are made, and the browser renders every element again for each few.
"""

import asyncio
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

# A longer run shows its progress in steps of this length.
LONGEST_HOLD_SECONDS = 0.25
_START_HOLD_SECONDS = 0.05  # so that a run which is slow to reach the menu still shows as running


class BatchRuns:
    """ASGI middleware. It changes when messages leave, and never their content or order."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self._app(scope, receive, send)
            return
        batch = _Batch(send)
        try:
            await self._app(scope, receive, batch.add)
        finally:
            batch.abandon()


class _Batch:
    def __init__(self, send: Send) -> None:
        self._send = send
        self._held: list[Message] = []
        self._sending = asyncio.Lock()
        self._timer: asyncio.Task[None] | None = None

    async def add(self, message: Message) -> None:
        self._held.append(message)
        if not (seconds := _hold_seconds(message)):
            await self._flush()
        elif self._timer is None:
            self._timer = asyncio.create_task(self._flush_after(seconds))

    def abandon(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None

    async def _flush_after(self, seconds: float) -> None:
        await asyncio.sleep(seconds)
        self._timer = None
        with suppress(OSError, RuntimeError):  # the tab has closed, as Streamlit hears for itself
            await self._flush()

    async def _flush(self) -> None:
        self.abandon()
        async with self._sending:
            held, self._held = self._held, []
            for message in held:
                await self._send(message)


def _hold_seconds(message: Message) -> float:
    """All up to the menu leaves early, and is rendered while the page is being worked out."""
    if not (data := message.get("bytes")):
        return 0  # opening or closing the connection
    sent = ForwardMsg.FromString(data)
    match sent.WhichOneof("type"):
        case "navigation":
            return 0
        case "session_status_changed":
            return _START_HOLD_SECONDS if sent.session_status_changed.script_is_running else 0
        case "new_session":
            return _START_HOLD_SECONDS
    return LONGEST_HOLD_SECONDS
