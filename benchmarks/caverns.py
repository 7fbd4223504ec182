"""Salt and rock caverns and crown pillars, each against the voussoir beam."""

from collections.abc import Callable, Iterator
from functools import partial

import rockspan
from benchmarks.beams import beam_seconds
from benchmarks.cavities import uniform
from benchmarks.timing import Ratio, best_time, in_turns


def ratios() -> Iterator[Ratio]:
    for name, run in _closed_forms().items():
        ours, beams = in_turns(3, partial(best_time, run), beam_seconds)
        yield Ratio(f"100,000 of {name} over 100,000 beams", ours / beams, at_most=1)


def _closed_forms() -> dict[str, Callable[[], object]]:
    p_min, p_max, stress, temperature = uniform((2, 6), (8, 14), (15, 30), (20, 80))
    cavern = uniform((2, 20), (50, 300), (22, 28), (1, 20))
    block = uniform((10, 30), (10, 80), (2, 10), (22, 30))
    k0, water, E, ucs, mb, s = uniform((0.3, 2), (0, 20), (2, 30), (20, 100), (1, 9), (0, 0.1))
    (a,) = uniform((0.5, 0.6))
    coulomb = (*block, *uniform((0, 1), (25, 50)), k0)
    hoek_brown = (*block, ucs, mb, s, k0)
    return {
        "CAVERN_CLOSURE": lambda: rockspan.cavern_closure(
            p_min, p_max, stress, temperature, "closure"
        ),
        "CAVERN_DILATANCY": lambda: rockspan.cavern_dilatancy_fs(p_min, stress),
        "CAVERN_UPLIFT": lambda: rockspan.cavern_uplift_fs(*cavern, water_depth=water),
        "CROWN_PILLAR, the plug": lambda: rockspan.crown_pillar_fs(*coulomb, water_height=water),
        "CROWN_PILLAR, all modes": lambda: rockspan.crown_pillar_fs(
            *coulomb, water_height=water, E=E, ucs=ucs, tensile=1
        ),
        "CROWN_PILLAR_HB, the plug": lambda: rockspan.crown_pillar_hb_fs(
            *hoek_brown, water_height=water
        ),
        "CROWN_PILLAR_HB, all modes": lambda: rockspan.crown_pillar_hb_fs(
            *hoek_brown, water_height=water, E=E
        ),
        "CROWN_PILLAR_HB, the plug with a over 0.5": lambda: rockspan.crown_pillar_hb_fs(
            *hoek_brown, a=0.51, water_height=water
        ),
        "CROWN_PILLAR_HB, all modes with a over 0.5": lambda: rockspan.crown_pillar_hb_fs(
            *hoek_brown, a=a, water_height=water, E=E
        ),
    }
