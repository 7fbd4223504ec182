"""A roof that passes by less than the voussoir formulas are known to overestimate."""

from rockspan.declarations.roof_terms import (
    BOLTED_EXCESS,
    BUCKLING_EXCESS,
    CRUSHING_EXCESS,
    DOWN_DIP,
    MAY_FAIL,
    SLIDING_EXCESS,
    UNRELIABLE,
    crushing_excess,
)
from rockspan_books.templates.kit.formulas import NO_FACTOR, Call, quoted, says, sentence, when
from rockspan_books.templates.kit.tables import CAVEAT_MARK, Table
from rockspan_books.templates.kit.wording import CONFIRM
from rockspan_books.templates.kit.workings import Workings, number

EXCESS = (
    f"Beside models of jointed blocks, the voussoir formula gives up to {SLIDING_EXCESS:g} times "
    f"the factor against sliding and {CRUSHING_EXCESS:.1f} times that against crushing."
)
SO_LITTLE = (
    "by so little that, as the formula can overestimate, it could have a factor under 1 and may "
    "fail."
)


def doubted(message: str) -> str:
    """Whether a function's `message` says so."""
    return says(message, MAY_FAIL)


def with_doubt(message: str, other: str, case: str) -> str:
    """`message`, and the `other` of a further `case` if only that is doubted."""
    alone = f"AND({doubted(other)},NOT({doubted(message)}))"
    return f"TRIM({message}&{when(alone, quoted(f' {case}: ') + f'&{other}')})"


def caveat(condition: str, subject: str, advice: str = "See the warnings.") -> str:
    return when(condition, quoted(f"But {subject} {SO_LITTLE} {advice}"))


def excesses(call: Call) -> dict[str, str]:
    """For each mode, the most by which the factor of a voussoir `call` is known to be too high."""
    if call.function.name == "VOUSSOIR_BOLTED":
        most = {mode: str(ratio) for mode, ratio in BOLTED_EXCESS.items()}
        return most | {"buckling": f"({most['buckling']}*{call.given['t']}/{call.given['layer']})"}
    crushing = str(CRUSHING_EXCESS)
    if method := call.given.get("method"):
        crushing = when(f'LOWER({method})="fazaeli"', str(crushing_excess("fazaeli")), crushing)
    return {"crushing": crushing, "sliding": str(SLIDING_EXCESS), "buckling": str(BUCKLING_EXCESS)}


def after_excess(*calls: Call) -> str:
    """The least factor of `calls`, each mode over its excess. One in uplift does not count."""
    factors = (
        f"IFERROR({call(f'fs_{mode}')}/{most},{NO_FACTOR})"
        for call in calls
        for mode, most in excesses(call).items()
    )
    return f"MIN({','.join(factors)})"


def excess_table(workings: Workings, rows: int) -> Table:
    """A row for each roof. Its column "fs" is for what `after_excess` gives."""
    return workings.table("After the known excess", [number("fs", "Least factor")], rows)


def short_of_target(least: str, advice: str = CONFIRM) -> str:
    """To end the reason for an OK that holds by the formula, but not after its excess.

    It stars the verdict. Under 1 it is `caveat` that speaks.
    """
    text = sentence(
        f"{CAVEAT_MARK} the formula can overestimate, so the true factor could be {{}}: over 1, "
        f"but under the target. {advice}",
        f"ROUNDDOWN({least},2)",
    )
    return when(f"AND({least}>=1,{least}<target_fs)", text)


def any_doubted(messages: str, phrase: str = MAY_FAIL) -> str:
    return f"SUMPRODUCT({says(messages, phrase)}*1)>0"


def beyond_theory(messages: str, stocky_matters: str = "TRUE") -> str:
    """To end the reason for an OK, and star it, if one of the `messages` says so."""
    steep = quoted(f"{CAVEAT_MARK} the bed is steep, and its {DOWN_DIP}.")
    stocky = quoted(f"{CAVEAT_MARK} the span is under 3 thicknesses, where {UNRELIABLE}.")
    unreliable = f"AND({stocky_matters},{any_doubted(messages, UNRELIABLE)})"
    return f"{when(any_doubted(messages, DOWN_DIP), steep)}&{when(unreliable, stocky)}"
