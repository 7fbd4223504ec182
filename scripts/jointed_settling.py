"""How often the discontinuum solver does not settle, and how long its slowest cases take.

python -m scripts.jointed_settling roofs|sections [COUNT [FIRST]]

The cases range far wider than designs do, and about half of them fall. A line for each goes to
standard error, and the summary to standard output.
"""

import sys
import time
from collections import Counter
from typing import Any

import numpy as np

import rockspan

Values = dict[str, Any]
SECTIONS = ("arch 6x5", "rectangle 6x4", "circle 5", "rectangle 12x4")


def roof(seed: int) -> Values:
    chance = np.random.default_rng(seed)
    layer, beds = 10 ** chance.uniform(-0.7, 0.2), int(chance.choice([1, 1, 1, 2, 3, 4]))
    case = {
        "span": layer * max(10 ** chance.uniform(0.4, 2), beds),
        **{"t": layer * beds, "layer": layer, "poisson": 0.25, "unit_weight": 25, "ucs": 30},
        "E": 10 ** chance.uniform(0, 1.8),
        "kn": 10 ** chance.uniform(0, 2.5),
        "spacing": layer * 10 ** chance.uniform(-0.2, 0.6),
        "friction": chance.uniform(15, 45),
    }
    extras = {
        "bolt_spacing": (chance.uniform(0.8, 2.4), 0.6 if beds > 1 else 0.1),
        "joint_dip": (chance.uniform(45, 88), 0.3),
        "horizontal_stress": (10 ** chance.uniform(-1, 1), 0.25),
        "net_pressure": (10 ** chance.uniform(-2.5, -0.5), 0.25),
        "ks": (case["kn"] / 10, 0.25),
    }
    return case | {name: value for name, (value, odds) in extras.items() if chance.random() < odds}


def section(seed: int) -> Values:
    """Two or three sets of scattered traces, of which some end in the rock."""
    chance = np.random.default_rng(seed)
    count, sets = int(10 ** chance.uniform(0.7, 1.7)), chance.uniform(0, np.pi, 2 + seed % 2)
    middle = 3j + chance.uniform(-7, 7, (count, 2)) @ [1, 1j]
    half = np.exp(1j * chance.normal(chance.choice(sets, count), 0.1)) * chance.uniform(3, 9, count)
    stress = 10 ** chance.uniform(-1, 1.2) * (seed % 10 > 0)
    return {
        "traces": np.column_stack([middle - half, middle + half]).view(float),
        **{"section": SECTIONS[chance.integers(4)], "poisson": 0.25, "unit_weight": 27},
        "E": 10 ** chance.uniform(0.5, 1.8),
        "kn": 10 ** chance.uniform(0, 2.5),
        "friction": chance.uniform(20, 45),
        "sigma_v": stress,
        "sigma_h": stress * 2 ** chance.uniform(-1, 1),
        "cohesion": 0.05 * (chance.random() < 0.25),
    }


def solved(kind: str, seed: int) -> tuple[str, float]:
    """The status and its CPU seconds, every factor included."""
    start = time.process_time()
    try:
        if kind == "roofs":
            found, size = rockspan.jointed_roof(**roof(seed)), "deflection"
        else:
            found, size = rockspan.jointed_section(**section(seed)), "fallen_volume"
        status, detail = found.status, f"{found.fs:.4g} {getattr(found, size):.4g}"
    except rockspan.InputError as problem:
        status = "unsettled" if "come to rest" in str(problem) else "refused"
        detail = str(problem)[:40]
    seconds = time.process_time() - start
    print(seed, status, f"{seconds:.1f}", detail, file=sys.stderr, flush=True)
    return status, seconds


def main(kind: str, count: str = "200", first: str = "0") -> None:
    seeds = range(int(first), int(first) + int(count))
    statuses, seconds = zip(*(solved(kind, seed) for seed in seeds), strict=True)
    print(*(f"{number} {status}" for status, number in Counter(statuses).most_common()), sep=", ")
    print(
        "Seconds: median {:.1f}, 95% {:.1f}, worst {:.1f}".format(
            *np.percentile(seconds, [50, 95, 100])
        )
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
