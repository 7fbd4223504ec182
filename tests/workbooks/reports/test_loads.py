"""No case passes without a load that its table holds under another name."""

import openpyxl
import pytest

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import Number
from rockspan_books.files import FileProblem
from rockspan_books.reports import write_report
from rockspan_books.tables import Field
from rockspan_books.tables.doubts import is_load
from tests.workbooks.tables.files import text_file

BEAM = "case,span,t,E,unit_weight,ucs,friction,{}\nA,10,1,1.75,25.1,8,25,{}\n"
CAVITY = "case,radius,depth,unit_weight,cohesion,phi,{}\nA,5,20,22,0.3,10,{}\n"


def report(folder, content, analysis="voussoir", output="out.csv", **settings):
    return write_report(text_file(folder, content), [analysis], folder / output, settings=settings)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Water (kPa)", "200"),
        ("Surcharge", "0.1"),
        ("Surcharge at depth [psi]", "5"),
        ("water_kPa", "200"),
        ("Gas pressure (min)", "2"),
        ("Bolt force (kN/m)", "80"),
        ("Roof loading", "20 kPa"),
        ("Pmax", "4"),
    ],
)
def test_a_column_that_is_plainly_a_load_stops_the_run(tmp_path, header, cell):
    with pytest.raises(FileProblem, match=r"looks like a load.* --set net_pressure=0"):
        report(tmp_path, BEAM.format(header, cell))
    assert not (tmp_path / "out.csv").exists()
    assert not report(tmp_path, BEAM.format(header, cell), net_pressure="0").problems


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Depth (m)", "300"),
        ("Tensile strength (MPa)", "2"),
        ("Water depth note", "12"),
        ("Water", "2 seeps"),
        ("Water (%)", "4"),
        ("Water m", "4"),
        ("Support", "mesh"),
        ("Bolt spacing", "1.5"),
        ("Load case", "3"),
        ("Point load index (MPa)", "4"),
    ],
)
def test_other_columns_are_carried_through(tmp_path, header, cell):
    assert not report(tmp_path, BEAM.format(header, cell)).problems
    assert header in (tmp_path / "out.csv").read_text(encoding="utf-8")


def test_every_load_that_would_take_its_default_is_named(tmp_path):
    with pytest.raises(FileProblem, match=r'"p_max".* --set pressure=0 --set surcharge=0'):
        report(tmp_path, CAVITY.format("p_max", 4), "cavity")


def test_the_outputs_of_an_earlier_report_are_no_loads(tmp_path):
    strata = "top,bottom,thicknesses,unit_weights", "600,700,900,25"
    report(tmp_path, BEAM.format(*strata), "cavern_pressure", "first.csv")
    assert "p_max" in (tmp_path / "first.csv").read_text(encoding="utf-8")
    headers, row = (tmp_path / "first.csv").read_text(encoding="utf-8-sig").splitlines()
    assert not report(tmp_path, f"{headers}\n{row}\n").problems


def test_the_loads_among_the_optional_arguments():
    numbers = (a for f in FUNCTIONS.values() for a in f.inputs if isinstance(a, Number))
    optional = (a for a in numbers if not a.required)
    assert {a.name for a in optional if is_load(Field(a.name, a.unit, a.synonyms))} == {
        *("net_pressure", "pressure", "support_pressure", "water_pressure"),
        *("bolt", "surcharge", "overburden"),
    }


def test_the_summary_lists_the_defaults_that_were_taken(tmp_path):
    report(tmp_path, BEAM.format("dip", 10) + "B,10,1,1.75,25.1,8,25,\n", output="out.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"].values
    (row,) = (row for row in rows if row[0] == "Defaults taken")
    assert row[3] == (
        "method: diederichs; net pressure = 0 MPa; dip = 0° (in 1 of the cases); "
        "post-peak factor = 1"
    )


def test_advice_to_rename_a_column_says_what_the_argument_is(tmp_path):
    table = BEAM.format("note", "").replace(",E,", ",Intact modulus (GPa),")
    with pytest.raises(FileProblem, match=r'is E \("Rock mass modulus'):
        report(tmp_path, table)


def test_a_target_under_one_is_warned_of_and_passes_no_unstable_case(tmp_path):
    cases = text_file(tmp_path, BEAM.format("note", "") + "B,24,1,3.49,26.3,60,25,\n")
    outcome = write_report(cases, ["voussoir"], tmp_path / "out.csv", target=0.15)
    assert outcome.notes[0].startswith("Warning: The target of 0.15 is under 1")
    rows = (tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert [(row[-4:], "under 1" in row) for row in rows] == [("PASS", True), ("FAIL", True)]
