"""For the reliability template: the value of one argument that meets the target index."""

from collections.abc import Callable

from rockspan.uncertainty.design import UPLIFT_BEGINS
from rockspan.uncertainty.estimates import ONE_MODE
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark
from rockspan_books.templates.kit.formulas import (
    Call,
    figure,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.workings import number

_ASKED = 'TRIM(design_argument)<>""'
_SEARCH = Call(
    "RELIABILITY_DESIGN",
    "function inputs target_beta threshold correlation",
    argument="design_argument",
)
# In β, to clear the noise of importance sampling.
_ALLOWANCE = 0.03
_FIGURES = 5
_FIELDS = (
    Field("argument", "Argument", kind="name", span=2),
    Field("value", "Value for the target", span=2),
    Field("unit", "Unit", kind="text"),
    Field("low", "Least that meets it"),
    Field("high", "Most that meets it"),
    Field("beta", "β at the value", "", "0.00"),
    Field("beta_sampled", "β by sampling", "", "0.00"),
    Field("status", "Status", kind="status"),
)


def lay_out(book: Book, spell: Callable[[str], str]) -> None:
    page = book.front
    page.heading("Design for the target index")
    design = _SEARCH.but(target_beta=_aim(book))
    table = page.table(_FIELDS, 1)
    at = table.case()
    table.fill(argument=when(_ASKED, spell("TRIM(design_argument)"), quoted("None asked for")))
    # The search itself succeeds where there is no value, but "ok" would mislead beside a dash.
    status = when(f'{design("status")}="invalid"', '"invalid"', '"no value"')
    short = f"IF(ISNUMBER({at['beta_sampled']}),{at['beta_sampled']}<target_beta,FALSE)"
    # The function answers what it is asked, but the verdict would pass neither of these.
    doubts = {ONE_MODE: "unchecked", UPLIFT_BEGINS: "uplift"}
    sound = when(short, '"falls short"', '"ok"')
    for phrase, word in doubts.items():
        sound = when(says(design("message"), phrase), quoted(word), sound)
    found = when(f'{design("status")}="ok"', sound, design("status"))
    ends = book.workings.table("Design, unrounded", [number(k, k) for k in ("low", "high")], 1)
    ends.fill(0, _ASKED, low=or_words(design("low")), high=or_words(design("high")))
    low, high = ends.case().values()
    table.fill(
        0,
        _ASKED,
        status=when(f"ISNUMBER({at['value']})", found, status),
        unit=or_words(design("unit"), ""),
        # Inwards, or the value as printed could miss the target by a hair.
        low=or_words(f"-{_floor(f'(-{low})')}"),
        high=or_words(_floor(high)),
        value=or_words(when(f"{design('value')}={low}", at["low"], at["high"])),
        **{key: or_words(design(key)) for key in ("beta", "beta_sampled")},
    )
    page.note(
        "The value is rounded to the safe side, and meets the target index alone. Enter it among "
        "the arguments to see its margins and its verdict."
    )
    book.name("design_value", at["value"])
    book.name("design_status", at["status"])
    refused = refusal(at["status"], design("message"), quoted("Argument to design: "))
    book.checks.inputs.append(("RELIABILITY_DESIGN answers, if asked", when(_ASKED, refused)))
    missed = sentence(
        "Design: by sampling, the index at the value is {}, under the target {}, and no value was "
        "found that does better. Change another argument too.",
        figure(at["beta_sampled"]),
        "target_beta",
    )
    said = when(_ASKED, remark(quoted("Design"), design("message")))
    # Ahead of sampling's, which repeat much of the first and could crowd these off the page.
    book.checks.warnings[-2:-2] = [when(short, missed), said, when(_ASKED, _to_enter(at["value"]))]


def _to_enter(mean: str) -> str:
    """A triangular or a uniform variable is not entered by its mean."""
    row = "MATCH(TRIM(design_argument),INDEX(inputs,0,1),0)"
    kind, first, second, least, most = (f"INDEX(inputs,{row},{column})" for column in range(2, 7))

    def shifted(shape: str, cells: str, *ends: str) -> str:
        shift = f"{mean}-({'+'.join(ends)})/{len(ends)}"
        text = f"Design: to enter that mean, add {{}} to {cells}."
        return when(f'LOWER(TRIM({kind}))="{shape}"', sentence(text, f"ROUND({shift},6)"))

    triangle = shifted("triangular", "the mode, the min and the max", first, least, most)
    return f"{triangle}&{shifted('uniform', 'both ends', first, second)}"


def _aim(book: Book) -> str:
    """The index to search for: higher than the target, if sampling finds the target missed.

    The search forgives a small difference between FORM and sampling, but the verdict does not.
    """
    labels = {"sampled": "Sampled at first", "raised": "Raised target", "aim": "Searched for"}
    table = book.workings.table("Design: its target", [number(*p) for p in labels.items()], 1)
    sampled, raised, aim = table.case().values()
    table.fill(0, _ASKED, sampled=or_words(_SEARCH("beta_sampled")))
    higher = f"ROUNDUP(2*target_beta-{sampled}+{_ALLOWANCE},2)"
    table.fill(0, f"ISNUMBER({sampled})", raised=when(f"{sampled}<target_beta", higher))
    reached = f"ISNUMBER({_SEARCH('value', target_beta=raised)})"
    table.fill(aim=when(when(f"ISNUMBER({raised})", reached, "FALSE"), raised, "target_beta"))
    return aim


def _floor(value: str) -> str:
    scale = f"10^({_FIGURES - 1}-INT(LOG10(ABS({value}))))"
    return when(f"{value}=0", "0", f"INT({value}*{scale})/{scale}")
