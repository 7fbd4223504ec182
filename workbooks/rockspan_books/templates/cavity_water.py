"""For cavity-fs: frictional ground under the water table, in effective stress."""

from collections.abc import Mapping, Sequence

from rockspan.cavities.uplift import WATER
from rockspan.declarations.cavities import UNIT_WEIGHT
from rockspan_books.templates.cavity_design import LIMITS, SURCHARGED
from rockspan_books.templates.cavity_uplift import REQUIRED
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import Call, figure, or_words, quoted, sentence, when
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.site_moves import LESS, MORE

# Without friction the analysis is undrained, and in total stress.
WET = "AND(N(friction)>0,N(water_depth)<N(depth)+N(radius))"
_USED = f"AND({INPUTS_SOUND},{WET})"
_KEYS = ("radius", "depth", "unit_weight", "cohesion", "friction", "surcharge", "pressure")
_MOVES = (
    *({key: by} for key in ("radius", "depth", "unit_weight", "pressure") for by in (MORE, LESS)),
    *({"cohesion": LESS}, {"friction": LESS}, {"surcharge": MORE}, {"water_depth": LESS}),
)


def judge_water(book: Book) -> tuple[str, str]:
    """The least factor at the working pressures, and that if vented. Both are blank unless WET."""
    design = _factors(book, "In effective stress", [(p, {}) for p in (*LIMITS, "0")])
    cases = [(pressure, move) for pressure in LIMITS for move in _MOVES]
    moved = _factors(book, "In effective stress, with each input moved", cases)
    for row, label in enumerate(LIMITS.values()):
        found = design.case(row)
        low = sentence(
            f"{label}, in effective stress: the factor {{}} is under the target {{}}, with {{}} "
            "MPa of water.",
            figure(found["fs"]),
            "target_fs",
            figure(found["water"]),
        )
        book.checks.design.append(
            (
                f"{label}, under the water table: meets the target",
                when(_USED, when(f"{found['fs']}<target_fs", low)),
                found["fs"],
            )
        )
    least = f"MIN({design.between(('fs', 0), ('fs', 1))})"
    thin = sentence("In effective stress it fails with one input moved by {}%.", "min_margin")
    book.checks.design.append(
        (
            "Under the water table: keeps the least margin",
            when(_USED, when(f"AND({least}>=target_fs,MIN({moved.all('fs')})<1)", thin)),
        )
    )
    book.margins.unsearched(quoted("The check in effective stress"), least, _USED)
    wet = (
        "The water table is above the floor: the check in effective stress is approximate, with "
        "no seepage, and the safe window cannot count it, so none is given."
    )
    cracks = "In effective stress the upper pressure is past what the formula was checked for."
    unchecked = f'{design.cell("status", 1)}="unchecked"'
    lifts = quoted(f"{cracks} The ground may crack, and the cover's weight misses the target.")
    book.checks.design.append(
        (
            "Under the water table: the formula is checked, or uplift meets the target",
            when(unchecked, when(f"AND(NOT({REQUIRED}),fs_uplift+0<target_fs)", lifts)),
        )
    )
    book.checks.warnings += [when(WET, quoted(wet)), when(unchecked, quoted(cracks))]
    return least, design.cell("fs", 2)


def _factors(book: Book, title: str, cases: Sequence[tuple[str, Mapping[str, str]]]) -> Table:
    """A row for each pressure and move, with what CAVITY is given."""
    fields = [number(key, key) for key in ("water", "lack", *_KEYS, "fs")]
    table = book.workings.table(title, [*fields, words("status", "Status", 1)], len(cases))
    for row, (pressure, move) in enumerate(cases):
        here = table.case(row)
        given = {key: key for key in (*_KEYS, "water_depth")}
        given |= {"surcharge": "N(surcharge)", "pressure": pressure}
        given |= {key: f"({given[key]}*{by})" for key, by in move.items()}
        cover = f"({given['depth']}-{given['radius']})"
        at_crown, at_floor = (
            f"MAX(0,{given['depth']}{side}{given['radius']}-{given['water_depth']})"
            for side in "-+"
        )
        # Collapse is worst with the most water, and blow-out with the least.
        head = at_crown if pressure == "p_max" else at_floor
        # CAVITY takes no pressure under 0. Adding the lack to every stress, and taking the lack
        # times tan φ from the cohesion, is the same problem.
        lost = f"{here['lack']}*TAN(RADIANS({given['friction']}))"
        buoyant = f"{given['unit_weight']}-{WATER}*{at_crown}/{cover}"
        effective = {
            "water": f"{WATER}/1000*{head}",
            "lack": f"MAX(0,{here['water']}-{given['pressure']})",
            **{key: given[key] for key in ("radius", "depth", "friction")},
            "unit_weight": f"MAX({UNIT_WEIGHT.low},{buoyant})",
            "cohesion": f"MAX(0,{given['cohesion']}-{lost})",
            "surcharge": f"{given['surcharge']}+{here['lack']}",
            "pressure": f"MAX(0,{given['pressure']}-{here['water']})",
        }
        call = Call("CAVITY", "shape", **{key: here[key] for key in _KEYS})
        bare = call.but(surcharge=here["lack"])
        fs = when(SURCHARGED, f"MIN({call('fs')},{bare('fs')})", call("fs"))
        table.fill(
            row,
            _USED,
            **{key: or_words(formula) for key, formula in effective.items()},
            # What CAVITY refuses does not pass.
            fs=f"IFERROR(({fs})+0,0)",
            status='""' if move else or_words(bare("status")),
        )
    return table
