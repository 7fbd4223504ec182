"""What block-support asks for twice, for the block and for the wedges, must agree."""

from rockspan_books.templates.block_parts import BLOCK, WEDGES
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import Call, or_words, sentence, when
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number

# Figures that differ by less than this share are the same one, rounded.
_SAME = 0.1
_OUTLINE_COLUMNS = (3, 4)
_BOTH = f"AND({INPUTS_SOUND},{BLOCK},{WEDGES})"
_STRESSES = (
    "The block's stresses are {} MPa across the tunnel and {} vertical, where the field stress "
    "gives {} and {}: make them agree."
)
_RADIUS = (
    "The block's tunnel has a radius of {} m, where the section is {} by {} m: make them agree."
)
_FRICTION = "The block's friction is {}°, where no joint set has over {}°: make them agree."


def warn_of_clashes(book: Book, wedge: Call, joints: Table, stress: Table) -> None:
    vertical, major, minor, bearing = (f"N({cell})" for cell in stress.case().values())
    width, height = _size(book, wedge)
    known = {
        "across": f"{minor}+({major}-{minor})*SIN(RADIANS(trend-{bearing}))^2",
        "width": width,
        "height": height,
        "friction": f"MAX({joints.all('friction')})",
    }
    table = book.workings.table("The block by the wedges' inputs", [number(k, k) for k in known], 1)
    table.fill(0, _BOTH, **known)
    across, width, height, friction = table.case().values()

    pairs = ("sigma_h", across), ("sigma_v", vertical)
    differ = ",".join(f"ABS({own}-{field})>{_SAME}*{field}" for own, field in pairs)
    least, most = f"MIN({width},{height})", f"MAX({width},{height})"
    misfit = f"OR(2*radius<{1 - _SAME}*{least},2*radius>{1 + _SAME}*{most})"
    clashes = {
        f"AND({vertical}+{major}>0,OR({differ}))": sentence(
            _STRESSES, "sigma_h", "sigma_v", f"ROUND({across},2)", vertical
        ),
        f"AND({width}>0,{misfit})": sentence(
            _RADIUS, "radius", f"ROUND({width},1)", f"ROUND({height},1)"
        ),
        f"friction>{friction}": sentence(_FRICTION, "friction", friction),
    }
    book.checks.warnings += [when(_BOTH, when(test, text)) for test, text in clashes.items()]


def _size(book: Book, wedge: Call) -> list[str]:
    """The section's width and height, as WEDGE reads it, from the outline in its picture."""
    table = book.workings.table("The section's extent", [number(k, k) for k in ("MIN", "MAX")], 2)
    # In a cell, which keeps the array formulas short.
    both = book.workings.table("Both parts are covered", [number("used", "In use")], 1)
    both.fill(used=when(_BOTH, "1", "0"))
    used = both.cell("used")
    for row, column in enumerate(_OUTLINE_COLUMNS):
        points = or_words(f"INDEX({wedge('picture')},0,{column})", "")
        for end in ("MIN", "MAX"):
            table.spread((end, row), (end, row), when(f"{used}=1", f"{end}({points})"))
    return [f"{table.cell('MAX', row)}-{table.cell('MIN', row)}" for row in range(2)]
