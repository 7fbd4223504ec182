"""The cases that pass, but with a doubt that stars them."""

import math
from collections.abc import Callable

from rockspan.cells import Cell
from rockspan.cells.declaration import MESSAGE
from rockspan.declarations.crown_pillars import MAY_SPALL
from rockspan.declarations.roof_terms import DOWN_DIP, MAY_FAIL, UNRELIABLE
from rockspan.uncertainty.unchecked import MODE_LEFT_OUT
from rockspan_books.reports import absent_loads
from rockspan_books.reports.study import FAIL, PASS, Study
from rockspan_books.reports.wording import in_words
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    factor_or_none,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.wording import MAY_CRACK
from rockspan_books.templates.roof_excess import BOLTED_FORMULA, EXCESS, excesses, known_excess

_COMPARED = ("VOUSSOIR", "VOUSSOIR_PLATE", "VOUSSOIR_PLATE_HB", BOLTED_FORMULA)
_UNCHECKED = (*MODE_LEFT_OUT, MAY_CRACK, MAY_SPALL, UNRELIABLE, DOWN_DIP, "method is a fit to")
CREDITED = (
    "The loads count as entered, and a load can raise a factor by clamping. If one may be absent, "
    "add a case without it."
)
BY_FORMULA = (
    "These answers meet the target by the voussoir formula alone, and a roof built to one may "
    f"fail. {EXCESS} Check each with JOINTED_ROOF."
)
_RELIES = "It relies on a load that may be absent: without it the factor is"
_SHORT = "The least factor is under the target."
_UNDER_TARGET = "The formula can overestimate, so the true factor could be under the target."


def may_fail(study: Study) -> set[int]:
    """Those whose true factor could be under 1."""
    return _passing_with(study, MAY_FAIL)


def partly_checked(study: Study) -> set[int]:
    """Those whose factor leaves something out, or that are beyond the method's range."""
    return {case for phrase in _UNCHECKED for case in _passing_with(study, phrase)}


def credited(study: Study) -> bool:
    """Whether a case passes under a load that may be absent, and is not checked without it."""
    loads = (study.inputs[name] for name in absent_loads.among(study.inputs))
    pairs = (pair for load in loads for pair in zip(load, study.verdicts, strict=False))
    passing = (load for load, word in pairs if word == PASS)
    return not study.checks_absent_loads and any(map(absent_loads.bears_down, passing))


def starred(study: Study) -> set[int]:
    return overestimated(study) | partly_checked(study) | set(study.reliant)


def overestimated(study: Study) -> set[int]:
    """Those whose true factor could be under the target, as on a calc sheet."""
    found = may_fail(study)
    if study.function.name in _COMPARED:
        passing = (case for case, word in enumerate(study.verdicts) if word == PASS)
        found |= {case for case in passing if _after_excess(study, case) < study.target}
    return found


def messages(study: Study) -> list[Cell]:
    """In words, and with the reason for a star that the function does not know of."""
    texts = in_words(study.function, study.cells(MESSAGE.name), study.invalid)
    for case in overestimated(study) - may_fail(study):
        texts[case] = f"{texts[case] or ''} {_UNDER_TARGET}".lstrip()
    for case, factor in study.reliant.items():
        texts[case] = f"{texts[case] or ''} {_RELIES} {math.floor(100 * factor) / 100:g}.".lstrip()
    for case, pair in enumerate(zip(study.verdicts, study.cells("status"), strict=False)):
        if pair == (FAIL, "stable"):
            texts[case] = f"{texts[case] or ''} {_SHORT}".lstrip()
    return texts


def with_reasons(
    study: Study, text: str, call: Call, cell: Callable[[str], str], target: str
) -> str:
    """The same as a formula. `text` is the message of `call` in words.

    `cell` gives the reference to the verdict or an output by its name.
    """
    if not study.verdicts:
        return text
    reasons = []
    if study.function.name in _COMPARED:
        least = (factor_or_none(f"{cell(f'fs_{m}')}/{most}") for m, most in excesses(call).items())
        short = f"AND(MIN({','.join(least)})<{target},NOT({says(call(MESSAGE.name), MAY_FAIL)}))"
        reasons.append(when(short, quoted(f" {_UNDER_TARGET}")))
    if study.checks_absent_loads:
        bare = absent_loads.formula_without(call)
        reasons.append(
            when(f"{bare}<{target}", sentence(f" {_RELIES} {{}}.", f"ROUNDDOWN({bare},2)"))
        )
    passes = f'{cell("verdict")}="{PASS}"'
    stands = f'AND({cell("verdict")}="{FAIL}",{cell("status")}="stable")'
    short = when(stands, quoted(f" {_SHORT}"))
    return f"TRIM({text}&{when(passes, '&'.join(reasons) or BLANK, short)})"


def is_starred(message: str) -> str:
    """The formula of whether the cell `message` has the reason for a star."""
    phrases = (MAY_FAIL, _UNDER_TARGET, _RELIES, *_UNCHECKED)
    return f"OR({','.join(says(message, phrase) for phrase in phrases)})"


def _passing_with(study: Study, phrase: str) -> set[int]:
    pairs = enumerate(zip(study.verdicts, study.cells(MESSAGE.name), strict=False))
    return {case for case, (word, text) in pairs if word == PASS and phrase in str(text)}


def _after_excess(study: Study, case: int) -> float:
    method = study.inputs["method"][case] if "method" in study.inputs else ""
    most = known_excess(study.function.name, str(method))
    if study.function.name == BOLTED_FORMULA:
        t, layer = (study.inputs[name][case] for name in ("t", "layer"))
        assert isinstance(t, float) and isinstance(layer, float)
        most["buckling"] *= t / layer
    factors = ((study.cells(f"fs_{mode}")[case], ratio) for mode, ratio in most.items())
    return min(fs / ratio for fs, ratio in factors if isinstance(fs, float))
