"""The margins of a factor that is the least of several cases, from those of each case."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rockspan_books.templates.kit.formulas import BLANK, NO_FACTOR, or_words, quoted, when
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import Workings, number

_SIDES = ("fs_low", "fs_high")


@dataclass(frozen=True)
class Varied:
    """An input in one case: its row of the cases, its rows of the results, and its name there."""

    case: int
    top: int
    end: int
    key: str
    is_load: bool


def of_the_least(
    workings: Workings, results: Table, cases: Table, inputs: Mapping[str, Sequence[Varied]]
) -> list[dict[str, str]]:
    """For each of the `inputs`, by label: the formulas of its row in the list of margins."""
    labels = {"at": "Row", "fails": "Fails at", "passes": "Passes at", **{k: k for k in _SIDES}}
    fields = [number(*pair) for pair in labels.items()]
    each = workings.table("Margins: by input", fields, sum(map(len, inputs.values())))
    moves = [number(key, key.capitalize(), "%") for key in ("up", "down", "back", "move")]
    nearest = workings.table("Margins: over all the cases", moves, len(inputs))
    factors, rows, top = cases.all("fs"), [], 0
    for index, (label, uses) in enumerate(inputs.items()):
        for row, use in enumerate(uses, top):
            _look_up(each, row, results, cases.case(use.case), use)
        found = {k: each.between((k, top), (k, top + len(uses) - 1)) for k in labels}
        top += len(uses)
        move = _nearest(nearest, index, found, f'COUNTIF({factors},"<1")')
        unmoved = sorted(set(range(cases.size)) - {use.case for use in uses})
        others = "".join(f",{cases.cell('fs', case)}" for case in unmoved)
        least = {side: f"MIN({found[side]}{others})" for side in _SIDES}
        rows.append(
            {
                "name": quoted(label),
                "listed": f"AND(COUNT({found['at']})>0,COUNT({factors})>0)",
                **{key: when(f"{fs}<{NO_FACTOR}", fs, "NA()") for key, fs in least.items()},
                "fs": f"MIN({factors})",
                "margin": f"ABS({move})",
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
