"""roof-check without its numerical check: what inclined cross joints take from a formula's factor.

The arch's thrust meets an upright joint at an angle θ to its normal, and the factor against sliding
is tan φ / tan θ. Parallel joints that lean add their lean to θ in one half of the span.
"""

from collections.abc import Mapping, Sequence

from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import shortfall
from rockspan_books.templates.kit.formulas import (
    NO_FACTOR,
    Call,
    chosen,
    factor_or_none,
    figure,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.roof_excess import after_excess, excess_table, excesses
from rockspan_books.templates.roof_numerical import ON

LEANING = f"AND(NOT({ON}),joint_dip<90)"
_SUBJECT = quoted("Sliding on the inclined joints")
_NO_COHESION = " Joints that lean get no credit for their cohesion."


def lay_out(book: Book, models: Mapping[str, Sequence[Call]]) -> tuple[str, str]:
    """`models` has each one's calls, with its overburden and without.

    Gives the factor on the inclined joints, if any; and the least of all after the known excess.
    """
    labels = {"upright": "Sliding, upright", "excess": "Its excess", "least": "Least after excess"}
    fields = [number(*pair) for pair in labels.items()]
    table = book.workings.table("The chosen model and its known excess", fields, len(models))
    for row, (model, calls) in enumerate(models.items()):
        # A plate's cohesion gets no credit on a joint that leans.
        bare = (call.but(cohesion="0") if "cohesion" in call.given else call for call in calls)
        sliding = ",".join(factor_or_none(call("fs_sliding")) for call in bare)
        table.fill(
            row,
            chosen("roof", model),
            upright=f"MIN({sliding})",
            excess=excesses(calls[0])["sliding"],
            least=after_excess(*calls),
        )
    upright, excess, least = (f"SUM({table.all(key)})" for key in labels)
    stands = f"AND({LEANING},{upright}<{NO_FACTOR})"
    shown = "_fs_inclined"
    inclined = book.workings.table("Sliding on inclined joints", [number("fs", "Factor")], 1)
    inclined.fill(fs=or_words(when(stands, _leaning(upright), '"–"')))
    book.name(shown, inclined.cell("fs"))
    what = "Without the numerical check: inclined joints meet the target against sliding"
    book.checks.design.append((what, when(stands, shortfall(_SUBJECT, '"stable"', shown)), shown))
    book.margins.unsearched(_SUBJECT, shown, LEANING)
    lean = sentence(
        "Cross joints at {}° use up {}° of the friction angle{}. The table of results and the "
        "curves are for upright ones.{}",
        "joint_dip",
        "ROUND(90-joint_dip,2)",
        when(stands, sentence(", and leave a factor against sliding of {}", figure(shown))),
        when(f"AND({chosen('roof', 'plate')},N(cohesion)>0)", quoted(_NO_COHESION)),
    )
    book.checks.warnings.append(when(LEANING, lean))
    worst = excess_table(book.workings, 1)
    worst.fill(
        fs=or_words(f"MIN({least},{when(stands, _leaning(f'({upright}/{excess})'), NO_FACTOR)})")
    )
    return when(stands, f"{shown}+0", NO_FACTOR), worst.cell("fs")


def told(inclined: str) -> str:
    """For the reason, since the table of results does not have this factor."""
    text = sentence(" On the inclined joints, sliding has a factor of {}.", f"ROUND({inclined},2)")
    return when(f"{inclined}<{NO_FACTOR}", text)


def _leaning(upright: str) -> str:
    grip = "TAN(RADIANS(friction))"
    angle = f"ATAN({grip}/{upright})+RADIANS(90-joint_dip)"
    return when(f"{upright}>0", f"MAX(0,{grip}/TAN({angle}))", "0")
