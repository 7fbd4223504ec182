"""The outputs of RELIABILITY that are the same by every method."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from rockspan.arrays import Array
from rockspan.cells.values import Grid
from rockspan.errors import CellError, InputError
from rockspan.probability.design_point import DesignPoint
from rockspan.probability.first_order import FirstOrder, NoDesignPoint
from rockspan.probability.importance import Tail
from rockspan.probability.sampling import Tally, sample
from rockspan.uncertainty.limit_states import Verdict
from rockspan.uncertainty.problem import MOST_SLOW_SAMPLES, Problem, percent
from rockspan.uncertainty.unchecked import PARTLY_CHECKED, modes_left_out, why_unchecked

# By these words a calc sheet knows of a mode taken alone, and of the function's own warnings.
ONE_MODE, AT_MEDIAN = "the design factor may be lower", "At the median values:"
TRY_SAMPLING = 'Use the method "monte-carlo".'
# FORM and sampling are said to differ if their indices are farther apart than this.
AGREEMENT = 0.1
NOTABLE_SHARE = 0.01


class Estimate(ABC):
    """Whatever the method, `factors` comes from FORM, `histogram` from plain sampling and
    `beta_sampled` from importance sampling.
    """

    beta: float
    pf: float
    pf_low = pf_high = math.nan
    governing = ""

    def __init__(self, problem: Problem, samples: int = 0, seed: int = 0) -> None:
        self._problem = problem
        self._samples = samples
        self._seed = seed

    @cached_property
    def median(self) -> Verdict:
        return self._problem.judge_median()

    @property
    def mean(self) -> float:
        return self._moments[0]

    @property
    def std(self) -> float:
        return self._moments[1]

    @property
    def beta_sampled(self) -> float:
        return self._tail.beta

    @property
    def beta_sampled_low(self) -> float:
        return self._tail.beta_low

    @property
    def beta_sampled_high(self) -> float:
        return self._tail.beta_high

    @cached_property
    def unchecked(self) -> str:
        """Why the probability rests on cases that the method may overestimate; "" if not."""
        if modes_left_out(self.median):
            return PARTLY_CHECKED
        if "unchecked" not in self._problem.limit_state.statuses:
            return ""
        # With no failure among the samples, the upper limit is all that they claim.
        return why_unchecked(self._problem, self.pf or np.nan_to_num(self.pf_high), self._points)

    @cached_property
    def remarks(self) -> str:
        at_median = " ".join(self.median.warnings.values())
        sentences = [*self._remarks(), *self._problem.remarks()]
        if alone := self._problem.limit_state.alone:
            sentences.insert(0, f"Only {alone} is analysed: {ONE_MODE}.")
        return " ".join([*sentences, f"{AT_MEDIAN} {at_median}"] if at_median else sentences)

    @property
    def remarks_on_moments(self) -> str:
        tally = self._small_tally
        left_out = (("in uplift", tally.exempt), ("impossible", tally.impossible))
        shares = [f"{percent(n / tally.drawn)} that are {what}" for what, n in left_out if n]
        if not shares:
            return ""
        return f"Of all cases, mean and std leave out about {' and '.join(shares)}."

    @property
    def histogram(self) -> Grid:
        if not self._tally.valued:
            return []
        edges = [float(f"{edge:.12g}") for edge in self._tally.edges]
        rows: Grid = [["from", "to", "count", "share"]]
        for i, count in enumerate(self._tally.counts.tolist()):
            rows.append([edges[i], edges[i + 1], float(count), count / self._samples])
        return rows

    @property
    def factors(self) -> Grid:
        problem, point = self._problem, self._first_order.points[0]
        rows: Grid = [["variable", "sensitivity", "design_value", "partial_factor", "role", "unit"]]
        # The direction leads to failure, so a resistance has a negative cosine.
        alphas = -problem.variables.sensitivities(point.direction)
        for (argument, marginal), alpha, design in zip(
            problem.uncertain.items(), alphas.tolist(), self._design_values.tolist(), strict=True
        ):
            alpha = alpha if abs(alpha) > 1e-7 else 0.0
            role = "resistance" if alpha > 0 else "load" if alpha < 0 else "neither"
            ratio = marginal.mean / design if marginal.mean * design > 0 else math.nan
            factor = 1 / ratio if role == "load" else ratio
            rows.append([argument.name, alpha, design, factor, role, argument.unit])
        return rows

    @abstractmethod
    def _remarks(self) -> list[str]: ...

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self._small_tally.mean, self._small_tally.std

    @cached_property
    def _small_tally(self) -> Tally:
        """The same whatever `samples` and `seed` are."""
        problem = self._problem
        count = problem.limit_state.small_sample
        with np.errstate(all="ignore"):
            return sample(problem.least, problem.variables, problem.threshold, count, 0, latin=True)

    @cached_property
    def _tally(self) -> Tally:
        return self._sampled(latin=False)

    def _sampled(self, latin: bool) -> Tally:
        problem = self._problem
        if problem.limit_state.slow and self._samples > MOST_SLOW_SAMPLES:
            raise InputError(
                f"samples is {self._samples}, but this function is solved one case at a time, "
                f"and takes at most {MOST_SLOW_SAMPLES}.",
                argument="samples",
            )
        tally = sample(
            problem.least, problem.variables, problem.threshold, self._samples, self._seed, latin
        )
        if 2 * tally.impossible > tally.drawn:
            raise InputError(
                f"{percent(tally.impossible / tally.drawn)} of the samples are impossible "
                "combinations of the inputs. Narrow them with a min and a max.",
                argument="inputs",
            )
        return tally

    @cached_property
    def _search(self) -> FirstOrder | NoDesignPoint:
        """A failure is kept too, since a sheet may ask for `factors` in dozens of cells."""
        try:
            return self._problem.first_order()
        except NoDesignPoint as failure:
            return failure.with_traceback(None)

    @property
    def _points(self) -> tuple[DesignPoint, ...]:
        return self._search.points if isinstance(self._search, FirstOrder) else ()

    @cached_property
    def _tail(self) -> Tail:
        return self._problem.tail(self._points, self._seed)

    def _disagreement(self, method: str, beta: float) -> str:
        """A warning if that index by another method is not borne out by importance sampling."""
        if math.isnan(self.beta_sampled):
            return f"{method} is rough here: importance sampling finds too little to bear it out."
        if abs(beta - self.beta_sampled) <= AGREEMENT:
            return ""
        return (
            f"{method} is rough here: it gives a beta of {beta:.2f}, and importance sampling "
            f"{self.beta_sampled:.2f}. Go by the lower."
        )

    @property
    def _first_order(self) -> FirstOrder:
        if isinstance(self._search, FirstOrder):
            return self._search
        raise InputError(f"There are no factors. {self._why_no_point()}", CellError.NA)

    @cached_property
    def _design_values(self) -> Array:
        return self._problem.variables.from_normal(self._first_order.points[0].u[:, None])[:, 0]

    def _why_no_point(self) -> str:
        # Judging the median raises the better reason, if that is impossible.
        uplift = "The median design is in uplift. " if self.median.status == "uplift" else ""
        return uplift + self._why_stopped()

    def _why_stopped(self) -> str:
        failure = self._search
        assert isinstance(failure, NoDesignPoint)
        names = self._problem.limit_state.mode_names
        subject = f"the {names[failure.mode]} factor" if len(names) > 1 else "the function"
        threshold = f"{self._problem.threshold:.12g}"
        if failure.reason == "safe":
            return f"FORM has no design point: it found no values that give less than {threshold}."
        if failure.reason == "failed":
            return f"FORM has no design point: {subject} is under {threshold} wherever it looked."
        return (
            f"FORM did not converge: on the way to failure {subject} may be flat, have a step or "
            "a corner, or meet impossible values."
        )
