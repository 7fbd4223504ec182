"""The design workbooks. Each is a module here, named as it is, with a `lay_out(book)`."""

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rockspan_books.templates.kit.book import Book


@dataclass(frozen=True)
class Template:
    name: str
    title: str
    summary: str


TEMPLATES = {
    template.name: template
    for template in (
        Template(
            "site-pressure",
            "Cavern pressure limits",
            "Each cavern's window of pressure, by its roof, dilatancy, closure and fracture",
        ),
        Template(
            "span-sweep",
            "Roof span study",
            "Factors and deflection against span for several rocks, and the greatest safe span",
        ),
        Template(
            "cavity-fs",
            "Cavity or air store",
            "A cavity's factor against pressure and depth, its safe pressures and what it stores",
        ),
        Template(
            "roof-check",
            "Roof check",
            "One bedded roof as a voussoir beam, as a plate and when bolted",
        ),
        Template(
            "crown-pillar",
            "Crown pillar",
            "A crown pillar as a plug, an elastic plate and a voussoir plate; its least thickness",
        ),
        Template(
            "block-support",
            "Block and wedge support",
            "A clamped roof block and the wedges round a tunnel, with the support they need",
        ),
        Template(
            "joint-survey",
            "Joint survey",
            "Compass readings in; sets, a stereonet and the unstable rock by each approach out",
        ),
        Template(
            "reliability",
            "Reliability analysis",
            "Distributions in; the reliability index, sensitivities and a histogram out",
        ),
    )
}


def laid_out(name: str) -> "Book":
    """A template's book, which can still take further pages."""
    from rockspan_books.templates.kit.book import Book

    book = Book(TEMPLATES[name].title, TEMPLATES[name].summary)
    importlib.import_module(f"{__name__}.{name.replace('-', '_')}").lay_out(book)
    return book


def draft(name: str) -> bytes:
    """A template as an .xlsx whose formulas have no stored values yet."""
    return laid_out(name).draft()


def build(name: str) -> bytes:
    """A template as an .xlsx, with its example calculated."""
    return laid_out(name).calculated()
