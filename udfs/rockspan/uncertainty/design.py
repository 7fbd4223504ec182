"""The outputs of RELIABILITY_DESIGN: the value of one argument that gives a target index."""

import math
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from rockspan.arrays import Array
from rockspan.cells.declaration import Number
from rockspan.cells.values import Grid
from rockspan.errors import InputError
from rockspan.probability.distributions import Lognormal, Triangular
from rockspan.probability.first_order import FARTHEST
from rockspan.probability.target import End, Interval, safe_interval
from rockspan.uncertainty.design_index import DesignIndex
from rockspan.uncertainty.design_point_estimates import FirstOrderEstimate
from rockspan.uncertainty.estimates import AT_MEDIAN
from rockspan.uncertainty.limit_states import Declared, Verdict
from rockspan.uncertainty.marginals import UNLIMITED, read_limits
from rockspan.uncertainty.problem import Problem
from rockspan.uncertainty.tables import InputRow, in_row
from rockspan.uncertainty.unchecked import PARTLY_CHECKED, modes_left_out, why_unchecked

_SUPPORTS = frozenset({"bolt", "pressure", "support_pressure"})
# These say which end of the safe values a designer asks for.
_LEAST_WANTED = _SUPPORTS | {"t"}
_MOST_WANTED = frozenset({"span", "length", "radius", "base", "net_pressure", "surcharge", "years"})

# How far the search goes for an argument with no range of its own.
_WIDEST = 1e12
# A lognormal mean cannot be zero, so its search stops at this share of the one given.
_NEXT_TO_NONE = 1e-6

UPLIFT_BEGINS, NONE_REACHES = "This is where uplift begins", "reaches a beta of"
HOLDS_WATER = (
    "The search holds water_height, so a thicker pillar has less water over it. If the back is "
    "lowered and the water stays, raise water_height by as much as t, and design again."
)
_RESAMPLED = "Importance sampling does not bear out FORM's answer, so this goes by the lower beta."


class Design:
    def __init__(
        self, problem: Problem, argument: Number, row: InputRow | None, target: float
    ) -> None:
        self._problem = problem
        self._argument = argument
        self._target = target
        self._range = _search_range(problem, argument, row)
        self._any_possible = self._any_lifted = False
        index = DesignIndex(problem, argument, target)
        self._interval = safe_interval(index.by_form, self._median_margin, *self._range, target)
        # Sampling every value that is tried would be slow, so it first checks FORM's answers.
        ends = (self._interval.low, self._interval.high) if self._interval else ()
        self._resampled = any(index.overstated(end.value) for end in ends if self._is_a_limit(end))
        if self._resampled:
            self._interval = safe_interval(index.lower, self._median_margin, *self._range, target)
        if not self._any_possible:
            # Raises the reason why.
            problem.with_value(argument, sum(self._range) / 2).judge_median()
        self._end = self._wanted_end(self._interval) if self._interval else None
        self.unit = argument.unit
        self.value = self._value_of(self._end)
        self._estimate = self._estimate_at(self._end) if self._end else None
        self.beta = self._estimate.beta if self._estimate else math.nan
        if self._resampled and self.beta_sampled < self.beta:
            self.beta = self.beta_sampled
        self.pf = float(ndtr(-self.beta))
        self._designed = problem.with_value(argument, self._end.value) if self._end else None
        self.median = self._designed.judge_median() if self._designed else Verdict("", {})
        self.governing = self._estimate.governing if self._estimate else ""

    @property
    def low(self) -> float:
        return self._value_of(self._interval.low if self._interval else None)

    @property
    def high(self) -> float:
        return self._value_of(self._interval.high if self._interval else None)

    @property
    def beta_sampled(self) -> float:
        return self._estimate.beta_sampled if self._estimate else math.nan

    @property
    def factors(self) -> Grid:
        return self._estimate.factors if self._estimate else []

    @cached_property
    def unchecked(self) -> str:
        if self._estimate:
            return self._estimate.unchecked
        if not self._designed:
            return self._doubts_at_the_ends()
        if modes_left_out(self.median):
            return PARTLY_CHECKED
        return why_unchecked(self._designed, ndtr(-self._target))

    def _doubts_at_the_ends(self) -> str:
        """With no one value to give. An unchecked end is not quoted, lest it be read to pass."""
        for end in (self._interval.low, self._interval.high) if self._interval else ():
            try:
                verdict = self._problem.with_value(self._argument, end.inside).judge_median()
            except InputError:
                continue
            if modes_left_out(verdict) or verdict.status == "unchecked":
                return "Not all of the range is checked: other modes of failure must be checked."
        return ""

    @cached_property
    def remarks(self) -> str:
        return f"{self._of_the_search()} {HOLDS_WATER * self._holds_water()}".strip()

    def _holds_water(self) -> bool:
        state, name = self._problem.limit_state, "water_height"
        if self._argument.name != "t" or not isinstance(state, Declared):
            return False
        return name in self._problem.names or bool(state.fixed.get(name))

    def _of_the_search(self) -> str:
        name, interval = self._argument.name, self._interval
        if not (interval and self._end):
            return f"{_RESAMPLED * self._resampled} {self._why_none()}".strip()
        remarks = [_RESAMPLED] * self._resampled
        if self._end.exempt_beyond:
            remarks.append(
                f"{UPLIFT_BEGINS}, not where beta falls to {self._target:g}: the "
                "pressure from below carries the whole bed, so this roof relies on that pressure."
            )
            if interval.high.crossing:
                remarks.append(f"A {name} above {self._shown(self.high)} falls short.")
        elif not self._end.crossing:
            remarks.append(f"The target is met with no {name}.")
        elif interval.low.crossing and interval.high.crossing:
            remarks.append(f"Only a window of {name} meets the target: see low and high.")
        elif name not in _LEAST_WANTED | _MOST_WANTED:
            which = "least" if self._end is interval.low else "greatest"
            remarks.append(f"This is the {which} {name} that meets the target.")
        if not self._estimate:
            remarks.append("FORM finds no failure near enough at this value to give a beta.")
            if self.median.warnings:
                remarks.append(" ".join([AT_MEDIAN, *self.median.warnings.values()]))
        if interval.others:
            remarks.append(f"Some lower values of {name}, apart from these, also meet it.")
        if self._argument in self._problem.uncertain:
            lognormal = isinstance(self._problem.uncertain[self._argument], Lognormal)
            kept = "coefficient of variation" if lognormal else "standard deviation"
            remarks.append(f"The value is the mean of {name}, which keeps its {kept}.")
        return " ".join([*remarks, self._estimate.remarks if self._estimate else ""]).strip()

    def _why_none(self) -> str:
        name, interval = self._argument.name, self._interval
        if not interval:
            searched = f"{name} from {self._range[0]:.6g} to {self._shown(self._range[1])}"
            lifted = ", short of uplift, where no arch forms and nothing is checked"
            return f"No {searched} {NONE_REACHES} {self._target:g}{lifted * self._any_lifted}."
        which = "least " * (name in _LEAST_WANTED) + "greatest " * (name in _MOST_WANTED)
        sets_none = f"beta of {self._target:g} sets no {which or 'limit on '}{name}"
        if self.unchecked:
            return f"In the modes checked and the range searched, a {sets_none}."
        low, high = (
            f"{self._shown(end.value)}"
            + ("" if end.crossing else f" (where {self._why_it_stops(end)})")
            for end in (interval.low, interval.high)
        )
        return f"A {sets_none}: it is met from {low} to {high}."

    def _why_it_stops(self, end: End) -> str:
        if end.exempt_beyond:
            return "uplift begins"
        return "the search ends" if end.inside in self._range else "the design turns impossible"

    def _shown(self, value: float) -> str:
        return f"{value:.4g} {self._argument.unit}".strip()

    def _wanted_end(self, interval: Interval) -> End | None:
        low, high, name = interval.low, interval.high, self._argument.name
        usual = low if name in _LEAST_WANTED else high if name in _MOST_WANTED else None
        if usual and self._is_a_limit(usual):
            return usual
        # The other end would be read the wrong way round. Of a user's own names, nothing is known.
        if usual and self._problem.limit_state.is_factor:
            return None
        return low if low.crossing else high if high.crossing else None

    def _is_a_limit(self, end: End) -> bool:
        """As against a value at which the search merely stopped."""
        return end.crossing or end.exempt_beyond or self._is_no_support(end)

    def _is_no_support(self, end: End) -> bool:
        if end.crossing or self._argument.name not in _SUPPORTS:
            return False
        marginal = self._problem.uncertain.get(self._argument)
        if isinstance(marginal, Lognormal):
            return end.inside <= _NEXT_TO_NONE * marginal.mean
        # Any other spread still gives support at a mean of zero.
        return marginal is None and end.inside == 0

    def _estimate_at(self, end: End) -> FirstOrderEstimate | None:
        try:
            return FirstOrderEstimate(self._problem.with_value(self._argument, end.value))
        except InputError:
            # Failure may be remote where the range ends, or cease once a bolt carries any block.
            if end.crossing and end.beta_at(end.value) < FARTHEST:
                raise
            return None

    def _value_of(self, end: End | None) -> float:
        if not (end and self._is_a_limit(end)):
            return math.nan
        return 0.0 if self._is_no_support(end) else end.value

    def _median_margin(self, values: Array) -> Array:
        problem, argument = self._problem, self._argument
        if argument in problem.uncertain:
            marginal = problem.uncertain[argument].cut(argument.low, argument.high)
            moved = [marginal.moved_to(value) for value in values.tolist()]
            values = np.array([m.from_normal(np.zeros(1))[0] for m in moved])
        medians = np.repeat(problem.median[:, None], len(values), axis=1)
        with np.errstate(all="ignore"):
            least = problem.limit_state.least({**problem.points(medians), argument.name: values})
        self._any_possible |= not np.isnan(least).all()
        if problem.limit_state.is_factor:
            self._any_lifted |= bool((least == math.inf).any())
        else:
            # A user's own infinity is only a wide margin.
            least = np.minimum(least, UNLIMITED)
        return least - problem.threshold


def _search_range(problem: Problem, argument: Number, row: InputRow | None) -> tuple[float, float]:
    """The argument's physical range, within the min and max of its row."""
    low, high = max(argument.low, -_WIDEST), min(argument.high, _WIDEST)
    marginal = problem.uncertain.get(argument)
    if isinstance(marginal, Lognormal):
        low = max(low, _NEXT_TO_NONE * marginal.mean)
    if row and not isinstance(marginal, Triangular):
        with in_row("inputs", row.number):
            least, most = read_limits(argument, row)
            low, high = max(low, least), min(high, most)
            if low >= high:
                raise InputError(
                    f"the min and max of {argument.name} leave nothing of its range "
                    f"({argument.limits}) to search."
                )
    return low, high
