"""The methods of RELIABILITY that start from the design points: FORM and importance sampling."""

import math

from scipy.special import ndtr

from rockspan.errors import InputError
from rockspan.uncertainty.estimates import AGREEMENT, NOTABLE_SHARE, TRY_SAMPLING, Estimate
from rockspan.uncertainty.problem import Problem

# Impossible cases are worth a remark from this share of pf.
_NOTABLE_IMPOSSIBLE = 0.1


class _FromDesignPoints(Estimate):
    def _take_form(self) -> None:
        self.beta, self.pf = self._first_order.beta, self._first_order.pf
        self.governing = self._problem.limit_state.mode_names[self._points[0].mode]

    def _take_samples(self) -> None:
        problem, tail = self._problem, self._tail
        assert tail.likeliest is not None
        self.beta, self.pf = tail.beta, tail.pf
        self.pf_low, self.pf_high = float(ndtr(-tail.beta_high)), float(ndtr(-tail.beta_low))
        if self._points:
            mode = self._points[0].mode
        else:
            u = tail.likeliest * (not tail.median_fails)
            mode = int(problem.modes(problem.variables.from_normal(u[:, None])).argmin())
        self.governing = problem.limit_state.mode_names[mode]

    def _remarks(self) -> list[str]:
        tail = self._tail
        remarks = ["The median design fails, so beta is negative."] * (
            tail.median_fails and self.beta < 0
        )
        if self._points:
            remarks.append(self._disagreement("FORM", self._first_order.beta))
        # As a mere check, it need only be good enough to tell a disagreement.
        vague = tail.beta_high - tail.beta > AGREEMENT or not math.isnan(self.pf_low)
        if vague and not tail.precise:
            remarks.append(
                f"Importance sampling is rough: after {tail.drawn:,} samples its 95% interval "
                f"for beta is {tail.beta_low:.2f} to {tail.beta_high:.2f}."
            )
        if tail.impossible > _NOTABLE_IMPOSSIBLE * tail.pf:
            remarks.append(
                f"Impossible combinations of the inputs have a probability of about "
                f"{tail.impossible:.1g}. They are not counted, except as failures in the limit "
                "beta_sampled_low."
            )
        elif self._points and self._first_order.impossible_nearby:
            remarks.append(
                "Impossible combinations of the inputs are likelier than the design point, and "
                "are not counted."
            )
        return [*filter(None, remarks), *(self._of_design_points() if self._points else ())]

    def _of_design_points(self) -> list[str]:
        problem, result = self._problem, self._first_order
        remarks = []
        rivals = [p for p in result.points if ndtr(-p.beta) > NOTABLE_SHARE * result.pf]
        if len(rivals) > 1:
            names = problem.limit_state.mode_names
            each = ", ".join(
                f"{names[p.mode]} {p.beta:.2f}" if len(names) > 1 else f"{p.beta:.2f}"
                for p in rivals
            )
            remarks.append(
                f"{len(rivals)} ways to fail are combined (beta: {each}). The design point is "
                "that of the likeliest."
            )
        try:
            warnings = problem.judge(self._design_values).warnings
        except InputError as impossible:
            warnings = {-1: str(impossible)}
        if new := [text for key, text in warnings.items() if key not in self.median.warnings]:
            remarks.append(f"At the design point: {' '.join(new)}")
        return remarks


class FirstOrderEstimate(_FromDesignPoints):
    """Falls back on importance sampling if the search fails."""

    def __init__(self, problem: Problem, samples: int = 0, seed: int = 0) -> None:
        super().__init__(problem, samples, seed)
        if self._points:
            self._take_form()
            return
        reason = self._why_no_point()
        if not self._tail.probability:
            raise InputError(f"{reason} {TRY_SAMPLING}")
        self._take_samples()

    def _remarks(self) -> list[str]:
        if self._points:
            return super()._remarks()
        return [f"{self._why_stopped()} So beta is by importance sampling.", *super()._remarks()]


class ImportanceEstimate(_FromDesignPoints):
    """`sampled` is false, and there is no estimate, if too few samples crossed the surface."""

    def __init__(self, problem: Problem, samples: int, seed: int) -> None:
        super().__init__(problem, samples, seed)
        self.median = problem.judge_median()
        self._tail = problem.tail(self._points, seed, samples)
        self.sampled = self._tail.probability > 0
        if self.sampled:
            self._take_samples()
