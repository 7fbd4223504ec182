"""For span-sweep: each rock's range of spans, by the formula and after its known excess."""

from collections.abc import Sequence

from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import Call, or_words, plotted, quoted, sentence, when
from rockspan_books.templates.kit.page import InputTable
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.roof_excess import EXCESS_OF_METHOD, excesses

# The factor that is left after the excess, in each range that allows for it.
_LEFT = {"safe": "target_fs", "stands": "1"}
_FIELDS = (
    Field("rock", "Rock", kind="name", span=2),
    Field("safe_from", "Least safe span", "m", "0.00"),
    Field("safe_to", "Greatest safe span", "m", "0.00"),
    Field("safe_limit", "Greatest set by", kind="text"),
    Field("stands_from", "Stands from", "m", "0.00"),
    Field("stands_to", "Stands up to", "m", "0.00"),
    Field("formula_from", "Formula alone: from", "m", "0.00"),
    Field("formula_to", "Formula alone: to", "m", "0.00"),
    Field("formula_limit", "Set by", kind="text"),
)
_MEANING = (
    f"{EXCESS_OF_METHOD} Allowing for that, a safe span meets the target, and one that stands has "
    "a factor of at least 1. Do not design to the formula alone. A shorter span slides at its "
    "abutments unless it is supported. Enter a span as the design span to check its margins."
)


def lay_out_ranges(book: Book, rocks: InputTable, beams: Sequence[Call]) -> Table:
    page, size = book.front, len(beams)
    page.heading("Safe spans, allowing for what the formula overestimates")
    shown = page.table(_FIELDS, size)
    page.tighten(size)
    modes = list(excesses(beams[0]))
    ends = {
        kind: book.workings.table(f"Spans: {kind}", [number(m, m, "m") for m in modes], size)
        for kind in _LEFT
    }
    for row, beam in enumerate(beams):
        bed = {name: formula for name, formula in beam.given.items() if name != "span"}
        design, sound = Call("VOUSSOIR_MAX_SPAN", "target_fs", **bed), rocks.sound[row]
        least, most = _least(design), design("span")
        limit = f'SUBSTITUTE({design("governing")},"_"," ")'
        found = _range("formula", least, most, limit)
        for kind, left in _LEFT.items():
            for mode, excess in excesses(beam).items():
                alone = design.but(mode=quoted(mode), target_fs=f"{left}*{excess}")
                end = _least(alone) if mode == "sliding" else alone("span")
                ends[kind].fill(row, **{mode: plotted(end, sound)})
            at = ends[kind].case(row)
            # Under 3 thicknesses the excess is not known.
            shortest = f"MAX({least},{at['sliding']},3*{bed['t']})"
            longest, setter = f"MIN({most},{at['crushing']},{at['buckling']})", limit
            for mode in ("buckling", "crushing"):
                setter = when(f"{at[mode]}={longest}", quoted(mode), setter)
            found |= _range(kind, shortest, longest, setter)
        shown.fill(row, rocks.used[row], rock=f'{rocks.cells.cell("rock", row)}&""')
        shown.fill(row, sound, **{field.key: found[field.key] for field in _FIELDS[1:]})
    page.live_note(sentence(_MEANING, excesses(beams[0])["crushing"]), lines=3)
    return shown


def _least(design: Call) -> str:
    """A load flattens the arch, which helps against sliding: the least span gets no such credit."""
    return f"MAX({design('min_span')},{design('min_span', net_pressure='MIN(net_pressure,0)')})"


def _range(kind: str, least: str, most: str, limit: str) -> dict[str, str]:
    least, most = f"ROUNDUP({least},2)", f"ROUNDDOWN({most},2)"
    found = {"from": (least, "none"), "to": (most, "none"), "limit": (limit, "–")}
    return {
        f"{kind}_{key}": or_words(when(f"{least}<={most}", formula, "NA()"), otherwise)
        for key, (formula, otherwise) in found.items()
    }
