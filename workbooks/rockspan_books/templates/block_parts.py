"""What the two parts of block-support share. The verdict may cover either, or both."""

from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark, shortfall
from rockspan_books.templates.kit.formulas import (
    Call,
    chosen,
    quoted,
    when,
)
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.tables import Field

BLOCK, WEDGES = chosen("analysis", "both", "block"), chosen("analysis", "both", "wedges")
LOADED = f"AND({BLOCK},N(water_pressure)+N(seismic)>0)"


def part_results(page: Page, covered: str, *results: tuple[Field, str], left: int = 1) -> None:
    """A part that the verdict does not cover shows no figures, which may be the example's."""
    page.results(*((f, when(covered, formula, '"not used"')) for f, formula in results), left=left)


def part_heading(page: Page, covered: str, used: tuple[str, str], unused: tuple[str, str]) -> None:
    """Its two halves read `unused` while the verdict leaves the part out."""
    page.heading(*used)
    for left, *texts in zip((1, RIGHT), used, unused, strict=True):
        page.reword_heading(when(covered, *map(quoted, texts)), left)


def judge_part(
    book: Book,
    subject: str,
    covered: str,
    call: Call,
    status: str,
    fs: str,
    topic: str = "",
    name: str = "",
) -> None:
    """The warnings are of the `topic`, if that is wider than the `subject` of the factor.

    `name` is a formula that tells more of the subject.
    """
    judged = shortfall(name or quoted(subject), status, fs)
    judged = when(f'{status}="ok"', quoted(f"{subject}: there is no factor."), judged)
    refused = refusal(status, call("message"))
    book.checks.inputs.append((f"{call.function.name} answers, if covered", when(covered, refused)))
    book.checks.design.append(
        (
            f"{subject}, if covered: stable, meeting the target",
            when(covered, judged),
            fs,
        )
    )
    book.checks.warnings.append(when(covered, remark(quoted(topic or subject), call("message"))))
