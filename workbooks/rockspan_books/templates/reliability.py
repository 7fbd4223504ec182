"""The reliability of any factor of safety, from the distributions of its arguments."""

from rockspan.declarations.roof_terms import (
    CRUSHING_EXCESS,
    DOWN_DIP,
    SLIDING_EXCESS,
    crushing_excess,
)
from rockspan.uncertainty.estimates import AGREEMENT, AT_MEDIAN, ONE_MODE
from rockspan.uncertainty.unchecked import PARTLY_CHECKED
from rockspan_books.style.cells import PROBABILITY_FORMAT
from rockspan_books.templates import (
    reliability_absent,
    reliability_charts,
    reliability_design,
    reliability_inputs,
    reliability_words,
)
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.checks import refusal, remark
from rockspan_books.templates.kit.formulas import (
    BLANK,
    NO_FACTOR,
    Call,
    chosen,
    factor_or_none,
    figure,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.known_warnings import UNKNOWN
from rockspan_books.templates.kit.margins import WATER_STAYS
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.roof_excess import STEEP
from rockspan_books.templates.roof_modes import remedy, sliding_footnote
from rockspan_books.templates.roof_warnings import RELIABILITY

_IS_PLAIN = chosen("method", "monte-carlo", "latin-hypercube")
# The columns of the results.
_CHOSEN, _WEIGHTED, _PLAIN = range(3)
_AS_EXACT = sentence(
    f"But it takes the formula as exact, whose factor can be {SLIDING_EXCESS:g} times too high for "
    "sliding and {} times for crushing.",
    when(
        f"SUMPRODUCT({says('LOWER(inputs)', 'fazaeli')}*1)>0",
        str(crushing_excess("fazaeli")),
        str(CRUSHING_EXCESS),
    ),
)
_BOLTS_HOLD = (
    "But it takes the formula as exact, which can overestimate, and the strength of the bolts is "
    "not checked."
)
_ACCOUNT = Account(
    verdict="OK when the reliability index meets its target both by the chosen method and by "
    "importance sampling, plain sampling does not contradict that, and no one input is nearer "
    "to failure, from its mean, than the least margin. A method that samples must meet the "
    "target at 95% confidence. Only the status ok passes: not a median case that is yielding or "
    "in uplift, nor a probability that rests on unchecked cases. No mode of failure may be left "
    "out. It must also pass without a load that may be absent. The design for the target is no "
    "part of the verdict.",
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
        "Failure is a factor of safety under the threshold. FORM is the first-order reliability "
        "method.\n\nImportance sampling checks the chosen method, however rare failure is, and "
        "both must meet the target.\n\nPlain sampling "
        "gives the histogram. The same seed gives the same samples.",
        page.row,
        7,
        rows=9,
    )
    results = _results(book, analysis, sampling)
    _judge_scope(book, analysis("message"))
    _judge(book, results)
    page.results(
        (
            Field("allowed_pf", "Probability that the target allows", "", PROBABILITY_FORMAT),
            "NORMSDIST(-target_beta)",
        )
    )
    spell = reliability_words.speller(book.workings)
    reliability_charts.lay_out(book, analysis, sampling, spell)
    book.margins.add_table(
        quoted("Mean case"),
        reliability_inputs.ARGUMENTS,
        function="function",
        inputs="inputs",
        threshold="threshold",
        **WATER_STAYS,
    )
    entered = _index_shown(results)
    bare, unloaded = reliability_absent.lay_out(book, analysis, factor_or_none(entered))
    # Before the design line, whose warnings are of another design.
    caveat = _caveat(book, analysis("message"))
    reliability_design.lay_out(book, spell, unloaded)
    mode = results.cell("governing")
    slides = f'AND({reliability_design.VOUSSOIR},{mode}="sliding")'
    bolted = chosen("function", "VOUSSOIR_BOLTED_FS")
    book.margins.show(page, spell, footnote=sliding_footnote(slides, bolted))
    likeliest = sentence("The likeliest mode of failure is {}. {}", mode, remedy(slides, bolted))
    book.checks.always_told = when(f'AND({mode}<>"–",{mode}<>"")', f"TRIM({likeliest})")
    lower_limit = ". No sample fails, so the index shown is its lower limit"
    book.conclude(
        least=when(f"{bare}<{NO_FACTOR}", f"MIN({entered},{bare})", entered),
        passed=sentence(
            "The reliability index meets the target{}.",
            when(
                _samples(results),
                '" at 95% confidence"&' + when(_none_fails(results), quoted(lower_limit)),
                '", and so does the index by importance sampling"',
            ),
        ),
        account=_ACCOUNT,
        measure=("beta", "Index β"),
        caveat=caveat,
        terms=reliability_words.TERMS,
        joints=reliability_words.joints(),
    )


def _results(book: Book, analysis: Call, plain: Call) -> Table:
    fields = (
        Field("beta", "Reliability index β", "", "0.00", "factor"),
        Field("pf", "Probability of failure", "", PROBABILITY_FORMAT),
        Field("pf_low", "Its lower 95% limit", "", PROBABILITY_FORMAT),
        Field("pf_high", "Its upper 95% limit", "", PROBABILITY_FORMAT),
        Field("mean", "Mean factor of safety", "", "0.00"),
        Field("std", "Its standard deviation", "", "0.00"),
        Field("governing", "Likeliest mode of failure", kind="text"),
    )
    status = Field("status", "Status of the analysis", kind="status")
    titles = ("Chosen method", "Importance sampling", "Plain sampling")
    results = book.front.comparison(titles, [*fields, status])
    for case, call in ((_CHOSEN, analysis), (_PLAIN, plain)):
        results.fill(case, status=call("status"), **{f.key: or_words(call(f.key)) for f in fields})
        # A function that does not set its modes apart has only the name of its factor to give.
        mode = call("governing")
        results.fill(case, governing=or_words(when(f'{mode}="fs"', '"–"', mode)))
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
    first = when(f"ISNUMBER({found['pf']})", f"N({found['beta']})-100", "1")
    first = when(f"{found['pf']}=1", "-9999", first)
    # Of two indices that miss, the lower is told; and the checks that bear them out add nothing.
    misses = f"IF(ISNUMBER(beta_sampled),beta_sampled<MIN(target_beta,{found['beta']}),FALSE)"
    meets = f'IFERROR({met}="",TRUE)'
    met = when(f"IFERROR(AND({misses},{found['pf']}<1),FALSE)", BLANK, met)
    too_likely = "Plain sampling finds failure more likely than the target allows."
    unproven = "The samples do not show, at 95% confidence, that the target is met."
    book.checks.design += [
        ("The status is ok", status),
        ("The reliability index meets the target", met, first),
        (
            "So does the index by importance sampling",
            when(misses, lower),
            "beta_sampled-100",
        ),
        (
            "Plain sampling does not contradict it",
            when(meets, when(f"{plain['pf_low']}+0<=allowed_pf", BLANK, quoted(too_likely))),
        ),
        (
            "If the method samples, there are samples enough",
            when(
                f"AND({meets},{_samples(results)})",
                when(f"{found['pf_high']}>allowed_pf", quoted(unproven)),
            ),
        ),
    ]


def _judge_scope(book: Book, message: str) -> None:
    """An index of some modes says nothing of the others, however high it is."""
    alone = "Only one mode of failure is analysed, and another may govern. Clear the row mode."
    partly = "Not every mode of failure is checked with these inputs: see the warnings."
    left_out = says(message, PARTLY_CHECKED)
    fault = when(says(message, ONE_MODE), quoted(alone), when(left_out, quoted(partly)))
    book.checks.design.append(("Every mode of failure is analysed", fault))


def _caveat(book: Book, message: str) -> str:
    warns = quoted("But the method has a warning of its own for this design: see the warnings.")
    voussoir = when(chosen("function", "VOUSSOIR_BOLTED_FS"), quoted(_BOLTS_HOLD), _AS_EXACT)
    steep = quoted(f" And {STEEP}")
    voussoir += "&" + when(says(message, DOWN_DIP), steep)
    other = when(says(message, AT_MEDIAN), warns)
    own = when(reliability_design.VOUSSOIR, voussoir, other)
    # The function's own warnings are not listed, and need no more words after `own`.
    return f'SUBSTITUTE({caveat_of(book, RELIABILITY, own)}," And {UNKNOWN}.","")'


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
