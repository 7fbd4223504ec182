"""From compass readings to sets, and to the unstable rock by each of Bagheri's approaches."""

from dataclasses import replace

from rockspan.cells.declaration import Choice, Number
from rockspan.declarations.ranges.opening import STRESS_COLUMNS
from rockspan.declarations.wedge_terms import CHECK_BOXES
from rockspan_books.style.palette import GREY
from rockspan_books.templates import survey_approaches, survey_readings, survey_sets
from rockspan_books.templates.block_limits import MOST_MESHED, trusted
from rockspan_books.templates.kit import known_warnings as known
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.entries import Entry, Words, argument, only_for, target
from rockspan_books.templates.kit.formulas import quoted, when
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT
from rockspan_books.templates.kit.sketch import BED, FORCE, LOAD, ROCK, Sketch, arc
from rockspan_books.templates.kit.wording import terms_of
from rockspan_books.templates.survey_approaches import DEM

_NETWORK = "NETWORK_BLOCKS"
_TERMS = {
    "Take the sets from JOINT_SETS of this survey, with their kappa": "Clear the number of sets",
    "Take the sets from JOINT_SETS of this survey": "Clear the number of sets",
    "map more joints, or leave survey blank": "or map more joints",
    "check the sets against JOINT_SETS": "check the number of sets on the stereonet",
    f": {CHECK_BOXES}": ". The check of the networks counts them",
}
# The networks have box-shaped blocks.
_WEDGES = [replace(one, doubt="") if one.phrase == known.BOXES else one for one in known.WEDGES]
_ACCOUNT = Account(
    verdict="OK when the support gives every wedge of the longest joints the target factor, with "
    "no clamping; and when, divided by the target, it lets a fall through so few of the networks "
    "that the upper 95% limit of that probability is within what is allowed. The other approaches "
    "are for comparison. Fewer than three sets close no wedge, and do not pass. The joints are "
    "taken as dry.",
    example="The readings and the tunnel are invented, for illustration. The case of Bagheri "
    "(2011) cannot be repeated, since the thesis gives no sets, sizes or section.",
    functions=("JOINT_SETS", "WEDGE", "WEDGE_SIMULATE", _NETWORK),
)


def lay_out(book: Book) -> None:
    _inputs(book)
    readings = survey_readings.lay_out(book)
    joints, stereonet = survey_sets.lay_out(book, readings)
    warnings = book.checks.warnings
    of_results = len(warnings)
    caveat = survey_approaches.lay_out(book, joints, readings.both, stereonet)
    # What is said of the readings may help to mend an input, but what is said of results cannot.
    warnings[of_results:] = [when(INPUTS_SOUND, text) for text in warnings[of_results:]]
    book.conclude(
        least=trusted("least_fs"),
        passed=quoted("The support holds every wedge, and falls in the networks are rare enough."),
        account=_ACCOUNT,
        measure=("fs", "Wedges only"),
        caveat=caveat_of(book, (*known.SETS, *_WEDGES, *known.NETWORKS), caveat),
        terms=terms_of(_ACCOUNT.functions) | _TERMS,
    )


def _inputs(book: Book) -> None:
    page = book.front
    page.heading("Tunnel and support", "A reading")
    top = page.row
    shapes = 'The section in metres: "arch 6x5", "rectangle 6x4", "ellipse 6x4" or "circle 5"'
    allowed = Number("max_pf", "For the upper limit of a fall in one section", "%", 0.01, 100)
    meshed = Number(
        "min_volume", "Leave out wedges, and falls per metre, up to this", "m³", 0, MOST_MESHED
    )
    page.inputs(
        target(1.5),
        MIN_MARGIN,
        Entry("Probability of a fall allowed", allowed, 10),
        Entry("Section", Words("section", shapes), "arch 6x5"),
        argument(_NETWORK, "trend", "Trend of the axis", 10),
        argument(_NETWORK, "plunge", "Plunge of the axis", 0),
        argument(_NETWORK, "unit_weight", "Unit weight of the rock", 27),
        argument(_NETWORK, "support_pressure", "Support pressure", 0.12),
        Entry("Blocks that mesh holds", meshed, 0.02),
    )
    page.sketch(_sketch(), top)

    page.heading("Survey (the readings have their own sheet)", "Joints of all sets")
    top = page.row
    page.inputs(
        argument("ORIENTATION", "convention", "Convention of whole readings", "dip/direction"),
        argument("JOINT_SETS", "sets", "Number of sets (optional)", optional=True),
        argument("JOINT_SETS", "scanline_trend", "Scanline's trend (optional)", optional=True),
        argument("JOINT_SETS", "scanline_plunge", "Scanline's plunge (optional)", optional=True),
    )
    page.row = top
    page.inputs(*survey_sets.PROPERTIES, left=RIGHT)

    page.heading("Random networks", "DFN-DEM, which is slow")
    top = page.row
    page.inputs(
        argument(_NETWORK, "realisations", "Realisations", 36),
        argument("WEDGE_SIMULATE", "samples", "Samples of single wedges", 500),
        argument(_NETWORK, "seed", "Seed", 0),
    )
    page.row = top
    switch = Choice("dfn_dem", "Judge networks under field stress too (slow)", ("off", "on"))
    page.inputs(
        Entry("DFN-DEM", switch, "off"),
        *only_for(
            DEM,
            argument(
                _NETWORK, "realisations", "Realisations of DFN-DEM", 10, called="dem_realisations"
            ),
            argument(_NETWORK, "E", "Modulus of the intact rock", 50),
            argument(_NETWORK, "kn", "Stiffness of the joints", 50),
            masked=True,
        ),
        left=RIGHT,
    )

    page.heading("Field stress (optional)")
    labels = ("Vertical stress", "Major horizontal", "Minor horizontal", "Trend of the major")
    entries = [
        Entry(label, replace(c, name=c.name.replace(" ", "_")), optional=not c.required)
        for label, c in zip(labels, STRESS_COLUMNS, strict=True)
    ]
    page.input_table("stress", entries, [[1.5, 2.5, 2, 140]], size=1, least=0)


def _sketch() -> Sketch:
    sketch = Sketch(140)
    centre = (80.0, 76.0)
    sketch.line(*arc(centre, 54), colour=GREY, width=0.7)
    sketch.arrow(centre, (80, 14), GREY)
    sketch.text((80, 7), "N", colour=GREY)
    sketch.line((58, 114), centre, colour=FORCE, width=1.6)
    sketch.arrow(centre, (102, 38), FORCE, 1.6)
    sketch.text((108, 28), "strike", "lm", FORCE)
    sketch.arrow(centre, (118, 98), LOAD, 1.6)
    sketch.line(*arc(centre, 20, -30, 90), colour=LOAD, width=0.8)
    sketch.text((104, 124), "dip direction", "lm", LOAD)
    sketch.box((200, 46), (322, 116), ROCK, outline=False)
    sketch.shape([(212, 46), (222, 46), (302, 116), (292, 116)], BED)
    sketch.line((200, 46), (322, 46), colour=GREY)
    sketch.line(*arc((222, 46), 40, -41, 0), colour=LOAD, width=0.8)
    sketch.text((268, 62), "dip", "lm", LOAD)
    sketch.arrow((236, 34), (296, 34), LOAD)
    sketch.text((266, 22), "dip direction", colour=LOAD)
    return sketch
