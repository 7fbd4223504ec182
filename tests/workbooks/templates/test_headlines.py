"""What the kit prints of the governing factor and the margins, on a template made for the test."""

import math
from functools import cache

import pytest
from pytest import approx

import rockspan
from rockspan.cells import CellError
from rockspan.cells.declaration import Number
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import shortfall
from rockspan_books.templates.kit.entries import Entry, argument, target
from rockspan_books.templates.kit.formulas import Call
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from tests.workbooks.designs import Template

ROOF = {"span": 10, "t": 1, "E": 10, "unit_weight": 25, "ucs": 30, "friction": 35}
HELD = ("t", "E", "unit_weight", "friction")


@cache
def template():
    """A beam. A second, searched `short` per cent, and a factor `other` count unless 0."""
    book = Book("Trial", "A trial")
    book.front.heading("Inputs")
    book.front.inputs(
        target(1.5),
        MIN_MARGIN,
        *(argument("VOUSSOIR", key, key, value) for key, value in ROOF.items()),
        argument("VOUSSOIR", "net_pressure", "Load", 0),
        *(Entry(key, Number(key, key, "", 0, 100), 0) for key in ("short", "other")),
    )
    beam = Call("VOUSSOIR", " ".join([*ROOF, "net_pressure"]))
    book.margins.add('"Beam"', beam, held=("t", "E", "unit_weight"))
    book.margins.add('"Slow"', beam, held=HELD, used_if="short>0", reach="short")
    book.margins.unsearched('"Other"', "other", "other>0")
    book.margins.show(book.front)
    fault = shortfall('"Other"', '"stable"', "other")
    book.checks.design.append(("Other", f'IF(other>0,{fault},"")', "other"))
    book.checks.warnings.append(beam("message"))
    account = Account(verdict="A trial.", example="A trial.", functions=("VOUSSOIR",))
    book.conclude(least=beam("fs"), passed='"Fine."', account=account)
    return Template(book)


def listed(found):
    cells = [cell for (cell,) in found.value("Calculation", "D10:D60")]
    top = next(i for i, cell in enumerate(cells) if str(cell).endswith(" at"))
    return [cells[top], *cells[top + 2 : top + 5]]


def test_a_margin_is_quoted_only_as_far_as_every_check_was_searched():
    least = int(rockspan.sensitivity("VOUSSOIR_FS", [[*row] for row in ROOF.items()]).least_margin)
    assert 30 < least < 90
    assert f"{least}% (Beam)" in template().example.named("nearest_failure")
    assert f"{least}%" in template().calculate(short=90).named("nearest_failure")
    found = template().calculate(short=30)
    assert found.named("nearest_failure") == "Nearest failure: none within 30%"
    assert listed(found) == ["Fails at", *["none to 30%"] * 3]


def test_the_margins_say_which_check_they_leave_out():
    found, example = template().calculate(other=2), template().example
    left_out = ". Other is not varied here, and may fail sooner."
    assert found.named("nearest_failure") == example.named("nearest_failure") + left_out
    assert listed(found)[:2] == listed(example)[:2]
    failing = template().calculate(other=0.76)
    assert failing.named("nearest_failure") == "Other: it fails as it stands."


def test_the_reason_has_every_fault_once_and_the_worst_first():
    low, thin = template().calculate(other=1.2, min_margin=90).named("reason").split(". ")
    assert low == "Other: the factor 1.2 is under the target 1.5"
    assert thin.endswith("within the least margin of 90%.")
    assert "as it stands" not in template().calculate(other=1.2, ucs=1).named("reason")


def test_the_way_back_from_failure_leads_to_1_and_may_not_exist():
    header, first, *_, last = listed(template().calculate(ucs=1))
    needed = 1 / rockspan.voussoir(**ROOF | {"ucs": 1}).fs_crushing
    assert (header, last) == ("Reaches 1 at", "none in range")
    assert f"+{math.ceil(100 * (needed - 1))}%" in listed(template().calculate(ucs=1))
    assert first.startswith("−")


@pytest.mark.parametrize(
    ("other", "box", "fs"), [(0, "none", CellError.NA), (0.271, approx(0.271), approx(0.271))]
)
def test_the_factors_box_shows_no_error(other, box, fs):
    found = template().calculate(net_pressure=-1, other=other)
    assert (found.value("Calculation", "J7"), found.named("fs")) == (box, fs)


@pytest.mark.parametrize(("other", "box"), [(1.497, 1.49), (0.997, 0.99), (1.447, 1.447)])
def test_a_factor_that_misses_the_target_is_not_rounded_up_to_it(other, box):
    found = template().calculate(net_pressure=-1, other=other)
    assert (found.value("Calculation", "J7"), found.named("fs")) == approx((box, other))


def test_no_warning_asks_for_a_unit_in_a_cell():
    warnings = template().calculate(E=330).named("warnings")
    assert 'convert it: these cells take plain numbers, not "330 MPa"' in warnings
