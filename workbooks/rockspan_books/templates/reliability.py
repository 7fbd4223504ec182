"""The reliability of any factor of safety, from the distributions of its arguments."""

from collections.abc import Callable

from openpyxl.chart import BarChart

from rockspan.declarations.roof_terms import CRUSHING_EXCESS, SLIDING_EXCESS
from rockspan.uncertainty.estimates import AGREEMENT
from rockspan_books.style import palette
from rockspan_books.style.charts import bar_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates import reliability_inputs, reliability_words
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    chosen,
    figure,
    or_words,
    plotted,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import Page
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number

_VARIABLES, _BINS = 10, 20
_PROBABILITY = "0.00E+00"
_IS_PLAIN = chosen("method", "monte-carlo", "latin-hypercube")
# The columns of the results.
_CHOSEN, _WEIGHTED, _PLAIN = range(3)
_AS_EXACT = (
    f"But it takes the formula as exact, which can overestimate sliding {SLIDING_EXCESS:.1f} times "
    f"and crushing {CRUSHING_EXCESS:.1f} times."
)
_ACCOUNT = Account(
    verdict="OK when the reliability index meets its target both by the chosen method and by "
    "importance sampling, plain sampling does not contradict that, and no one input is nearer "
    "to failure, from its mean, than the least margin. A method that samples must meet the "
    "target at 95% confidence. Only the status ok passes: not a median case that is yielding or "
    "in uplift, nor a probability that rests on unchecked cases. The design line is no part of "
    "the verdict.",
    example="An invented voussoir beam, for illustration.",
    functions=("RELIABILITY",),
)


def lay_out(book: Book) -> None:
    book.target = "target_beta"
    page = book.front
    reliability_inputs.lay_out(page)
    analysis = Call("RELIABILITY", "function inputs method threshold correlation samples seed")
    sampling = analysis.but(method=when(_IS_PLAIN, "method", '"monte-carlo"'))
    page.heading("Results")
    page.aside(
        "Failure is a factor of safety under the threshold.\n\nImportance sampling checks the "
        "chosen method, however rare failure is, and both must meet the target.\n\nPlain sampling "
        "gives the histogram. The same seed gives the same samples.",
        page.row,
        7,
        rows=9,
    )
    results = _results(book, analysis, sampling)
    _judge(book, results)
    page.results(
        (
            Field("allowed_pf", "Probability that the target allows", "", _PROBABILITY),
            "NORMSDIST(-target_beta)",
        )
    )
    _design(page)
    spell = reliability_words.speller(book.workings)
    factors = _factors(page, analysis, spell)
    weights = book.workings.table("Sensitivities", [number("alpha", "Sensitivity")], _VARIABLES)
    for row, cell in enumerate(factors.each("sensitivity")):
        weights.fill(row, alpha=plotted(cell, f"ISNUMBER({cell})"))
    sensitivities = bar_chart(
        "Sensitivities",
        "Variable",
        Axis("Sensitivity factor (resistances positive)", -1, 1, step=0.5),
        [Curve("Sensitivity", factors.all("variable"), weights.all("alpha"))],
        horizontal=True,
    )
    page.charts(sensitivities, _histogram(book, sampling), rows=18)
    book.margins.add_table(
        quoted("Mean case"),
        reliability_inputs.ARGUMENTS,
        function="function",
        inputs="inputs",
        threshold="threshold",
    )
    book.margins.show(page, spell)
    lower_limit = ". No sample fails, so the index shown is its lower limit"
    book.conclude(
        least=_index_shown(results),
        passed=sentence(
            "The reliability index of {} meets the target{}.",
            "UPPER(function)",
            when(
                _samples(results),
                '" at 95% confidence"&' + when(_none_fails(results), quoted(lower_limit)),
                '", and so does the index by importance sampling"',
            ),
        ),
        account=_ACCOUNT,
        measure=("beta", "Index β"),
        caveat=when('LEFT(UPPER(function),8)="VOUSSOIR"', quoted(_AS_EXACT)),
        terms=reliability_words.TERMS,
    )


def _results(book: Book, analysis: Call, plain: Call) -> Table:
    fields = (
        Field("beta", "Reliability index β", "", "0.00", "factor"),
        Field("pf", "Probability of failure", "", _PROBABILITY),
        Field("pf_low", "Its lower 95% limit", "", _PROBABILITY),
        Field("pf_high", "Its upper 95% limit", "", _PROBABILITY),
        Field("mean", "Mean factor of safety", "", "0.00"),
        Field("std", "Its standard deviation", "", "0.00"),
        Field("governing", "Likeliest mode of failure", kind="text"),
    )
    status = Field("status", "Status", kind="status")
    titles = ("Chosen method", "Importance sampling", "Plain sampling")
    results = book.front.comparison(titles, [*fields, status])
    for case, call in ((_CHOSEN, analysis), (_PLAIN, plain)):
        results.fill(case, status=call("status"), **{f.key: or_words(call(f.key)) for f in fields})
        refused = refusal(results.cell("status", case), call("message"))
        book.checks.inputs.append((f"{titles[case]}: RELIABILITY answers", refused))
    indices = {"pf": "beta_sampled", "pf_low": "beta_sampled_high", "pf_high": "beta_sampled_low"}
    results.enter(_WEIGHTED, **dict.fromkeys(("mean", "std", "governing", "status"), "–"))
    results.fill(
        _WEIGHTED,
        beta=or_words(analysis("beta_sampled")),
        **{key: or_words(f"NORMSDIST(-{analysis(index)})") for key, index in indices.items()},
    )
    book.name("beta_sampled", results.cell("beta", _WEIGHTED))
    further = reliability_words.not_yet_said(
        book.workings, when(_IS_PLAIN, BLANK, plain("message")), analysis("message")
    )
    message = remark(quoted("Plain sampling"), further)
    book.checks.warnings += [analysis("message"), message]
    return results


def _judge(book: Book, results: Table) -> None:
    found, plain = results.case(_CHOSEN), results.case(_PLAIN)
    under = "{} is under the target {}."
    low = sentence(f"The reliability index {under}", figure(found["beta"]), "target_beta")
    met = when(f"{found['beta']}+0>=target_beta", BLANK, low)
    # With no failure there is no index, and the upper limit is judged below.
    met = when(_none_fails(results), BLANK, met)
    met = when(f"AND({_samples(results)},{found['pf']}=1)", quoted("Every sample fails."), met)
    lower = sentence(
        f"By importance sampling the index {under}", figure("beta_sampled"), "target_beta"
    )
    doubt = sentence("The status is {}: see the warnings.", found["status"])
    status = when(f'{found["status"]}="ok"', BLANK, doubt)
    # The lower index that misses is the first reason, and brings the status with it.
    also = when(f'{found["status"]}="ok"', BLANK, f'" "&{doubt}')
    met, lower = (when(f'{fault}=""', BLANK, f"{fault}&{also}") for fault in (met, lower))
    first = when(f"ISNUMBER({found['pf']})", f"N({found['beta']})-100", "1")
    first = when(f"{found['pf']}=1", "-9999", first)
    too_likely = "Plain sampling finds failure more likely than the target allows."
    unproven = "The samples do not show, at 95% confidence, that the target is met."
    book.checks.design += [
        ("The status is ok", status),
        ("The reliability index meets the target", met, first),
        (
            "So does the index by importance sampling",
            when("ISNUMBER(beta_sampled)", when("beta_sampled<target_beta", lower)),
            "beta_sampled-100",
        ),
        (
            "Plain sampling does not contradict it",
            when(f"{plain['pf_low']}+0<=allowed_pf", BLANK, quoted(too_likely)),
        ),
        (
            "If the method samples, there are samples enough",
            when(_samples(results), when(f"{found['pf_high']}>allowed_pf", quoted(unproven))),
        ),
    ]


def _samples(results: Table) -> str:
    """Whether the chosen method's result is by sampling, as FORM's is if its search fails."""
    return f"ISNUMBER({results.cell('pf_high')})"


def _none_fails(results: Table) -> str:
    return f"AND({_samples(results)},{results.cell('pf')}=0)"


def _index_shown(results: Table) -> str:
    """The chosen method's, unless the sampled one is clearly lower, or decides the verdict."""
    beta = when(_none_fails(results), f"-NORMSINV({results.cell('pf_high')})", results.cell("beta"))
    lower = f"beta_sampled<MAX({beta}-{AGREEMENT},MIN({beta},target_beta))"
    return when(when("ISNUMBER(beta_sampled)", lower, "FALSE"), "beta_sampled", beta)


def _design(page: Page) -> None:
    page.heading("Design for the target index")
    design = Call(
        "RELIABILITY_DESIGN",
        "function inputs target_beta threshold correlation",
        argument="design_argument",
    )
    fields = (
        Field("argument", "Argument", kind="name", span=2),
        Field("value", "Value for the target", "", "0.0000", span=2),
        Field("unit", "Unit", kind="text"),
        Field("low", "Least that meets it", "", "0.0000"),
        Field("high", "Most that meets it", "", "0.0000"),
        Field("beta", "β at the value", "", "0.00"),
        Field("beta_sampled", "β by sampling", "", "0.00"),
        Field("status", "Status", kind="status"),
    )
    table = page.table(fields, 1)
    asked, at = 'TRIM(design_argument)<>""', table.case()
    table.fill(argument=when(asked, "design_argument", quoted("None named above")))
    # The search itself succeeds where there is no value, but "ok" would mislead beside a dash.
    status = when(f'{design("status")}="invalid"', '"invalid"', '"no value"')
    # The search allows for the noise of sampling, but the verdict does not.
    short = f"IF(ISNUMBER({at['beta_sampled']}),{at['beta_sampled']}<target_beta,FALSE)"
    found = when(f'AND({design("status")}="ok",{short})', '"falls short"', design("status"))
    table.fill(
        0,
        asked,
        status=when(f"ISNUMBER({at['value']})", found, status),
        unit=or_words(design("unit"), ""),
        **{key: or_words(design(key)) for key in ("value", "low", "high", "beta", "beta_sampled")},
    )
    book = page.book
    book.name("design_value", at["value"])
    book.name("design_status", at["status"])
    refused = refusal(at["status"], design("message"), quoted("Argument to design: "))
    book.checks.inputs.append(("RELIABILITY_DESIGN answers, if asked", when(asked, refused)))
    # Ahead of sampling's, which repeat much of the first and could crowd it off the page.
    book.checks.warnings.insert(-1, when(asked, remark(quoted("Design"), design("message"))))
    missed = sentence(
        "Design: by sampling, the index at the value is {}, under the target {}. Take a value "
        "further to the safe side, and enter it to see its verdict.",
        figure(at["beta_sampled"]),
        "target_beta",
    )
    book.checks.warnings.insert(-2, when(short, missed))


def _factors(page: Page, analysis: Call, spell: Callable[[str], str]) -> Table:
    page.heading("The design point, by FORM")
    # In the order of the columns of the output "factors".
    fields = (
        Field("variable", "Variable", kind="name", span=2),
        Field("sensitivity", "Sensitivity factor", "", "0.000", span=2),
        Field("value", "Design value", "", "0.000", span=2),
        Field("partial", "Partial factor", "", "0.00", span=2),
        Field("role", "Acts as", kind="text"),
        Field("unit", "Unit", kind="text"),
    )
    shown = [fields[index] for index in (0, 4, 1, 2, 5, 3)]
    table = page.table(shown, _VARIABLES, head_height=15)
    for row in range(_VARIABLES):
        entries = {
            field.key: f"INDEX({analysis('factors')},{row + 2},{column})"
            for column, field in enumerate(fields, 1)
        }
        table.fill(row, variable=or_words(spell(entries.pop("variable")), ""))
        entries["unit"] += '&""'
        listed = f'{table.cell("variable", row)}<>""'
        table.fill(row, listed, **{key: or_words(entry) for key, entry in entries.items()})
    beyond = f"INDEX({analysis('factors')},{_VARIABLES + 2},1)"
    more = quoted(f"Only the first {_VARIABLES} variables are listed; all are analysed.")
    page.book.checks.warnings.append(when(f"ISTEXT({beyond})", more))
    return table


def _histogram(book: Book, sampling: Call) -> BarChart:
    # The first class takes the whole tail, so it may lie on both sides of the threshold.
    classes = {
        "Fails": palette.FAIL_INK,
        "Some fail": palette.SERIES[1],
        "Holds": palette.SERIES[0],
    }
    columns = {"From": 1, "To": 2, "Share": 4}
    fields = [*(number(label, label) for label in (*columns, *classes)), Field("label", "Label")]
    table = book.workings.table("Histogram", fields, _BINS)
    for row in range(_BINS):
        at = table.case(row)
        below, above = f"{at['To']}<=threshold+1E-9", f"{at['From']}>=threshold-1E-9"
        tests = (below, f"NOT(OR({below},{above}))", f"AND({above},NOT({below}))")
        table.fill(
            row,
            **{
                key: plotted(f"INDEX({sampling('histogram')},{row + 2},{column})")
                for key, column in columns.items()
            },
            **{
                k: plotted(when(test, at["Share"], "0"))
                for k, test in zip(classes, tests, strict=True)
            },
            label=or_words(f'ROUND({at["To"]},3)&""', "") if row < _BINS - 1 else '"more"',
        )
    bars = [
        Curve(label, table.all("label"), table.all(label), colour=colour)
        for label, colour in classes.items()
    ]
    share = Axis("Share of the samples", low=0, number_format="0%")
    chart = bar_chart(
        "Histogram of the factor", "Factor of safety, up to", share, bars, stacked=True, gap=10
    )
    chart.x_axis.tickLblSkip = 2
    return chart
