"""The inputs of the reliability template: the analysis and the distributions."""

from dataclasses import replace

from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import Choice, Function, Number
from rockspan.uncertainty.tables import DISTRIBUTIONS
from rockspan_books.style import cells
from rockspan_books.templates import sketches
from rockspan_books.templates.kit.entries import Entry, Words, argument
from rockspan_books.templates.kit.formulas import or_words, quoted, when
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.page import COLUMNS, RIGHT, Page
from rockspan_books.templates.kit.tables import Field, Table, local, put_formula
from rockspan_books.templates.kit.wording import caption
from rockspan_books.templates.kit.workings import words

ARGUMENTS, CORRELATIONS = 14, 6
_NO_POST_PEAK = (
    "No post-peak factor is entered, so the rock keeps its full strength. Brittle rock needs 0.6."
)
_IDLE_LIMIT = (
    "A uniform variable runs between its first two figures, and its min or max lies beyond them "
    "and does nothing. If those are its ends, enter them there."
)
# Clear of the numbers of the workbook's other formats.
_FORMAT_ID = 310


def lay_out(page: Page) -> None:
    page.heading("Analysis", "The reliability index")
    top = page.row
    functions = [f for _, f in sorted(FUNCTIONS.items()) if f.analysis and not f.not_sampled]
    names = tuple(function.name for function in functions)
    threshold = argument("RELIABILITY", "threshold", "Failure threshold", 1)
    assert isinstance(threshold.declared, Number)
    beta = argument("RELIABILITY_DESIGN", "target_beta", "Target reliability index β", 3)
    assert isinstance(beta.declared, Number)
    page.inputs(
        Entry(
            "Function",
            Choice("function", "The factor of safety to analyse", names),
            "VOUSSOIR_FS",
        ),
        replace(beta, declared=replace(beta.declared, low=0.5)),
        replace(threshold, declared=replace(threshold.declared, low=1, high=100)),
        argument("RELIABILITY", "method", "Method", "form"),
        argument("RELIABILITY", "samples", "Samples", 100_000),
        argument("RELIABILITY", "seed", "Seed", 0),
        Entry(
            "Argument to design (optional)",
            Words("design_argument", "Name of an argument to find for the target β, such as span"),
            optional=True,
        ),
        MIN_MARGIN,
    )
    page.sketch(sketches.limit_state(), top)
    _describe(page, functions)
    page.heading("Inputs and their scatter")
    top = page.row
    table = page.input_table(
        "inputs",
        [
            Entry("Name", Words("name", "The name of an argument of the function")),
            Entry("Distribution", Choice("distribution", "How it varies", DISTRIBUTIONS)),
            Entry("Value or mean", Words("first", "Value, mean, low end or mode")),
            Entry(
                "Standard deviation",
                Words("second", "Standard deviation, or high end"),
                optional=True,
            ),
            Entry("Min", Words("min", "The least that it can be"), optional=True),
            Entry("Max", Words("max", "The most that it can be"), optional=True),
        ],
        [
            ["span", "fixed", 10, None, None, None],
            ["t", "lognormal", 1, 0.12, None, None],
            ["E", "lognormal", 1.75, 0.4, None, None],
            ["unit_weight", "normal", 25.1, 1, None, None],
            ["ucs", "lognormal", 14, 5.6, None, None],
            ["friction", "normal", 25, 3, None, None],
            ["post_peak", "fixed", 0.6, None, None, None],
        ],
        ARGUMENTS,
    )
    _mark_shapes(page, table.cells)
    _explain(page, table.cells, top, functions)
    page.heading("Correlations, if any", "How a distribution is entered")
    page.aside(
        "fixed: the value, or an option's word\n"
        "normal, lognormal: the mean and standard deviation of the variable itself\n"
        "uniform: the low end as the value, the high end as the deviation; no min or max\n"
        "triangular: the mode as the value, with min and max",
        page.row,
        RIGHT,
    )
    page.input_table(
        "correlation",
        [
            Entry("One variable", Words("variable", "The name of an argument that varies")),
            Entry("With", Words("with", "The name of another")),
            Entry("Coefficient", Number("coefficient", "Correlation coefficient", "", -1, 1)),
        ],
        [],
        CORRELATIONS,
        least=0,
    )


def _explain(page: Page, entered: Table, top: int, functions: list[Function]) -> None:
    """Beside each row, its unit and what its name means."""
    known = [(function.name, item) for function in functions for item in function.inputs]
    listed = page.book.workings.beside(
        "Names of the inputs", ["Name", "Unit", "Meaning"], len(known)
    )
    for row, (function, item) in enumerate(known):
        listed.enter(
            row, **{"0": f"{function} {item.name}", "1": item.unit or None, "2": caption(item)}
        )
    fields = Field("unit", "Unit", kind="text"), Field("meaning", "Meaning", kind="name", span=3)
    table = Table(page.sheet, top + 2, len(entered.fields) + 1, fields, entered.size)
    table.head()
    table.dress()
    for row in range(entered.size):
        name = f'SUBSTITUTE(TRIM({entered.cell("name", row)})," ","_")'
        at = f'MATCH(function&" "&{name},{listed.all("0")},0)'
        unit, meaning = (or_words(f'INDEX({listed.all(key)},{at})&""', "") for key in "12")
        # A figure that is entered as text brings its own unit.
        table.fill(row, unit=when(f"ISNUMBER({entered.cell('first', row)})", unit), meaning=meaning)


def _mark_shapes(page: Page, table: Table) -> None:
    """Figures that are no mean or deviation say what they are, and idle limits are warned of."""
    kind = local(page.sheet, table.cell("distribution")).replace("$", "")
    marks = (
        ("uniform", "first", "from"),
        ("uniform", "second", "to"),
        ("triangular", "first", "mode"),
    )
    for index, (shape, key, word) in enumerate(marks):
        shown = NumberFormat(_FORMAT_ID + index, f'"{word} "General')
        rule = Rule(
            "expression", formula=[f'{kind}="{shape}"'], dxf=DifferentialStyle(numFmt=shown)
        )
        page.sheet.conditional_formatting.add(
            local(page.sheet, table.all(key)).replace("$", ""), rule
        )
    first, second, least, most = map(table.all, ("first", "second", "min", "max"))
    beyond = f"ISNUMBER({least})*({least}<{first})+ISNUMBER({most})*({most}>{second})"
    idle = f'SUMPRODUCT(({table.all("distribution")}="uniform")*({beyond}))>0'
    page.book.checks.warnings.append(when(idle, quoted(_IDLE_LIMIT)))


def _describe(page: Page, functions: list[Function]) -> None:
    """What the chosen function is, whose method it is, and what it takes."""
    fields = [words(key, key.capitalize(), 1) for key in ("name", "about", "takes", "caution")]
    table = page.book.workings.table("Functions", fields, len(functions))
    for row, function in enumerate(functions):
        needed, optional = (
            ", ".join(
                f"{item.name} ({item.unit})" if item.unit else item.name
                for item in function.inputs
                if item.required == required
            )
            for required in (True, False)
        )
        summary = function.summary.removeprefix("Factor of safety. ")
        table.enter(
            row,
            name=function.name,
            about=f"{summary}\nSource: {function.source}.",
            takes=f"Names for the table. It needs {needed}.\nIt also takes {optional}.",
        )
        if function.defaults.get("post_peak") == 1:
            table.enter(row, caution=_NO_POST_PEAK)
    found, takes, caution = (
        f"INDEX({table.all(key)},MATCH(function,{table.all('name')},0))"
        for key in ("about", "takes", "caution")
    )
    unset = 'COUNTIF(inputs,"*post_peak*")=0'
    page.book.checks.warnings.append(when(unset, f'{caution}&""'))
    page.heading("What is analysed")
    page.advance(3)
    put_formula(page.sheet, page.row, 1, or_words(found, ""), cells.PARAGRAPH, COLUMNS)
    # Help for whoever fills the sheet in, so it stands beside the printed page.
    put_formula(page.sheet, page.row, COLUMNS + 2, or_words(takes, ""), cells.PARAGRAPH)
    page.sheet.merge_cells(None, page.row, COLUMNS + 2, page.row + 5, COLUMNS + 8)
    page.advance(42)
