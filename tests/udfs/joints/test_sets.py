import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import rockspan
from rockspan.cells import CellError, call, explain
from tests.udfs.joints.surveys import angles, fisher, made_up, normal, readings, scattered

COLUMNS = ("dip", "dip_direction", "count", "kappa", "cone_95")


def survey_of(*sets, seed=0, strays=0):
    chance = np.random.default_rng(seed)
    poles = [fisher(normal(dip, bearing), kappa, n, chance) for dip, bearing, kappa, n in sets]
    return readings(np.vstack([*poles, scattered(strays, chance)]))


def test_made_up_surveys_get_their_sets_and_their_cones_hold():
    """The first 40 of the 200 in scripts/study_joint_sets.py."""
    right, held = 0, []
    for seed in range(40):
        dips, directions, means = made_up(seed)
        found = rockspan.joint_sets(dips, directions)
        if found.sets == len(means):
            right += 1
            misses = angles(normal(found.dip, found.dip_direction), means).min(axis=1)
            held += list(misses < found.cone_95)
    assert right >= 36
    # Three standard errors of a share of 130.
    assert np.mean(held) == approx(0.95, abs=0.057)


@settings(max_examples=4)
@given(st.integers(0, 1000), st.sampled_from([None, 30]))
def test_the_order_of_the_readings_changes_nothing(seed, scanline):
    dips, directions, _ = made_up(seed)
    order = np.random.default_rng(seed).permutation(len(dips))
    first = rockspan.joint_sets(dips, directions, scanline_trend=scanline)
    second = rockspan.joint_sets(dips[order], directions[order], scanline_trend=scanline)
    assert second.set.tolist() == first.set[order].tolist()
    for name in COLUMNS:
        assert getattr(second, name) == approx(getattr(first, name), rel=1e-12)


def test_sets_that_stand_clear_get_what_joint_set_gives_and_a_steep_one_stays_whole():
    dips, directions = survey_of((89, 10, 40, 40), (20, 100, 60, 25))
    assert 10 < (np.abs(directions[:40] - 190) < 45).sum() < 30
    found = rockspan.joint_sets(dips, directions)
    assert found.set.tolist() == [1] * 40 + [2] * 25
    for i, rows in enumerate((slice(40), slice(40, None))):
        alone = rockspan.joint_set(dips[rows], directions[rows])
        assert [getattr(found, name)[i] for name in COLUMNS] == approx(
            [getattr(alone, name) for name in COLUMNS], rel=1e-6
        )


def test_strays_are_left_out_of_the_mean_and_of_kappa():
    dips, directions = survey_of((60, 200, 50, 400), strays=200)
    found = rockspan.joint_sets(dips, directions)
    assert found.sets == 1
    assert found.kappa[0] == approx(50, rel=0.2)  # three standard errors
    assert (found.set[400:] == 0).mean() > 0.8
    assert "are in no set" in found.message


def test_a_long_survey_rounded_to_ten_degrees_is_not_split_at_the_roundings():
    dips, directions = survey_of((60, 200, 30, 3000), (80, 100, 80, 2000), strays=300)
    assert rockspan.joint_sets(np.round(dips, -1), np.round(directions, -1), "sets") == 2


def test_the_scanline_correction_undoes_the_bias():
    chance, line, mean = np.random.default_rng(0), normal(90, 0), normal(80, 55)
    poles = np.vstack([fisher(m, 30, 4000, chance) for m in (mean, normal(60, 340))])
    met = readings(poles[chance.random(8000) < np.abs(poles @ line)])
    plain, corrected = (rockspan.joint_sets(*met, scanline_trend=trend) for trend in (None, 0))
    misses = [angles(normal(s.dip[1], s.dip_direction[1]), mean) for s in (plain, corrected)]
    assert misses[1] < corrected.cone_95[1] < 1 < 2 < misses[0]
    assert corrected.weighted_count == approx([4000, 4000], rel=0.05)


def test_the_number_of_sets_may_be_given():
    dips, directions = survey_of((60, 100, 60, 30), (60, 160, 60, 20), (10, 0, 60, 10))
    free, three, two = (rockspan.joint_sets(dips, directions, sets=n) for n in (None, 3, 2))
    assert three.dip == approx(free.dip)
    assert (two.sets, three.message) == (2, "")
    assert "1 more than the 2 asked for" in two.message


def test_cells_blank_rows_and_two_lengths_of_column():
    dips, directions = (
        [[float(angle)] for angle in column]
        for column in survey_of((60, 100, 60, 6), (9, 0, 60, 5))
    )
    for column in (dips, directions):
        column[3:3] = [[None]]
        column.append([""])
    header, *rows = call("JOINT_SETS", dips, directions)
    assert header[:3] == ["dip (°)", "dip_direction (°)", "count"]
    assert [row[2] for row in rows] == [6, 5]
    both = call("JOINT_SETS", dips, directions, [["set", "count"]])
    assert both[:4] == [[1, 6], [1, 5], [1, CellError.NA], [CellError.NA, CellError.NA]]
    assert len(both) == 12


@pytest.mark.parametrize(
    ("survey", "options", "words"),
    [
        (survey_of((60, 100, 60, 40), (40, 250, 900, 4)), {}, "Readings also gather at"),
        (survey_of((60, 100, 60, 90), (60, 122, 60, 90)), {}, "may be two sets"),
        (survey_of((88, 95, 60, 30)), {"scanline_trend": 0}, "within 15° of the scanline"),
    ],
)
def test_warnings(survey, options, words):
    assert words in rockspan.joint_sets(*survey, **options).message


TWO_FOURS = ("60 " * 8, "100 " * 4 + "160 " * 4)


@pytest.mark.parametrize(
    ("values", "error", "words"),
    [
        (
            ("60 61 62 63", "1 2 3 4", "dip"),
            CellError.NUM,
            "4 readings, but a set needs at least 5",
        ),
        ((*TWO_FOURS, "dip"), CellError.NUM, "gather at 60/100 (4 readings) and 60/160"),
        ((*TWO_FOURS, "dip", 2), CellError.NUM, "2 sets need at least 10"),
        ((*survey_of((60, 9, 90, 9), (9, 9, 90, 3)), "dip", 2), CellError.NUM, "only 1 of them"),
        ((*survey_of(strays=60), "dip"), CellError.NUM, "show no set"),
        (("60 61 62", "1 2", "dip"), CellError.VALUE, "dip_directions, entry 3, is blank"),
        (("60 161", "1 2", "dip"), CellError.NUM, "dips, entry 2, is"),
        ((*TWO_FOURS, "dip", None, None, 30), CellError.NUM, "scanline_trend is blank"),
    ],
)
def test_bad_input(values, error, words):
    assert call("JOINT_SETS", *values) is error
    assert words in explain("JOINT_SETS", *values)


@pytest.mark.parametrize(
    "survey",
    [
        TWO_FOURS,
        ("58 62 61 59 63 57 60", "97 103 100 141 138 144 140"),
        survey_of((60, 100, 50, 30), (60, 140, 50, 30)),
        survey_of((30, 100, 50, 40), (75, 100, 50, 6)),
        survey_of((60, 100, 60, 90), (60, 122, 60, 90)),
    ],
)
def test_one_set_is_expected_of_joint_set_and_watson_williams(survey):
    assert "more than one set" in call("JOINT_SET", *survey, "message")


def test_watson_williams_warns_of_two_sets_in_a_sample():
    assert "more than one set" in call("WATSON_WILLIAMS", "60 61", "130 131", *TWO_FOURS, "message")


def test_one_set_seldom_draws_a_warning():
    surveys = [survey_of((85, 10, 40, 4 + seed), seed=seed) for seed in range(40)]
    assert sum(bool(rockspan.joint_set(*survey).message) for survey in surveys) <= 2


def test_a_chance_gap_splits_no_set_and_close_sets_are_named():
    dips = [83, 85, 86, 83, 82, 87, 86, 80, 88, 84, 81, 87, 86, 87, 86, 87, 85, 81]
    directions = [15, 5, 17, 7, 16, 3, 7, 19, 5, 14, 9, 357, 15, 1, 4, 14, 5, 16]
    found = rockspan.joint_sets(dips, directions)
    assert (found.sets, found.message) == (1, "")
    assert found.dip_direction == approx([9.4], abs=0.1)
    two = rockspan.joint_sets(*survey_of((60, 100, 300, 40), (78, 100, 300, 40)))
    assert two.sets == 2
    assert "J1 and J2 are only 17° apart, and may be one set" in two.message
