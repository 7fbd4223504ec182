"""`rockspan survey` passes nothing plainly that the templates would star or fail."""

import numpy as np
import openpyxl
import pytest

import rockspan
from rockspan_books.survey import write_survey

PLANES = [(65, 120), (50, 230), (75, 340)]
GIVEN = {"section": "arch 6x5", "trend": "45", "unit_weight": "27", "friction": "30"}
GIVEN |= {"trace_length": "8", "target_fs": "1.5"}
HELD = {"support_pressure": "0.045"}
ROUND = [(0, 0), (3, 0), (-3, 0), (0, 3), (0, -3)] * 3
STRAYS = [(80, 50), (83, 46), (78, 53), (82, 48)]


@pytest.fixture
def survey(tmp_path):
    def lines(settings, planes=PLANES, strays=()):
        rows = [(dip + a, direction + b) for dip, direction in planes for a, b in ROUND]
        file, book = tmp_path / "in.csv", tmp_path / "out.xlsx"
        file.write_text("Dip,Dip direction\n" + "".join(f"{a},{b}\n" for a, b in [*rows, *strays]))
        write_survey(file, book, settings={k: v for k, v in (GIVEN | settings).items() if v})
        sheet = openpyxl.load_workbook(book)["Wedges"]
        return [" ".join(str(c) for c in row if c is not None) for row in sheet.values][1:]

    return lines


@pytest.mark.parametrize(
    ("settings", "word", "reason"),
    [
        (HELD, "PASS:", "target 1.5."),
        (HELD | {"target_fs": ""}, "PASS*:", "no target_fs was set"),
        ({"min_volume": "20"}, "FAIL:", "mesh holds no more than 1 m³"),
        ({"min_volume": "1", "trace_length": "2.5"}, "FAIL:", "no support for mesh to hang from"),
        ({"support_pressure": "0.2", "water_pressure": "0.06"}, "PASS*:", "hold down the floor"),
    ],
)
def test_the_verdict_tells_of_every_danger(survey, settings, word, reason):
    verdict = survey(settings)[0]
    assert verdict.startswith(word), verdict
    assert reason in verdict


def test_short_bolts_are_starred_and_given_in_words(survey):
    lines = survey({"bolts": "1.3 0.9 0.9 0.2", "min_volume": "1", **HELD})
    assert lines[0].startswith("PASS*:")
    assert "bolts end inside a wedge" in lines[0]
    assert "Bolts length 1.3 m, spacing round 0.9 m, spacing along 0.9 m, capacity 0.2 MN" in lines


def test_strays_that_gather_are_tried_as_a_set(survey):
    joints = [[*plane, 30, 0, 8] for plane in (*PLANES, np.mean(STRAYS, axis=0))]
    fs = rockspan.wedge(joints, "arch 6x5", 45, 0, 27, support_pressure=0.045).least_fs
    verdict = survey(HELD, strays=STRAYS)[0]
    assert verdict.startswith("FAIL: Some strays gather")
    assert float(verdict.split("the factor ")[1].split()[0]) == pytest.approx(fs, abs=0.02)
    verdict = survey({"support_pressure": "0.2"}, strays=STRAYS)[0]
    assert verdict.startswith("PASS*:")
    assert "81/049 (4 readings) may be one more set" in verdict


def test_what_no_support_mends_is_said_in_words(survey):
    slabs = survey({"section": "rectangle 6x4", **HELD}, [(5, 100), (85, 20), (85, 110)])[0]
    assert slabs.startswith("FAIL: unchecked.")
    assert "No support makes this pass" in slabs
    assert "fall in 2 sets, and a wedge needs three" in survey({}, PLANES[:2])[0]


def test_ground_that_drops_boxes_gets_no_plain_pass(survey):
    bedded = {"section": "arch 8x6", "trend": "100", "support_pressure": "0.1"}
    lines = survey(bedded, [(8, 210), (83, 148), (86, 60)])
    assert lines[0].startswith("PASS*:")
    assert "box-shaped blocks can drop out" in lines[0]
    assert "27 kPa for each metre" in lines[2]


@pytest.mark.parametrize(
    ("joints", "plunge", "drops"),
    [
        ("40 210 35; 83 148 35; 88 60 35", 0, True),
        # The last two meet in a line that plunges at 50.8°.
        ("10 210 35; 60 0 50; 60 90 55", 0, True),
        ("10 210 35; 60 0 51; 60 90 55", 0, False),
        ("35 210 35; 60 0 35; 60 90 35", 0, False),
        ("10 210 35; 90 0 35; 90 90 35", 90, False),
    ],
)
def test_boxes_drop_down_a_steep_line_or_slide_from_under_a_flat_set(joints, plunge, drops):
    message = rockspan.wedge(joints, "circle 6", 20, plunge, 27).message
    assert ("between parallel joints of J2 and J3" in message) is drops


def test_a_wedge_that_stands_but_misses_the_target_is_not_called_stable(survey):
    assert survey(HELD | {"target_fs": "5"})[0].startswith("FAIL: under the target. Least factor")
