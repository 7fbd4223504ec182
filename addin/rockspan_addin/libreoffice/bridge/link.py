"""The pipes to the worker, which is started when first needed and again if it dies."""

from __future__ import annotations

import os
import pickle
import struct
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from .channel import Channel

# A sheet of thousands of calls must not try thousands of times to start a broken interpreter.
SECONDS_BETWEEN_STARTS = 3.0
LONGEST_LOG = 200_000
ERROR_CODES = {
    "#NULL!": 521,
    "#DIV/0!": 532,
    "#VALUE!": 519,
    "#REF!": 524,
    "#NAME?": 525,
    "#NUM!": 503,
    "#N/A": 32767,
}
_QUIET_NAN = 0x7FF8 << 48
_BROKEN = (OSError, EOFError, pickle.UnpicklingError)


def error_value(text: str) -> float:
    """Calc holds an error as a NaN that carries the error's code, and Basic passes it on."""
    value: float = struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | ERROR_CODES[text]))[0]
    return value


class NoWorker(Exception):
    """The worker cannot start, or died twice over one call. The log says why."""


class Link:
    def __init__(self, command: list[str], log: Path) -> None:
        self._command = command
        self._log = log
        self._process: Any = None
        self._channel: Channel
        self._next_start = 0.0
        self._disputed: dict[str, dict[int, bool]] = {}

    def disputed(self, name: str) -> dict[int, bool]:
        """The positions at which 0 and a blank differ, each with whether 0 is its usual sense."""
        if self._process is None:
            self._start()
        return self._disputed.get(name, {})

    def call(self, name: str, values: tuple[Any, ...]) -> Any:
        for _ in range(2):
            if self._process is None:
                self._start()
            try:
                return self._channel.exchange((name, values))
            except _BROKEN:
                # Functions are pure, so it is safe to ask a new worker the same thing.
                self.stop()
            except BaseException:
                # An answer left in the pipe would be taken for that of the next call.
                self.stop()
                raise
        self.note(f"Python ended twice while calculating {name}.")
        raise NoWorker

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.wait()
            for pipe in (process.stdin, process.stdout):
                with suppress(OSError):
                    pipe.close()

    def note(self, text: str) -> None:
        with suppress(OSError), self._log.open("a", encoding="utf-8") as log:
            print(time.strftime("%Y-%m-%d %H:%M:%S"), text, file=log)

    def _start(self) -> None:
        if time.monotonic() < self._next_start:
            raise NoWorker
        try:
            self._process = self._spawn()
            self._channel = Channel(self._process.stdout, self._process.stdin)
            self._disputed = self._channel.receive()
        except _BROKEN as error:
            self.stop()
            self._next_start = time.monotonic() + SECONDS_BETWEEN_STARTS
            self.note(f"{self._command[0]} did not start the worker: {error}")
            raise NoWorker from None

    def _spawn(self) -> subprocess.Popen[bytes]:
        # LibreOffice points these variables at its own Python.
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("PYTHON", "__PYVENV"))
        }
        too_long = self._log.exists() and self._log.stat().st_size > LONGEST_LOG
        with self._log.open("wb" if too_long else "ab") as log:
            return subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                cwd=Path(self._command[0]).parent,
                env=environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
