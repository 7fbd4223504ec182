"""What keeps the example is seen, each name is set wherever it is, and files are well named."""

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from rockspan_books.files import FileProblem
from rockspan_books.fill import fill
from tests.workbooks.books import calc_sheet, saved, workbook_of


def run(folder, data, template=None):
    (folder / "mine.xlsx").write_bytes(template or calc_sheet())
    (folder / "data.csv").write_text(data, encoding="utf-8")
    return fill(folder / "mine.xlsx", folder / "data.csv", folder / "out")


def test_each_input_that_keeps_the_example_is_marked_until_it_is_changed(tmp_path):
    run(tmp_path, "project,span,t\nA,10,1\n")
    sheet = openpyxl.load_workbook(tmp_path / "out/A.xlsx").active
    marks = {
        str(block.sqref): rule.formula[0]
        for block in sheet.conditional_formatting
        for rule in block.rules
        if rule.dxf and rule.dxf.fill and rule.dxf.fill.bgColor.rgb == "FFFFC880"
    }
    assert marks == {"B3": "AND(ISNUMBER(B3),B3=1.75)", "B4": "AND(ISNUMBER(B4),B4=25.1)"}
    index = openpyxl.load_workbook(tmp_path / "out/index.xlsx").active
    assert [index["B6"].value, index["C6"].value] == [
        "OK",
        "E = 1.75 GPa; unit_weight = 25.1 kN/m³",
    ]


@pytest.mark.parametrize(
    ("data", "files"),
    [
        (
            "project,span\n4711,10\n2024.10,10\n3 North,10\n1E5,10",
            ["4711", "2024.10", "3 North", "1E5"],
        ),
        ('project,span,Rock\n"1,750",10,salt\n24-117,10,shale', ["1_750", "24-117"]),
        ("Comments,Case no.,span\nwet,12,10\ndry,14,10", ["12", "14"]),
        ("project,span,Notes,Heading\nP,10,wet,North\nP,10,dry,South", ["North", "South"]),
        ("project,span,Checked by\nP 7,10,AB\nP 7,10,CD", ["P 7", "P 7 (2)"]),
        ("span,Remarks\n10,wet\n10,dry", ["Row 2", "Row 3"]),
    ],
)
def test_files_are_named_after_the_case_or_the_project(tmp_path, data, files):
    assert [entry.file for entry in run(tmp_path, data).entries] == [f"{n}.xlsx" for n in files]


def twins(second, unit="m"):
    workbook = workbook_of({"A1": 10, "B1": "m", "A2": '=IF(A1<20,"OK","NO")'}, {})
    other = workbook.create_sheet("T")
    other.append([second, unit])
    other.append(['=IF(A1<12,"OK","NO")'])
    for sheet in workbook:
        for name, cell in (("span", "$A$1"), ("verdict", "$A$2")):
            sheet.defined_names[name] = DefinedName(name, attr_text=f"{sheet.title}!{cell}")
    return saved(workbook)


@pytest.mark.parametrize("second", [5, "=S!A1"])
def test_no_sheet_s_verdict_speaks_for_another(tmp_path, second):
    entries = run(tmp_path, "span\n8\n15\n30", twins(second)).entries
    assert [entry.verdict for entry in entries] == ["OK", "S: OK; T: NO", "NO"]


@pytest.mark.parametrize(
    ("second", "unit", "cause"), [(5, "ft", "units"), ("=2*5", "m", "formula")]
)
def test_a_name_that_cannot_be_set_on_every_sheet_stops_the_run(tmp_path, second, unit, cause):
    with pytest.raises(FileProblem, match=f'"S" and "T".*{cause}'):
        run(tmp_path, "span\n8", twins(second, unit))


def test_a_cell_is_known_by_what_its_label_says(tmp_path):
    cells = {"A1": "Compressive strength", "B1": 20, "C1": "MPa", "A2": "Span", "B2": 10}
    template = saved(workbook_of(cells, {"f_c": "S!$B$1", "L": "S!$B$2"}))
    (entry,) = run(tmp_path, "Span,UCS (kPa)\n9,3000", template).entries
    assert openpyxl.load_workbook(tmp_path / "out" / entry.file).active["B1"].value == 3
    with pytest.raises(FileProblem, match=r"looks like a strength.* example of f_c = 20 MPa"):
        run(tmp_path, "Span,Residual strength (MPa)\n9,3", template)


def test_a_twin_that_is_a_constant_stops_the_run(tmp_path):
    workbook = workbook_of({"A1": 10}, {"span": "S!$A$1"})
    workbook.create_sheet("T").defined_names["span"] = DefinedName("span", attr_text="12")
    with pytest.raises(FileProblem, match="also stands for 12"):
        run(tmp_path, "span\n8", saved(workbook))


def test_the_printed_summary_has_the_star_and_no_error_and_the_site_is_the_project(tmp_path):
    (tmp_path / "data.csv").write_text("Site,span\nNorth,10\nSouth,-1\n", encoding="utf-8")
    fill("roof-check", tmp_path / "data.csv", tmp_path / "out")
    index = openpyxl.load_workbook(tmp_path / "out/index.xlsx")
    starred, refused = index["Summary"].iter_rows(min_row=6, max_col=4, values_only=True)
    north = openpyxl.load_workbook(tmp_path / "out/North.xlsx", data_only=True, read_only=True)
    project, fs = (north["Calculation"][cell].value for cell in ("A4", "K7"))
    north.close()
    assert (project, index["Index"]["B6"].value, starred[1]) == ("North", "OK", "OK*")
    assert fs - 0.001 < starred[2] <= fs
    assert refused[1:3] == ("CHECK INPUT", "–")
    assert "span" in refused[3]
    assert [sheet.title for sheet in index if not sheet.print_area] == ["Summary", "Notes"]
