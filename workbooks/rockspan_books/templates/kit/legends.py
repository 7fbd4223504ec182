"""Legends made of cells, which can follow what is drawn as a chart's own cannot."""

from collections.abc import Sequence
from dataclasses import replace

from rockspan_books.style import cells, palette
from rockspan_books.style.curves import Curve
from rockspan_books.templates.kit.formulas import BLANK, quoted, when
from rockspan_books.templates.kit.page import COLUMNS, Page
from rockspan_books.templates.kit.tables import put_formula


def key(
    page: Page,
    names: Sequence[str],
    mark: str = BLANK,
    colours: Sequence[str] = palette.SERIES,
) -> None:
    """Of the `names` that are not empty. They and `mark`, which comes first, are formulas."""
    put_formula(page.sheet, page.row, 1, mark, replace(cells.BODY, size=9, align="center"))
    wide = 2
    in_a_row = (COLUMNS - 1) // wide
    for index, name in enumerate(names):
        line, place = divmod(index, in_a_row)
        look = replace(cells.STRONG, size=9, ink=colours[index], align="left", shrink=True)
        text = when(f'{name}=""', BLANK, f'"■ "&{name}')
        put_formula(page.sheet, page.row + line, 2 + wide * place, text, look, wide)
    for _ in range(0, len(names), in_a_row):
        page.advance(12)


def key_of_drawn(page: Page, curves: Sequence[Curve], left: int = 4, wide: int = 2) -> None:
    """A line of legend that names only those of the `curves` that have something to draw."""
    for index, curve in enumerate(curves):
        ink = curve.colour or palette.SERIES[index]
        look = replace(cells.STRONG, size=9, ink=ink, align="left", shrink=True)
        text = when(f'COUNTIF({curve.y},">0")>0', quoted(f"■ {curve.name}"))
        put_formula(page.sheet, page.row, left + wide * index, text, look, wide)
    page.advance(12)
