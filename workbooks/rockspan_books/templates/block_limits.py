"""What the factor of a tunnel's wedges takes for granted, for block-support and joint-survey."""

from openpyxl.worksheet.worksheet import Worksheet

from rockspan_books.style.cells import colour_when
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    chosen,
    figure,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.known_warnings import LEFT_OUT, PRISM, SLABS
from rockspan_books.templates.kit.tables import local
from rockspan_books.templates.kit.workings import words
from rockspan_books.templates.site_moves import not_in_table

# More than this (m³), some 2.7 t, is no load for mesh, and must not be left out of a verdict.
MOST_MESHED = 1
# A judgement: mesh cannot hang from bolts that are farther apart than this (m).
WIDEST_PINS = 3
# In an opening steeper than this (degrees) the "floor" is a wall, which is supported like the rest.
SHAFT = 45
UNCHECKED = 'wedge_status="unchecked"'
NO_MESH = (
    "A wedge that is left to mesh would fall, and there is no support for mesh to hang from. Add "
    f"support, with any bolts at most {WIDEST_PINS} m apart, or clear the size that mesh holds."
)
NOT_WEDGES = (
    "Two sets meet in a line nearly along the axis or a flat roof, so prisms or slabs can fall "
    "that are not analysed. No support makes this pass: turn the axis, arch the roof, or check "
    "them by another method."
)
BOXES_IN_WORDS = "support their weight times the target, or check them by random joint networks"
UNHELD = "The support pressure acts on the {} too, where a wedge has a factor of {} without it."
SHAFT_KEY = "The roof is the wall towards {}°, and the floor faces it; right is towards {}°."


def worst_wedge(book: Book, wedge: Call, used_if: str) -> str:
    """The cell that names it, with its place and how it moves."""
    place, mode = (f"INDEX({wedge(key)},1,1)" for key in ("location", "mode"))
    how = mode
    if "water_pressure" in wedge.given:
        wet = f'AND({place}="floor",{mode}="lifting",N(water_pressure)>0)'
        how = when(wet, '"lifted by water"', mode)
    if "bolts" in wedge.given:
        missed = f"AND(COUNT({wedge.given['bolts']})>0,INDEX({wedge('bolt_count')},1,1)=0)"
        how += "&" + when(missed, '", held by no bolt"')
    table = book.workings.table("The worst wedge", [words("name", "Name")], 1)
    detail = or_words(when(used_if, sentence(" ({}, {})", place, how)), "")
    table.fill(name=f'"The worst wedge"&{detail}')
    return table.cell("name")


def unanalysed(wedge: Call) -> str:
    """Whether prisms or slabs can fall, which no support is known to hold."""
    return f"OR({says(wedge('message'), SLABS)},{says(wedge('message'), PRISM)})"


def trusted(fs: str) -> str:
    """For the verdict's box. An unchecked factor is none, unless it fails."""
    return when(f"AND({UNCHECKED},{fs}>=target_fs)", "NA()", fs)


def withhold_green(sheet: Worksheet, cells: str, doubted: str) -> None:
    """Factors that meet the target are amber while `doubted` holds. Call it once they are laid."""
    area = local(sheet, cells).replace("$", "")
    first = area.split(":")[0]
    colour_when(sheet, area, f"AND(ISNUMBER({first}),{first}>=target_fs,{doubted})", "warn")
    rules = sheet.conditional_formatting[area]
    priorities = sorted(rule.priority for rule in rules)
    rules.insert(0, rules.pop())
    for rule, priority in zip(rules, priorities, strict=True):
        rule.priority = priority


def judge_limits(book: Book, wedge: Call, used_if: str) -> None:
    message = wedge("message")
    pins = {"bolts": f"*(MAX(bolt_spacing,ring_spacing)<={WIDEST_PINS})", "shotcrete": ""}
    others = "".join(f"+COUNT({wedge.given[k]}){pins[k]}" for k in pins if k in wedge.given)
    falls = f"AND(N(support_pressure){others}=0,{says(message, LEFT_OUT)})"
    slabs = when(unanalysed(wedge), quoted(NOT_WEDGES))
    book.checks.design += [
        # Ranked ahead of any factor, whose reason would suggest more support.
        ("No prisms or slabs can fall", when(used_if, slabs), "-1"),
        ("Mesh has support to hang from", when(used_if, when(falls, quoted(NO_MESH)))),
    ]
    book.margins.unsearched(
        not_in_table(quoted("The check for prisms and slabs"), "0"),
        "0",
        f"AND({INPUTS_SOUND},{when(used_if, unanalysed(wedge), 'FALSE')})",
    )
    places = {"floor": f"ABS(plunge)<={SHAFT}"}
    places |= {"face": chosen("ends", "yes")} if "ends" in wedge.given else {}
    for place, exists in places.items():
        bare = wedge("least_fs", location=quoted(place), support_pressure="0", stress=BLANK)
        text = when(f"{bare}<target_fs", sentence(UNHELD, quoted(place), figure(bare)))
        asked = f"AND({INPUTS_SOUND},{used_if},N(support_pressure)>0,{exists})"
        book.checks.warnings.append(when(asked, text))


def shaft_key() -> str:
    """Which wall of a shaft each location is."""
    bearings = ("MOD(trend+IF(plunge<0,180,0),360)", "MOD(trend+90,360)")
    return when(f"ABS(N(plunge))>{SHAFT}", sentence(SHAFT_KEY, *bearings))
