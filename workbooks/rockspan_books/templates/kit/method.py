"""The sheet that tells a checker what was calculated, by what method, and from which inputs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from openpyxl import Workbook

from rockspan.cells import FUNCTIONS
from rockspan.version import __version__
from rockspan_books.style import cells, pages
from rockspan_books.templates.kit.entries import Entry
from rockspan_books.templates.kit.tables import put_text

_WIDTHS = (24, 78)
_TERM = replace(cells.PARAGRAPH, size=9, bold=True)
_TEXT = replace(cells.PARAGRAPH, size=9)
_USE = (
    "Enter values in the yellow cells only, as plain numbers in the units shown. Leave a table's "
    "spare rows empty, and do not insert rows. The formulas need the rockspan add-in, or the "
    f"command rockspan calc. This workbook was made by rockspan {__version__}."
)


@dataclass(frozen=True)
class Account:
    """How the `verdict` is reached, where the `example` is from, and the `functions` used."""

    verdict: str
    example: str
    functions: tuple[str, ...]

    @property
    def sources(self) -> list[str]:
        """Without those that only cite again what an earlier one did."""
        parts = (part for name in self.functions for part in FUNCTIONS[name].source.split("; "))
        kept, cited = [], set[str]()
        for part in dict.fromkeys(parts):
            works = {" ".join(work) for work in re.findall(r"(\w+) \(?(\d{4})\)", part)}
            if not works or works - cited:
                kept.append(part)
            cited |= works
        return kept


def lay_out(workbook: Workbook, account: Account, glossary: Sequence[tuple[str, Entry]]) -> None:
    sheet = pages.add_sheet(workbook, "Method", _WIDTHS)
    put_text(sheet, 1, 1, "Method", cells.TITLE, 2)
    sheet.row_dimensions[1].height = 26
    sections = {
        "This calculation": [
            ("Verdict", account.verdict),
            ("Use", _USE),
            ("The example as supplied", account.example),
        ]
    }
    said: set[str] = set()
    for name in account.functions:
        function = FUNCTIONS[name]
        fresh = [text for text in function.assumptions if text not in said]
        said.update(fresh)
        sections[name] = [
            ("Gives", function.summary),
            *(("" if index else "Assumptions", text) for index, text in enumerate(fresh)),
            ("Source", function.source),
        ]
    sections["Inputs, by the names in the formulas"] = [
        (name, entry.help) for name, entry in glossary
    ]
    row = 2
    for heading, lines in sections.items():
        put_text(sheet, row, 1, heading, cells.HEADING, 2)
        sheet.row_dimensions[row].height = 24
        sheet.row_dimensions[row + 1].height = 3
        row += 2
        for term, text in lines:
            put_text(sheet, row, 1, term, _TERM)
            put_text(sheet, row, 2, text, _TEXT)
            sheet.row_dimensions[row].height = max(
                pages.text_height(term, _WIDTHS[0], _TERM.size),
                pages.text_height(text, _WIDTHS[1], _TEXT.size),
            )
            row += 1
