"""No warning of a template leaves its OK plain, unless it is known to be harmless."""

import pytest

from rockspan.cells import FUNCTIONS
from rockspan_books.templates.kit import known_warnings as known
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.entries import Entry, Words, target
from rockspan_books.templates.kit.method import Account
from tests.workbooks.designs import Template

SHOWN = {
    "WEDGE": known.WEDGES,
    "BLOCK": known.BLOCK + known.WEDGES,
    "JOINT_SETS": known.SETS,
    "NETWORK_BLOCKS": known.NETWORKS + known.WEDGES,
    **dict.fromkeys(("CAVITY", "CAVITY_BOUNDS", "CAVERN_UPLIFT", "CAES_STORAGE"), known.CAVITY),
    **dict.fromkeys(("CAVERN_PRESSURE", "CAVERN_CLOSURE", "VOUSSOIR"), known.CAVERNS),
}


@pytest.mark.parametrize("function", SHOWN)
def test_every_note_is_classed_once_and_whole(function):
    for note in FUNCTIONS[function].notes:
        found = [one.sentences for one in SHOWN[function] if one.phrase in note.text]
        assert found == [note.text.count(". ") + 1], note.text


@pytest.fixture(scope="module")
def sheet():
    book = Book("Trial", "A warning that is typed in")
    texts = (Entry(name, Words(name, name), optional=True) for name in ("said", "who"))
    book.front.inputs(target(1.5), *texts)
    book.checks.inputs.append(("Nothing", '""'))
    book.checks.design.append(("Nothing", '""'))
    book.checks.warnings.append('said&""')
    caveat = caveat_of(book, known.WEDGES, names=['who&""'])
    account = Account(verdict="", example="", functions=("WEDGE",))
    book.conclude(least="2", passed='"Fine."', account=account, caveat=caveat)
    return Template(book)


HARMLESS = "The worst is the roof wedge of 2.5 m³ (J1, J2, J3)."
SHORT = "Bolts of 1 m end inside a wedge 3.46 m high, and those hold nothing."
MESH = "It would fail, but min_volume leaves it out: mesh must hold it."


@pytest.mark.parametrize(
    ("warning", "doubts"),
    [
        ("", []),
        (HARMLESS, []),
        ("The moon is full.", [known.UNKNOWN]),
        (f"{HARMLESS} The moon is full.", [known.UNKNOWN]),
        (f"{SHORT} {HARMLESS}", ["bolts end inside a wedge 3.46 m high that can move"]),
        (f"{MESH} {MESH}", ["mesh, which is not checked, must hold the small wedges"]),
    ],
)
def test_a_warning_stars_unless_it_is_known_to_be_harmless(sheet, warning, doubts):
    assert known.doubts_in([warning], known.WEDGES) == doubts
    reason = sheet.calculate(said=warning or None).named("reason")
    assert reason == "Fine." + "".join(f" *But {doubt}." for doubt in doubts)


def test_a_stop_in_a_name_is_no_warning(sheet):
    assert sheet.calculate(said=f"No. 2: {HARMLESS}", who="No. 2").named("reason") == "Fine."


def test_doubts_that_do_not_fit_the_box_are_pointed_to(sheet):
    every = " ".join(f"{one.phrase}." for one in known.WEDGES if one.doubt and not one.until)
    reason = sheet.calculate(said=every).named("reason")
    assert reason.endswith("; and more: see the warnings.")
    assert len(reason) < 350
