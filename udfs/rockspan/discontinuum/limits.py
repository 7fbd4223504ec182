"""How far a model is from failure: its greatest load, and the least strength that holds it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rockspan.discontinuum.balance import Stage
from rockspan.discontinuum.model import Model, State
from rockspan.discontinuum.relaxation import Unsettled, push

# A factor on strength is found to this share of itself, and between these bounds.
PRECISION = 0.005
LEAST_FACTOR, MOST_FACTOR = 0.02, 9999.0
# Trials that do not settle may leave this much doubt in a factor. It is then the lower end.
_DOUBT = 0.05
# With more doubt the lower end serves only if it decides the verdict: from this up, or under 1.
_AMPLE = 2.0


class Factor(NamedTuple):
    value: float
    # If not, weaker joints did not settle, and the value is only a lower bound.
    bracketed: bool = True


@dataclass(frozen=True)
class Path:
    """States of rest under growing movement, up to the greatest factor on the load."""

    states: list[State]
    factors: list[float]
    # If not, the load was still rising at the greatest movement allowed.
    peaked: bool


def load_path(model: Model, stage: Stage, first: float, most: float) -> Path:
    """Push the model from a movement of `first`, until its load falls or it has moved by `most`."""
    states, factors, shares = [model.at_rest()], [0.0], [0.0]
    elastic = model.mass.acceleration(stage.load)
    guess = elastic * (first / np.abs(elastic).max())
    while True:
        state, factor = push(model, states[-1], stage, guess)
        if stage.ends_with(state.lost):
            return Path(states, factors, peaked=True)
        share = float(np.vdot(stage.load, state.u).real)
        if factor <= factors[-1]:
            break
        moved, step = np.abs(state.u).max(), state.u - states[-1].u
        states, factors, shares = [*states, state], [*factors, factor], [*shares, share]
        if moved >= most or factor >= MOST_FACTOR:
            return Path(states, factors, peaked=False)
        further = min(max(first, moved / 4), 1.001 * most - moved)
        guess = state.u + step * (further / np.abs(step).max())

    if len(states) > 1:
        a, b, _ = np.polyfit([*np.divide(shares[-2:], share), 1], [*factors[-2:], factor], 2)
        top = -b / (2 * a) * share
        base = len(states) - (1 if top > shares[-1] else 2)
        ends = [*states, state][base : base + 2]
        part = (top - shares[base]) / ([*shares, share][base + 1] - shares[base])
        state, factor = push(model, ends[0], stage, ends[0].u + part * (ends[1].u - ends[0].u))
        if factor > factors[-1] and not stage.ends_with(state.lost):
            states, factors = [*states[: base + 1], state], [*factors[: base + 1], factor]
    return Path(states, factors, peaked=True)


def strength_factor(
    stands: Callable[[float], bool], sound: bool, guess: float = 1.0, precision: float = PRECISION
) -> Factor:
    """The greatest number by which strength can be divided, on the side of 1 that `sound` says.

    >>> round(strength_factor(lambda factor: factor < 1.7, sound=True).value, 1)
    1.7
    """
    low, high = (1.0, math.inf) if sound else (0.0, 1.0)
    failed, stop = high, precision
    trial, stride = (guess, 1.02) if low < guess < high else (2.0 if sound else 0.5, 2.0)
    while low < MOST_FACTOR and high > LEAST_FACTOR and high > low * (1 + stop):
        try:
            stood = stands(trial)
            failed, stop = (failed, stop) if stood else (trial, precision)
        except Unsettled:
            stood = False
            if failed > trial * (1 + precision + _DOUBT):
                # Such trials are slow, and no more of them can make the factor precise.
                stop = max(precision, 2 * _DOUBT)
        low, high = (trial, high) if stood else (low, trial)
        onward = trial * stride if stood else trial / stride
        onward, stride = min(max(onward, LEAST_FACTOR), MOST_FACTOR), stride * stride
        trial = onward if low < onward < high else math.sqrt(low * high)
    bracketed = failed <= max(low, LEAST_FACTOR) * (1 + precision + _DOUBT) or low >= MOST_FACTOR
    if sound and not bracketed and low < _AMPLE:
        raise Unsettled
    return Factor(low, bracketed)
