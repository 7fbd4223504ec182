"""A table with a row per joint set, against the same joints in a formula."""

import csv

import openpyxl
import pytest

import rockspan
from rockspan_books.files import FileProblem
from rockspan_books.reports import write_report
from tests.workbooks.books import stored
from tests.workbooks.tables.files import text_file

AXIS = {"section": "arch 6x5", "trend": "0", "plunge": "0", "unit_weight": "27"}
JOINTS = [[50, 30, 30], [65, 150, 30], [70, 260, 35]]


def report(folder, content, analysis="wedge", settings=AXIS):
    outcome = write_report(
        text_file(folder, content), [analysis], folder / "out.csv", settings=settings
    )
    with (folder / "out.csv").open(encoding="utf-8-sig") as stream:
        return {row["case"]: row for row in csv.DictReader(stream)}, outcome


def volume(joints, trend=0):
    return pytest.approx(rockspan.wedge(joints, "arch 6x5", trend, 0, 27).unstable_volume)


def test_units_blanks_and_other_columns(tmp_path):
    text = (
        "Mapping, 4 level;;;;;\nDip dir. (°);Joint set;Dip;φ;c (kPa);Infill\n"
        "030;Bedding A;50;30;2,5;clay\n150;J2;65;30;;none\n260;J3;70;35;1;none\nChecked by AB"
    )
    rows, outcome = report(tmp_path, text)
    joints = [[*row, c] for row, c in zip(JOINTS, (0.0025, 0, 0.001), strict=True)]
    expected = rockspan.wedge(joints, "arch 6x5", 0, 0, 27).max_support
    assert float(rows["cases"]["max_support"]) == pytest.approx(expected)
    assert any('not used: "Infill"' in note for note in outcome.notes)


def test_a_column_of_cases_groups_the_rows_and_a_fault_spoils_its_own(tmp_path):
    lines = ["Domain,Set,Dip,Dip direction,Trend"]
    for name, trends in (
        ("N", (0, "", "")),
        ("E", (90,) * 3),
        ("X", (0, 90, 0)),
        ("Y", (0, "n/a", 0)),
    ):
        lines += [
            f"{name * (i == 0)},J{i},{d},{dd},{trends[i]}" for i, (d, dd, _) in enumerate(JOINTS)
        ]
    settings = {name: text for name, text in AXIS.items() if name != "trend"} | {"friction": "32"}
    rows, outcome = report(tmp_path, "\n".join(lines), settings=settings)
    joints = [[*row[:2], 32] for row in JOINTS]
    assert [float(rows[name]["unstable_volume"]) for name in "NE"] == [
        volume(joints),
        volume(joints, 90),
    ]
    assert "one case, which has one trend" in outcome.problems[0]
    assert 'row 12, column "Trend"' in outcome.problems[1]


def test_a_strength_of_the_joints_is_not_dropped(tmp_path):
    text = "dip,dip direction,friction,Shear strength (kPa)\n" + "50,30,30,5\n" * 3
    with pytest.raises(FileProblem, match="Did you mean cohesion"):
        report(tmp_path, text)


def test_readings_are_one_case_for_each_set(tmp_path):
    text = "Set,Dip,Dip direction\nA,50,30\nB,80,200\nA,54,36\nB,84,210\nA,47,28\nB,79,204"
    rows, _ = report(tmp_path, text, "joint_set", {})
    expected = rockspan.joint_set([50, 54, 47], [30, 36, 28]).kappa
    assert (list(rows), float(rows["A"]["kappa"])) == (["A", "B"], pytest.approx(expected))


def test_a_live_report_holds_the_sets_in_one_cell(tmp_path):
    def live(cohesions):
        rows = (
            f"Set {i},{d},{dd},{f},{c}"
            for i, ((d, dd, f), c) in enumerate(zip(JOINTS, cohesions, strict=True))
        )
        cases = text_file(tmp_path, "\n".join(("set,dip,dip direction,friction,cohesion", *rows)))
        write_report(cases, ["wedge"], tmp_path / "out.xlsx", settings=AXIS, live=True)
        return [c.value for row in stored((tmp_path / "out.xlsx").read_bytes(), 1) for c in row]

    assert volume(JOINTS) in [value for value in live("000") if isinstance(value, float)]
    with pytest.raises(FileProblem, match="blanks"):
        live(["0", "", "0.1"])


def test_the_statistics_of_a_survey_are_passed_over(tmp_path):
    rows = (f"{i},{d},{dd},20,60,3.5,21,{f}" for i, (d, dd, f) in enumerate(JOINTS, 1))
    header = "set,dip,dip_direction,count,kappa,cone_95,weighted_count,friction"
    found, _ = report(tmp_path, "\n".join((header, *rows)))
    assert float(found["cases"]["unstable_volume"]) == volume(JOINTS)


@pytest.mark.parametrize(("support", "charts"), [("0", 0), ("0.05", 1)])
def test_factors_that_are_all_nought_get_no_chart(tmp_path, support, charts):
    text = "Set,Dip,Dip direction,Friction\nJ1,50,30,30\nJ2,65,150,30\nJ3,70,260,35"
    settings = AXIS | {"support_pressure": support}
    write_report(text_file(tmp_path, text), ["wedge"], tmp_path / "out.xlsx", settings=settings)
    assert len(openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"]._charts) == charts
