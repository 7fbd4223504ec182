"""A filled copy of one of our templates says what the data did not give it."""

import re
from pathlib import Path

import openpyxl
import pytest

from rockspan_books.calc import OpenWorkbook
from rockspan_books.files import FileProblem
from rockspan_books.fill import fill
from tests.workbooks.designs import without_charts


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(template, data):
    Path("ours.xlsx").write_bytes(without_charts(template).draft)
    Path("data.csv").write_text(data, encoding="utf-8")
    return fill("ours.xlsx", Path("data.csv"), Path("out"))


def line_after(file, **edits):
    workbook = OpenWorkbook(Path("out", file).read_bytes(), file)
    before = workbook.calculate()
    edited = workbook.calculate({before.result_of(name)[:3]: v for name, v in edits.items()})
    return edited.value("Calculation", "A8")


def test_the_first_page_lists_the_examples_in_use_until_they_are_changed():
    filled = run("block-support", "case,analysis,base,friction,Colour\nB,block,3,48,red\n")
    assert (filled.entries[0].verdict, filled.entries[0].problems) == ("OK", [])
    (kept,) = (note for note in filled.notes if "Kept" in note)
    assert ("bolt = 0.1 MN" in kept, "joints" in kept) == (True, False)
    assert not any("base" in note for note in filled.notes)

    front = openpyxl.load_workbook("out/B.xlsx", data_only=True)["Calculation"]
    line = front["A8"].value
    assert re.search(r"Bolt capacity \(per .*?\) = 0.1 MN", line)
    assert line.endswith('filled: the column "Colour".')
    # The base is the example's too, but the data gave it.
    assert not any(word in line for word in ("base", "Section", "table of joints", "case"))
    assert front.row_dimensions[8].height > 36

    edited = line_after("B.xlsx", bolt=0.2, analysis="both")
    assert "Bolt" not in edited
    assert "Section = arch 5x5" in edited
    assert "table of joints" in edited


def test_the_range_of_a_chart_is_not_listed():
    run("span-sweep", "case,span,target_fs,net_pressure,dip,method\nA,9,1.5,0,0,brady\n")
    line = line_after("A.xlsx")
    assert line.endswith("rows of the table of rocks. ") and "Charts" not in line


def test_a_template_that_was_not_filled_has_no_such_line():
    assert without_charts("roof-check").example.value("Calculation", "A8") == ""


def test_a_load_under_another_name_stops_the_run():
    with pytest.raises(FileProblem, match=r'"Operating pressure \(bar\)".* p_max = 1.6 MPa'):
        run("cavity-fs", "case,radius,Operating pressure (bar)\nA,4,60\n")
    assert not Path("out").exists()
    given = "case,surcharge,p_min,p_max,Test load (bar)\nA,0,0.5,1.7,60\n"
    assert run("cavity-fs", given).entries[0].verdict == "OK"


@pytest.mark.parametrize(
    ("template", "headers", "sheets"),
    [
        ("site-pressure", "site,cavern,top,bottom,span,t,E,ucs", "sheets caverns and strata"),
        ("span-sweep", "rock,span,t,E,unit_weight,ucs,friction,dip", "sheet rocks"),
    ],
)
def test_a_lone_table_is_not_taken_for_cases(template, headers, sheets):
    with pytest.raises(FileProblem, match=sheets):
        run(template, f"{headers}\nX,10,1,2,25,8,25,0\n")


def test_advice_to_rename_a_column_of_a_table_says_what_it_is():
    Path("ours.xlsx").write_bytes(without_charts("span-sweep").draft)
    data = openpyxl.Workbook()
    data.active.title = "rocks"
    for row in (["rock", "t", "Intact modulus (GPa)", "ucs"], ["shale", 1, 30, 20]):
        data.active.append(row)
    data.save("data.xlsx")
    with pytest.raises(FileProblem, match=r'Modulus E \("Rock mass modulus'):
        fill("ours.xlsx", Path("data.xlsx"), Path("out"))


@pytest.mark.parametrize(
    ("template", "header"),
    [("roof-check", "Ei (GPa)"), ("roof-check", "Intact modulus"), ("block-support", "Erm (GPa)")],
)
def test_the_laboratory_s_value_and_the_rock_mass_s_never_stand_for_each_other(template, header):
    with pytest.raises(FileProblem, match="would not be used"):
        run(template, f"case,unit_weight,{header}\nA,25,10\n")
