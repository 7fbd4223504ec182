"""Messages over a pair of pipes, as both LibreOffice and the worker send and receive them.

Each is a bare pickle. That must stay, as a profile keeps its bridge when rockspan is upgraded.
"""

from __future__ import annotations

import io
import os
import pickle
import select
from time import perf_counter
from typing import IO, Any

# Both ends must read it, whatever their versions of Python.
PROTOCOL = 4
# Most messages fit, and Python finds so little memory quickly.
_FIRST_READ = 400
# Windows cannot poll a pipe.
_CAN_POLL = hasattr(os, "sched_yield")
_SELECT_LIMIT = 1024
_POLL_SECONDS = 0.0005


class Channel:
    """The two ends take turns, so a pipe never holds more than one message."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming.fileno(), outgoing.fileno()
        self._polled = [self._incoming] if _CAN_POLL and self._incoming < _SELECT_LIMIT else []

    def exchange(self, message: Any) -> Any:
        """Send a message, and give the other end's next. EOFError or OSError if it has gone."""
        data = pickle.dumps(message, PROTOCOL)
        sent = os.write(self._outgoing, data)
        while sent < len(data):
            sent += os.write(self._outgoing, memoryview(data)[sent:])
        return self.receive()

    def receive(self) -> Any:
        # In a recalculation the message comes sooner than a sleeping process could wake.
        if self._polled:
            patience = perf_counter() + _POLL_SECONDS
            # With one core free, this lets the other end run.
            os.sched_yield()
            while not select.select(self._polled, (), (), 0)[0] and perf_counter() < patience:
                os.sched_yield()
        data = os.read(self._incoming, _FIRST_READ)
        try:
            return pickle.loads(data)
        except (EOFError, pickle.UnpicklingError):
            return pickle.load(io.BufferedReader(_Resumed(data, self._incoming)))


class _Resumed(io.RawIOBase):
    """A pipe, with what was read from it put back."""

    def __init__(self, start: bytes, pipe: int) -> None:
        self._start, self._pipe = io.BytesIO(start), pipe

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or os.read(self._pipe, min(len(buffer), 1 << 16))
        buffer[: len(data)] = data
        return len(data)
