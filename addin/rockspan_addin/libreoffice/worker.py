"""Answers LibreOffice's calls over its standard input and output, until LibreOffice ends."""

import os
import sys
import threading
import time
from typing import IO, Any

from rockspan.cells import FUNCTIONS, Cell, CellError, Value, call
from rockspan.cells.declaration import Function, Number
from rockspan_addin.libreoffice.bridge.channel import Channel
from rockspan_addin.libreoffice.bridge.link import error_value

_ERRORS = {error: error_value(error.value) for error in CellError}
_AS_SENT = frozenset({float, str, type(None)})


def disputed_positions(function: Function) -> dict[int, bool]:
    """Where 0 and a blank give different results, and whether the argument is required there."""
    return {
        position: argument.required
        for position, argument in enumerate(function.arguments)
        if not (isinstance(argument, Number) and argument.default == 0)
    }


def answer(name: str, values: tuple[Any, ...]) -> Any:
    """A cell, or a tuple of rows, as Basic takes it."""
    if not _AS_SENT.issuperset(map(type, values)):
        values = tuple([_value(value) for value in values])
    # A blank past the last argument is no argument too many.
    while values and values[-1] is None:
        values = values[:-1]
    found = call(name, *values)
    if type(found) is float:
        return found
    if isinstance(found, list):
        return tuple(tuple(_for_calc(cell) for cell in row) for row in found)
    return _for_calc(found)


def _value(value: Any) -> Value:
    if isinstance(value, tuple):
        return [[_cell(cell) for cell in row] for row in value]
    return _cell(value)


def _cell(cell: Cell | int) -> Cell:
    # Basic sends a whole number as an integer.
    return float(cell) if type(cell) is int else cell


def _for_calc(cell: Cell) -> float | str | bool:
    if isinstance(cell, CellError):
        return _ERRORS[cell]
    if isinstance(cell, float):
        return float(cell)  # LibreOffice's Python could not unpickle a numpy scalar.
    return cell if isinstance(cell, bool) else str(cell or "")


def serve(requests: IO[bytes], answers: IO[bytes]) -> None:
    reply: Any = {name: disputed_positions(function) for name, function in FUNCTIONS.items()}
    channel = Channel(requests, answers)
    while True:
        try:
            name, values = channel.exchange(reply)
        except (EOFError, BrokenPipeError):
            return
        reply = answer(name, values)


def _end_with(parent: int) -> None:
    """Leave even a long calculation when the host is gone; an idle worker sees its pipe close."""
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(0)


def main() -> None:
    # The pipes move to private descriptors, where no print and no child process can reach them.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    serve(requests, answers)


if __name__ == "__main__":
    main()
