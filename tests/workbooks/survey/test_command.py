import csv
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

import rockspan
from rockspan_addin.cli import rockspan as cli

DATA = Path(__file__).parent / "data"
CLEAN = DATA / "survey-dip-direction.csv"
# Count, dip and dip direction of the three sets that the 80 readings were drawn in.
SETS = [(30, 54.5, 38.6), (26, 86.5, 157.8), (24, 61.4, 276.5)]
OPENING = ["--set", "section=arch 6x5", "--set", "trend=20", "--set", "unit_weight=27"]


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def table(name="out.csv"):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def sets():
    return [[float(row[name]) for name in ("count", "dip", "dip_direction")] for row in table()]


def with_column(header, value):
    top, *rows = CLEAN.read_text().splitlines()
    cells = (f"{row},{value(int(row.split(',')[0]))}" for row in rows)
    Path("in.csv").write_text("\n".join([f"{top},{header}", *cells]))
    return "in.csv"


def name_of(direction):
    return "Bedding" if direction < 70 else "=Cross" if 220 < direction < 310 else "Main"


@pytest.mark.parametrize("path", sorted(DATA.iterdir()), ids=lambda path: path.name)
def test_five_spellings_of_one_survey(path):
    told = ["--convention", "direction/dip"] * ("no-header" in path.name)
    assert run("survey", path, "-o", "out.csv", *told).exit_code == 0
    assert sets() == [approx(row, abs=0.05) for row in SETS]


def test_numbers_alone_stop_and_ask():
    stopped = run("survey", DATA / "survey-no-header.txt", "-o", "out.csv")
    assert (stopped.exit_code, Path("out.csv").exists()) == (2, False)
    assert "--convention" in stopped.output


def test_the_workbook_has_sets_stereonet_wedges_and_each_readings_set():
    Path("in.csv").write_text(CLEAN.read_text() + "100,95\n")
    done = run("survey", "in.csv", "-o", "out.xlsx", *OPENING, "--set", "friction=30 35 40")
    assert done.exit_code == 1
    assert 'in.csv, row 82: "100 95": the dip is 95' in done.stderr

    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames[:4] == ["Sets", "Wedges", "Readings", "Method"]
    labels = [series.tx.v for series in book["Sets"]._charts[0].series]
    assert labels[:3] == ["J1: 55/039", "J2: 86/158", "J3: 61/276"]
    assert [label.split()[0] for label in labels[3:]] == ["Density", "Mean", "Net", "Tunnel's"]
    assert "Kamb-smoothed" in labels[3]
    rows = list(book["Readings"].iter_rows(min_row=8, values_only=True))
    assert [[row[5] for row in rows].count(f"J{n}") for n in (1, 2, 3)] == [30, 26, 24]
    assert rows[-1][3:6] == ("#VALUE!", "#VALUE!", None)

    joints = [
        [dip, dd, friction] for (_, dip, dd), friction in zip(SETS, (30, 35, 40), strict=True)
    ]
    wedges = rockspan.wedge(joints, "arch 6x5", 20, 0, 27)
    support, named = wedges.max_support, book["Wedges"]["A3"].value
    assert named.startswith(f"The least factor is that of the {wedges.location[0]} wedge of")
    assert float(named.split()[10]) == approx(wedges.volume[0], rel=0.02)
    verdict = book["Wedges"]["A2"].value
    assert verdict.startswith("FAIL")
    # The sets above are rounded to 0.1°.
    assert float(verdict.split()[-2]) == approx(support, rel=0.01)


def test_the_table_of_sets_is_a_table_of_joints():
    run("survey", CLEAN, "-o", "out.csv", "--set", "friction=30", "--set", "scanline_trend=100")
    joints = [list(table()[0]), *(list(row.values()) for row in table())]
    direct = rockspan.wedge(joints, "arch 6x5", 20, 0, 27).max_support
    done = run(
        "report",
        "out.csv",
        "-a",
        "wedge",
        "-o",
        "w.csv",
        *OPENING,
        "--set",
        "plunge=0",
    )
    assert done.exit_code == 0, done.output
    assert float(table("w.csv")[0]["max_support"]) == approx(direct)


def test_counts_repeat_a_reading_and_a_declination_turns_it():
    counted = with_column("Quantity", lambda direction: 2 if direction < 70 else "")
    run("survey", counted, "-o", "out.csv", "--set", "declination=-40")
    turned = [({30: 60}.get(n, n), dip, (dd - 40) % 360) for n, dip, dd in SETS]
    assert sets() == [approx(row, abs=0.05) for row in turned]


def test_the_mappers_sets_keep_their_names_as_text():
    named = with_column("Set", lambda dd: "=Cross" if 90 < dd < 110 else name_of(dd))
    run("survey", named, "-o", "out.csv")
    assert [row["set"] for row in table()] == ["Bedding", "Main", "'=Cross"]
    assert sets() == [approx(row, abs=0.05) for row in SETS]


def test_a_column_of_sets_that_the_readings_belie_is_not_used():
    done = run("survey", with_column("Set", lambda _: "J1"), "-o", "out.csv")
    assert 'not used, since "J1" gathers at' in done.output
    assert len(sets()) == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (OPENING, "need --set for friction"),
        (["--set", "friction=30 35"], "has 2 values, but the survey has 3 sets"),
        (["--set", "fricton=30"], "Did you mean friction?"),
        (["--set", "unit_weight=2700"], "2700 kg/m3"),
        (["--sets", 12], "Ask for fewer sets"),
        (["--column", "dip=slope"], "a survey has dip, dip_direction"),
        (["--ignore", "colour"], 'no column "colour"'),
        (["-o", "in.csv"], "would be overwritten"),
    ],
)
def test_a_bad_request_writes_nothing(options, words):
    Path("in.csv").write_bytes(CLEAN.read_bytes())
    stopped = run("survey", "in.csv", "-o", "out.csv", *options)
    assert (stopped.exit_code, Path("out.csv").exists()) == (2, False)
    assert words in stopped.output


def test_the_support_that_is_named_passes_when_it_is_given():
    given = ("survey", CLEAN, *OPENING, "--set", "friction=30", "--set", "target_fs=1.5")
    support = run(*given, "-o", "bare.xlsx").stdout.split("every wedge: ")[1].split()[0]
    assert "PASS" in run(*given, "-o", "held.xlsx", "--set", f"support_pressure={support}").stdout


def test_two_sets_are_written_though_they_close_no_wedge():
    done = run("survey", CLEAN, "-o", "out.xlsx", "--sets", 2, *OPENING, "--set", "friction=30")
    assert (done.exit_code, Path("out.xlsx").exists()) == (1, True)
    assert "fall in 2 sets" in done.stderr
