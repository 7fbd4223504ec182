"""One input at a time: how the factor moves, and how far the input is from failure."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rockspan.arrays import Array
from rockspan.cells.declaration import Number
from rockspan.cells.reading import read_number
from rockspan.errors import CellError, InputError
from rockspan.probability.break_even import DENSE, SPARSE, Index, break_even
from rockspan.uncertainty.binding import arguments_in, bind_any
from rockspan.uncertainty.tables import InputRow, in_row
from rockspan.uncertainty.value_table import ValueRow

# A numerical model is no more exact than this, and each halving costs it a solution.
_NUMERICAL = replace(SPARSE, tolerance=1e-3)


@dataclass(frozen=True)
class _Varied:
    """An argument or one part of it, in which case the other parts add up to `rest`."""

    name: str
    argument: Number
    value: float
    rest: float = 0.0


class Sensitivity:
    """`change` and `reach` are in per cent. With a `reach` of NaN the whole range is searched."""

    def __init__(
        self,
        function: str | Callable[..., Any],
        rows: Sequence[ValueRow],
        change: float,
        threshold: float,
        reach: float,
        water_from: str = "base",
        side: str = "either",
    ) -> None:
        self._side = side
        self._change, self._threshold, self._reach = change / 100, threshold, reach / 100
        parts = _parts(function, rows)
        binding = bind_any(function, _whole_rows(rows, parts))
        self._state, self._numerical = binding.limit_state, binding.numerical
        self._base = {a.name: value for a, value in binding.numbers.values()}
        self._varied: list[_Varied] = []
        for row in (row for row in rows if not row.held):
            if row in parts:
                self._varied.append(parts[row])
            elif row.input.number in binding.numbers:
                argument, value = binding.numbers[row.input.number]
                self._varied.append(_Varied(argument.name, argument, value))
        if not self._varied:
            raise InputError("inputs has no number to vary.", CellError.VALUE, "inputs")
        try:
            self.verdict = self._state.judge(self._base)
        except InputError as problem:
            raise InputError(f"inputs: {problem}", problem.error, "inputs") from None

        wet = self._state.is_factor and self._base.get("water_height", 0) > 0
        self._thickness = np.array([wet and v.argument.name == "t" for v in self._varied])
        self._water_follows = water_from == "top" and self._thickness.any()
        self.holds_water = water_from == "base" and self._thickness.any()
        self.name = [varied.name for varied in self._varied]
        self.value = np.array([varied.value for varied in self._varied])
        self._rest = np.array([varied.rest for varied in self._varied])
        self._low = np.array([varied.argument.low for varied in self._varied])
        self._high = np.array([varied.argument.high for varied in self._varied])

    @property
    def fs(self) -> float:
        return self._at_base if math.isfinite(self._at_base) else math.nan

    @property
    def fs_low(self) -> Array:
        return self._changed[0]

    @property
    def fs_high(self) -> Array:
        return self._changed[1]

    @cached_property
    def break_even(self) -> Array:
        near = np.abs(self.value) * self._reach
        limits = (
            np.fmax(self._low - self._rest, self.value - near),
            np.fmin(self._high - self._rest, self.value + near),
        )
        if self._side != "either":
            upward = (self.value >= 0) == (self._side == "larger")
            limits = (
                np.where(upward, self.value, limits[0]),
                np.where(upward, limits[1], self.value),
            )
        search = _NUMERICAL if self._numerical else SPARSE if self._state.slow else DENSE
        return break_even(self._factor, self._at_base, self._threshold, self.value, limits, search)

    @cached_property
    def margin(self) -> Array:
        # A share of a bearing would depend on where north is.
        bearing = [v.argument.unit == "°" and v.argument.high >= 360 for v in self._varied]
        size = np.where(bearing | (self.value == 0), np.nan, np.abs(self.value))
        margin: Array = 100 * np.abs(self.break_even - self.value) / size
        return margin

    @property
    def least_margin(self) -> float:
        return float(np.fmin.reduce(self.margin))

    @property
    def governing(self) -> str:
        return "" if math.isnan(self.least_margin) else self.name[np.nanargmin(self.margin)]

    @property
    def fails(self) -> bool:
        return self._at_base < self._threshold

    @property
    def warnings(self) -> str:
        return " ".join(self.verdict.warnings.values())

    @cached_property
    def _at_base(self) -> float:
        return float(self._factor(np.zeros(1, np.intp), self.value[:1])[0])

    @cached_property
    def _changed(self) -> tuple[Array, Array]:
        which = np.tile(np.arange(len(self.value)), 2)
        values = np.outer([1 - self._change, 1 + self._change], self.value).ravel()
        found = self._factor(which, values)
        # The factor at the end of the range is not that of the change asked for.
        totals = values + self._rest[which]
        within = np.clip(totals, self._low[which], self._high[which])
        reached = np.isclose(totals, within, rtol=1e-12, atol=1e-12)
        low, high = np.where(reached & np.isfinite(found), found, np.nan).reshape(2, -1)
        return low, high

    def _factor(self, which: Index, values: Array) -> Array:
        totals = np.clip(values + self._rest[which], self._low[which], self._high[which])
        table = np.repeat([[value] for value in self._base.values()], len(which), axis=1)
        table[self._rows[which], np.arange(len(which))] = totals
        points = dict(zip(self._base, table, strict=True))
        if self._water_follows:
            rise = self._thickness[which] * (totals - self._base["t"])
            points["water_height"] = np.maximum(points["water_height"] + rise, 0)
        return self._state.least(points)

    @cached_property
    def _rows(self) -> Index:
        return np.array([list(self._base).index(v.argument.name) for v in self._varied])


def _parts(function: str | Callable[..., Any], rows: Sequence[ValueRow]) -> dict[ValueRow, _Varied]:
    parts = {}
    argument_of = arguments_in(function, [row.input for row in rows])
    for row in (row for row in rows if row.part):
        with in_row("inputs", row.input.number):
            argument = argument_of(row.input)
            if not isinstance(argument, Number) or argument.whole:
                text = f"{argument.name} is no continuous number, and cannot be given in parts."
                raise InputError(text, CellError.VALUE)
            name, most = f"{argument.name}: {row.part}", argument.high - min(argument.low, 0)
            value = read_number(Number(name, "", argument.unit, -most, most), row.input.first)
        parts[row] = _Varied(name, argument, value)
    totals = {part.argument: 0.0 for part in parts.values()}
    for part in parts.values():
        totals[part.argument] += part.value
    return {row: replace(p, rest=totals[p.argument] - p.value) for row, p in parts.items()}


def _whole_rows(rows: Sequence[ValueRow], parts: dict[ValueRow, _Varied]) -> list[InputRow]:
    """The table with one row, their sum, for all the parts of an argument."""
    sums = {p.argument: replace(row.input, first=p.value + p.rest) for row, p in parts.items()}
    whole = [*(row.input for row in rows if not row.part), *sums.values()]
    return sorted(whole, key=lambda row: row.number)
