"""Tables from further sheets of the data, and each of our templates."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.table import Table

import rockspan
from rockspan.errors import CellError
from rockspan_books.calc import calculate
from rockspan_books.files import FileProblem
from rockspan_books.fill import fill
from rockspan_books.templates import TEMPLATES
from tests.workbooks.books import parts_of, simple, workbook_of, zipped

LAYERS = simple(
    {
        **{"A1": "Thickness", "B1": "Unit weight", "C1": "Load", "A2": "m", "B2": "kN/m³"},
        **{"A3": 1, "B3": 20, "A4": 2, "B4": 20, "A5": 3, "B5": 20},
        **{f"C{row}": f"=A{row}*B{row}" for row in (3, 4, 5)},
        **{"E1": 0, "E2": "=surcharge+SUM(C3:C5)"},
    },
    {"strata": "S!$A$3:$C$5", "surcharge": "S!$E$1", "total": "S!$E$2"},
)
SITES = [["site", "surcharge"], ["North", 1], ["South", 2]]
STRATA = [
    ["site", "thickness", "unit weight"],
    ["North", 10, 20],
    ["south", 5, 25],
    ["North", 1, 30],
]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.xlsx").write_bytes(LAYERS)


def run(template="mine.xlsx", **sheets):
    workbook = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save("data.xlsx")
    return fill(template, Path("data.xlsx"), Path("out"))


def totals(filled):
    return {entry.file: entry.results[0] for entry in filled.entries}


def reopened(entry):
    return calculate((Path("out") / entry.file).read_bytes(), entry.file)


def test_each_case_gets_its_own_rows_and_none_of_the_example():
    assert totals(run(Strata=STRATA, sites=SITES)) == {"North.xlsx": 231, "South.xlsx": 127}


def test_a_table_without_a_key_serves_every_case_and_is_converted():
    filled = run(sites=SITES, strata=[["Unit weight", "Thickness (cm)"], [20, 50]])
    assert totals(filled) == {"North.xlsx": 11, "South.xlsx": 12}


@pytest.mark.parametrize("cells", ["S!$A$1:$B$5", "S!$A$2:$B$5"])
def test_a_table_s_name_may_take_in_its_headers(cells):
    parts = parts_of(LAYERS)
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"S!$A$3:$C$5", cells.encode())
    Path("mine.xlsx").write_bytes(zipped(parts))
    assert totals(run(strata=[["Unit weight", "Thickness (cm)"], [20, 50]])) == {"data.xlsx": 10}


def test_an_excel_table_is_filled():
    workbook = workbook_of({"A1": "Load (kN)", "A2": 1, "A3": 2, "C1": "=SUM(Loads[Load (kN)])"})
    workbook.active.add_table(Table(displayName="Loads", ref="A1:A3"))
    workbook.save("mine.xlsx")
    (entry,) = run(loads=[["load [MN]"], [0.5]]).entries
    assert reopened(entry).value("S", "C1") == 500


def test_cases_that_differ_only_in_their_tables():
    filled = run(sites=[row[:1] for row in SITES], strata=STRATA)
    assert totals(filled) == {"North.xlsx": 230, "South.xlsx": 125}


def test_data_that_is_only_a_table_makes_one_workbook():
    assert totals(run(strata=[row[1:] for row in STRATA])) == {"data.xlsx": 355}


def test_a_table_that_keeps_its_example_is_reported():
    assert any(note.endswith("the table strata.") for note in run(sites=SITES).notes)


def test_too_many_rows_are_never_cut_short():
    north, south = run(sites=SITES, strata=STRATA + STRATA[1:2] * 2).entries
    assert (north.results, south.results) == ([CellError.VALUE], [127])
    assert "has 4 rows for it, but strata has room for 3" in north.problems[0]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"strata": [*STRATA, ["Nort", 1, 20]]}, 'row 5: its "site" is "Nort"'),
        ({"strata": [*STRATA, [None, 1, 20]]}, 'row 5: its "site" is blank'),
        ({"strata": [["place", *STRATA[0][1:]], *STRATA[1:]]}, "seems to name the cases"),
        ({"stratas": STRATA}, "Did you mean strata"),
        ({"strata": [["thickness", "unit wieght"], [1, 20]]}, "Did you mean Unit weight"),
    ],
)
def test_rows_that_might_go_astray_are_refused(sheets, cause):
    with pytest.raises(FileProblem, match=cause):
        run(sites=SITES, **sheets)


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_template_follows_its_target(name):
    target = "target_beta" if name == "reliability" else "target_fs"
    rows = [
        ["project", target],
        ["Low", 1],
        ["High", 8 if name == "reliability" else 50],
        ["Bad", -9],
    ]
    low, high, bad = run(name, cases=rows).entries
    assert (low.problems, high.problems, len(bad.problems)) == ([], [], 1)
    assert [entry.verdict for entry in (low, high, bad)] == ["OK", "NOT OK", "CHECK INPUT"]
    # The last file is written by changing the one before, so it is the likeliest to be stale.
    assert reopened(bad).named("verdict") == "CHECK INPUT"


def test_the_roof_check_gives_the_factor_of_its_data():
    headers = ["roof", "Span [ft]", "t", "E (MPa)", "density (kg/m3)", "UCS", "phi", "overburden"]
    (entry,) = run("roof-check", cases=[headers, ["Beam", 33, 1, 1750, 2560, 8, 25, 0]]).entries
    expected = rockspan.voussoir_fs(33 * 0.3048, 1, 1.75, 2.56 * 9.81, 8, 25)
    assert reopened(entry).named("fs") == pytest.approx(expected)


def test_sites_with_their_strata_and_caverns():
    roof = [20, 3, 10, 25, 30, 35]
    filled = run(
        "site-pressure",
        sites=[["Site", "target_fs"], ["North", 1.5], ["South", 1.5]],
        strata=[
            ["Site", "Stratum", "Thickness", "Unit weight"],
            ["North", "Shale", 900, 24],
            ["South", "Salt", 900, 21],
        ],
        caverns=[
            ["Site", "Cavern", "top", "bottom", "span", "t", "E", "gamma", "ucs", "friction"],
            ["South", "S1", 500, 550, *roof],
            ["North", "N1", 600, 640, *roof],
        ],
    )
    north, south = map(reopened, filled.entries)
    assert [entry.problems for entry in filled.entries] == [[], []]
    assert north.named("strata")[:2] == [["North", "Shale", 900, 24], [None] * 4]
    assert south.named("caverns")[0][:3] == ["South", "S1", 500]
    assert pytest.approx(500 * 21 / 1000) in list(south.done.grid.values.values())
