"""What is analysed: a declared factor of safety, or the user's own Python function."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.cells.case import Case, foremost
from rockspan.cells.declaration import Function, Note, Range
from rockspan.cells.reading import read_range
from rockspan.cells.solution import Solution
from rockspan.errors import CellError, InputError

# Stands for an uncertain number inside the text of a range, as in "60 45 {phi}".
PLACEHOLDER = re.compile(r"\{\s*([^{}]*?)\s*\}")

_FEW, _MANY = 256, 4096

Points = Mapping[str, Array]
Point = Mapping[str, float]


class Verdict(NamedTuple):
    """What the function itself says of one point. The warnings go by the number of their note."""

    status: str
    warnings: dict[int, str]


class LimitState(ABC):
    """Takes the variables by name. NaN marks an impossible point, and infinity one in uplift."""

    mode_names: tuple[str, ...] = ()
    is_factor = False
    # It is solved one point after another.
    slow = False
    # The statuses, such as "unchecked", that its warnings can give.
    statuses: frozenset[str] = frozenset()
    # The one factor that is judged, if it is not the function's design factor.
    alone = ""

    @property
    def point_by_point(self) -> bool:
        return self.slow

    @property
    def small_sample(self) -> int:
        """How many points can be solved for a remark, without a long wait."""
        return _FEW if self.point_by_point else _MANY

    @abstractmethod
    def modes(self, points: Points) -> Array:
        """A row per mode of failure."""

    def least(self, points: Points) -> Array:
        least: Array = self.modes(points).min(axis=0)
        return least

    @abstractmethod
    def judge(self, point: Point) -> Verdict:
        """Raises InputError if the point is impossible."""

    def warns(self, status: str, points: Points) -> Mask:
        """Which points have a warning of that status, whether or not they fail."""
        return np.zeros(_count(points), dtype=bool)


class Declared(LimitState):
    """`factor` is the output that is judged. `texts` are ranges that hold placeholders."""

    is_factor = True

    def __init__(
        self, function: Function, factor: str, fixed: Mapping[str, Any], texts: Mapping[Range, str]
    ) -> None:
        self._function = function
        self._factor = factor
        self.fixed = fixed
        self._texts = texts
        self._outputs = (function.competing if factor == function.factor else ()) or (factor,)
        self._uplifts = [note for note in function.notes if note.status == "uplift"]
        self.statuses = frozenset(note.status for note in function.notes if note.status)
        self.alone = "" if factor == function.factor else factor
        self.slow = function.one_at_a_time or bool(texts)
        self.mode_names = tuple(name.removeprefix("fs_") for name in self._outputs)

    def modes(self, points: Points) -> Array:
        return self._factors(self._outputs, points)

    def least(self, points: Points) -> Array:
        least: Array = self._factors((self._factor,), points)[0]
        return least

    def judge(self, point: Point) -> Verdict:
        case = self._case(point)
        if (status := case.status) == "invalid":
            raise InputError(case.message)
        solution = case.solution
        if np.isnan(self._judged((self._factor,), solution)).any():
            raise InputError(f"{self._function.name} has no {self._factor} for them.")
        warnings = {
            number: solution.text(note.text)
            for number, note in enumerate(self._function.notes)
            if np.count_nonzero(solution.applies(note))
        }
        return Verdict(status, warnings)

    def warns(self, status: str, points: Points) -> Mask:
        notes = [note for note in self._function.notes if note.status == status]
        warned = super().warns(status, points)
        if not notes:
            return warned
        if self.slow:
            return np.array([self._warns_at(notes, point) for point in each_point(points)])
        solution, possible = self._solution(points)
        if solution:
            where = slice(None) if possible is None else possible
            warned[where] = np.any([solution.applies(note) for note in notes], axis=0)
        return warned

    def _factors(self, outputs: tuple[str, ...], points: Points) -> Array:
        if self.slow:
            return np.array([self._factors_at(outputs, point) for point in each_point(points)]).T
        solution, possible = self._solution(points)
        if possible is None and solution:
            return self._judged(outputs, solution)
        factors = np.full((len(outputs), _count(points)), np.nan)
        if solution:
            factors[:, possible] = self._judged(outputs, solution)
        return factors

    def _judged(self, outputs: tuple[str, ...], solution: Solution) -> Array:
        factors = np.array([solution.output(name) for name in outputs], dtype=float)
        for notes, mark in ((self._uplifts, np.inf), (self._function.failures, np.nan)):
            for note in notes:
                np.copyto(factors, mark, where=solution.applies(note))
        return factors

    def _solution(self, points: Points) -> tuple[Solution | None, Any]:
        """Of the points that break no rule; and a mask of them, unless that is all."""
        solution = self._solution_of_all(points)
        broken = [
            mask for rule in self._function.rules if np.count_nonzero(mask := solution.broken(rule))
        ]
        if not broken:
            return solution, None
        possible = ~np.logical_or.reduce(broken)
        rest = {name: values[possible] for name, values in points.items()}
        return self._solution_of_all(rest) if possible.any() else None, possible

    def _solution_of_all(self, points: Points) -> Solution:
        function, count = self._function, _count(points)
        arguments = {**self.fixed, **points}
        # A fixed number is best left a float, whose cosine, say, is taken only once.
        if not function.takes_floats:
            for name in function.number_names:
                arguments[name] = np.full(count, arguments[name])
        return Solution(function, arguments, count)

    def _factors_at(self, outputs: tuple[str, ...], point: Point) -> Array:
        try:
            return self._judged(outputs, self._case(point).solution).reshape(-1)
        except InputError:
            return np.full(len(outputs), np.nan)

    def _warns_at(self, notes: list[Note], point: Point) -> bool:
        try:
            solution = self._case(point).solution
            return any(np.any(solution.applies(note)) for note in notes)
        except InputError:
            return False

    def _case(self, point: Point) -> Case:
        values = {**self.fixed, **point}
        for argument, text in self._texts.items():
            filled = PLACEHOLDER.sub(lambda match: repr(values[match[1].lower()]), text)
            values[argument.name] = read_range(argument, filled)
        case = Case(self._function, {a.name: values[a.name] for a in self._function.inputs}, [])
        if case.problems:
            raise foremost(case.problems)
        return case


class Own(LimitState):
    """Called with arrays by keyword or, if it cannot take them, with one point after another.

    It returns a number, or a dict with a number for each mode.
    """

    def __init__(self, function: Callable[..., Any], fixed: Mapping[str, Any]) -> None:
        self._function = function
        self._fixed = fixed
        self._takes_arrays = True

    @property
    def point_by_point(self) -> bool:
        return not self._takes_arrays

    def modes(self, points: Points) -> Array:
        values = self._all_at_once(points) if self._takes_arrays else None
        if values is None:
            self._takes_arrays = False
            values = np.array([self._at_or_nan(point) for point in each_point(points)]).T
        # Minus infinity is a failure like any other, and must not spoil the sums.
        return np.maximum(values, -1e100)

    def _all_at_once(self, points: Points) -> Array | None:
        count = _count(points)
        try:
            # Copies, since the function may work in place.
            found = self._called({name: values.copy() for name, values in points.items()})
            if any(np.shape(mode) == (count,) for mode in found):
                return np.array([np.broadcast_to(mode, count) for mode in found], dtype=float)
        except (TypeError, ValueError):
            pass
        return None

    def _at_or_nan(self, point: Point) -> list[float]:
        """FORM probes far out, where a logarithm, say, may have no value."""
        try:
            found = self._called(point)
        except (ValueError, ArithmeticError):
            if not self.mode_names:
                raise
            return [math.nan] * len(self.mode_names)
        return self._numbers(found)

    @staticmethod
    def _numbers(found: list[Any]) -> list[float]:
        try:
            return [float(mode) for mode in found]
        except (TypeError, ValueError):
            raise InputError(
                f"function returned {found[0]!r:.60}, but a number is needed, or a dict of them.",
                CellError.VALUE,
                "function",
            ) from None

    def _called(self, variables: Mapping[str, Any]) -> list[Any]:
        found = self._function(**{**self._fixed, **variables})
        by_mode = found if isinstance(found, Mapping) else {"function": found}
        self.mode_names = tuple(map(str, by_mode))
        return list(by_mode.values())

    def judge(self, point: Point) -> Verdict:
        if any(map(math.isnan, self._numbers(self._called(point)))):
            raise InputError("function returns NaN.", argument="function")
        return Verdict("ok", {})


def each_point(points: Points) -> list[Point]:
    columns = (values.tolist() for values in points.values())
    return [dict(zip(points, point, strict=True)) for point in zip(*columns, strict=True)]


def _count(points: Points) -> int:
    return len(next(iter(points.values())))
