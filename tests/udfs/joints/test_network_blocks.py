from itertools import repeat

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import rockspan
from rockspan import parallel
from rockspan.blocks.tally import limits_of_mean
from rockspan.cells import CellError, call, explain
from rockspan.joints.realisation import Ground
from tests.udfs.joints.networks import table
from tests.udfs.joints.surveys import fisher, normal, readings

SETS, OPENING = table(3, 4), ("rectangle 4x3", 0, 0, 27)
DEM = {"method": "dem", "stress": "2 3 3", "E": 30, "kn": 50}


def blocks(sets=SETS, realisations=6, **options):
    return rockspan.network_blocks(sets, *OPENING, realisations=realisations, **options)


def survey(turn=0):
    chance = np.random.default_rng(0)
    poles = [fisher(normal(dip, dd + turn), 30, 40, chance) for dip, dd, *_ in SETS[1:]]
    return np.column_stack(readings(np.vstack(poles)))


def test_the_figures_of_a_case_are_those_of_its_realisations():
    found = blocks(realisations=24)
    volumes, hits = found.unstable_volume, int((found.fallen_volume > 0).sum())
    assert 0 < hits < 24 == found.kept
    assert (found.largest_block <= volumes).all() and (volumes <= found.fallen_volume).all()
    assert ((found.exposed_area > 0) == (volumes > 0)).all()
    assert (found.mean_volume, found.volume_95) == approx(
        (volumes.mean(), np.quantile(volumes, 0.95))
    )
    assert found.mean_low < found.mean_volume < found.mean_high
    limits = stats.binomtest(hits, 24).proportion_ci()
    assert found.probability == approx(hits / 24)
    assert (found.probability_low, found.probability_high) == approx(tuple(limits))
    assert sum(row[2] for row in found.histogram[1:]) == approx(found.probability)

    header, *rows = found.picture
    points = np.array(rows)
    opening, key = (points[:, header.index(f"{n} x") :][:, :2] for n in ("Opening", "Key blocks"))
    assert (np.nanmin(opening, axis=0), np.nanmax(opening, axis=0)) == (
        approx([-2, 0]),
        approx([2, 3]),
    )
    drawn = np.nansum(key[:-1, 0] * key[1:, 1] - key[1:, 0] * key[:-1, 1]) / 2
    assert drawn == approx(volumes[found.fallen_volume.argmax()], abs=0.02)


def test_the_limits_of_a_long_tailed_mean_hold_it():
    samples = np.random.default_rng(0).lognormal(0, 1, (600, 100))
    samples *= np.random.default_rng(1).random(samples.shape) < 0.5
    low, high = np.array([limits_of_mean(sample) for sample in samples]).T
    assert np.mean(high < np.exp(0.5) / 2) < 0.025 + 0.019  # three standard errors
    assert np.mean(low > np.exp(0.5) / 2) < 0.025 + 0.019
    assert np.median(high / low) < 2.5


def test_a_seed_gives_the_same_on_any_number_of_cores(monkeypatch):
    monkeypatch.setenv("ROCKSPAN_JOBS", "1")
    alone = blocks()
    monkeypatch.setenv("ROCKSPAN_JOBS", "2")
    monkeypatch.setattr(parallel, "WORTH_SPREADING", -1)
    assert blocks().fallen_volume == approx(alone.fallen_volume, rel=1e-12)
    monkeypatch.undo()
    assert blocks(realisations=3).fallen_volume == approx(alone.fallen_volume[:3], rel=1e-12)
    assert blocks(seed=1).fallen_volume != approx(alone.fallen_volume)


def test_one_parallel_set_cuts_no_block_from_a_rectangle():
    found = blocks("dip dip_direction friction spacing; 20 90 30 1")
    assert (found.mean_volume, found.probability, found.probability_low) == (0, 0, 0)


@pytest.mark.parametrize("options", [{}, {"support_pressure": 0.1}, DEM])
@pytest.mark.parametrize("joints", ["1000 0.1", "5 0.2"])
def test_rock_with_no_joint_or_no_block_loses_nothing(joints, options):
    found = blocks(
        f"dip dip_direction friction spacing trace_length; 20 90 30 {joints}", 2, **options
    )
    assert (found.mean_volume, found.probability, found.unsettled) == (0, 0, 0)
    assert len(found.picture) > 5


def test_min_volume_leaves_out_small_falls_but_not_a_large_one_of_small_blocks():
    every, large = (blocks(table(1, None), 1, min_volume=v) for v in (0, 5))
    assert large.largest_block[0] < 5 < large.fallen_volume[0] <= every.fallen_volume[0]
    assert blocks(min_volume=500).probability == 0


def test_a_survey_keeps_the_realisations_that_match_it():
    free, kept = blocks(realisations=12), blocks(realisations=12, survey=survey(turn=3))
    assert 0 < kept.kept < 12
    assert kept.fallen_volume == approx(free.fallen_volume[kept.realisation.astype(int) - 1])
    named = [["Dip direction", "Dip"], *survey(turn=3)[:, ::-1].tolist()]
    assert blocks(realisations=12, survey=named).kept == kept.kept


def test_a_realisation_that_does_not_settle_is_never_taken_as_stable(monkeypatch):
    calls = iter(range(100))

    def every_other(self, traces, elastic):
        if next(calls) % 2:
            raise rockspan.InputError("It still moves.")
        fall = self.by_key_blocks(traces)
        return fall._replace(fallen=np.zeros_like(fall.fallen))

    monkeypatch.setenv("ROCKSPAN_JOBS", "1")
    monkeypatch.setattr(Ground, "under_stress", every_other)
    found = blocks(**DEM)
    assert (found.unsettled, found.probability, found.status) == (3, 0.5, "unchecked")
    assert np.isnan(found.unstable_volume[1::2]).all()
    assert found.mean_volume == approx(blocks().unstable_volume[1::2].sum() / 6)
    assert "3 of the 6 realisations did not settle" in found.message

    calls = repeat(1)
    with pytest.raises(rockspan.InputError, match=r"No realisation came to rest.*It still moves"):
        blocks(**DEM)


def test_the_discontinuum_solver_gets_the_field_stress_as_the_section_sees_it(monkeypatch):
    seen = []
    monkeypatch.setattr(
        Ground, "under_stress", lambda self, traces, e: seen.append(e) or self.by_key_blocks(traces)
    )
    for trend in (30, 120):
        options = DEM | {"stress": "2 8 4 30", "realisations": 1}
        rockspan.network_blocks(SETS, "rectangle 4x3", trend, 0, 27, **options)
    assert [(e.sigma_h, e.sigma_v, e.tau, e.ks) for e in seen] == [
        approx((4, 2, 0, 50), abs=1e-12),
        approx((8, 2, 0, 50), abs=1e-12),
    ]


@pytest.mark.parametrize(
    ("sets", "options", "words"),
    [
        ("dip dip_direction friction spacing; 70 10 35 2", {}, "J1: steep enough to slide on"),
        (table(1, None), {}, "right up to the edge of the network"),
        (table(1, None), {}, "let down much more rock"),
        (SETS, {"stress": "2 3 3"}, "stress is not used"),
        (SETS, {}, "too few to tell volume_95"),
    ],
)
def test_limits_are_in_the_message(sets, options, words):
    assert words in blocks(sets, 1, **options).message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"plunge": 90}, "Use WEDGE"),
        ({"method": "dem"}, 'stress is blank, but the method "dem" needs'),
        (DEM | {"kn": None}, "kn is blank"),
        ({"survey": survey(turn=25).tolist()}, "None of the 4 realisations matches the survey"),
        ({"survey": survey()[:80].tolist()}, "readings of J3, so no realisation can match"),
        ({"survey": "45 60; 145 60"}, "survey, row 2: dip is"),
        ({"joint_sets": table(0.01, 0.05)}, "at most 200,000"),
        ({"joint_sets": table(0.03, None)}, "too many blocks"),
    ],
)
def test_bad_input(changes, words):
    names = [argument.name for argument in rockspan.cells.FUNCTIONS["NETWORK_BLOCKS"].arguments]
    given = dict(zip(names, (SETS, *OPENING, "kept"), strict=False)) | {"realisations": 4} | changes
    values = [given.get(name) for name in names]
    assert call("NETWORK_BLOCKS", *values) is CellError.NUM
    assert words in explain("NETWORK_BLOCKS", *values)


def test_a_set_that_a_section_hardly_cuts_is_named():
    sets = "dip dip_direction friction spacing trace_length; 80 50 20 3 2; 80 100 20 3 2"
    message = rockspan.network_blocks(sets, "arch 6x5", 45, 0, 27, realisations=1).message
    assert message.startswith("J1: nearly square to the axis")
