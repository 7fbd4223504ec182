import csv
import datetime as dt
import hashlib
import io
import subprocess
import zipfile

import openpyxl
import pytest
from lxml import etree

from rockspan.cells import FUNCTIONS, CellError, call
from rockspan.cells.declaration import Selector
from rockspan.version import __version__
from rockspan_books.calc import OpenWorkbook, calculate
from rockspan_books.files import FileProblem
from rockspan_books.reports import bulk, plots, run, write_report
from rockspan_books.reports.solving import reported
from rockspan_books.tables import as_text
from tests.closeness import close
from tests.libreoffice import recalculate
from tests.workbooks.tables.files import text_file, workbook

HEADER = "case,span,t,E,unit_weight,ucs,friction"
# In turn: stable at 2.31, yielding at 1.40, unstable at 0.78, and E in the wrong unit.
BEAMS = f"""{HEADER}
Salt,10,1,1.75,25.1,8,25
Dolostone,25,0.8,15,27.468,140,35
007,24,1,3.49,26.2908,60,25
Chalk,7.5,1,1270,20.6,7,30
"""
ANALYSES = [function for function in FUNCTIONS.values() if not function.analysis]


def report(folder, content=BEAMS, analyses=("voussoir",), suffix="xlsx", **options):
    path = folder / f"report.{suffix}"
    return path, write_report(text_file(folder, content), analyses, path, **options)


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def columns(sheet):
    """By name, or else by label. An output hides an input of the same name."""
    cells = sheet.iter_cols(min_row=5, values_only=True)
    return {name or label: list(values) for label, name, _, *values in cells}


def texts(sheet):
    return [cell for row in sheet.iter_rows(values_only=True) for cell in row if cell is not None]


def charts(path):
    with zipfile.ZipFile(path) as archive:
        names = sorted(name for name in archive.namelist() if name.startswith("xl/charts/chart"))
        return [etree.fromstring(archive.read(name)) for name in names]


def plotted(path, chart=0):
    """The x and y values of each series of a scatter chart, by its name."""
    book = calculate(path.read_bytes(), "report")
    return {
        series.findtext("{*}tx/{*}v"): [
            [row[0] for row in book.named(series.findtext(f"{{*}}{axis}Val//{{*}}f"))]
            for axis in "xy"
        ]
        for series in charts(path)[chart].iter("{*}ser")
    }


def example_table(function):
    cells = {
        argument.name: "; ".join(" ".join(map(as_text, row)) for row in value)
        if isinstance(value, list)
        else as_text(value)
        for argument, value in zip(function.arguments, function.example, strict=False)
        if not isinstance(argument, Selector) and value is not None
    }
    stream = io.StringIO()
    csv.writer(stream).writerows([cells, cells.values()])
    return stream.getvalue()


def example_cell(function, output):
    values = [*function.example, *[None] * (len(function.arguments) - len(function.example))]
    if function.selector_position is not None:
        values[function.selector_position] = output.name
    return call(function.name, *values)


def as_read(cell):
    return cell.value if isinstance(cell, CellError) else cell


@pytest.mark.parametrize("function", ANALYSES, ids=lambda function: function.name)
def test_every_analysis_reports_what_its_cell_function_gives(tmp_path, function):
    path, outcome = report(tmp_path, example_table(function), [function.name], live=True)
    assert outcome.problems == []
    book = openpyxl.load_workbook(path, data_only=True)
    for output in (output for output in function.outputs if output in reported(function)):
        expected = example_cell(function, output)
        if output.shape == "value":
            assert columns(book["Results"])[output.name] == [pytest.approx(as_read(expected))]
        elif output.shape == "column":
            wanted = [as_read(row[0]) for row in expected]
            sheet = f"{output.per}s".capitalize() if output.per else "Details"
            assert columns(book[sheet])[output.name] == pytest.approx(wanted)
        else:
            found = columns(book[output.name.capitalize()])
            assert found[expected[0][0]] == pytest.approx([as_read(r[0]) for r in expected[1:]])
    assert columns(book["Results"])["status"] != ["invalid"]
    assert function.source in texts(book["Method"])
    has_numbers = any(o.shape == "value" and o.kind != "text" for o in function.outputs)
    assert len(charts(path)) >= has_numbers + bool(function.drawing)
    for chart in charts(path):
        axes = chart.iter("{*}valAx", "{*}catAx")
        shown = (axis for axis in axes if axis.find("{*}delete[@val='1']") is None)
        assert all(axis.find("{*}title") is not None for axis in shown)

    report(tmp_path, example_table(function), [function.name], "csv")
    with path.with_suffix(".csv").open(encoding="utf-8-sig") as stream:
        header = next(csv.reader(stream))
    assert len(set(header)) == len(header)
    assert {o.name for o in function.outputs if o.shape != "table" and not o.per} <= set(header)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("target", "first", "counts"), [(None, "PASS", [4, 1, 2, 1]), (2.5, "FAIL", [4, 0, 3, 1])]
)
def test_only_a_stable_case_that_reaches_the_target_passes(tmp_path, live, target, first, counts):
    path, outcome = report(tmp_path, target=target, live=live)
    book = openpyxl.load_workbook(path, data_only=True)
    results = columns(book["Results"])
    assert results["Verdict"] == [first, "FAIL", "FAIL", "INVALID"]
    assert results["status"] == ["stable", "yielding", "unstable", "invalid"]
    assert results["fs"][3] == "#NUM!"
    assert "1270 MPa" in results["message"][3]
    assert 'row 5, column "E"' in outcome.problems[0]

    summary = texts(book["Summary"])
    tiles = summary.index("Cases")
    assert summary[tiles - 4 : tiles] == counts
    least = summary.index("Least factor of safety")
    assert summary[least + 1 : least + 3] == close([results["fs"][2], "007"])
    assert summary[summary.index("Governing mode") + 1] == "buckling: 2,  sliding: 1"


def test_the_method_sheet_traces_the_input(tmp_path):
    content = BEAMS.replace("span", "Span [ft]")
    path, _ = report(tmp_path, content, settings={"net pressure": "5 kPa"})
    method = texts(openpyxl.load_workbook(path)["Method"])
    assert hashlib.sha256(content.encode()).hexdigest() in method
    assert f"rockspan {__version__}" in method
    assert set(FUNCTIONS["VOUSSOIR"].assumptions) <= set(method)
    assert 'Column "Span [ft]", given in ft' in method
    assert {"Set for every case: 0.005", "Not given: diederichs"} <= set(method)


def test_a_live_report_follows_its_inputs_and_its_target(tmp_path):
    path, _ = report(tmp_path, live=True, settings={"dip": "0"})
    book = OpenWorkbook(path.read_bytes(), "report")
    places = {name: book.calculate().result_of(name)[:3] for name in ("pass_mark", "Results!B8")}

    def salt(name, value):
        return book.calculate({places[name]: value}).value("Results", "I8:J8")[0]

    assert salt("Results!B8", 12.0) == close(
        ["PASS", call("VOUSSOIR_FS", 12, 1, 1.75, 25.1, 8, 25)]
    )
    assert salt("Results!B8", None) == ["INVALID", CellError.VALUE]
    assert salt("pass_mark", 3.0)[0] == "FAIL"
    assert salt("pass_mark", None)[0] == "INVALID"


@pytest.mark.parametrize("live", [False, True])
def test_an_unreadable_option_never_takes_its_default(tmp_path, live):
    content = f"{HEADER},net_pressure\nA,10,1,1.75,25.1,8,25,01-May\n"
    path, outcome = report(tmp_path, content, live=live)
    sheet = openpyxl.load_workbook(path, data_only=True)["Results"]
    assert columns(sheet)["fs"] == ["#VALUE!"]
    assert any("01-May is a date" in str(text) for text in texts(sheet))
    assert len(outcome.problems) == 1


NAMES = ["=1+1", "-410 level", "@north", "+2", "#N/A", "007", "a\x07<b>&", " =2"]


def _named(names):
    return HEADER + "".join(f'\n"{name}",{10 + i},1,1.75,25.1,8,25' for i, name in enumerate(names))


@pytest.mark.parametrize("live", [False, True])
def test_text_stays_text_in_a_workbook(tmp_path, live):
    path, _ = report(tmp_path, "=SUM(1)\n" + _named(NAMES).replace("case", "=case"), live=live)
    book = openpyxl.load_workbook(path)
    cells = book["Results"]["A"][7:]
    assert [cell.value for cell in cells] == [n.replace("\x07", "_x0007_") for n in NAMES]
    theirs = {*NAMES[:4], "=case", "=SUM(1)"}
    found = [c for sheet in book for row in sheet.iter_rows() for c in row if c.value in theirs]
    assert {cell.value for cell in found} == theirs
    assert {cell.data_type for cell in (*cells, *found)} == {"s"}


def test_text_stays_text_in_csv(tmp_path):
    path, _ = report(tmp_path, _named([*NAMES, "-410.5"]), suffix="csv")
    marked = ["'=1+1", "'-410 level", "'@north", "'+2", *NAMES[4:7], "' =2", "-410.5"]
    assert [row["case"] for row in csv_rows(path)] == marked


def test_csv_has_the_input_columns_and_then_the_outputs(tmp_path):
    content = "Hole;span;t;E;unit_weight;ucs;friction\n;;;MPa\n1,0;10;1;1750;25,1;8;25"
    path, _ = report(tmp_path, content, suffix="csv")
    (row,) = csv_rows(path)
    own = ["Hole", "span", "t", "E (MPa)", "unit_weight", "ucs", "friction"]
    assert list(row) == [*own, *FUNCTIONS["VOUSSOIR"].all_outputs]
    assert list(row.values())[:5] == ["1,0", "10", "1", "1750", "25.1"]
    assert float(row["fs"]) == pytest.approx(call("VOUSSOIR_FS", 10, 1, 1.75, 25.1, 8, 25), 1e-14)


def test_carried_cells_keep_their_kind(tmp_path):
    def formats(sheet):
        sheet["H2"].number_format = "000"

    extra = {"Hole": 7, "Logged": dt.datetime(2026, 3, 2), "Wet": True, "Depth": 412.5}
    rows = [[*HEADER.split(","), *extra], ["A", 10, 1, 1.75, 25.1, 8, 25, *extra.values()]]
    write_report(workbook(tmp_path, formats, rows), ["voussoir"], tmp_path / "report.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Results"]
    assert {name: columns(sheet)[name][0] for name in extra} == extra
    assert sheet["B8"].number_format == "000"


def test_the_target_is_that_of_a_design_function_too(tmp_path):
    path, _ = report(tmp_path, analyses=["voussoir-max-span"], suffix="csv", target=1.5)
    row = csv_rows(path)[0]
    assert row["span (input)"] == "10"
    expected = call("VOUSSOIR_MAX_SPAN", 1, 1.75, 25.1, 8, 25, 1.5)
    assert float(row["span"]) == pytest.approx(expected, 1e-14)


def test_wedges_get_a_row_each_and_a_drawing_to_scale(tmp_path):
    joints = "50 30 30; 65 150 30; 70 260 35"
    content = f"case,joints,section,trend,plunge,unit_weight\nA,{joints},circle 6,20,0,27\n"
    content += "B,50 30,circle 6,20,0,27\n"
    factors = [row[0] for row in call("WEDGE", joints, "circle 6", 20, 0, 27, "fs")]
    path, outcome = report(tmp_path, content, ["wedge"], "csv")
    *wedges, bad = csv_rows(path)
    assert [float(row["fs"]) for row in wedges] == pytest.approx(factors)
    assert (bad["case"], bad["status"]) == ("B", "invalid")
    assert 'row 3, column "joints"' in outcome.problems[0]

    path, _ = report(tmp_path, content, ["wedge"])
    x, _ = plotted(path, chart=-1)["Opening"]
    assert max(x) - min(x) == pytest.approx(6, abs=0.05)


def test_several_analyses_share_a_workbook(tmp_path):
    options = {"settings": {"tensile": "2"}, "analyses": ["voussoir_fs", "elastic_beam"]}
    path, outcome = report(tmp_path, **options)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:4] == ["Summary", "VOUSSOIR", "ELASTIC_BEAM", "Method"]
    assert columns(book["ELASTIC_BEAM"])["fs"][0] == close(
        call("ELASTIC_BEAM_FS", 10, 1, 1.75, 25.1, 2)
    )
    assert (len(outcome.summaries), len(outcome.problems), outcome.notes) == (2, 1, [])


def test_a_sweep_gets_a_line_of_the_design_factor_for_each_rock(tmp_path):
    rocks = {"Salt": (1, 1.75, 25.1, 8, 25), "Shale": (1, 3.5, 26, 60, 25)}
    rows = [",".join(map(str, (n, s, *rock))) for n, rock in rocks.items() for s in (15, 5, 10)]
    path, _ = report(tmp_path, "\n".join((HEADER, *rows)), target=1.5)
    series = plotted(path)
    assert series.pop("Target") == [[5, 15], [1.5, 1.5]]
    assert series == {
        name: [[5, 10, 15], pytest.approx([call("VOUSSOIR_FS", s, *rock) for s in (5, 10, 15)])]
        for name, rock in rocks.items()
    }


def test_a_long_table_is_whole_and_its_chart_keeps_the_worst_case(tmp_path, monkeypatch):
    monkeypatch.setattr(plots, "MOST_POINTS", 50)
    monkeypatch.setattr(bulk, "_BATCH", 70)
    rows = [f"R{i},{8 + i % 9},{1 + i / 1e4},5,25,40,30" for i in range(300)]
    rows[234] = "Worst,60,1,5,25,40,30"
    path, _ = report(tmp_path, "\n".join((HEADER, *rows)))
    sheet = openpyxl.load_workbook(path, read_only=True)["Results"]
    names = [row[0] for row in sheet.iter_rows(min_row=8, max_col=1, values_only=True)]
    assert names == [row.split(",")[0] for row in rows]
    spans, _ = next(iter(plotted(path).values()))
    assert 60 in spans
    assert len(spans) <= 50


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"analyses": ["vousoir"]}, "Did you mean VOUSSOIR"),
        ({"suffix": "pdf"}, "must end in"),
        ({"suffix": "csv", "live": True}, "cannot hold formulas"),
        ({"suffix": "csv", "analyses": ["voussoir", "cavity"]}, "cannot hold several"),
        ({"target": 0.05}, "must be 0.1 to"),
        ({"target": float("nan")}, "must be 0.1 to"),
        ({"settings": {"net_presure": "1"}}, "Did you mean net_pressure"),
        ({"settings": {"span": "5"}}, "--set gives too"),
        ({"settings": {"dip": "200"}}, "--set dip=200: dip is 200"),
        ({"settings": {"dip": ""}}, "missing"),
        ({"settings": {"dip": "1", "DIP": "2"}}, "twice"),
        ({"settings": {"net_pressure": "1,750 kPa"}}, "--decimal"),
        ({"settings": {"method": "bradey"}}, 'Did you mean "brady"'),
        ({"sheet": "Roofs"}, "text file"),
        ({"live": True}, "--live takes 3 at most"),
    ],
)
def test_a_refusal_leaves_an_earlier_report_whole(tmp_path, monkeypatch, options, cause):
    monkeypatch.setattr(run, "MAX_LIVE_CASES", 3)
    earlier = tmp_path / f"report.{options.get('suffix', 'xlsx')}"
    earlier.write_bytes(b"earlier")
    with pytest.raises(FileProblem, match=cause):
        report(tmp_path, **options)
    assert earlier.read_bytes() == b"earlier"


def test_the_input_is_never_overwritten(tmp_path):
    path = text_file(tmp_path, BEAMS)
    with pytest.raises(FileProblem, match="is an input"):
        write_report(path, ["voussoir"], path)


@pytest.mark.libreoffice
def test_libreoffice_shows_the_results_and_runs_no_name(tmp_path):
    path, _ = report(tmp_path, _named(NAMES[:6]))
    report(tmp_path, _named(NAMES[:4]), suffix="csv")[0].rename(tmp_path / "flat.csv")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved"]
    subprocess.run([*command, path.name, "flat.csv"], cwd=tmp_path, check=True, timeout=120)
    ours, theirs = (
        columns(openpyxl.load_workbook(folder / path.name, data_only=True)["Results"])
        for folder in (tmp_path, tmp_path / "saved")
    )
    assert theirs["case"] == NAMES[:6]
    assert theirs["fs"] == pytest.approx(ours["fs"])
    flat = openpyxl.load_workbook(tmp_path / "saved" / "flat.xlsx").active
    assert {cell.data_type for cell in flat["A"]} == {"s"}


@pytest.mark.libreoffice
def test_libreoffice_recalculates_a_live_report_to_the_stored_values(tmp_path):
    path, _ = report(tmp_path, live=True, target=1.5, settings={"dip": "10"})
    theirs = recalculate({"report": path.read_bytes()}, tmp_path)["report"]
    for sheet in openpyxl.load_workbook(path, data_only=True):
        cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
        found = {
            cell.coordinate: as_read(theirs[sheet.title].get(cell.coordinate)) for cell in cells
        }
        assert found == pytest.approx({cell.coordinate: cell.value for cell in cells})


def test_no_number_format_can_hide_a_minus_sign(tmp_path):
    """LibreOffice drops it in the last section of a format that has conditions."""
    path, _ = report(tmp_path, "ucs,gsi,mi\n80,45,12", ["hoek_brown"])
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
    negative = [cell for cell in cells if isinstance(cell.value, float) and cell.value < 0]
    assert negative
    assert not any(";" in cell.number_format for cell in negative)


def test_no_room_for_temporary_files_is_a_refusal(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "absent"))
    with pytest.raises(FileProblem, match="temporary files"):
        report(tmp_path)
    assert not (tmp_path / "report.xlsx").exists()


@pytest.mark.parametrize("live", [False, True])
def test_a_doubtful_result_with_no_factor_is_counted_apart(tmp_path, live):
    content = "radius,depth,unit_weight,cohesion,friction\n4,14,21,0.12,28\n4,2,21,0.12,28"
    path, outcome = report(tmp_path, content, ["cavity_pressure"], live=live)
    assert outcome.summaries == ["CAVITY_PRESSURE: 2 cases, 1 unchecked, 1 invalid."]
    summary = texts(openpyxl.load_workbook(path, data_only=True)["Summary"])
    assert summary[summary.index("Cases") - 4 :][:4] == [2, 0, 1, 1]
