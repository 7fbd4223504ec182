"""A roof that passes by less than the voussoir formulas are known to overestimate."""

from rockspan.declarations.roof_terms import (
    BOLTED_EXCESS,
    BUCKLING_EXCESS,
    CRUSHING_EXCESS,
    DOWN_DIP,
    MAY_FAIL,
    NEARLY_FLAT,
    SLIDING_EXCESS,
    UNRELIABLE,
    crushing_excess,
)
from rockspan_books.templates.kit.formulas import (
    BLANK,
    NO_FACTOR,
    Call,
    chosen,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.tables import CAVEAT_MARK, Table
from rockspan_books.templates.kit.wording import CONFIRM
from rockspan_books.templates.kit.workings import Workings, number

BOLTED_FORMULA = "VOUSSOIR_BOLTED"
STEEP = (
    f"at a dip over {NEARLY_FLAT}° the bed's weight adds thrust at the lower abutment, which is "
    "not counted."
)
EXCESS_OF_METHOD = (
    f"Beside models of jointed blocks, the voussoir formula gives up to {SLIDING_EXCESS:g} times "
    "the factor against sliding and {} times that against crushing."
)
EXCESS = EXCESS_OF_METHOD.format(
    f"{CRUSHING_EXCESS} (by the method fazaeli, {crushing_excess('fazaeli')})"
)
SO_LITTLE = (
    "by so little that, as the formula can overestimate, it could have a factor under 1 and may "
    "fail."
)


def doubted(message: str) -> str:
    """Whether a function's `message` says so."""
    return says(message, MAY_FAIL)


def with_doubt(message: str, other: str, case: str, fs: str = "1") -> str:
    """`message`, and the `other` of a further `case` if only that is doubted.

    A roof whose own factor `fs` is under 1 is past doubt.
    """
    alone = f"AND({doubted(other)},NOT({doubted(message)}),IFERROR({fs}>=1,TRUE))"
    return f"TRIM({message}&{when(alone, quoted(f' {case}: ') + f'&{other}')})"


def caveat(condition: str, subject: str, advice: str = "See the warnings.") -> str:
    return when(condition, quoted(f"But {subject} {SO_LITTLE} {advice}"))


def known_excess(function: str, method: str = "") -> dict[str, float]:
    """For each mode, the most by which a voussoir function's factor is known to be too high.

    That of a bolted roof against buckling is for each of its beds.
    """
    if function == BOLTED_FORMULA:
        return dict(BOLTED_EXCESS)
    crushing = crushing_excess(method.lower())
    return {"crushing": crushing, "sliding": SLIDING_EXCESS, "buckling": BUCKLING_EXCESS}


def excesses(call: Call) -> dict[str, str]:
    """The same as formulas, for the whole roof of a `call`."""
    name, given = call.function.name, call.given
    most = {mode: str(ratio) for mode, ratio in known_excess(name).items()}
    if name == BOLTED_FORMULA:
        most["buckling"] = f"({most['buckling']}*{given['t']}/{given['layer']})"
    elif "method" in given:
        own = str(known_excess(name, "fazaeli")["crushing"])
        most["crushing"] = when(chosen(given["method"], "fazaeli"), own, most["crushing"])
    return most


def after_excess(*calls: Call) -> str:
    """The least factor of `calls`, each mode over its excess. One in uplift does not count."""
    factors = (
        f"IFERROR({call(f'fs_{mode}')}/{most},{NO_FACTOR})"
        for call in calls
        for mode, most in excesses(call).items()
    )
    return f"MIN({','.join(factors)})"


def mode_after_excess(least: str, *calls: Call) -> str:
    """The mode that gives `least`, which is what `after_excess` gives."""
    formula = BLANK
    for call in calls:
        for mode, most in excesses(call).items():
            formula = when(
                f"IFERROR({call(f'fs_{mode}')}/{most}={least},FALSE)", quoted(mode), formula
            )
    return formula


def excess_table(workings: Workings, rows: int) -> Table:
    """A row for each roof. Its column "fs" is for what `after_excess` gives."""
    return workings.table("After the known excess", [number("fs", "Least factor")], rows)


def short_of_target(least: str, advice: str = CONFIRM, whose: str = BLANK) -> str:
    """To end the reason for an OK that holds by the formula, but not after its excess.

    It stars the verdict. Under 1 it is `caveat` that speaks. `whose` follows the factor.
    """
    text = sentence(
        f"{CAVEAT_MARK} the formula can overestimate, so the true factor could be {{}}{{}}: "
        f"over 1, but under the target. {advice}",
        f"ROUNDDOWN({least},2)",
        whose,
    )
    return when(f"AND({least}>=1,{least}<target_fs)", text)


def any_doubted(messages: str, phrase: str = MAY_FAIL) -> str:
    return f"SUMPRODUCT({says(messages, phrase)}*1)>0"


def beyond_theory(messages: str, stocky_matters: str = "TRUE") -> str:
    """To end the reason for an OK, and star it, if one of the `messages` says so."""
    steep = quoted(f"{CAVEAT_MARK} {STEEP}")
    stocky = quoted(f"{CAVEAT_MARK} the span is under 3 thicknesses, where {UNRELIABLE}.")
    unreliable = f"AND({stocky_matters},{any_doubted(messages, UNRELIABLE)})"
    return f"{when(any_doubted(messages, DOWN_DIP), steep)}&{when(unreliable, stocky)}"
