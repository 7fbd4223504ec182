"""Sampling against the solver that it feeds, and FORM against single cell calls."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np

import rockspan
from benchmarks.beams import beam_seconds, cell_call_seconds
from benchmarks.timing import Ratio, best_time, in_turns, peak_megabytes
from rockspan.cells import Grid, Value, call
from rockspan.cells.calls import clear_cache
from rockspan.uncertainty.binding import bind
from rockspan.uncertainty.problem import pose
from rockspan.uncertainty.tables import read_inputs
from scripts.random_tables import Table, random_table

SAMPLES = 1_000_000
TABLES = 40

# Every argument is uncertain, and crushing and sliding compete.
ROOF: Grid = [
    ["span", "normal", 10.0, 0.3],
    ["t", "lognormal", 1.0, 0.2],
    ["E", "lognormal", 1.75, 0.5],
    ["unit_weight", "normal", 25.1, 1.0],
    ["ucs", "lognormal", 8.0, 2.5],
    ["friction", "normal", 25.0, 3.0],
]
_BLOCK_SIZES = {"base": 3.2, "radius": 4.69, "sigma_v": 4.29, "unit_weight": 27.0}
# One of its design points is a corner, and the likelier one is hidden.
BLOCK: Grid = [
    *([name, "fixed", value] for name, value in _BLOCK_SIZES.items()),
    ["half_angle", "uniform", 15.5, 31.5],
    ["friction", "uniform", 28.7, 39.5],
    ["sigma_h", "normal", 7.89, 1.5],
    ["E", "normal", 60.0, 9.0],
    ["model_factor", "normal", 0.81, 0.125],
    ["bolt", "lognormal", 0.21, 0.021],
]


def uncached(name: str, *values: Value) -> Value:
    clear_cache()
    return call(name, "VOUSSOIR_FS", ROOF, *values)


def beta_seconds(table: Table, method: str) -> float:
    def beta() -> Value:
        clear_cache()
        return call("RELIABILITY", *table, "beta", method)

    return best_time(beta, 2)


def sampled(method: str = "monte-carlo") -> Value:
    return uncached("RELIABILITY", "pf", method, None, None, SAMPLES)


def ratios() -> Iterator[Ratio]:
    variables = pose(bind("VOUSSOIR_FS", read_inputs(ROOF)), None, 1).variables
    drawn = variables.draw(np.random.default_rng(0), SAMPLES)
    solver, monte_carlo, latin = in_turns(
        7,
        lambda: best_time(lambda: rockspan.voussoir_fs(*drawn), 1),
        lambda: best_time(sampled, 1),
        lambda: best_time(lambda: sampled("latin-hypercube"), 1),
    )
    what = "a million {} samples over voussoir_fs on as many beams"
    yield Ratio(what.format("Monte Carlo"), monte_carlo / solver, at_most=1.5)
    yield Ratio(what.format("Latin hypercube"), latin / solver)
    memory = peak_megabytes("from benchmarks.reliability import sampled; sampled()")
    yield Ratio("peak memory, a million samples", memory, at_most=300, unit="MB")

    cell, form, table = in_turns(
        60,
        lambda: cell_call_seconds(100),
        lambda: best_time(lambda: uncached("RELIABILITY", "beta")),
        lambda: best_time(lambda: uncached("RELIABILITY")),
    )
    yield Ratio("FORM over one uncached cell call", form / cell, at_most=300)
    yield Ratio("FORM with its mean, deviation and message, over one cell call", table / cell)
    beams, importance = in_turns(
        7,
        beam_seconds,
        lambda: best_time(lambda: uncached("RELIABILITY", "beta", "importance")),
    )
    yield Ratio(
        "importance sampling to 5%, FORM included, over 100,000 beams",
        importance / beams,
        at_most=1,
    )
    yield from _other_tables()
    design = best_time(lambda: uncached("RELIABILITY_DESIGN", "span", 2.5))
    yield Ratio("a span for a target index over one FORM run", design / form)


def _other_tables() -> Iterator[Ratio]:
    chance = np.random.default_rng(1)
    tables = [Table("BLOCK_FS", BLOCK), *(random_table("beams", chance) for _ in range(TABLES))]
    for method, unit, unit_seconds, most in (
        ("form", "one cell call", partial(cell_call_seconds, 100), 300),
        ("importance", "100,000 beams", beam_seconds, 1),
    ):
        times = [in_turns(2, partial(beta_seconds, t, method), unit_seconds) for t in tables]
        block, *costs = (ours / theirs for ours, theirs in times)
        yield Ratio(f'"{method}" for a block with a corner, over {unit}', block)
        yield Ratio(f"the same for {TABLES} random beam tables: the median", median(costs))
        yield Ratio("the dearest of them", max(costs))
        within = sum(cost <= most for cost in costs)
        yield Ratio(f"those that cost at most {most}", 100 * within / TABLES, unit="%")
