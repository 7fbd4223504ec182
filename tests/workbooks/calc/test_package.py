"""What is stored in the file, and that nothing else in it changes."""

import io
import random
import re
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from lxml import etree

import rockspan
from rockspan_books.calc import OpenWorkbook, calculate
from rockspan_books.files import FileProblem
from rockspan_books.xlsx import package
from tests.closeness import close
from tests.workbooks.books import (
    MAIN,
    OFFICE,
    SHEET,
    calc_sheet,
    changed_parts,
    formula,
    number,
    parts_of,
    raw,
    spill,
    stored,
    with_macros,
    zipped,
)

CHART = "xl/charts/chart1.xml"
DOUBLED = raw({1: number("A1", 21) + formula("B1", "A1*2")})


def edited(content, change):
    return zipped({name: change(part) for name, part in parts_of(content).items()})


def plotted(content):
    chart = etree.fromstring(parts_of(content)[CHART])
    return [float(value.text) for value in chart.iterfind(".//{*}yVal//{*}pt/{*}v")]


def factors(*spans):
    return pytest.approx(list(rockspan.voussoir_fs(spans, 1, 1.75, 25.1, 8, 25)))


def test_a_users_workbook_keeps_all_its_parts_and_formulas():
    before = with_macros(calc_sheet())
    after = calculate(before, "book").content
    assert changed_parts(before, after) == [SHEET]
    assert ([stored(after)["B6"].value], stored(after)["B7"].value) == (factors(10), "OK")
    old, new = (openpyxl.load_workbook(io.BytesIO(content)).active for content in (before, after))
    assert list(old.values) == list(new.values)


def test_shared_array_and_spilling_formulas_keep_their_marks():
    cells = (
        formula("A1", "ROW()", 't="shared" si="0" ref="A1:B1" ca="1"'),
        formula("B1", "", 't="shared" si="0"'),
        formula("C1", "{1;2}", 't="array" ref="C1:C2"'),
        spill("D1:D2", "{1;2}"),
        formula("E1", "", 't="dataTable" ref="E1" r1="A1"'),
    )

    def formulas(content):
        entries = etree.fromstring(parts_of(content)[SHEET]).iter("{*}f")
        return [(f.getparent().get("cm"), f.items(), f.text) for f in entries]

    before = raw({1: "".join(cells)})
    assert formulas(calculate(before, "book").content) == formulas(before)


def test_a_slip_of_units_is_stored_as_a_real_error():
    verdict = stored(calculate(calc_sheet(E=1750), "book").content)["B7"]
    assert (verdict.value, verdict.data_type) == ("#NUM!", "e")


def test_a_chart_s_copy_of_its_data_is_renewed_only_when_stale():
    first = calculate(calc_sheet(), "book", complete_charts=True).content
    assert plotted(first) == factors(5, 10, 15)
    assert changed_parts(first, calculate(first, "book").content) == []
    assert plotted(OpenWorkbook(first, "book").calculate({(0, 1, 2): 8.0}).content) == factors(
        4, 8, 12
    )


@pytest.mark.libreoffice
def test_a_file_saved_by_libreoffice_without_the_add_in(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(calc_sheet())
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", "out", "book.xlsx"]
    subprocess.run([shutil.which("soffice"), profile, *convert], cwd=tmp_path, check=True)
    before = (tmp_path / "out" / "book.xlsx").read_bytes()
    assert stored(before)["B7"].data_type == "e"
    after = calculate(before, "book").content
    assert (stored(after)["B7"].value, plotted(after)) == ("OK", factors(5, 10, 15))


def prefixed(part):
    if MAIN.encode() not in part:
        return part
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part).replace(b"xmlns=", b"xmlns:x=")


@pytest.mark.parametrize(
    "change",
    [
        prefixed,
        lambda part: part.replace(
            MAIN.encode(), b"http://purl.oclc.org/ooxml/spreadsheetml/main"
        ).replace(OFFICE.encode(), b"http://purl.oclc.org/ooxml/officeDocument/relationships"),
        lambda part: re.sub(rb' r="\w+"', b"", part),
        lambda part: part.replace(b"><", b">\n  <!-- note --> <"),
        lambda part: part.decode().encode("utf-16"),
        lambda part: part.replace(b'"worksheets/sheet1', b'"/XL/worksheets/Sheet%31'),
    ],
    ids=["prefixed", "strict", "no addresses", "indented", "UTF-16", "absolute target"],
)
def test_other_spellings_of_the_xml(change):
    content = calculate(edited(DOUBLED, change), "book").content
    sheet = etree.fromstring(parts_of(content)[SHEET])
    namespace = etree.QName(sheet).namespace
    assert [value.text for value in sheet.iter(f"{{{namespace}}}v")] == ["21", "42"]


@given(st.text("_x04Aa <&>'\"\t\n\r\0\x1b\x85é\ufffe😀", min_size=1))
@example("=1+1")
@example(" _x0041_ \r\n\x00 _x005F\x01")
@example("#N/A")
def test_any_text_comes_back_as_the_same_text(text):
    content = (
        OpenWorkbook(raw({2: formula("B2", "C1")}), "book").calculate({(0, 1, 3): text}).content
    )
    assert calculate(content, "book").value("S", "B1:C2") == [[None, text], [text, None]]
    assert stored(content)["C1"].data_type == stored(content)["B2"].data_type == "s"


@given(
    st.dictionaries(
        st.tuples(st.just(0), st.integers(1, 5), st.integers(1, 5)),
        st.none() | st.booleans() | st.floats(allow_nan=False, allow_infinity=False),
    )
)
def test_entries_land_in_order_and_to_the_last_digit(entries):
    before = raw({2: number("B2", 1) + number("D2", 2), 4: ""})
    content = OpenWorkbook(before, "book").calculate(entries).content
    expected = {(0, 2, 2): 1, (0, 2, 4): 2} | entries
    sheet = stored(content)
    assert {at: sheet.cell(*at[1:]).value for at in expected} == close(expected)
    cells = etree.fromstring(parts_of(content)[SHEET]).iter("{*}c")
    order = [cell.get("r")[::-1] for cell in cells]
    assert order == sorted(set(order))


ENTRY = st.sampled_from([None, 1.0, True, 0.0, False, 2.0, 3.0, " a", "#N/A"])


@given(
    st.lists(
        st.fixed_dictionaries(
            {(0, 1, 1): ENTRY, (0, 1, 2): ENTRY},
            optional={(0, 2, 4): ENTRY},
        )
        | st.fixed_dictionaries({(0, 1, 1): ENTRY, (0, 5, 1): ENTRY}),
        min_size=4,
        max_size=8,
    )
)
@example([{(0, 1, 1): value} for value in (1.0, 1.0, True, 3.0, 2.0, 3.0, None, 1.0)])
@example([{(0, 5, 1): value} for value in (1.0, 1.0, None, 2.0)])
def test_no_copy_keeps_anything_of_the_one_before(copies):
    cells = number("A1", 1) + formula("C1", "A1") + spill("D1:D2", "SEQUENCE(A1)")
    before = raw({1: cells})
    book = OpenWorkbook(before, "book")
    for entries in copies:
        alone = OpenWorkbook(before, "book").calculate(entries)
        assert book.calculate(entries).content == alone.content


OLE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (OLE + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
        (OLE, "old .xls format"),
        (b"span,t\n10,1\n", "not an .xlsx"),
        (DOUBLED[:-40], "cannot be unpacked"),
        (zipped({"notes.txt": "x"}), "not an .xlsx"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "OpenDocument"),
        (edited(DOUBLED, lambda part: part.replace(b"</sheetData>", b"")), "not valid XML"),
        (edited(DOUBLED, lambda part: part.replace(b"sheet1", b"sheet2")), "is missing"),
        (edited(DOUBLED, lambda part: b'<!DOCTYPE x [<!ENTITY a "b">]>' + part), "DTD"),
        (edited(DOUBLED, lambda part: re.sub(rb"(<sheet [^>]*>)", rb"\1\1", part)), "listed twice"),
        (raw({1: '<c r="A1" t="s"><v>3</v></c>'}), "text of cell A1 is missing"),
        (raw({1: number("A1", "x")}), "damaged"),
        (raw({1: number("A2", 1)}), "filed under row 1"),
        (raw({1: formula("A1", "1", 't="array" ref="A1:XFD1048576"')}), "cover over"),
        (raw({}, after='<calcPr fullPrecision="0"/>'), "precision as displayed"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_file_that_cannot_be_calculated_gets_one_line(content, cause):
    with pytest.raises(FileProblem, match=f"^book.xlsx .*{cause}.*$"):
        calculate(content, "book.xlsx")


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(package, "MAX_UNPACKED", 1000)
    with pytest.raises(FileProblem, match="limit"):
        calculate(DOUBLED, "book")


def test_damage_anywhere_is_refused_or_survived():
    parts = parts_of(calculate(calc_sheet(), "book", complete_charts=True).content)
    names = [name for name in parts if name.endswith((".xml", ".rels")) and "theme" not in name]
    chance, refused = random.Random(0), 0
    for _ in range(80):
        name = chance.choice([*names, SHEET, SHEET, SHEET])
        piece = chance.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name])))
        junk = chance.choice([b"", b"-1", b"0", b"x", b"1e999", b"A0", b"99999999999", b"B1:A9"])
        part = parts[name][: piece.start()] + junk + parts[name][piece.end() :]
        try:
            content = calculate(zipped(parts | {name: part}), "book").content
        except FileProblem:
            refused += 1
        else:
            assert calculate(content, "book").content == content
    assert 5 < refused < 75
