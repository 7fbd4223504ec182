"""Workbooks that version 0.1.0 filled must calculate to the same values in every later one.

The files are what users have stored: never write them anew. Add a newer one beside them.
"""

from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from rockspan_books.calc import calculate
from tests.workbooks.designs import formula_values, without_charts

FILLED = Path(__file__).parent / "data" / "filled-0.1.0"
STORED = sorted(path.stem for path in FILLED.iterdir())
# Shorter text, such as a status or a verdict, is fixed. A message may be put better.
SENTENCE = 25
# Rows of the list of wedges that differ from 0.1.0's, each with its factor and volume.
WEDGES = {
    29: (2.212, 34.525),  # The search missed this larger wedge,
    30: (2.241, 30.681),  # and this one, which needs more support.
    31: (2.365, 14.023),  # Its factor with stress is the old wedge's within 0.1%.
    32: (2.459, 9.388),  # The search missed this weaker wedge,
    33: (2.524, 20.215),  # and this larger one.
    36: (3.981, 8.427),  # A roof wedge that can topple is among the ten worst,
    37: (4.352, 2.265),  # and moves that of row 36 down.
}
# Names of results that hid a function in Excel.
RENAMED = {"block_fs": "fs_block", "wedge_fs": "fs_wedges"}


@pytest.mark.parametrize("name", STORED)
def test_calc_gives_the_stored_values_again(name):
    path = FILLED / f"{name}.xlsx"
    stored = openpyxl.load_workbook(path, data_only=True)
    calculated = calculate(path.read_bytes(), path.name)
    assert not calculated.problems
    numbers = 0
    for (sheet, row, column), value in formula_values(calculated).items():
        cell = stored[sheet].cell(row, column)
        if (name, sheet) == ("block-support", "Wedges") and row in WEDGES:
            if right := dict(zip("IE", WEDGES[row], strict=True)).get(cell.column_letter):
                assert value == approx(right, abs=5e-4), cell.coordinate
        elif isinstance(cell.value, int | float):
            numbers += 1
            # The cone solver of the limit analysis stops at a gap of 1e-4, wherever that falls.
            tolerance = 1e-3 if (name, sheet) == ("cavity-fs", "Calculation") else 1e-6
            assert value == approx(cell.value, rel=tolerance, abs=1e-9), (sheet, cell.coordinate)
        elif isinstance(cell.value, str) and len(cell.value) < SENTENCE:
            assert str(value) == cell.value, (sheet, cell.coordinate)
    assert numbers > 100
    assert calculated.named("verdict") == stored["Calculation"]["A7"].value


@pytest.mark.parametrize("name", STORED)
def test_no_name_is_lost(name):
    """Users' data for `rockspan fill` goes by these names."""
    released = openpyxl.load_workbook(FILLED / f"{name}.xlsx", read_only=True)
    names = {RENAMED.get(key, key) for key in released.defined_names}
    assert names <= set(without_charts(name).book.workbook.defined_names)
    released.close()
