import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

from rockspan_addin.cli import rockspan
from rockspan_books import demo


def run(*arguments):
    return CliRunner().invoke(rockspan, ["demo", *map(str, arguments)])


def test_the_demo_reproduces_fazaelis_table_3_12(tmp_path):
    """To 1.2%, the spread that the thesis's coarse search for n leaves in its factors."""
    folder = tmp_path / "new" / "démo"
    assert run(folder).exit_code == 0
    values = openpyxl.load_workbook(folder / demo.SHEET, data_only=True)
    assert values["Calculation"]["A7"].value == "OK"
    pairs = [
        (row[printed], row[printed + 1])
        for row in values["Table 3.12"].iter_rows(min_row=8, values_only=True)
        for printed in (4, 6)
        if isinstance(row[printed], float | int)
    ]
    assert len(pairs) > 80
    assert [ours for _, ours in pairs] == approx([printed for printed, _ in pairs], rel=0.012)

    formulas = openpyxl.load_workbook(folder / demo.SHEET)
    assert "VOUSSOIR(" in formulas["Table 3.12"]["F8"].value
    assert len(formulas["Calculation"]._charts) == 3
    cases = (folder / demo.CASES).read_text(encoding="utf-8").splitlines()
    report = openpyxl.load_workbook(folder / demo.REPORT)
    assert max(sheet.max_row for sheet in report) >= len(cases) == 52
    # The rock and the span tell a case from the others, on every printed page.
    assert report["Results"].print_title_cols == "$A:$B"
    assert not report["Summary"].row_breaks.brk
    assert any("In 1 of them it could be under 1" in str(c.value) for c in report["Summary"]["A"])
    assert values["Calculation"]["B7"].value.startswith(
        "Every rock meets the target at a span of 10 m."
    )


@pytest.fixture
def quick(monkeypatch):
    """Workbooks that differ from run to run, as real ones do by their date."""
    runs = iter(range(100))
    monkeypatch.setattr(demo, "_calc_sheet", lambda: b"sheet %d" % next(runs))
    monkeypatch.setattr(demo, "_report", lambda cases: b"report %d" % next(runs))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_it_replaces_its_own_files_but_not_a_changed_one(tmp_path, quick):
    assert [run(tmp_path).exit_code for _ in range(3)] == [0, 0, 0]
    (tmp_path / demo.SHEET).write_bytes(b"my design")
    before = contents(tmp_path)
    refused = run(tmp_path)
    assert (refused.exit_code, contents(tmp_path)) == (2, before)
    assert demo.SHEET in refused.stderr
    assert run(tmp_path, "--force").exit_code == 0
    assert (tmp_path / demo.SHEET).read_bytes() != b"my design"


def test_it_keeps_a_file_that_was_never_its_own(tmp_path, quick):
    (tmp_path / demo.CASES).write_bytes(b"my cases")
    assert (run(tmp_path).exit_code, contents(tmp_path)) == (2, {demo.CASES: b"my cases"})


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "demo").write_bytes(b"text")
    refused = run(tmp_path / "demo")
    assert (refused.exit_code, "a folder is expected" in refused.stderr) == (2, True)
