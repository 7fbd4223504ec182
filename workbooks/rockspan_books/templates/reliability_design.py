"""For the reliability template: the value of one argument that meets the target index."""

from collections.abc import Callable, Sequence

from rockspan.uncertainty.design import HOLDS_WATER, NONE_REACHES, UPLIFT_BEGINS
from rockspan.uncertainty.estimates import ONE_MODE
from rockspan_books.style import cells, palette
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark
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
from rockspan_books.templates.kit.tables import Field, local
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.reliability_absent import Unloaded

VOUSSOIR = 'LEFT(UPPER(function),8)="VOUSSOIR"'
_ASKED = 'TRIM(design_argument)<>""'
_SEARCH = Call(
    "RELIABILITY_DESIGN",
    "function inputs target_beta threshold correlation",
    argument="design_argument",
)
# In β, to clear the noise of importance sampling.
_ALLOWANCE = 0.03
# Of a design value, unless its range is too narrow for so few; and of a standard deviation.
_FIGURES, _FINE = 3, 5
_AS_EXACT = (
    "* It takes the voussoir formula as exact, which can overestimate. Raise the threshold, or "
    "confirm it by a numerical analysis."
)
_SAME_WATER = (
    "* It holds the water's height above the base. If the back is lowered, raise water_height by "
    "as much as t, and design again."
)
_IN_PROPORTION = "Design: enter that mean with the standard deviation changed in proportion."
_FIELDS = (
    Field("argument", "Input", kind="name", span=2),
    Field("value", "Value for the target", span=2),
    Field("unit", "Unit", kind="text"),
    Field("low", "Least that meets it"),
    Field("high", "Most that meets it"),
    Field("beta", "β at the value", "", "0.00"),
    Field("beta_sampled", "β by sampling", "", "0.00"),
    Field("status", "Status", kind="status"),
)


def lay_out(book: Book, spell: Callable[[str], str], unloaded: Sequence[Unloaded]) -> None:
    page = book.front
    page.heading("Design for the target index")
    design, low, high, loads = _governing(book, unloaded)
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
    narrow = f"IFERROR({high}-{low}<0.03*ABS({high}),FALSE)"
    figures = when(narrow, str(_FINE), str(_FIGURES))
    table.fill(
        0,
        _ASKED,
        status=when(f"ISNUMBER({at['value']})", found, status),
        unit=or_words(design("unit"), ""),
        # Inwards, or the value as printed could miss the target by a hair.
        low=or_words(f"-{_floor(f'(-{low})', figures)}"),
        high=or_words(_floor(high, figures)),
        value=or_words(
            when(
                f"{design('value')}={low}",
                at["low"],
                when(f"{design('value')}={high}", at["high"], "NA()"),
            )
        ),
        **{key: or_words(design(key)) for key in ("beta", "beta_sampled")},
    )
    told = sentence(
        "The value (a mean, if the input varies) meets the target index{}. It leaves out the least "
        "margin{}: enter it to check.",
        when(f'{loads}=""', BLANK, sentence(" {} too", loads)),
        when(chosen("method", "form"), BLANK, quoted(", and is by FORM")),
    )
    page.remark(when(f'{at["status"]}="ok"', told))
    wet = when(says(_SEARCH("message"), HOLDS_WATER), quoted(_SAME_WATER))
    doubted = f'$A${page.row}<>""'
    doubt = when(VOUSSOIR, quoted(_AS_EXACT), wet)
    page.remark(when("ISNUMBER(design_value)", doubt), palette.WARN_INK)
    value = local(page.sheet, at["value"]).replace("$", "")
    cells.colour_when(page.sheet, value, doubted, "warn", cells.STARRED_FIGURE)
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
    subject = f'TRIM("Design "&{loads})'
    # A sound value needs no words: its own warnings come when it is entered.
    said = when(f'AND({_ASKED},{at["status"]}<>"ok")', remark(subject, design("message")))
    apart = quoted("Design: no one value meets the target both with the loads and without.")
    lost = f"AND(ISNUMBER({design('value')}),NOT(ISNUMBER({at['value']})))"
    said = when(_ASKED, when(lost, apart, said))
    # Ahead of sampling's, which repeat much of the first and could crowd these off the page.
    book.checks.warnings[-2:-2] = [when(short, missed), said, when(_ASKED, _to_enter(at["value"]))]


def _governing(book: Book, unloaded: Sequence[Unloaded]) -> tuple[Call, str, str, str]:
    """The search that asks for most, with the loads or without one.

    Also the ends of the range that suits every case, and the words for that search's case.
    """
    cases = [(_ASKED, _SEARCH, BLANK)]
    for one in unloaded:
        # A load that is itself designed is not left out.
        name = 'SUBSTITUTE(LOWER(TRIM(design_argument)),"_"," ")'
        other = f'ISERROR(FIND(" "&{name}&" ",{one.words}&" "))'
        search = _SEARCH.but(inputs=one.inputs, correlation=one.correlation)
        cases.append((f"AND({_ASKED},{one.used},{other})", search, one.words))
    fields = [number(key, key.capitalize()) for key in ("aim", "low", "high", "value", "rank")]
    table = book.workings.table("Design, in each case of the loads", fields, len(cases))
    for row, (used, search, _) in enumerate(cases):
        here = table.case(row)
        aimed = search.but(target_beta=here["aim"])
        table.fill(
            row,
            used,
            aim=_aim(book, search, used),
            **{key: or_words(aimed(key)) for key in ("low", "high", "value")},
        )
    low, high = (
        when(f"COUNT({table.all(key)})>0", f"{end}({table.all(key)})", '"–"')
        for key, end in (("low", "MAX"), ("high", "MIN"))
    )
    shared = book.workings.table(
        "Design, in all the cases", [number(k, k) for k in ("low", "high", "case")], 1
    )
    ends = shared.case()
    for row, (used, search, _) in enumerate(cases):
        here = table.case(row)
        # A case that no value suits comes first, and then the one that sets an end.
        hopeless = says(search("message", target_beta=here["aim"]), NONE_REACHES)
        value = here["value"]
        sets = f"AND(ISNUMBER({value}),OR({value}={ends['low']},{value}={ends['high']}))"
        table.fill(row, used, rank=or_words(when(hopeless, "2", when(sets, "1", "0")), ""))
    ranks = table.all("rank")
    apart = f"AND(COUNT({ends['low']},{ends['high']})=2,{ends['low']}>{ends['high']})"
    suits = f"AND(MAX({ranks})<2,NOT({apart}))"
    shared.fill(low=low, high=high, case=f"IFERROR(MATCH(MAX({ranks}),{ranks},0),1)")

    def of_the_case(*formulas: str) -> str:
        *others, formula = formulas
        for row, other in enumerate(others, 1):
            formula = when(f"{ends['case']}={row}", other, formula)
        return formula

    design = _SEARCH.but(
        target_beta=f"INDEX({table.all('aim')},{ends['case']})",
        **{
            key: of_the_case(*(search.given[key] for _, search, _ in cases))
            for key in ("inputs", "correlation")
        },
    )
    low, high = (when(suits, ends[key], '"–"') for key in ("low", "high"))
    return design, low, high, of_the_case(*(words for *_, words in cases))


def _to_enter(mean: str) -> str:
    """Only a fixed or a normal variable is entered by changing one figure."""
    row = "MATCH(TRIM(design_argument),INDEX(inputs,0,1),0)"
    kind, first, second, least, most = (f"INDEX(inputs,{row},{column})" for column in range(2, 7))

    def shifted(shape: str, where: str, *ends: str) -> str:
        shift = f"{mean}-({'+'.join(ends)})/{len(ends)}"
        text = f"Design: to enter that mean, add {{}} to {where}."
        return when(f'LOWER(TRIM({kind}))="{shape}"', sentence(text, f"ROUND({shift},6)"))

    triangle = shifted("triangular", "the mode, the min and the max", first, least, most)
    scaled = sentence(
        "Design: enter that mean of {} with a standard deviation of {}, in the same proportion.",
        "TRIM(design_argument)",
        _floor(f"({mean}*{second}/{first})"),
    )
    lognormal = when(f'LOWER(TRIM({kind}))="lognormal"', or_words(scaled, _IN_PROPORTION))
    every = f"{triangle}&{shifted('uniform', 'both ends', first, second)}&{lognormal}"
    return when(f"ISNUMBER({mean})", every)


def _aim(book: Book, search: Call, used: str) -> str:
    """The index to search for: higher than the target, if sampling finds the target missed.

    The search forgives a small difference between FORM and sampling, but the verdict does not.
    """
    labels = {"sampled": "Sampled at first", "raised": "Raised target", "aim": "Searched for"}
    table = book.workings.table("Design: its target", [number(*p) for p in labels.items()], 1)
    sampled, raised, aim = table.case().values()
    table.fill(0, used, sampled=or_words(search("beta_sampled")))
    higher = f"ROUNDUP(2*target_beta-{sampled}+{_ALLOWANCE},2)"
    table.fill(0, f"ISNUMBER({sampled})", raised=when(f"{sampled}<target_beta", higher))
    reached = f"ISNUMBER({search('value', target_beta=raised)})"
    table.fill(aim=when(when(f"ISNUMBER({raised})", reached, "FALSE"), raised, "target_beta"))
    return aim


def _floor(value: str, figures: str = str(_FINE)) -> str:
    scale = f"10^({figures}-1-INT(LOG10(ABS({value}))))"
    return when(f"{value}=0", "0", f"INT({value}*{scale})/{scale}")
