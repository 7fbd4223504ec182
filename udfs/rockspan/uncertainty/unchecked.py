"""Whether a probability of failure rests on cases where the method may overestimate."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.special import ndtr

from rockspan.probability.design_point import DesignPoint
from rockspan.probability.rough import rough_probability
from rockspan.uncertainty.limit_states import Verdict
from rockspan.uncertainty.problem import Problem

# If cases of this share of pf all failed, beta would fall by about 0.03.
_SMALL = 0.1
# In a function's message, of a mode that its arguments leave out. A test keeps them alike.
MODE_LEFT_OUT = ("only shear is checked", "is not checked without")
PARTLY_CHECKED = "These arguments leave a mode of failure unchecked, so beta may be too high."


def modes_left_out(verdict: Verdict) -> str:
    """The function's own warnings of them."""
    texts = verdict.warnings.values()
    return " ".join(text for text in texts if any(phrase in text for phrase in MODE_LEFT_OUT))


def why_unchecked(problem: Problem, pf: float, points: Sequence[DesignPoint] = ()) -> str:
    """The reason, or "" if `pf` would hardly change though every unchecked case failed."""
    limit_state, variables = problem.limit_state, problem.variables
    if "unchecked" not in limit_state.statuses:
        return ""
    counted = [point.u for point in points if ndtr(-point.beta) >= _SMALL * pf]
    x = np.column_stack([problem.median, *(variables.from_normal(u[:, None]) for u in counted)])
    at_median, *at_points = limit_state.warns("unchecked", problem.points(x)).tolist()
    if at_median:
        return "The median design is unchecked, so beta may be too high."
    reasons = ["the design point is unchecked"] if any(at_points) else []
    passing = partial(problem.passes_as, "unchecked")
    share = rough_probability(passing, variables, limit_state.small_sample)
    if share > _SMALL * pf:
        size = f"{share:.0%}" if share > 0.01 else f"1 in {float(f'{1 / share:.1g}'):,.0f}"
        reasons.append(f"about {size} of the cases pass but are unchecked")
    return f"beta may be too high: {', and '.join(reasons)}." if reasons else ""
