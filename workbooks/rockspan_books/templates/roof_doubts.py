"""For roof-check: what its formulas do not know, and what that does to the verdict."""

from collections.abc import Sequence

from rockspan.declarations.roof_terms import NEARLY_FLAT
from rockspan_books.templates import roof_numerical
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import (
    Call,
    chosen,
    factor_or_none,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.tables import CAVEAT_MARK
from rockspan_books.templates.roof_excess import SO_LITTLE, caveat

SWITCH_ON = "Switch the numerical check on."
BOLTED = chosen("roof", "bolted")


def judge_dip(book: Book) -> None:
    """Neither the bolted formula nor the numerical check knows of a dip."""
    steep = sentence(
        "Bolted: the method is fitted to flat roofs, and does not hold at a dip of {}°. Over "
        f"{NEARLY_FLAT}°, design the roof as a beam or a plate.",
        "dip",
    )
    fault = when(f"AND({BOLTED},dip>{NEARLY_FLAT})", steep)
    # Ranked first, ahead of the advice to switch on a numerical check that is flat too.
    book.checks.design.append(("If designed as bolted: the roof is nearly flat", fault, "-2"))
    # At a steeper dip the function says so itself.
    across = quoted("Only the load across the beds is counted, and not that down their dip.")
    book.checks.warnings.append(when(f"AND(NOT({BOLTED}),dip>0,dip<={NEARLY_FLAT})", across))


def on_cohesion(plates: Sequence[Call]) -> str:
    """To end the reason for an OK, and star it, if the plate misses the target without cohesion."""
    factors = (factor_or_none(call("fs", cohesion="0")) for call in plates)
    least = f"MIN({','.join(factors)})"
    text = sentence(
        f"{CAVEAT_MARK} it relies on the cohesion of the joints: with none the factor is {{}}.",
        f"ROUNDDOWN({least},2)",
    )
    return when(f"AND({chosen('roof', 'plate')},N(cohesion)>0)", when(f"{least}<target_fs", text))


def roof_caveat(numerical: str, unsettled: str) -> str:
    """`numerical` is the caveat of the blocks, and `unsettled` holds if the formula may fail."""
    dips, flat = f"AND({BOLTED},dip<>0)", "the dip is ignored: the method is for flat roofs."
    also_dips = when(dips, quoted(f" And {flat}"))
    bolts = sentence(
        f"But the strength of the bolts is not checked.{{}}{{}} {SWITCH_ON}",
        also_dips,
        when(unsettled, quoted(f" It passes {SO_LITTLE}")),
    )
    on = when(f'{numerical}=""', when(dips, quoted(f"But {flat}")), f"{numerical}&{also_dips}")
    off = when(BOLTED, bolts, caveat(unsettled, "it passes", SWITCH_ON))
    return when(roof_numerical.ON, on, off)
