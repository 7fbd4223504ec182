"""The template joint-survey: what it reads, what it feeds to which function, and its verdict."""

import re

import numpy as np
import pytest
from pytest import approx

import rockspan
from rockspan.joints.realisation import Ground
from rockspan_books.templates.survey_readings import EXAMPLE
from tests.workbooks.designs import assert_refused, column, other

NAME = "joint-survey"
DIPS, DIRECTIONS = np.array([row[:2] for row in EXAMPLE[:45]]).T
# The same planes, written in turn as angles, as a strike, and whole.
WRITTEN = [
    [[dip, dd, None, None], [dip, None, (dd - 90) % 360, None], [None] * 3 + [f"{dd:g}/{dip:g}"]][
        n % 3
    ]
    for n, (dip, dd) in enumerate(zip(DIPS.tolist(), DIRECTIONS.tolist(), strict=True))
]
OTHER_DESIGN = {
    "readings": WRITTEN,
    "convention": "direction/dip",
    "section": "rectangle 4x3",
    "trend": 350,
    "support_pressure": 0.03,
    "realisations": 5,
    "samples": 100,
    "set_properties": [[None] * 5, [28, None, 2, None, 5]],
}
BLANKED = "unit_weight"
TABLES = {"readings": range(2)}


def test_each_approach_is_its_function_on_the_sets_of_the_readings():
    found, sets = other(NAME), rockspan.joint_sets(DIPS, DIRECTIONS)
    assert column(found, "Readings", "Its set") == [f"J{n:g}" if n else "stray" for n in sets.set]

    common, own = [35, 0, 3, 3, 8], [28, 0, 2, 3, 5]
    rows = np.column_stack([sets.dip, sets.dip_direction, [common, own, common], sets.kappa])
    names = ["dip", "dip_direction", "friction", "cohesion", "spacing", "trace_length", "kappa"]
    scattered, longest = [names, *np.delete(rows, 6, axis=1).tolist()], rows[:, [0, 1, 2, 3, 6]]
    opening = {"section": "rectangle 4x3", "trend": 350, "plunge": 0, "unit_weight": 27}
    opening["min_volume"], stress = 0.02, [1.5, 2.5, 2, 140]
    stressed = rockspan.wedge(longest, **opening, stress=stress)
    sampled = rockspan.wedge_simulate(scattered, **opening, stress=stress, samples=100)
    wedges = [
        rockspan.wedge(rows[:, :4], **opening).unstable_volume,
        rockspan.wedge(longest, **opening).unstable_volume,
        stressed.volume[stressed.fs_with_stress < 1].max(initial=0),
        sampled.mean_volume_with_stress,
    ]
    networks = {"realisations": 5, "survey": np.column_stack([DIPS, DIRECTIONS]), **opening}
    network = rockspan.network_blocks(scattered, **networks)
    assert column(found, "Calculation", "Unstable wedge") == approx(wedges)
    per_metre = [*(np.array(wedges) ** (2 / 3)), network.mean_volume]
    assert column(found, "Calculation", "Key blocks") == [*map(approx, per_metre), "off"]

    held = rockspan.network_blocks(scattered, **networks, support_pressure=0.03 / 1.5)
    assert found.named("fall_volume") == approx(held.mean_fallen)
    supported = rockspan.wedge(longest, **opening, stress=stress, support_pressure=0.03)
    assert found.named("fs") == approx(supported.least_fs)
    assert column(found, "Calculation", "Volume") == approx(supported.volume)


def test_the_slow_approach_runs_only_when_it_is_on(monkeypatch):
    seen = []

    def by_key_blocks(self, traces, elastic):
        seen.append(elastic.E)
        return self.by_key_blocks(traces)

    monkeypatch.setenv("ROCKSPAN_JOBS", "1")
    monkeypatch.setattr(Ground, "under_stress", by_key_blocks)
    assert (other(NAME, E=41).named("dem_volume"), seen) == ("off", [])
    found = other(NAME, E=41, dfn_dem="on", dem_realisations=5)
    assert set(seen) == {41}
    assert found.named("dem_volume") == approx(found.named("network_volume"))
    assert_refused(other(NAME, dfn_dem="on", stress=[]), "stress is blank")


@pytest.mark.parametrize(
    ("row", "words"),
    [([95, 100, None, None], "the dip is 95"), ([45, None, "N30E", None], "lacks the side")],
)
def test_a_bad_reading_is_named_and_the_sets_still_show(row, words):
    found = other(NAME, readings=[*WRITTEN, row])
    assert_refused(found, "Readings, row 46")
    assert words in found.named("reason")
    assert found.named("set_count") == 3


def test_readings_that_are_pasted_over_a_part_of_the_example_are_refused():
    found = other(NAME, readings=EXAMPLE[30:40] + EXAMPLE[10:])
    assert_refused(found, "example's are still there")


def test_the_verdict_needs_both_the_wedges_and_the_networks():
    weak = other(NAME, max_pf=100, target_fs=50)
    assert (weak.named("verdict"), weak.named("reason")[:15]) == ("NOT OK", "The worst wedge")
    few = other(NAME, support_pressure=1)
    assert (few.named("verdict"), few.named("fall_probability")) == ("NOT OK", 0)
    assert "More realisations" in few.named("reason")
    shown = few.named("fall_limit_shown")
    assert 0 <= shown - few.named("fall_probability_high") < 0.1
    assert f"may be {shown:g}%" in few.named("reason")
    assert "networks (not in the table below): it fails" in few.named("nearest_failure")


def test_the_support_asked_for_keeps_the_margins_too():
    design = {"target_fs": 1, "max_pf": 100}
    support = other(NAME, **design).named("wedge_support")
    enough, short = (other(NAME, **design, support_pressure=p) for p in (support, support - 0.001))
    assert (enough.named("verdict"), short.named("verdict")) == ("OK", "NOT OK")
    assert short.named("fs") > 1
    assert "The check of the networks is not varied" in enough.named("nearest_failure")
    assert "within the least margin" in short.named("reason")


def test_a_fall_that_runs_past_the_edge_of_a_network_does_not_pass(monkeypatch):
    found_by = Ground.by_key_blocks
    monkeypatch.setenv("ROCKSPAN_JOBS", "1")
    design = {"support_pressure": 1, "max_pf": 60}
    assert other(NAME, **design).named("verdict") == "OK"
    monkeypatch.setattr(Ground, "by_key_blocks", lambda *a: found_by(*a)._replace(cut_off=True))
    found = other(NAME, support_pressure=1.01, max_pf=1)
    assert 1 < found.named("fall_probability_high") <= found.named("fall_limit_shown")
    assert (found.named("verdict"), found.named("fall_probability")) == ("NOT OK", 0)
    assert "right up to the edge" in found.named("reason")


def test_two_sets_do_not_pass_and_one_that_the_section_flattens_is_told_of_once():
    found = other(NAME, trend=100, max_pf=100, readings=[row for row in EXAMPLE if row[1] < 200])
    assert (found.named("set_count"), found.named("verdict")) == (2, "NOT OK")
    assert "close no wedge" in found.named("reason")
    warnings = found.named("warnings")
    assert len(re.findall(r"miss blocks that slide on J\d partly", warnings)) == 1
    assert not re.search("steep enough|see WEDGE", warnings)


def test_strikes_in_half_the_compass_are_doubted():
    rows = [[dip, None, (direction - 90) % 180, None] for dip, direction, *_ in EXAMPLE]
    assert "No strike is over 180°" in other(NAME, readings=rows, seed=None).named("warnings")


def test_mesh_cannot_be_said_to_hold_large_blocks():
    assert_refused(other(NAME, min_volume=20, support_pressure=0), "Blocks that mesh holds")


def test_strays_that_gather_are_tried_as_a_set():
    planes, offsets = [(65, 120), (50, 230), (75, 340)], [(0, 0), (3, 0), (-3, 0), (0, 3), (0, -3)]
    rows = [[dip + a, direction + b] for dip, direction in planes for a, b in offsets * 3]
    rows += [[80, 50], [83, 46], [78, 53], [82, 48]]
    design = {"section": "arch 6x5", "trend": 45, "friction": 30, "support_pressure": 0.045}
    found = other(NAME, **design, readings=rows, set_properties=[], stress=[], max_pf=100)
    joints = [[*plane, 30, 0, 8] for plane in (*planes, (81, 49))]
    fs = rockspan.wedge(joints, "arch 6x5", 45, 0, 27, support_pressure=0.045).least_fs
    assert fs < 1 < 2 < found.named("least_fs")
    assert found.named("verdict") == "NOT OK"
    assert float(re.search(r"the factor (\S+)", found.named("reason"))[1]) == approx(fs, abs=0.002)
    assert "C2  Mean of sampled wedges, no stress" in str(found.value("Calculation", "A1:A150"))
