"""The studies behind docs/methods/jointed-roof.md. Each takes a few minutes.

python -m scripts.jointed_roof_studies mesh     the medium mesh against the fine
python -m scripts.jointed_roof_studies beams    VOUSSOIR's three methods against the solver
python -m scripts.jointed_roof_studies bolted   VOUSSOIR_BOLTED against the solver

A line for each roof goes to standard error, and the tables to standard output.
"""

import math
import sys
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np

import rockspan

Values = dict[str, Any]
OUTPUTS = ("deflection", "fs_crushing", "fs_sliding", "fs_buckling")
METHODS = ("diederichs", "brady", "fazaeli")
ROCK = {"poisson": 0.25, "unit_weight": 25, "ucs": 30, "friction": 35}


def solved(roof: Values) -> Values:
    """NaN for a factor that does not settle."""
    found, results = rockspan.jointed_roof(**roof), {}
    for name in OUTPUTS:
        try:
            results[name] = getattr(found, name)
        except rockspan.InputError:
            results[name] = math.nan
    print(_brief(roof), "->", _brief(results), file=sys.stderr, flush=True)
    return results


def _brief(values: Values) -> str:
    return " ".join(f"{k}={v if isinstance(v, str) else f'{v:.4g}'}" for k, v in values.items())


def random_roofs(count: int) -> Iterator[Values]:
    """Half are one plain bed. The rest have beds, bolts, inclined joints or stress."""
    chance = np.random.default_rng(0)
    for index in range(count):
        layer, beds = chance.uniform(0.4, 1.2), 1 if index % 2 else int(chance.integers(1, 4))
        roof = ROCK | {
            "span": layer * chance.uniform(7, 20),
            "t": layer * beds,
            "layer": layer,
            "E": 10 ** chance.uniform(0.3, 1.7),
            "kn": 10 ** chance.uniform(0.5, 2),
            "spacing": layer * chance.uniform(0.5, 2.5),
            "friction": chance.uniform(28, 45),
        }
        if beds > 1 and index % 3:
            roof["bolt_spacing"] = chance.uniform(1, 2.4)
        if index % 8 == 2:
            roof["joint_dip"] = chance.uniform(70, 85)
        if index % 8 == 4:
            roof["horizontal_stress"] = chance.uniform(0.2, 3)
        yield roof


def mesh() -> None:
    roofs = list(random_roofs(20))
    found = {
        size: list(map(solved, [roof | {"mesh": size} for roof in roofs]))
        for size in ("coarse", "medium", "fine")
    }
    _header("Greatest difference from the fine mesh")
    for size in "coarse", "medium":
        ratios = _ratios(found[size], found["fine"])
        print(f"| `{size}` |", *(f"{np.abs(r - 1).max():.1%} ({len(r)}) |" for r in ratios))


def _mass_modulus(roof: Values) -> float:
    return float(rockspan.erm_jointed(roof["E"], roof["kn"], roof["spacing"]))


def _formula(function: Any, roof: Values, *names: str, **more: Any) -> Values:
    shared = {name: roof[name] for name in ("span", "t", "unit_weight", "ucs", "friction", *names)}
    found = function(**shared, E=_mass_modulus(roof), **more)
    return {name: getattr(found, name) for name in OUTPUTS}


def beams() -> None:
    stiffnesses = {"soft": (30, 3, 0.5), "middling": (10, 20, 0.5), "stiff": (5, 100, 1)}
    roofs = [
        ROCK | {"span": ratio * t, "t": t, "E": E, "kn": kn, "spacing": spacing}
        for (E, kn, spacing), ratio, t in product(
            stiffnesses.values(), (4, 6, 10, 15, 20), (0.5, 1, 2)
        )
    ]
    found = list(map(solved, roofs))
    _header("Formula over solver")
    for method, (name, (_, kn, _)) in product(METHODS, stiffnesses.items()):
        some = [i for i, roof in enumerate(roofs) if roof["kn"] == kn]
        formula = [_formula(rockspan.voussoir, roofs[i], method=method) for i in some]
        _spread(f"`{method}`, {name} joints", formula, [found[i] for i in some])


def bolted() -> None:
    roofs = [
        ROCK
        | {"span": span, "t": beds * layer, "layer": layer, "E": E, "kn": kn, "spacing": 1}
        | {"bolt_spacing": bolts, "mesh": "coarse"}
        for bolts, (span, E, kn), (beds, layer) in product(
            (1.2, 2.4), ((10, 10, 5), (20, 50, 50)), ((2, 0.5), (2, 1), (4, 0.5), (4, 1))
        )
    ]
    found = list(map(solved, roofs))
    _header("Formula over solver")
    for beds, bolts in product((2, 4), (1.2, 2.4)):
        some = [
            i
            for i, roof in enumerate(roofs)
            if (roof["t"] / roof["layer"], roof["bolt_spacing"]) == (beds, bolts)
        ]
        formula = [_formula(rockspan.voussoir_bolted, roofs[i], "layer", post_peak=1) for i in some]
        _spread(f"{beds} beds, bolts at {bolts} m", formula, [found[i] for i in some])


def _header(corner: str) -> None:
    print(f"| {corner} |", *(f"`{name}` |" for name in OUTPUTS))
    print("|---" * (len(OUTPUTS) + 1) + "|")


def _ratios(ours: Iterable[Values], reference: Iterable[Values]) -> list[Any]:
    pairs = list(zip(ours, reference, strict=True))
    ratios = (np.array([a[name] / b[name] for a, b in pairs if b[name]]) for name in OUTPUTS)
    return [ratio[np.isfinite(ratio)] for ratio in ratios]


def _spread(row: str, formula: list[Values], found: list[Values]) -> None:
    """Past snap-through the other factors are mere estimates, and are left out."""
    standing = [
        values
        if min(values["fs_buckling"], other["fs_buckling"]) >= 1
        else dict.fromkeys(OUTPUTS, math.nan) | {"fs_buckling": values["fs_buckling"]}
        for values, other in zip(formula, found, strict=True)
    ]
    print(f"| {row} |", *(f"{r.min():.2f} to {r.max():.2f} |" for r in _ratios(standing, found)))


if __name__ == "__main__":
    {"mesh": mesh, "beams": beams, "bolted": bolted}[sys.argv[1]]()
