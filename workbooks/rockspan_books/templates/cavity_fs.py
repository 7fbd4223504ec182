"""A shallow cavity as an air store: its factors, its safe pressures and what it holds."""

from dataclasses import replace

from rockspan.cells.declaration import Choice
from rockspan_books.style.cells import FACTOR_FORMAT, NOTE, colour_when
from rockspan_books.templates import sketches
from rockspan_books.templates.cavity_charts import against_depth, against_pressure, chart_key
from rockspan_books.templates.cavity_design import BOUNDED, lay_out_design, no_credit, once_sound
from rockspan_books.templates.cavity_ends import doubts_at_ends
from rockspan_books.templates.cavity_storage import lay_out_storage
from rockspan_books.templates.cavity_uplift import LINED, REQUIRED, lay_out_uplift
from rockspan_books.templates.cavity_water import WET, judge_water
from rockspan_books.templates.cavity_window import safe_window, show_margins
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.entries import Entry, argument, only_for, target
from rockspan_books.templates.kit.formulas import (
    Call,
    figure,
    least_of,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.known_warnings import CAVITY
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import COLUMNS, RIGHT
from rockspan_books.templates.kit.tables import Field, factor, field_of, put_formula

_GROUND = "radius unit_weight cohesion friction surcharge shape"
_ACCOUNT = Account(
    verdict="OK when the cavity is stable and meets the target at both working pressures, with the "
    "surcharge and without, and no one input is within the least margin of failure. The factor is "
    "the published one corrected for a gas's uniform pressure. Where its status is unchecked, the "
    "ground may crack and the formula cannot pass: with the limit analysis on, its lower bound is "
    "used instead, and an upper bound under the target fails the design too. Uplift must meet the "
    "target as well, unless the cavity is lined and no joints can free its cover, which has "
    "cohesion. If the store can ever be vented, give a lower pressure of 0. With friction, and "
    "water above the floor, the formula must also pass in effective stress: with the buoyant "
    "weight, and each pressure less the water's (at the floor for the lower, at the crown for the "
    "upper). That is an approximation, with no seepage. A friction of 0 is taken as undrained.",
    example="An invented store in weak rock, for illustration.",
    functions=(
        *("CAVITY", "CAVITY_PRESSURE", "CAVITY_DEPTH", "CAVITY_BOUNDS"),
        *("CAVERN_UPLIFT", "CAES_STORAGE"),
    ),
)


def lay_out(book: Book) -> None:
    page = book.front
    page.heading("Inputs", "Geometry")
    top = page.row
    _inputs(book)
    below = page.row
    page.row = top
    page.sketch(sketches.cavity(), top)
    _limit_analysis(book)
    page.row = max(below, page.row)
    cavity = Call("CAVITY", f"{_GROUND} depth")
    page.heading("The design, by plasticity", "Safe window")
    counted = '"Safe window: target, margins and uplift"', '"Safe window, with uplift not counted"'
    page.reword_heading(when(REQUIRED, *counted), RIGHT)
    top = page.row
    _warn_of_storage(book)
    results, bare = lay_out_design(book, cavity)
    dry = results.between(("used", 0), ("bare", 1))
    wet, wet_empty, wet_margin = judge_water(book, f"MIN({dry})")
    empty = no_credit(cavity, "fs")
    below, page.row = page.row, top + 1
    window, why = safe_window(book, (results, bare))
    page.results(
        *window,
        (field_of(cavity.output("balance_pressure")), once_sound(cavity("balance_pressure"))),
        (
            Field("fs_empty", "Factor if vented", "", FACTOR_FORMAT),
            once_sound(when(WET, f"MIN({empty},{wet_empty})", empty)),
        ),
        (
            factor("fs_effective", "Factor in effective stress"),
            once_sound(when(WET, wet, '"not used"')),
        ),
        left=RIGHT,
    )
    page.row = max(below, page.row)
    _qualify_window(book, f"TRIM({why}&{doubts_at_ends(book, cavity)})")
    lay_out_uplift(book)
    lay_out_storage(page)
    for chart in (against_pressure, against_depth):
        page.charts(chart(book, cavity), rows=17)
    page.remark(chart_key())
    used = " Where the formula is unchecked, the lower bound of the limit analysis was used."
    unchecked = "+".join(f'COUNTIF({table.all("status")},"unchecked")' for table in (results, bare))
    show_margins(book, f"{unchecked}>0", wet_margin)
    book.checks.warnings[:] = [when(INPUTS_SOUND, text) for text in book.checks.warnings]
    least = least_of(dry, "4")
    least = f"MIN({least},{when(WET, 'fs_effective+0', '1E+9')})"
    book.conclude(
        least=when(REQUIRED, f"MIN({least},fs_uplift+0)", least),
        passed=f"{_passed(dry)}&{when(f'{unchecked}>0', quoted(used))}",
        account=_ACCOUNT,
        caveat=caveat_of(book, CAVITY),
    )


def _passed(dry: str) -> str:
    """Names the check that governs, unless it is one of the factors in total stress, `dry`."""
    one = when("p_max=0", '"with no internal pressure"', sentence("at {} MPa", "p_max"))
    pressures = when("p_max>p_min", sentence("from {} to {} MPa", "p_min", "p_max"), one)
    wet = when(WET, "fs_effective", "1E+9")
    lifts = when(REQUIRED, f"fs_uplift<MIN({dry},{wet})", "FALSE")
    in_water = when(f"{wet}<MIN({dry})", quoted(" The factor in effective stress governs."))
    governs = when(lifts, quoted(" Uplift of the cover governs."), in_water)
    return sentence("The cavity meets the target {}.{}", pressures, or_words(governs, ""))


def _qualify_window(book: Book, text: str) -> None:
    page, look = book.front, replace(NOTE, vertical="center", indent=1)
    told = or_words(when(INPUTS_SOUND, text), "")
    book.name("window_notes", put_formula(page.sheet, page.row, 1, told, look, COLUMNS))
    colour_when(page.sheet, f"A{page.row}", f'A{page.row}<>""', "warn")
    page.advance(48)


def _inputs(book: Book) -> None:
    book.front.inputs(
        argument("CAVITY", "shape", "Shape", "cylinder"),
        argument("CAVITY", "radius", "Radius", 4),
        argument("CAVITY", "depth", "Depth to the centre", 48),
        argument("CAVITY", "unit_weight", "Unit weight of the ground", 23),
        argument("CAVITY", "cohesion", "Cohesion", 0.16),
        argument("CAVITY", "friction", "Friction angle", 15),
        argument("CAVITY", "surcharge", "Surcharge on the surface", 0),
        argument("CAVITY", "pressure", "Lower working pressure (gauge)", 0.5, called="p_min"),
        argument("CAVITY", "pressure", "Upper working pressure (gauge)", 1.6, called="p_max"),
        target(2),
        MIN_MARGIN,
    )
    backwards = quoted("The upper working pressure must be equal to or greater than the lower.")
    book.checks.inputs.append(("Order of the pressures", when("p_max<p_min", backwards)))


def _limit_analysis(book: Book) -> None:
    switch = Choice("limit_analysis", "Check the design by CAVITY_BOUNDS (slow)", ("off", "on"))
    book.front.inputs(
        Entry("Limit analysis (slow)", switch, "off"),
        *only_for(
            BOUNDED,
            argument("CAVITY_BOUNDS", "mesh", "Limit analysis: mesh", "medium", optional=True),
            argument(
                "CAVITY_BOUNDS", "tensile", "Limit analysis: tensile strength", 0.015, optional=True
            ),
            masked=True,
        ),
        left=RIGHT,
    )


def _warn_of_storage(book: Book) -> None:
    """What the factors at the two working pressures do not show."""
    cover = "unit_weight*(depth-radius)/1000"
    lining = sentence(
        "The upper pressure is over the weight of the cover, {} MPa, so {}: gas that gets into "
        "a crack is not modelled.",
        figure(cover),
        when(LINED, '"the lining must stay gas-tight"', '"the store needs a gas-tight lining"'),
    )
    falls = sentence(
        "The cavity would not stand if it were vented: its factor is {}.", figure("fs_empty")
    )
    undrained = sentence(
        "With no drainage the cavity may not stand if vented: its factor is about {}.",
        figure("fs_empty"),
    )
    low = sentence(
        "If the cavity were vented, its factor would be {}, under the target {}.",
        figure("fs_empty"),
        "target_fs",
    )
    book.checks.warnings += [
        when(f"p_max>{cover}", lining),
        when(
            "AND(fs_empty<target_fs,p_min>0)", when("fs_empty<1", when(WET, undrained, falls), low)
        ),
    ]
