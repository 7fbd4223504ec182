"""The margins of a factor that is the least of several cases, from those of each case."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rockspan_books.templates.kit.formulas import BLANK, NO_FACTOR, or_words, quoted, when
from rockspan_books.templates.kit.ledger import Ledger
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number

_SIDES = ("fs_low", "fs_high")
SIDES = ("smaller", "larger")
# True while the nearest failure of an input is not the one that a reader would look for.
BOTH_WAYS = "_both_ways"
# The sign of the change that a reader expects to do harm, by a word of the input's label.
_HARMFUL = {"span": 1, "thickness": -1}


@dataclass(frozen=True)
class Varied:
    """An input in one case: its row of the cases, its rows of the results, and its name there."""

    case: int
    top: int
    end: int
    key: str
    is_load: bool


def of_the_least(
    book: Ledger, results: Table, cases: Table, sides: Table, inputs: Mapping[str, Sequence[Varied]]
) -> list[dict[str, str]]:
    """For each of the `inputs`, by label: the formulas of its row in the list of margins."""
    labels = {"at": "Row", "fails": "Fails at", "passes": "Passes at", **{k: k for k in _SIDES}}
    labels["other"] = "The other way"
    workings, fields = book.workings, [number(*pair) for pair in labels.items()]
    each = workings.table("Margins: by input", fields, sum(map(len, inputs.values())))
    moves = [number(key, key.capitalize(), "%") for key in ("up", "down", "back", "move")]
    nearest = workings.table("Margins: over all the cases", moves, len(inputs))
    wanted = workings.table("Margins: wanted both ways", [number("both", "")], len(inputs) + 1)
    wanted.fill(
        len(inputs), both=f"SUM({wanted.between(('both', 0), ('both', len(inputs) - 1))})>0"
    )
    book.name(BOTH_WAYS, wanted.cell("both", len(inputs)))
    factors, rows, top = cases.all("fs"), [], 0
    for index, (label, uses) in enumerate(inputs.items()):
        both = f"{wanted.cell('both', index)}=1"
        for row, use in enumerate(uses, top):
            _look_up(each, row, results, cases.case(use.case), use)
            _other_way(each, row, results, sides, both, nearest.cell("move", index))
        found = {k: each.between((k, top), (k, top + len(uses) - 1)) for k in labels}
        top += len(uses)
        move = _nearest(nearest, index, found, f'COUNTIF({factors},"<1")')
        unmoved = sorted(set(range(cases.size)) - {use.case for use in uses})
        others = "".join(f",{cases.cell('fs', case)}" for case in unmoved)
        least = {side: f"MIN({found[side]}{others})" for side in _SIDES}
        harms = (str(sign) for word, sign in _HARMFUL.items() if word in label)
        harmful = next(harms, f"({least['fs_low']}-{least['fs_high']})")
        surprises = f"AND(MIN({factors})>=1,{move}*{harmful}<-1E-6)"
        wanted.fill(index, both=f"IFERROR({when(surprises, '1', '0')},0)")
        other = when(f"{move}>0", f"MAX({found['other']})", f"MIN({found['other']})")
        rows.append(
            {
                "name": quoted(label),
                "listed": f"AND(COUNT({found['at']})>0,COUNT({factors})>0)",
                **{key: when(f"{fs}<{NO_FACTOR}", fs, "NA()") for key, fs in least.items()},
                "fs": f"MIN({factors})",
                "margin": f"ABS({move})",
                "other": when(f"COUNT({found['other']})>0", other, "NA()"),
                "rises": f"{move}>0",
            }
        )
    return rows


def _look_up(each: Table, row: int, results: Table, case: Mapping[str, str], use: Varied) -> None:
    at, fs = each.cell("at", row), case["fs"]
    names = results.between(("name", use.top), ("name", use.end))
    place = f"MATCH({quoted(use.key)},{names},0)+{use.top}"
    # No share of nothing is a change, so the case keeps its factor.
    given = when(f"INDEX({results.all('value')},{place})<>0", place)
    each.fill(row, f"{case['used']}=1", at=or_words(given, ""))
    found = {key: f"INDEX({results.all(key)},{at})" for key in (*_SIDES, "break_even", "value")}
    # A case in uplift cannot fall. One that loses its factor leaves the least unknown.
    lost = when(f"ISNUMBER({fs})", "NA()", NO_FACTOR)
    moved = {side: when(f'{at}=""', fs, f"IFERROR({found[side]}+0,{lost})") for side in _SIDES}
    each.fill(row, **moved)
    move = f"100*({found['break_even']}/{found['value']}-1)"
    if use.is_load:
        # Less than none of a load, or of a support, cannot be.
        move = when(f"{move}>=-100", move)
    move, fails = or_words(move, ""), f"AND(ISNUMBER({fs}),{fs}<1)"
    each.fill(row, f'{at}<>""', fails=when(fails, BLANK, move), passes=when(fails, move))


def _other_way(
    each: Table, row: int, results: Table, sides: Table, wanted: str, nearest: str
) -> None:
    """The signed change at which one case fails, on the side away from the `nearest` failure."""
    at = each.cell("at", row)
    smaller, larger = (f"INDEX({sides.all(side)},{at})" for side in SIDES)
    value = f"INDEX({results.all('value')},{at})"
    move = f"100*({when(f'{nearest}>0', smaller, larger)}/{value}-1)"
    each.fill(row, f'AND({wanted},{at}<>"")', other=or_words(when(f"{move}>=-100", move), ""))


def _nearest(table: Table, row: int, found: Mapping[str, str], failing: str) -> str:
    """The signed change at which the least factor crosses 1. `failing` counts those under it."""
    up, down, back, move = table.case(row).values()
    fails, passes = found["fails"], found["passes"]
    below = f'COUNTIF({fails},"<0")'
    # Every case that fails must come to pass, on the same side, before any other fails.
    least, most = f"MIN({passes})", f"MAX({passes})"
    furthest = when(f"{least}>0", most, when(f"{most}<0", least))
    clear = f"AND(OR({up}={BLANK},{back}<{up}),OR({down}={BLANK},{back}>{down}))"
    either = when(f"{up}<-{down}", up, down)
    nearer = when(f"{up}={BLANK}", down, when(f"{down}={BLANK}", up, either))
    table.fill(
        row,
        up=or_words(f"SMALL({fails},{below}+1)", ""),
        down=or_words(f"SMALL({fails},{below})", ""),
        back=when(f"COUNT({passes})={failing}", furthest),
        move=when(f"{failing}=0", nearer, when(clear, back)),
    )
    return when(f"ISNUMBER({move})", move, "NA()")
