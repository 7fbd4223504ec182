"""WEDGE's search against a scan of random apexes.

python -m scripts.wedge_search [CASES] [LOAD …]
"""

import sys

import numpy as np

from rockspan.blocks.wedges.blocks import blocks_of
from rockspan.blocks.wedges.sizing import QUICK, largest
from tests.udfs.blocks.wedges.cases import SECTIONS, analysed, random_joints
from tests.udfs.blocks.wedges.scan import greatest_volumes, least_factor, recounted

LOADS = {
    "dry": {"min_volume": 0.05},
    "water": {"water_pressure": 0.002, "min_volume": 0.05},
    "support": {"support_pressure": 0.02},
    "both": {"water_pressure": 0.01, "support_pressure": 0.04, "min_volume": 0.05},
    "chips": {"water_pressure": 0.02, "support_pressure": 0.03},
    "stress": {"stress": "5 9 6 40", "support_pressure": 0.02, "min_volume": 0.05},
    "anchored": {"bolts": "4 0.8 0.8 0.1", "min_volume": 2},
    "grouted": {"bolts": "3 1 1.2 0.15 0.2 0.08", "min_volume": 4},
    "lined": {"bolts": "3 1.5 1.5 0.15", "shotcrete": "0.05 0.1", "min_volume": 0.5},
}
APEXES = 600


def volumes(cases: int) -> None:
    rng = np.random.default_rng(0)
    shares: dict[str, list[float]] = {"WEDGE": [], "WEDGE_SIMULATE": []}
    for i in range(cases):
        found = analysed(random_joints(rng, traces=(1, 10)), SECTIONS[i % 6], rng.uniform(0, 360))
        search, scanned = found.worst.search, greatest_volumes(rng, APEXES, found)
        quick = blocks_of(search.triples, search.pyramids, largest(search.fans, QUICK))
        for name, blocks in zip(shares, (found.largest, quick), strict=True):
            whole = blocks[blocks.pyramids.whole]
            pairs = zip(whole.pyramids.identity, whole.solids.volume, strict=True)
            shares[name] += [volume / scanned[i] for i, volume in pairs if i in scanned]
    for name, found_shares in shares.items():
        low, count = sum(share < 0.99 for share in found_shares), len(found_shares)
        print(
            f"{name}: {low} of {count} volumes over 1% low, the worst {1 - min(found_shares):.1%}"
        )


def factors(cases: int, name: str) -> None:
    """A bolted wedge that seems weaker is judged again, with its bolts counted one by one."""
    rng, excesses, confirmed = np.random.default_rng(list(name.encode())), [], []
    while len(excesses) < cases:
        joints = random_joints(rng, cohesion=0.04, traces=(2, 12) if rng.random() < 0.6 else None)
        found = analysed(joints, SECTIONS[len(excesses) % 6], **LOADS[name])
        if 0 < found.least_fs < np.inf:
            factor, wedge = least_factor(rng, APEXES, found)
            excesses.append(found.least_fs / max(factor, 1e-9) - 1)
            if excesses[-1] > 0.01 and found.loads.bolts:
                confirmed.append(found.least_fs / max(recounted(wedge, found.loads), 1e-9) - 1)
    high = [f"{excess:.1%}" for excess in excesses if excess > 0.01]
    again = [f"(recounted: {', '.join(f'{e:.1%}' for e in confirmed)})"] if confirmed else []
    print(f"least factor, {name}: {len(high)} of {cases} over 1% high", *high, *again, flush=True)


if __name__ == "__main__":
    count, *chosen = sys.argv[1:] or ["60"]
    if not chosen:
        volumes(int(count))
    for load in chosen or LOADS:
        factors(int(count), load)
