"""The cases that pass, but with a doubt that stars them."""

from collections.abc import Callable

from rockspan.cells import Cell
from rockspan.cells.declaration import MESSAGE
from rockspan.declarations.crown_pillars import MAY_SPALL
from rockspan.declarations.roof_terms import (
    BOLTED_EXCESS,
    BUCKLING_EXCESS,
    CATEGORY,
    CRUSHING_EXCESS,
    DOWN_DIP,
    MAY_FAIL,
    SLIDING_EXCESS,
    UNRELIABLE,
    crushing_excess,
)
from rockspan.uncertainty.unchecked import MODE_LEFT_OUT
from rockspan_books.reports.study import PASS, Study
from rockspan_books.reports.wording import in_words
from rockspan_books.templates.kit.formulas import Call, factor_or_none, quoted, says, when
from rockspan_books.templates.kit.wording import MAY_CRACK
from rockspan_books.templates.roof_excess import excesses

BOLTED = "VOUSSOIR_BOLTED"
_COMPARED = ("VOUSSOIR", "VOUSSOIR_PLATE", "VOUSSOIR_PLATE_HB", BOLTED)
_UNCHECKED = (*MODE_LEFT_OUT, MAY_CRACK, MAY_SPALL, UNRELIABLE, DOWN_DIP, "method is a fit to")
CREDITED = (
    "The loads count as entered, and overburden or water can raise a factor by clamping. If one "
    "may be absent, add a case without it: a calc sheet does, and can be NOT OK where this passes."
)
_MAY_BE_ABSENT = ("overburden", "water_height", "net_pressure")
_UNDER_TARGET = "The formula can overestimate, so the true factor could be under the target."


def may_fail(study: Study) -> set[int]:
    """Those whose true factor could be under 1."""
    return _passing_with(study, MAY_FAIL)


def partly_checked(study: Study) -> set[int]:
    """Those whose factor leaves something out, or that are beyond the method's range."""
    return {case for phrase in _UNCHECKED for case in _passing_with(study, phrase)}


def loaded(study: Study) -> bool:
    """Whether a roof passes under a load that a calc sheet also leaves out."""
    loads = (study.inputs[name] for name in _MAY_BE_ABSENT if name in study.inputs)
    pairs = (pair for load in loads for pair in zip(load, study.verdicts, strict=False))
    is_roof = study.function.category == CATEGORY
    return is_roof and any(word == PASS and type(x) is float and x > 0 for x, word in pairs)


def starred(study: Study) -> set[int]:
    """Both, and those whose true factor could be under the target, as on a calc sheet."""
    return overestimated(study) | partly_checked(study)


def overestimated(study: Study) -> set[int]:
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
    return texts


def with_reason(study: Study, text: str, own: str, cell: Callable[[str], str], target: str) -> str:
    """The same as a formula: `text` is the message in words, and `own` the function's."""
    if study.function.name not in _COMPARED:
        return text
    short = f"AND({_formula_after_excess(study, cell)}<{target},NOT({says(own, MAY_FAIL)}))"
    reason = when(f'{cell("verdict")}="{PASS}"', when(short, quoted(f" {_UNDER_TARGET}")))
    return f"TRIM({text}&{reason})"


def is_starred(study: Study, cell: Callable[[str], str], target: str) -> str:
    """The same as a formula. `cell` gives the reference to an input or an output by its name."""
    tests = [says(cell(MESSAGE.name), phrase) for phrase in (MAY_FAIL, *_UNCHECKED)]
    if study.function.name in _COMPARED:
        tests.append(f"{_formula_after_excess(study, cell)}<{target}")
    return f"OR({','.join(tests)})"


def _passing_with(study: Study, phrase: str) -> set[int]:
    pairs = enumerate(zip(study.verdicts, study.cells(MESSAGE.name), strict=False))
    return {case for case, (word, text) in pairs if word == PASS and phrase in str(text)}


def _formula_after_excess(study: Study, cell: Callable[[str], str]) -> str:
    given = {name: cell(name) for name in ("t", "layer", "method") if name in study.inputs}
    call = Call(study.function.name, **given)
    factors = (factor_or_none(f"{cell(f'fs_{m}')}/{most}") for m, most in excesses(call).items())
    return f"MIN({','.join(factors)})"


def _after_excess(study: Study, case: int) -> float:
    most = {"crushing": CRUSHING_EXCESS, "sliding": SLIDING_EXCESS, "buckling": BUCKLING_EXCESS}
    if study.function.name == BOLTED:
        t, layer = (study.inputs[name][case] for name in ("t", "layer"))
        assert isinstance(t, float) and isinstance(layer, float)
        most = BOLTED_EXCESS | {"buckling": BOLTED_EXCESS["buckling"] * t / layer}
    elif "method" in study.inputs:
        most["crushing"] = crushing_excess(str(study.inputs["method"][case]).lower())
    factors = ((study.cells(f"fs_{mode}")[case], ratio) for mode, ratio in most.items())
    return min(fs / ratio for fs, ratio in factors if isinstance(fs, float))
