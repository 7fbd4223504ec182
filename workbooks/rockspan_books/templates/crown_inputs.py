"""The inputs of crown-pillar: the pillar, its loads and its strengths."""

from rockspan.cells.declaration import Choice
from rockspan_books.templates import rocks
from rockspan_books.templates.crown_models import (
    HOEK_BROWN,
    MODELS,
    MOHR_COULOMB,
    STAND_INS,
    VOUSSOIR,
    free_water,
)
from rockspan_books.templates.crown_risk import MAX_PF
from rockspan_books.templates.crown_sketch import crown_pillar
from rockspan_books.templates.kit.entries import Entry, argument, only_for, target
from rockspan_books.templates.kit.formulas import or_words
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.workings import number

_PILLAR, _HB = "CROWN_PILLAR", "CROWN_PILLAR_HB"


def lay_out(page: Page) -> None:
    names = tuple(model.name for model in MODELS)
    criteria = ("mohr-coulomb", "hoek-brown")
    page.heading("The pillar and its loads", "Geometry")
    top = page.row
    page.inputs(
        Entry("Design as", Choice("model", "What the verdict rests on", names), "voussoir"),
        target(1.5),
        MIN_MARGIN,
        MAX_PF,
        argument(_PILLAR, "span", "Span", 24),
        argument(_PILLAR, "length", "Length", 60),
        argument(_PILLAR, "t", "Thickness", 5),
        argument(_PILLAR, "unit_weight", "Unit weight of the rock", 27),
        argument(_PILLAR, "overburden", "Loose overburden", 4),
        *only_for(
            "overburden>0",
            argument(_PILLAR, "overburden_unit_weight", "Unit weight of the overburden", 20),
        ),
        argument(_PILLAR, "water_height", "Water level, above the base", 12),
        *only_for("water_height>0", argument(_PILLAR, "permeable", "Permeable", "yes")),
        argument(_PILLAR, "support_pressure", "Support pressure", 0),
        argument(_PILLAR, "k0", "Stress ratio across the span", 1, called="k_0"),
        argument(_PILLAR, "k0_along", "Stress ratio along it, if different", optional=True),
    )
    page.sketch(crown_pillar(), top)
    page.row -= 1
    depth = Field("free_water", "Depth of free water", "m", "0.00")
    page.results((depth, or_words(free_water())), left=RIGHT)
    page.heading("Shear strength of its sides", "The rock mass")
    top = page.row
    page.inputs(
        Entry("Criterion", Choice("criterion", "Of the sides in shear", criteria), criteria[0]),
        *only_for(
            MOHR_COULOMB,
            argument(_PILLAR, "cohesion", "Mohr-Coulomb: cohesion", 0.9),
            argument(_PILLAR, "friction", "Mohr-Coulomb: friction angle", 42),
            masked=True,
        ),
        *only_for(
            HOEK_BROWN,
            argument(_HB, "ucs", "Hoek-Brown: intact UCS", 80, called="intact_ucs"),
            argument(_HB, "mb", "Hoek-Brown: mb", 4),
            argument(_HB, "s", "Hoek-Brown: s", 0.02),
            argument(_HB, "a", "Hoek-Brown: a", 0.5),
            masked=True,
        ),
    )
    below, page.row = page.row, top
    page.inputs(
        argument("VOUSSOIR_PLATE", "E", "Rock mass modulus", 12),
        argument(_PILLAR, "poisson", "Poisson's ratio", 0.25),
        argument("VOUSSOIR_PLATE", "ucs", "UCS at field scale", 30),
        rocks.POST_PEAK,
        *only_for(f"NOT({VOUSSOIR.chosen})", argument(_PILLAR, "tensile", "Tensile strength", 1.5)),
        left=RIGHT,
    )
    page.aside(rocks.BRITTLE, page.row, RIGHT, rows=below - page.row)
    page.row = below
    for name, formula in STAND_INS.items():
        cell = page.book.workings.table(f"As used: {name}", [number("value", "Value")], 1)
        cell.fill(value=formula)
        page.book.name(name, cell.cell("value"))
