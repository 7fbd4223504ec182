"""For cavity-fs: the factors at the working pressures, with the surcharge and without."""

from rockspan.declarations.cavities import ASK_BOUNDS, TERZAGHI_IS_OVER
from rockspan_books.style.cells import FACTOR_FORMAT
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND, refusal, remark, shortfall
from rockspan_books.templates.kit.entries import ALWAYS
from rockspan_books.templates.kit.formulas import (
    Call,
    chosen,
    figure,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.tables import Field, Table, factor
from rockspan_books.templates.kit.workings import words

LIMITS = {"p_min": "Lower pressure", "p_max": "Upper pressure"}
BOUNDED = chosen("limit_analysis", "on")
# CAVITY is unchecked over this many times the weight of the cover.
CRACKS_AT = 2
SURCHARGED = "N(surcharge)>0"
_ADVICE = sentence(ASK_BOUNDS.replace("{given.shape}", "{}"), "LOWER(shape)")
_SWITCH = quoted(": switch the limit analysis on")
_FIELDS = (
    Field("pressure", "Pressure (MPa)", "", "0.000"),
    Field("regime", "The cavity is", kind="text"),
    Field("fs_published", "Factor as published", "", FACTOR_FORMAT),
    Field("fs", "Factor, corrected for a gas", "", FACTOR_FORMAT),
    Field("status", "Status of the formula", kind="status"),
    Field("lower", "Limit analysis: lower bound", "", FACTOR_FORMAT),
    Field("upper", "Limit analysis: upper bound", "", FACTOR_FORMAT),
    Field("bounds", "Limit analysis: status", kind="status"),
    factor("used", "Factor in total stress"),
)


def once_sound(formula: str) -> str:
    """No result is shown while an input is at fault: a blank one would count as 0."""
    return when(INPUTS_SOUND, or_words(formula), '"–"')


def no_credit(call: Call, output: str, worse: str = "MIN") -> str:
    """The `worse` of a result with the surcharge and without it."""
    return when(SURCHARGED, f"{worse}({call(output)},{call(output, surcharge='0')})", call(output))


def lay_out_design(book: Book, cavity: Call) -> tuple[Table, Table]:
    """The cases as given, which also show the factor `bare`; and those without the surcharge."""
    fields = (*_FIELDS, factor("bare", "The same, with no surcharge"))
    results = book.front.comparison(list(LIMITS.values()), fields)
    bare = book.workings.table("Without the surcharge", _FIELDS, len(LIMITS))
    texts = words("formula", "Formula"), words("bounds", "Limit analysis")
    notes = book.workings.table("Messages at the two pressures", texts, len(LIMITS))
    for case, (pressure, label) in enumerate(LIMITS.items()):
        formula, found = cavity.but(pressure=pressure), results.case(case)
        _judge(book, results, case, formula, label, ALWAYS)
        unloaded = formula.but(surcharge="0")
        _judge(book, bare, case, unloaded, f"{label}, without the surcharge", SURCHARGED)
        results.fill(case, bare=when(SURCHARGED, bare.cell("used", case), found["used"]))
        # Terzaghi's factor is not on the sheet.
        message = f'TRIM(SUBSTITUTE({formula("message")},{quoted(TERZAGHI_IS_OVER)},""))'
        advice = when(BOUNDED, quoted(", so the limit analysis is used"), _SWITCH)
        notes.fill(
            case,
            formula=or_words(f"SUBSTITUTE({message},{_ADVICE},{advice})", ""),
            bounds=when(BOUNDED, or_words(_bounds(formula)("message"), "")),
        )
    for key, of in (("formula", ""), ("bounds", ", limit analysis")):
        low, high = notes.each(key)
        # Where one message holds the other, what they share is said once.
        holds = [f'SUBSTITUTE({a},{b},"")<>{a}' for a, b in ((low, high), (high, low))]
        shared = when(holds[0], high, when(holds[1], low))
        book.checks.warnings.append(remark(quoted(f"Both pressures{of}"), shared))
        for label, own in zip(LIMITS.values(), (low, high), strict=True):
            rest = f'TRIM(SUBSTITUTE({own},{shared},""))'
            book.checks.warnings.append(remark(quoted(f"{label}{of}"), rest))
    lowers = f"{results.all('lower')},{bare.all('lower')}"
    unproved = sentence(
        "The limit analysis proves a factor of only {}, so the target rests on the formula: try a "
        "finer mesh, and check the tensile strength.",
        figure(f"MIN({lowers})"),
    )
    used = results.between(("used", 0), ("bare", len(LIMITS) - 1))
    met = f'COUNTIF({used},">="&target_fs)={2 * len(LIMITS)}'
    short = f"AND({met},COUNT({lowers})>0,MIN({lowers})<target_fs)"
    book.checks.warnings.append(when(short, unproved))
    return results, bare


def _bounds(formula: Call) -> Call:
    return Call("CAVITY_BOUNDS", "tensile mesh", **formula.given)


def _judge(book: Book, table: Table, case: int, formula: Call, label: str, used_if: str) -> None:
    found, name, bounds = table.case(case), quoted(label), _bounds(formula)
    unchecked = f'{found["status"]}="unchecked"'
    bounded, by_bounds = f"AND({used_if},{BOUNDED})", f"AND({BOUNDED},{unchecked})"
    of_bounds = {"lower": "fs", "upper": "fs_upper", "bounds": "status"}
    table.fill(
        case,
        used_if,
        pressure=once_sound(formula.given["pressure"]),
        **{key: once_sound(formula(key)) for key in ("regime", "fs_published", "fs", "status")},
        **{key: when(BOUNDED, once_sound(bounds(of)), '"off"') for key, of in of_bounds.items()},
        used=when(by_bounds, found["lower"], when(unchecked, '"none"', found["fs"])),
    )
    book.checks.inputs += [
        (f"{label}: CAVITY answers", when(used_if, refusal(formula("status"), formula("message")))),
        (
            f"{label}: CAVITY_BOUNDS answers, if on",
            when(bounded, refusal(bounds("status"), bounds("message"))),
        ),
    ]
    cure = when(unchecked, quoted(" Switch the limit analysis on."))
    unaided = f"{shortfall(name, found['status'], found['fs'])}&{cure}"
    aided = shortfall(name, found["bounds"], found["lower"])
    refuted = sentence(
        f"{label}: the limit analysis puts the factor at no more than {{}}.", figure(found["upper"])
    )
    # At a single pressure the lower's fault is the upper's too.
    own = f"AND({used_if},p_max>p_min)" if formula.given["pressure"] == "p_max" else used_if
    book.checks.design += [
        (
            f"{label}: stable, and meets the target",
            when(own, when(by_bounds, aided, unaided)),
            when(by_bounds, found["lower"], found["fs"]),
        ),
        (
            f"{label}: the upper bound, if on, meets the target",
            when(bounded, when(f"{found['upper']}+0<target_fs", refuted)),
            found["upper"],
        ),
    ]
    book.margins.add(name, formula, used_if=f"AND({used_if},NOT({by_bounds}))")
    book.margins.unsearched(
        quoted("The limit analysis"), found["upper"], f"AND({bounded},NOT({by_bounds}))"
    )
    # A lower bound holds on any mesh, and the search needs a dozen of them.
    book.margins.add(
        quoted(f"{label}, coarse mesh"),
        bounds.but(mesh='"coarse"'),
        used_if=f"AND({used_if},{by_bounds})",
        reach="MAX(min_margin,15)",
    )
