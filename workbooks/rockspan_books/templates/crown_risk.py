"""For crown-pillar: the probability of failure, as designed and at the least thickness."""

from rockspan.cells.declaration import MAX_FACTOR, Number
from rockspan_books.style import cells
from rockspan_books.templates.crown_models import (
    ELASTIC,
    HOEK_BROWN,
    MODELS,
    MOHR_COULOMB,
    PLUG,
    VOUSSOIR,
    Model,
    water_level,
)
from rockspan_books.templates.crown_thickness import meets_target
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.entries import Entry
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    first_text,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import RIGHT
from rockspan_books.templates.kit.tables import Field, local
from rockspan_books.templates.kit.workings import number, words

# Each input's label and example, and the arguments that it scatters.
_SCATTERED = {
    "cov_strength": ("strengths", 25, "cohesion ucs field_ucs tensile"),
    "cov_friction": ("friction angle, or mb", 10, "friction mb"),
    "cov_stress": ("stress ratios", 25, "k0 k0_along"),
    "cov_modulus": ("modulus", 25, "E"),
    "cov_thickness": ("thickness", 10, "t"),
}
_HELP = "Standard deviation over the mean. The value entered above is the mean of a lognormal"
SCATTER = tuple(
    Entry(f"Scatter of the {label}", Number(name, _HELP, "%", 0, 100), example)
    for name, (label, example, _) in _SCATTERED.items()
)
_CERTAIN = f"{'+'.join(_SCATTERED)}=0"
MAX_PF = Entry(
    "Probability of failure allowed",
    Number("max_pf", "For its upper limit", "%", 0.01, 100),
    1,
    used_if=f"NOT({_CERTAIN})",
)
_COV_OF = {argument: name for name, (*_, text) in _SCATTERED.items() for argument in text.split()}
# In the reliability index.
_CLEARLY_SAFER = 0.2
# The thicknesses that are sampled, at most; how near the index must come to that needed; and
# the range of its rise with the logarithm of the thickness.
_TRIALS, _NEAR, _SLOPES = 5, 0.04, (0.3, 8)
_PLACES = {"overburden": -1, "water_height": 1}
# When a case of the loads is needed, and the rows that it leaves off the top and the foot.
_CASES = (
    ("TRUE", 0, 0),
    ("N(overburden)>0", 1, 0),
    ("N(water_height)>0", 0, 1),
    ("N(overburden)*N(water_height)>0", 1, 1),
)
# The arch has the water as overburden, and is likeliest to fail under the most load or the least.
_ARCH_CASES = (("TRUE", 0, 0), ("N(overburden)+N(water_height)>0", 1, 0))


def lay_out_risk(book: Book, for_the_factor: str) -> None:
    """`for_the_factor` is the least thickness that meets the target factor."""
    page = book.front
    design = _probabilities(book, "t")
    least_thickness, pf_least = _thickened(book, for_the_factor)

    def percent(key: str, label: str, formula: str) -> tuple[Field, str]:
        return Field(key, label, "%", "0.000"), or_words(f"MIN({formula},1)*100")

    page.results(
        percent("pf", "Probability of failure", design["pf"]),
        percent("pf_high", "Its upper 95% limit", design["pf_high"]),
        (
            Field("least_t", "Least thickness that passes", "m", "0.00"),
            least_thickness,
        ),
        (
            Field("water_least_t", "Water level to enter with it", "m", "0.00"),
            level_with("least_t"),
        ),
        percent("pf_least_t", "Probability at that thickness", pf_least),
        left=RIGHT,
    )
    page.aside(
        "The thickness leaves out margins and caveats: enter it to check.", page.row, RIGHT, rows=1
    )
    page.row += 1
    upper = local(page.sheet, book.workbook.defined_names["pf_high"].attr_text).replace("$", "")
    cells.colour_when(page.sheet, upper, f"N({upper})>max_pf", "fail")
    likely = sentence(
        "The probability of failure is up to {}%, over the {}% allowed.",
        "ROUNDUP(pf_high,IF(pf_high<10*max_pf,3,1))",
        "max_pf",
    )
    unknown = sentence("The probability of failure could not be found. {}", design["message"])
    fault = when("ISNUMBER(pf_high)", when("pf_high>max_pf", likely), unknown)
    what = "The probability of failure is within that allowed"
    book.checks.design.append((what, when(_CERTAIN, BLANK, fault), str(MAX_FACTOR - 1)))
    certain = quoted("No input has any scatter, so the probability of failure is not checked.")
    book.checks.warnings.append(when(_CERTAIN, certain))
    fractions = ",".join(f"AND({name}>0,{name}<1)" for name in _SCATTERED)
    slip = quoted("A scatter is under 1%, which is hardly credible. For a quarter, enter 25.")
    what = "The scatters are in per cent"
    book.checks.inputs.append((what, when(f"OR({fractions})", slip)))


def level_with(thickness: str) -> str:
    return or_words(when("water_height>0", water_level(thickness), '"dry"'))


def _thickened(book: Book, start: str) -> tuple[str, str]:
    """The least thickness found, from `start`, that is also within `max_pf`; and its probability.

    Sampling is slow, and the index is nearly straight in the logarithm of the thickness. So a few
    secant steps are taken, and each is checked as the verdict would check it.
    """
    labels = {"t": "Thickness", "pf": "pf", "beta": "Index", "passing": "If it passes"}
    labels |= {model.name: f"As {model.name}" for model in MODELS}
    fields = [number(*pair) for pair in labels.items()]
    tried = book.workings.table("Least thickness for the probability", fields, _TRIALS + 1)
    needed = "-NORMSINV(MIN(max_pf/100,0.999))"

    def record(row: int, pf: str, upper: str) -> None:
        t = tried.cell("t", row)
        meets = {m.name: when(m.chosen, meets_target(m, t), "TRUE") for m in MODELS}
        sound = ",".join(tried.cell(name, row) for name in meets)
        likely = when(_CERTAIN, "FALSE", f"MIN({upper},1)*100>max_pf")
        tried.fill(
            row,
            f"ISNUMBER({t})",
            **meets,
            pf=or_words(pf),
            beta=or_words(f"-NORMSINV(MIN({upper},0.998))"),
            passing=or_words(when(likely, BLANK, when(f"AND({sound})", t)), ""),
        )

    tried.fill(0, INPUTS_SOUND, t="t")
    record(0, "pf/100", "pf_high/100")
    for row in range(1, tried.size):
        thickness = start
        if row > 1:
            older, last = tried.case(row - 2), tried.case(row - 1)
            slope = f"({last['beta']}-{older['beta']})/LN({last['t']}/{older['t']})"
            slope = f"IFERROR(MEDIAN({slope},{_SLOPES[0]},{_SLOPES[1]}),{_SLOPES[1] / 2})"
            step = f"{last['t']}*EXP(({needed}+{_NEAR / 2}-{last['beta']})/{slope})"
            step = f"ROUNDUP(MEDIAN({step},{tried.cell('t', 1)},4*MIN(span,length)),2)"
            near = "TRUE" if row == 2 else f"{last['beta']}<{needed}+{_NEAR}"
            settled = when(f"ISNUMBER({last['passing']})", near, "FALSE")
            thickness = when(settled, BLANK, step)
        tried.fill(row, INPUTS_SOUND, t=or_words(thickness, ""))
        found = _probabilities(book, tried.cell("t", row), f"trial {row}")
        record(row, found["pf"], found["pf_high"])
    passing = tried.all("passing")
    least = when(f"COUNT({passing})>0", f"MIN({passing})", '"none"')
    return when(
        INPUTS_SOUND, least, '"–"'
    ), f"INDEX({tried.all('pf')},MATCH(least_t,{passing},0))+0"


def _probabilities(book: Book, t: str, where: str = "t") -> dict[str, str]:
    """A voussoir plate can also fail as a plug. The sum of their worst is on the safe side."""
    used = {
        "Plug": (PLUG, f"NOT({ELASTIC.chosen})"),
        "Elastic": (ELASTIC, ELASTIC.chosen),
        "Voussoir": (VOUSSOIR, VOUSSOIR.chosen),
    }
    figures = number("runs", "Sampled"), number("pf", "pf"), number("pf_high", "Upper limit")
    fields = (*figures, words("message", "Message", 8))
    sound = f"AND({INPUTS_SOUND},ISNUMBER({t}))"
    tables = []
    for title, (model, chosen) in used.items():
        cases = _reliability(book, model, t, where)
        found = book.workings.table(f"{title}: probabilities at {where}", fields, len(cases))
        for row, (differs, call) in enumerate(cases):
            runs = f"AND({chosen},{differs})"
            if row:
                # Sampling is slow, so FORM first rules out a case that is clearly the safer.
                own, loaded = (one("beta", method='"form"') for one in (call, cases[0][1]))
                worse = f"IFERROR({own}<{loaded}+{_CLEARLY_SAFER},TRUE)"
                found.fill(row, runs=when(f"AND({runs},{sound})", worse, "FALSE"))
                runs = found.cell("runs", row)
            for key in ("pf", "pf_high"):
                found.fill(row, **{key: or_words(when(sound, when(runs, call(key), "0"), "NA()"))})
            failed = f"AND({runs},{sound},NOT(ISNUMBER({found.cell('pf_high', row)})))"
            found.fill(row, message=or_words(when(failed, call("message")), ""))
        tables.append(found)
    totals = {
        key: "+".join(f"MAX({'+0,'.join(found.each(key))}+0)" for found in tables)
        for key in ("pf", "pf_high")
    }
    return totals | {"message": first_text(c for found in tables for c in found.each("message"))}


def _reliability(book: Book, model: Model, t: str, where: str) -> list[tuple[str, Call]]:
    """Each case of the loads: when it differs from the others, and its call.

    Lays out a table of inputs for each criterion. The overburden is its first row and the water
    its last, so a shorter range leaves either out.
    """
    texts = words("name", "Argument", 1), words("kind", "Distribution", 1)
    fields = (*texts, number("mean", "Mean"), number("deviation", "Deviation"))
    cases = _ARCH_CASES if model is VOUSSOIR else _CASES
    calls, areas = model.given(t=t), {}
    for criterion, call in calls.items():
        size = len(call.given)
        table = book.workings.table(
            f"{call.function.name} at {where}, as {model.name}", fields, size
        )
        ordered = sorted(call.given.items(), key=lambda pair: _PLACES.get(pair[0], 0))
        for row, (name, formula) in enumerate(ordered):
            here = table.case(row)
            spread = f"N({here['mean']})*{_COV_OF[name]}/100" if name in _COV_OF else "0"
            table.enter(row, name=name)
            table.fill(
                row,
                f"AND({INPUTS_SOUND},ISNUMBER({t}))",
                mean=or_words(when(f'{formula}=""', BLANK, formula), "error"),
            )
            table.fill(
                row,
                f'{here["mean"]}<>""',
                deviation=or_words(spread, "error"),
                kind=when(f"N({here['deviation']})>0", '"lognormal"', '"fixed"'),
            )
        areas[criterion] = [
            table.between(("name", top), ("deviation", size - 1 - foot)) for _, top, foot in cases
        ]
    names = {criterion: quoted(call.function.name) for criterion, call in calls.items()}
    pair = words("one", "Input", 1), words("other", "Input", 1), number("rho", "Coefficient")
    tied = book.workings.table("Its correlation", pair, 1)
    if model is not PLUG:
        # Apart, the field strength would at times be drawn over the intact.
        together = f"AND({HOEK_BROWN},N(cov_strength)>0)"
        tied.fill(0, together, one='"ucs"', other='"field_ucs"', rho="0.99")
    analysis = Call(
        "RELIABILITY",
        correlation=tied.between(("one", 0), ("rho", 0)),
        function=when(HOEK_BROWN, names[HOEK_BROWN], names[MOHR_COULOMB]),
        method='"monte-carlo"',
    )
    return [
        (case[0], analysis.but(inputs=when(HOEK_BROWN, *ranges)))
        for case, *ranges in zip(cases, areas[HOEK_BROWN], areas[MOHR_COULOMB], strict=True)
    ]
