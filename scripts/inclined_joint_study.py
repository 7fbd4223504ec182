"""The allowance of roof-check for inclined cross joints, against JOINTED_ROOF. A few minutes.

python -m scripts.inclined_joint_study

A line for each roof goes to standard error, and the table to standard output.
"""

import math
import sys
from itertools import product

import rockspan
from rockspan.declarations.roof_terms import BOLTED_EXCESS, SLIDING_EXCESS
from scripts.jointed_roof_studies import ROCK, Values, solved

DIPS = (80, 85, 90)
JOINTS = ({"E": 30, "kn": 3, "spacing": 0.5}, {"E": 10, "kn": 100, "spacing": 1})
BEDS = [{"span": span, "t": 1, "layer": 1} for span in (6, 10, 16)]
BOLTED = [{"span": 12, "t": 1.5, "layer": layer, "bolt_spacing": 1.2} for layer in (0.75, 0.5)]


def ratios(roof: Values) -> list[float]:
    """Over the solver's: the sliding factor plain, leaning, and with the excess; then crushing."""
    shared = {name: roof[name] for name in ("span", "t", "unit_weight", "ucs", "friction")}
    shared["E"] = rockspan.erm_jointed(roof["E"], roof["kn"], roof["spacing"])
    formula = (
        rockspan.voussoir_bolted(**shared, layer=roof["layer"], post_peak=1)
        if "bolt_spacing" in roof
        else rockspan.voussoir(**shared)
    )
    blocks = solved(roof)
    grip, lean = math.tan(math.radians(roof["friction"])), math.radians(90 - roof["joint_dip"])
    leaning = (
        grip / math.tan(math.atan(excess * grip / formula.fs_sliding) + lean)
        for excess in (1, BOLTED_EXCESS["sliding"] if "bolt_spacing" in roof else SLIDING_EXCESS)
    )
    found = [factor / blocks["fs_sliding"] for factor in (formula.fs_sliding, *leaning)]
    found.append(formula.fs_crushing / blocks["fs_crushing"])
    print("   ", *(f"{ratio:.2f}" for ratio in found), file=sys.stderr)
    return found


def main() -> None:
    print("| `joint_dip` | Sliding, plain | With the lean | And the excess | Crushing |")
    print("|---" * 5 + "|")
    for dip in DIPS:
        found = [
            ratios(ROCK | shape | joints | {"friction": phi, "joint_dip": dip, "mesh": "coarse"})
            for shape, joints, phi in product(BEDS + BOLTED, JOINTS, (20, 35))
        ]
        columns = ([r for r in column if math.isfinite(r)] for column in zip(*found, strict=True))
        print(f"| {dip}° |", *(f"{min(c):.2f} to {max(c):.2f} |" for c in columns), flush=True)


if __name__ == "__main__":
    main()
