"""For cavity-fs: frictional ground under the water table, in effective stress."""

from collections.abc import Mapping, Sequence

from rockspan.cavities.uplift import WATER
from rockspan.declarations.cavities import UNIT_WEIGHT
from rockspan_books.templates.cavity_design import CRACKS_AT, LIMITS, SURCHARGED
from rockspan_books.templates.cavity_uplift import REQUIRED
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import Call, figure, or_words, quoted, sentence, when
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.site_moves import LESS, MORE

# Without friction the analysis is undrained, and in total stress.
WET = "AND(N(friction)>0,N(water_depth)<N(depth)+N(radius))"
# Ground is dry with any one input moved by the least margin, down to this depth of the centre.
DRY_TO = when(
    "N(friction)>0",
    f"MIN(water_depth*{LESS}-radius,(water_depth-radius)/{MORE},water_depth-radius*{MORE})",
    "1E+9",
)
NEAR = f"ROUND(depth-{DRY_TO},9)>0"
_USED, _NEAR = (f"AND({INPUTS_SOUND},{test})" for test in (WET, NEAR))
_KEYS = ("radius", "depth", "unit_weight", "cohesion", "friction", "surcharge", "pressure")
_NAMES = {"unit_weight": "unit weight", "water_depth": "depth to the water table"}
_MOVES = (
    *({key: by} for key in ("radius", "depth", "unit_weight", "pressure") for by in (MORE, LESS)),
    *({"cohesion": LESS}, {"friction": LESS}, {"surcharge": MORE}, {"water_depth": LESS}),
)
# For the lower pressure and for the upper.
_WHERE = ("at the floor and no drainage (too severe if it drains)", "at the crown")


def judge_water(book: Book, dry: str) -> tuple[str, str, str]:
    """The least factor at the working pressures, and that if vented. Both are blank unless WET.

    Also a line on the margin. `dry` is the least factor in total stress.
    """
    design = _factors(book, "In effective stress", [(p, {}) for p in (*LIMITS, "0")], _USED)
    cases = [(pressure, move) for pressure in LIMITS for move in _MOVES]
    moved = _factors(book, "In effective stress, with each input moved", cases, _NEAR)
    for row, label in enumerate(LIMITS.values()):
        found = design.case(row)
        low = sentence(
            f"{label}, in effective stress: the factor {{}} is under the target {{}}, with {{}} "
            f"MPa of water {_WHERE[row]}.",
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
    thin = sentence(
        "In effective stress it fails if the water table, or another input, moves by {}%.",
        "min_margin",
    )
    # A design that fails as it stands has a better reason.
    stands = when(WET, f"{least}>=target_fs", "TRUE")
    wet_and_falls = f"SUMPRODUCT(({moved.all('water')}>0)*({moved.all('fs')}<1))>0"
    fails = f"AND({stands},{wet_and_falls},OR({WET},{dry}>=1))"
    book.checks.design.append(
        ("Near the water table: keeps the least margin", when(_NEAR, when(fails, thin)))
    )
    book.margins.unsearched(
        quoted("The check in effective stress"), when(WET, least, "NA()"), _NEAR
    )
    _limit_dry(book)
    wet = (
        "The water table is above the floor: the check in effective stress is approximate, with "
        "no seepage."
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
    return least, design.cell("fs", 2), _worst_move(moved)


def _worst_move(moved: Table) -> str:
    least = f"MIN({moved.all('fs')})"
    names = ",".join(
        quoted(f"{_NAMES.get(key, key)} {'+' if by == MORE else '−'}")
        for move in _MOVES
        for key, by in move.items()
    )
    worst = f"CHOOSE(MOD(MATCH({least},{moved.all('fs')},0)-1,{len(_MOVES)})+1,{names})"
    text = "In effective stress, the worst move by the least margin is {}{}%, to a factor of {}."
    return when(_NEAR, sentence(text, worst, "min_margin", f"ROUNDDOWN({least},2)"))


def water_at(at: Call, side: str) -> str:
    """In MPa, for a point of a chart. `side` is the working pressure that it is taken as."""
    return _water(_moved("0", {}) | at.given, side)


def with_water(at: Call, water: str, dry: str) -> str:
    """The lesser of the factor `dry` and that in effective stress, for a point of a chart."""
    pressure, lack = at.given["pressure"], f"MAX(0,{water}-{at.given['pressure']})"
    given = _effective(_moved(pressure, {}) | {"depth": at.given["depth"]}, lack)
    wet = _least(at.but(**given, pressure=f"MAX(0,{pressure}-{water})"), lack)
    is_wet = f"AND(friction>0,water_depth<{at.given['depth']}+radius)"
    return f"MIN({dry},{when(is_wet, wet, '1E+9')})"


def _least(call: Call, lack: str) -> str:
    """With the surcharge and without. What CAVITY refuses does not pass."""
    fs = when(SURCHARGED, f"MIN({call('fs')},{call('fs', surcharge=lack)})", call("fs"))
    return f"IFERROR(({fs})+0,0)"


def _limit_dry(book: Book) -> None:
    """The margins are those of dry ground, and hold only until the water reaches the floor."""
    spare = "100*(1-(depth+radius)/water_depth)"
    text = sentence("Dry until the water table is {}% higher", f"INT({spare})")
    book.margins.limit(spare, text, f"AND({INPUTS_SOUND},N(friction)>0,NOT({NEAR}))")


def wet_windows(book: Book) -> tuple[str, str]:
    """The least and greatest pressures that pass in effective stress. Either may be an error."""
    trials = [(move, load) for move in ({}, *_MOVES) for load in ("N(surcharge)", "0")]
    ground = (*_KEYS[:-1], "target_fs")
    fields = [number(key, key) for key in ("water", "shift", *ground, "found", "end")]
    ends = []
    for end, worst in (("p_min", "MAX"), ("p_max", "MIN")):
        table = book.workings.table(f"In effective stress: {end}", fields, len(trials))
        for row, (move, load) in enumerate(trials):
            here, given = table.case(row), _moved("1", move) | {"surcharge": load}
            if "surcharge" in move:
                given["surcharge"] += f"*{MORE}"
            water = _water(given, end)
            # As much as the cohesion allows, so that a pressure under the water's can be found.
            most = f"{given['cohesion']}/TAN(RADIANS({given['friction']}))"
            shift = f"MIN({water},{most})" if end == "p_min" else "0"
            inputs = _effective(given, here["shift"]) | {"target_fs": "1" if move else "target_fs"}
            gauge = f"({here['found']}+{here['water']}-{here['shift']})/{given['pressure']}"
            gauge = gauge if end == "p_min" else f"IFERROR({gauge},1E+9)"
            table.fill(row, _NEAR, water=water, shift=shift, **inputs, end=gauge)
        call = Call("CAVITY_PRESSURE", "shape", **{key: table.all(key) for key in ground})
        table.spread(("found", 0), ("found", table.size - 1), f"IFERROR({call(end)},NA())")
        ends.append(f"{worst}({table.all('end')})")
    given = _moved("1", {})
    cover = f"{_effective(given, '0')['unit_weight']}*(depth-radius)/1000"
    checked = f"MAX({_water(given, 'p_max')}+{CRACKS_AT}*{cover},p_max*fs_uplift/target_fs)"
    return ends[0], f"MIN({ends[1]},{when(f'AND({WET},NOT({REQUIRED}))', checked, '1E+9')})"


def _moved(pressure: str, move: Mapping[str, str]) -> dict[str, str]:
    given = {key: key for key in (*_KEYS, "water_depth")}
    given |= {"surcharge": "N(surcharge)", "pressure": pressure}
    return given | {key: f"({given[key]}*{by})" for key, by in move.items()}


def _water(given: Mapping[str, str], pressure: str) -> str:
    """In MPa. Collapse is worst with the most, at the floor, and blow-out with the least."""
    side = "-" if pressure == "p_max" else "+"
    return f"{WATER}/1000*MAX(0,{given['depth']}{side}{given['radius']}-{given['water_depth']})"


def _effective(given: Mapping[str, str], shift: str) -> dict[str, str]:
    """CAVITY takes no pressure under 0. Adding a `shift` to every stress, and taking it times
    tan φ from the cohesion, is the same problem."""
    cover = f"({given['depth']}-{given['radius']})"
    buoyant = f"{given['unit_weight']}-1000*{_water(given, 'p_max')}/{cover}"
    return {
        **{key: given[key] for key in ("radius", "depth", "friction")},
        "unit_weight": f"MAX({UNIT_WEIGHT.low},{buoyant})",
        "cohesion": f"MAX(0,{given['cohesion']}-{shift}*TAN(RADIANS({given['friction']})))",
        "surcharge": f"{given['surcharge']}+{shift}",
    }


def _factors(
    book: Book, title: str, cases: Sequence[tuple[str, Mapping[str, str]]], used_if: str
) -> Table:
    """A row for each pressure and move, with what CAVITY is given."""
    fields = [number(key, key) for key in ("water", "lack", *_KEYS, "fs")]
    table = book.workings.table(title, [*fields, words("status", "Status", 1)], len(cases))
    for row, (pressure, move) in enumerate(cases):
        here, given = table.case(row), _moved(pressure, move)
        effective = _effective(given, here["lack"]) | {
            "water": _water(given, pressure),
            "lack": f"MAX(0,{here['water']}-{given['pressure']})",
            "pressure": f"MAX(0,{given['pressure']}-{here['water']})",
        }
        call = Call("CAVITY", "shape", **{key: here[key] for key in _KEYS})
        bare = call.but(surcharge=here["lack"])
        table.fill(
            row,
            used_if,
            **{key: or_words(formula) for key, formula in effective.items()},
            fs=_least(call, here["lack"]),
            status='""' if move else or_words(bare("status")),
        )
    return table
