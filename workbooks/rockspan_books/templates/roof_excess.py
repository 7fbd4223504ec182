"""A roof that passes by less than the voussoir formulas are known to overestimate."""

from rockspan.declarations.roof_terms import CRUSHING_EXCESS, MAY_FAIL, SLIDING_EXCESS
from rockspan_books.templates.kit.formulas import quoted, when

EXCESS = (
    f"Beside models of jointed blocks, the voussoir formula gives up to {SLIDING_EXCESS:.1f} times "
    f"the factor against sliding and {CRUSHING_EXCESS:.1f} times that against crushing."
)


def doubted(message: str) -> str:
    """Whether a function's `message` says so."""
    return f"ISNUMBER(FIND({quoted(MAY_FAIL)},{message}))"


def with_doubt(message: str, other: str, case: str) -> str:
    """`message`, and the `other` of a further `case` if only that is doubted."""
    alone = f"AND({doubted(other)},NOT({doubted(message)}))"
    return f"TRIM({message}&{when(alone, quoted(f' {case}: ') + f'&{other}')})"


def caveat(condition: str, subject: str, advice: str = "See the warnings.") -> str:
    text = f"But {subject} by less than the formula is known to overestimate, and may fail."
    return when(condition, quoted(f"{text} {advice}"))


def any_doubted(messages: str) -> str:
    return f"SUMPRODUCT({doubted(messages)}*1)>0"
