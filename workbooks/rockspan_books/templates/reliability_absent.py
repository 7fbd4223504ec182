"""For the reliability template: a load that may be absent gets no credit where it helps."""

from dataclasses import dataclass

from rockspan.cells import FUNCTIONS
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import (
    BLANK,
    NO_FACTOR,
    Call,
    factor_or_none,
    figure,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.margins import WATER_STAYS
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.reliability_inputs import ARGUMENTS, CORRELATIONS

# No function takes two of the first kind.
_KINDS = (("overburden", "surcharge", "net_pressure"), ("water_height",))
_CASES = ((0,), (1,), (0, 1))
_COLUMNS = ("name", "distribution", "first", "second", "min", "max")
# The index of a case in which every sample fails.
_CERTAIN_FAILURE = "-9"


@dataclass(frozen=True)
class Unloaded:
    """A case without a load: whether it is `used`, its `words`, its two tables and its index."""

    used: str
    words: str
    inputs: str
    correlation: str
    beta: str


def lay_out(book: Book, analysis: Call, as_entered: str) -> tuple[str, list[Unloaded]]:
    """Judges each case without a load. Gives the least of their indices, or NO_FACTOR; and them."""
    fields = words("name", "Argument", 2), *(words(f"kind{n}", "Load", 2) for n in range(2))
    loads = book.workings.table("Loads that may be absent", fields, ARGUMENTS)
    for row in range(ARGUMENTS):
        name = loads.cell("name", row)
        loads.fill(row, name=_plain(f"INDEX(inputs,{row + 1},1)"))
        for kind, names in enumerate(_KINDS):
            listed = ",".join(f"{name}={quoted(one)}" for one in _spellings(names))
            loading = when(f"OR({listed})", when(_bears_down(row), name))
            loads.fill(row, **{f"kind{kind}": or_words(loading, "")})
    named = book.workings.table("Their names", [words("name", "Load", 2)], len(_KINDS))
    for kind in range(len(_KINDS)):
        named.fill(kind, name="&".join(loads.each(f"kind{kind}")))
    cases = []
    for case in _CASES:
        absent = [named.cell("name", kind) for kind in case]
        cases.append(_judge(book, analysis, absent, loads.each("name"), as_entered))
    faults = [(_fault(case, as_entered), f"{case.beta}-100") for case in cases]
    worst = book.workings.worst("Faults without a load", faults)
    book.checks.design.append(("It relies on no load that may be absent", *worst))
    return f"MIN({','.join(case.beta for case in cases)})", cases


def _fault(case: Unloaded, entered: str) -> str:
    """Where the index as entered is the lower, that misses too, and is the reason."""
    low = sentence(
        "The reliability index {}, which may be absent, is {}, under the target {}.",
        case.words,
        figure(case.beta),
        "target_beta",
    )
    return when(f"{case.beta}<MIN(target_beta,{entered})", low)


def _spellings(names: tuple[str, ...]) -> list[str]:
    """With the synonyms that RELIABILITY takes for them."""
    loads = (one for f in FUNCTIONS.values() if f.analysis for one in f.inputs if one.name in names)
    return sorted({word.lower() for one in loads for word in (one.name, *one.synonyms)})


def _plain(name: str) -> str:
    return or_words(f"LOWER(TRIM({name}))", "")


def _bears_down(row: int) -> str:
    """A net pressure under zero is support. A figure may be text, with its unit."""
    kind, first, second = (f"INDEX(inputs,{row + 1},{column})" for column in (2, 3, 4))
    negative = f'OR(LEFT(TRIM({first}),1)="-",LEFT(TRIM({first}),1)="−")'
    reaches = f'AND(LOWER(TRIM({kind}))="uniform",N({first})+N({second})>0)'
    nil = f'AND(LOWER(TRIM({kind}))="fixed",{first}&""="0")'
    return f"AND(OR(NOT({negative}),{reaches}),NOT({nil}))"


def _judge(
    book: Book, analysis: Call, absent: list[str], names: list[str], entered: str
) -> Unloaded:
    fields = number("used", "Used"), words("case", "Case", 4), number("beta", "Index")
    found = book.workings.table("Without a load", [*fields, words("status", "Status", 2)], 1)
    used, case, beta, status = found.case().values()
    inputs, correlation = _tables(book, used, absent, names)
    call = analysis.but(inputs=inputs, correlation=correlation, method='"form"')
    loads = '&" or the "&'.join(absent)
    found.fill(
        used="AND(" + ",".join(f'{name}<>""' for name in absent) + ")",
        case=f'"without the "&SUBSTITUTE({loads},"_"," ")',
    )
    least = ",".join(factor_or_none(call(key)) for key in ("beta", "beta_sampled"))
    least = when(f"IFERROR({call('pf')}=1,FALSE)", _CERTAIN_FAILURE, f"MIN({least})")
    runs = f"AND({used},{INPUTS_SOUND})"
    found.fill(beta=when(runs, least, NO_FACTOR), status=or_words(when(runs, call("status"))))
    opening = f'"W"&MID({case},2,99)'
    lower = sentence("{}, which may be absent, the index is {}.", opening, f"ROUNDDOWN({beta},2)")
    unsure = sentence("{} the status is {}: analyse that case too.", opening, status)
    book.checks.warnings[:0] = [
        when(f"AND({beta}<MIN({entered},{NO_FACTOR}),{beta}>=target_beta)", lower),
        when(f'OR({status}="",{status}="ok",{status}="uplift")', BLANK, unsure),
    ]
    book.margins.add_table(
        f'"Mean case, "&{case}',
        ARGUMENTS,
        used_if=used,
        function="function",
        inputs=inputs,
        threshold="threshold",
        **WATER_STAYS,
    )
    return Unloaded(used, case, inputs, correlation, beta)


def _tables(book: Book, used: str, absent: list[str], names: list[str]) -> tuple[str, str]:
    """The ranges of the arguments, with the `absent` ones at zero, and of their correlations."""

    def is_absent(*cells: str) -> str:
        return f"OR({','.join(f'{cell}={name}' for cell in cells for name in absent)})"

    def copy(table: str, row: int, column: int) -> str:
        cell = f"INDEX({table},{row + 1},{column + 1})"
        return when(f'{cell}=""', BLANK, cell)

    inputs = book.workings.table("Its arguments", [number(k, k) for k in _COLUMNS], ARGUMENTS)
    for row, name in enumerate(names):
        nil = (name, '"fixed"', "0", BLANK, BLANK, BLANK)
        for column, key in enumerate(_COLUMNS):
            value = when(is_absent(name), nil[column], copy("inputs", row, column))
            inputs.fill(row, used, **{key: or_words(value, "")})
    keys = ("one", "other", "coefficient")
    pairs = book.workings.table("Its correlations", [number(k, k) for k in keys], CORRELATIONS)
    for row in range(CORRELATIONS):
        dropped = is_absent(*(_plain(f"INDEX(correlation,{row + 1},{n})") for n in (1, 2)))
        for column, key in enumerate(keys):
            value = when(dropped, BLANK, copy("correlation", row, column))
            pairs.fill(row, used, **{key: or_words(value, "")})
    return (
        inputs.between(("name", 0), ("max", ARGUMENTS - 1)),
        pairs.between(("one", 0), ("coefficient", CORRELATIONS - 1)),
    )
