"""What every template has in common, and the command that writes one."""

import io
import re
import zipfile
from importlib import import_module
from itertools import pairwise

import openpyxl
import pytest
from click.testing import CliRunner

from rockspan.cells import FUNCTIONS, CellError
from rockspan.uncertainty.unchecked import MODE_LEFT_OUT
from rockspan_addin.cli import rockspan
from rockspan_books.templates import TEMPLATES
from rockspan_books.templates.kit.wording import MAY_CRACK, OTHER_CHECKS, terms_of
from tests.workbooks.designs import assert_charts_are_drawn, formula_values, whole

every_template = pytest.mark.parametrize("name", TEMPLATES)

EXCEL_2007 = """ABS AND CHAR COS COUNT COUNTA COUNTIF FIND IF IFERROR INDEX INT ISERROR ISNA
    ISTEXT LARGE LEFT LEN LOG10 LOWER MATCH MAX MEDIAN MID MIN N NA NORMSDIST NORMSINV NOT OR PI
    RADIANS ROUND ROUNDDOWN ROUNDUP ROWS SMALL SUBSTITUTE SUM SUMPRODUCT TRIM UPPER
    ACOS ASIN ATAN ATAN2 AVERAGE CHOOSE COLUMNS DEGREES EXP ISBLANK LN MOD RIGHT SIN SQRT SUMIF
    TAN ISNUMBER"""
LITERAL = re.compile(r'"(?:[^"]|"")*"')


@every_template
def test_the_example_has_no_error_but_the_gaps_of_its_charts(name):
    example = whole(name).example
    assert (example.problems, example.notes) == ([], [])
    in_error = {at[0] for at, v in formula_values(example).items() if isinstance(v, CellError)}
    assert in_error <= {"Workings"}


@every_template
def test_formulas_are_within_what_excel_2007_takes(name):
    """Microsoft's "Excel specifications and limits": 8,192 characters, 64 levels, 255 in quotes."""
    for sheet in whole(name).example.book.sheets:
        for formula in sheet.formulas.values():
            assert formula.kind in ("plain", "array")
            # VBA, by which the add-in enters formulas again, takes only a short array formula.
            assert len(formula.text) <= (8192 if formula.kind == "plain" else 254)
            assert all(len(text) <= 257 for text in LITERAL.findall(formula.text))
            bare = LITERAL.sub("", formula.text)
            assert set(re.findall(r"([A-Z_.0-9]+)\(", bare)) <= {*EXCEL_2007.split(), *FUNCTIONS}
            levels = [0]
            for bracket in re.findall("[()]", bare):
                levels.append(levels[-1] + (1 if bracket == "(" else -1))
            assert max(levels) <= 64


@every_template
def test_no_name_reads_as_a_cell(name):
    for key in whole(name).book.workbook.defined_names:
        assert not re.fullmatch(r"[a-z]{1,3}\d+|r\d*c?\d*|c\d*", key, re.IGNORECASE)


@every_template
def test_inputs_are_validated_and_have_their_unit_beside_them(name):
    book = whole(name).book
    for key, entry in book.glossary:
        if ":" not in key:
            ((title, address),) = book.workbook.defined_names[key].destinations
            sheet = book.workbook[title]
            (rule,) = (
                v for v in sheet.data_validations.dataValidation if sheet[address].coordinate in v
            )
            assert 0 < len(rule.prompt) <= 255
            assert len(rule.formula1 or "") <= 255
            assert (sheet[address].offset(column=1).value or "") == entry.unit


@every_template
def test_it_prints_on_a4_with_a_sketch_and_a_source(name):
    workbook = whole(name).book.workbook
    assert {sheet.page_setup.paperSize for sheet in workbook} == {9}
    assert any(
        part.endswith(".png") for part in zipfile.ZipFile(io.BytesIO(whole(name).draft)).namelist()
    )
    assert "Source" in [cell.value for cell in workbook["Method"]["A"]]


@every_template
def test_only_the_first_sheet_prints_and_in_three_pages_at_most(name):
    front, *others = whole(name).book.workbook
    assert all(sheet.print_area.endswith("!$ZZ$1") for sheet in others)
    ends = [0, *(mark.id for mark in front.row_breaks.brk), int(front.print_area.split("$")[-1])]
    heights = [front.row_dimensions[row].height for row in range(1, ends[-1] + 1)]
    pages = [sum(heights[top:end]) + sum(heights[:4]) * bool(top) for top, end in pairwise(ends)]
    assert len(pages) <= 3
    printable = 842 - 72 * (front.page_margins.top + front.page_margins.bottom)
    assert max(pages) * front.page_setup.scale / 100 <= printable


@every_template
def test_no_name_hides_a_function(name):
    assert not {key.upper() for key in whole(name).book.workbook.defined_names} & set(FUNCTIONS)


@every_template
def test_every_chart_has_labelled_axes_and_something_to_draw(name):
    template = whole(name)
    assert_charts_are_drawn(template, template.example)
    for chart in (chart for sheet in template.book.workbook for chart in sheet._charts):
        # A picture has a scale bar in the place of axes, and a chart with no title has cells.
        if not chart.x_axis.delete:
            assert bool(chart.y_axis.title) == bool(chart.title)
            assert bool(chart.x_axis.title) == bool(chart.title)


@every_template
def test_the_example_is_starred_only_where_it_leaves_a_doubt(name):
    example = whole(name).example
    doubted = name not in ("crown-pillar", "joint-survey")
    assert ("*But" in example.named("reason")) == bool(example.named("_caveat")) == doubted
    assert not re.search("JOINTED_ROOF|excess", example.named("reason"))
    assert not doubted or example.named("warnings") != "None."


@pytest.mark.parametrize("name", sorted(set(TEMPLATES) - {"reliability"}))
def test_the_printed_page_has_no_name_from_the_code(name):
    """The exception has its arguments entered by name."""
    printed = whole(name).example.value("Calculation", "A1:J200")
    assert not re.findall(r"\b[a-z]+_\w+", str(printed))


@pytest.mark.parametrize(
    ("name", "unshown"),
    [
        ("roof-check", {"bolt_capacity", "bolt_spacing", "horizontal_stress"}),
        ("cavity-fs", {"depth_min", "depth_max"}),
        ("site-pressure", {"unit_weights"}),
        *(
            (name, set())
            for name in ("span-sweep", "crown-pillar", "block-support", "joint-survey")
        ),
    ],
)
def test_every_name_in_a_message_has_its_words(name, unshown):
    """`unshown` are in messages that the template cannot bring about, or does not print."""
    functions = import_module(
        f"rockspan_books.templates.{name.replace('-', '_')}"
    )._ACCOUNT.functions
    texts = (n.text for f in functions for n in (*FUNCTIONS[f].notes, *FUNCTIONS[f].rules))
    text = re.sub(r"\{[^}]*\}", "", " ".join(texts))
    for term, plain in terms_of(functions).items():
        text = text.replace(term, plain)
    assert set(re.findall(r"\b(?:[a-z]+_\w+|fs)\b", text)) <= unshown


@pytest.mark.parametrize("phrase", [MAY_CRACK, *MODE_LEFT_OUT, *OTHER_CHECKS])
def test_a_phrase_that_is_looked_for_is_in_a_message(phrase):
    assert any(phrase in note.text for one in FUNCTIONS.values() for note in one.notes)


def test_an_idle_input_is_greyed_and_words_have_no_unit():
    def rules(book, name):
        cell = book.workbook.defined_names[name].attr_text.split("!")[1].replace("$", "")
        row, found = cell[1:], book.front.sheet.conditional_formatting
        return {
            str(area.sqref): rule.formula[0]
            for area in found
            for rule in area.rules
            if str(area.sqref).endswith(row)
        }, row

    found, row = rules(whole("roof-check").book, "length")
    assert found[f"A{row}"].startswith('AND(NOT(LOWER(roof)="plate")')
    found, row = rules(whole("roof-check").book, "span")
    assert f"A{row}" not in found
    found, row = rules(whole("crown-pillar").book, "least_t")
    assert f"COUNT($I${row}:$I${row})=0" in found[f"J{row}"]


def test_a_source_is_cited_once():
    (basis,) = (
        cell
        for (cell,) in whole("joint-survey").example.value("Calculation", "A1:A200")
        if "Sources:" in str(cell)
    )
    assert basis.count("Goodman & Shi") == 1


def run(*arguments):
    return CliRunner().invoke(rockspan, ["template", *map(str, arguments)])


def test_the_command_lists_the_templates():
    assert [line.split()[0] for line in run().stdout.splitlines()] == list(TEMPLATES)


def test_the_command_stores_values_and_keeps_a_users_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "roof-check.xlsx"
    path.write_bytes(b"a design")
    refused = run("roof-check")
    assert (refused.exit_code, path.read_bytes()) == (2, b"a design")
    assert "--force" in refused.stderr
    assert run("Roof-Check", "--force").exit_code == 0
    assert openpyxl.load_workbook(path, data_only=True)["Calculation"]["A7"].value == "OK"


@pytest.mark.parametrize("arguments", [["roof"], ["roof-check", "-o", "a.csv"], ["-o", "a.xlsx"]])
def test_the_command_refuses_what_it_cannot_write(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*arguments).exit_code == 2
    assert not list(tmp_path.iterdir())
