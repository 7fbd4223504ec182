"""For cavity-fs: the cover held down by its weight alone, beside the plasticity solution."""

from rockspan.cavities.uplift import WATER
from rockspan.cells.declaration import Choice
from rockspan_books.style.cells import FACTOR_FORMAT
from rockspan_books.templates.cavity_design import once_sound
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark, shortfall
from rockspan_books.templates.kit.entries import Entry, argument
from rockspan_books.templates.kit.formulas import (
    Call,
    chosen,
    figure,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import RIGHT
from rockspan_books.templates.kit.tables import Field

LINED = chosen("lining", "yes")
REQUIRED = f"OR(NOT({LINED}),{chosen('jointed', 'yes')},N(cohesion)=0)"
UPLIFT = Call(
    "CAVERN_UPLIFT",
    "radius unit_weight lining half_angle water_depth",
    cover="depth-radius",
    pressure="p_max",
    shape=when(chosen("shape", "sphere"), '"silo"', '"tunnel"'),
)
_FLOATS = (
    "The lined cavity may float: submerged, its upthrust is over the buoyant weight of the cover, "
    "and the verdict does not check that."
)


def lay_out_uplift(book: Book) -> None:
    """The factor is named `fs_uplift`."""
    page = book.front
    page.heading("Uplift of the cover", "At the upper pressure, by weight alone")
    top = page.row
    jointed = Choice("jointed", "Whether joints can free a cone of the cover", ("no", "yes"))
    page.inputs(
        argument("CAVERN_UPLIFT", "lining", "Gas-tight lining", "yes"),
        Entry("Joints can free the cover", jointed, "no", used_if=LINED),
        argument("CAVERN_UPLIFT", "half_angle", "Half angle of the cone", 30),
        argument("CAVERN_UPLIFT", "water_depth", "Depth to the water table", 90),
    )
    page.row = top
    page.results(
        (
            Field("fs_cone", "Factor against lifting a cone", "", FACTOR_FORMAT),
            once_sound(UPLIFT("fs_cone")),
        ),
        (
            Field("fs_confinement", "Factor against jacking", "", FACTOR_FORMAT),
            when(LINED, '"lined"', once_sound(UPLIFT("fs_confinement"))),
        ),
        (Field("fs_uplift", "Factor against uplift", "", FACTOR_FORMAT), once_sound(UPLIFT("fs"))),
        (
            Field("uplift_used", "Used for the verdict", kind="text"),
            when(REQUIRED, '"yes"', '"no"'),
        ),
        left=RIGHT,
    )
    status = UPLIFT("status")
    book.checks.inputs.append(
        ("CAVERN_UPLIFT answers, if used", when(REQUIRED, refusal(status, UPLIFT("message"))))
    )
    mode = when("fs_uplift=fs_cone", '"Uplift of the cover"', '"Jacking of the unlined cavity"')
    book.checks.design.append(
        (
            "Unlined, jointed or with no cohesion: uplift meets the target",
            when(REQUIRED, shortfall(mode, status, "fs_uplift")),
            "fs_uplift",
        )
    )
    book.margins.add(
        quoted("Uplift"), UPLIFT, labels={"cover": "depth of the cover"}, used_if=REQUIRED
    )
    light = sentence(
        "By its weight alone the cover has a factor of {} against uplift, so the design relies on "
        "the ground's strength: make sure that no joints can free it.",
        figure("fs_uplift"),
    )
    undrained = "With no friction under the water table, the cohesion is taken as undrained."
    water = water_at_crown("depth")
    leaks = sentence(
        "With no lining the air can leak: the upper pressure is over that of the water at the "
        "crown, {} MPa. The verdict is on stability, and not on tightness.",
        f"ROUNDDOWN({water},2)",
    )
    book.checks.warnings += [
        when(f"AND(NOT({LINED}),p_max>{water})", leaks),
        when(REQUIRED, remark('"Uplift"', UPLIFT("message")), when("fs_uplift<target_fs", light)),
        when("AND(friction=0,water_depth<depth+radius)", quoted(undrained)),
        when(floats("depth"), quoted(_FLOATS)),
    ]


def water_at_crown(depth: str) -> str:
    """In MPa. With no lining, air over this pressure can leak."""
    return f"({WATER}/1000*MAX(0,{depth}-radius-water_depth))"


def floats(depth: str) -> str:
    """The upthrust on the whole cavity is over the buoyant weight of the cone or wedge above it."""
    cover = f"({depth}-radius)"
    flare = f"({cover}*TAN(RADIANS(half_angle)))"
    # The cavity's volume, over the cover's mean area in plan.
    sphere = f"4/3*radius^3/(radius^2+radius*{flare}+{flare}^2/3)"
    height = when(chosen("shape", "sphere"), sphere, f"PI()*radius^2/(2*radius+{flare})")
    lighter = f"{WATER}*{height}>unit_weight*{cover}-{WATER}*MAX(0,{cover}-water_depth)"
    return f"AND({LINED},water_depth<{depth},{lighter})"
