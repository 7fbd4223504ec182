"""Keeps Python's garbage collector from going over a large workbook again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEVER = 2**30


@contextmanager
def young_garbage_only() -> Iterator[None]:
    """Cells and formulas outlive the work, so a full collection finds nothing, and slowly."""
    thresholds = gc.get_threshold()
    gc.set_threshold(*thresholds[:2], _NEVER)
    try:
        yield
    finally:
        # Another thread may have been here first, and will then put back what it found.
        if thresholds[2] != _NEVER:
            gc.set_threshold(*thresholds)
