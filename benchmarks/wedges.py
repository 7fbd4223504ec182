"""Simulated wedges against beams, WEDGE_FS against VOUSSOIR_FS, and support against none."""

from collections.abc import Callable, Iterator
from functools import partial

import rockspan
from benchmarks.beams import beam_seconds, cell_call_seconds
from benchmarks.timing import Ratio, best_time, in_turns

# Scattered in orientation and in length, so that nearly every wedge must be shrunk.
SETS = [[50, 30, 30, 0.01, 5, 40], [65, 150, 30, 0, 4, 60], [70, 260, 35, 0, 4, 25]]
LONG = "55 40 32 0.01 8; 70 160 30 0 6; 65 275 35 0 6"


def ratios() -> Iterator[Ratio]:
    sections = ("rectangle 6x5", "arch 6x5", "circle 6")
    runs = [
        partial(rockspan.wedge_simulate, SETS, shape, 20, 0, 27, "mean_volume")
        for shape in sections
    ]
    beams, *times = in_turns(
        5, lambda: 5 * beam_seconds(1_000_000), *(partial(best_time, run, 1) for run in runs)
    )
    for section, seconds in zip(sections, times, strict=True):
        what = f"10,000 simulated wedges, {section}, over five million beams"
        yield Ratio(what, seconds / beams, at_most=1)
    stressed = partial(
        rockspan.wedge_simulate, SETS, "arch 6x5", 20, 0, 27, "mean_volume", "5 10 8 30"
    )
    yield Ratio("the same in the arch, with field stress", best_time(stressed, 3) / beams)

    # More trends than are cached.
    sweep = partial(rockspan.wedge_fs, SETS, "arch 6x5", range(180), 0, 27)
    yield Ratio(
        "one WEDGE_FS over one VOUSSOIR_FS", best_time(sweep, 3) / 180 / cell_call_seconds()
    )
    for section in ("rectangle 8x7", "arch 8x7"):
        yield from _support(section)


def _support(section: str) -> Iterator[Ratio]:
    """An unbolted case has a support pressure: with none, one falling wedge settles the answer."""
    trends = range(0, 180, 30)
    case = {"joints": LONG, "section": section, "plunge": 0, "unit_weight": 27, "min_volume": 1}
    fs = partial(rockspan.wedge_fs, **case, trend=trends)
    design = partial(rockspan.wedge_bolts, **case, trend=trends, capacity=0.15, target_fs=1.5)
    runs: list[Callable[[], object]] = [
        partial(fs, support_pressure=0.05),
        partial(fs, bolts="4 1 1 0.15"),
        partial(fs, bolts="3 1 1 0.15 0.3"),
        partial(design, output="length"),
        partial(rockspan.wedge, **case, trend=range(0, 180, 5), output="max_support"),
        partial(rockspan.wedge_axis, **case, output="max_support"),
    ]
    unbolted, anchored, grouted, pattern, needed, axis = in_turns(
        3, *(partial(best_time, run, 1) for run in runs)
    )
    over = f"over an unbolted case, {section}"
    yield Ratio(f"a case with end-anchored bolts {over}", anchored / unbolted, at_most=5)
    yield Ratio(f"a case with grouted bolts {over}", grouted / unbolted, at_most=5)
    yield Ratio(f"WEDGE_BOLTS {over}", pattern / unbolted, at_most=50)
    yield Ratio(f"WEDGE_AXIS at 5° over one trend, {section}", axis * 36 / needed, at_most=40)
