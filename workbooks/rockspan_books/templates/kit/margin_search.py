"""The workings of the margins: a call of SENSITIVITY for each case that the verdict rests on."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rockspan.uncertainty.value_table import HELD
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import BLANK, Call, or_words, quoted, when
from rockspan_books.templates.kit.least_margins import SIDES, Varied
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.tornado import FAR, or_far
from rockspan_books.templates.kit.workings import Workings, number, words

OUTPUTS = ("name", "value", "fs_low", "fs_high", "break_even", "margin", "fs", "least_margin")


@dataclass(frozen=True)
class Case:
    """`call` lacks its `inputs` if they are to be laid out from `rows`: name, formula, held."""

    subject: str
    call: Call
    used_if: str
    size: int
    rows: tuple[tuple[str, str, bool], ...] = ()
    summed: Collection[str] = ()


def search(
    workings: Workings, searched: Sequence[Case], both_if: str = ""
) -> tuple[Table, Table, Table]:
    """What SENSITIVITY gives, case under case; a row for each case; and the other sides.

    The last has the break-even on each of the SIDES, while `both_if` holds.
    """
    given = (words("input", "Input", 1), number("given", "Value"), words("held", "Held", 1))
    fields = (*given, *(number(name, name) for name in OUTPUTS))
    results = workings.table("Margins", fields, sum(case.size for case in searched))
    ways = [number(side, side.capitalize()) for side in SIDES]
    sides = workings.table("Margins: each way", ways, results.size if both_if else 1)
    summary = (number("top", "Rows before"), number("size", "Rows"), number("fs", "Factor"))
    texts = (
        words("subject", "Case", 1),
        words("refusal", "Refused", 2),
        words("reach", "Reach", 1),
        number("far", "Searched", "%"),
        number("threshold", "Fails under"),
    )
    cases = workings.table(
        "Margins: the cases",
        (number("used", "In use"), *summary, number("margin", "Least", "%"), *texts),
        len(searched),
    )
    top = 0
    for index, case in enumerate(searched):
        call, end = case.call, top + case.size - 1
        # In a cell, which keeps the array formula short.
        cases.fill(index, used=when(INPUTS_SOUND, when(case.used_if, "1", "0"), "0"))
        used_if = f"{cases.cell('used', index)}=1"
        for row, (name, formula, held) in enumerate(case.rows, top):
            results.enter(row, input=name, held=HELD if held else None)
            results.fill(row, used_if, given=or_words(formula, "error"))
        if case.rows:
            call = call.but(inputs=results.between(("input", top), ("held", end)))
        table = when(used_if, call.several(*OUTPUTS), "NA()")
        results.spread((OUTPUTS[0], top), (OUTPUTS[-1], end), f"IFERROR({table},NA())")
        for side in SIDES if both_if else ():
            one_way = when(
                f"AND({used_if},{both_if})", call("break_even", side=quoted(side)), "NA()"
            )
            sides.spread((side, top), (side, end), f"IFERROR({one_way},NA())")
        found, here = results.case(top), cases.case(index)
        # Rounded, so that every spreadsheet takes the first of equal cases.
        margin = f"ROUND({or_far(found['least_margin'])},6)"
        threshold = call.given.get("threshold", "1")
        fails = f"IFERROR({found['fs']}<{threshold},FALSE)"
        cases.enter(index, top=top, size=case.size)
        cases.fill(
            index,
            used_if,
            fs=or_words(found["fs"]),
            # Of those that fail, the one with the least factor is shown.
            margin=when(
                f'OR({fails},{here["refusal"]}<>"")', f"-1/(1+ROUND(N({here['fs']}),6))", margin
            ),
            subject=case.subject,
            reach=call.given.get("reach", BLANK),
            far=when(f'{here["reach"]}=""', str(FAR), here["reach"]),
            threshold=threshold,
            refusal=when(f"ISERROR({found['name']})", or_words(call("message"), "no answer")),
        )
        top = end + 1
    return results, cases, sides


def by_label(searched: Sequence[Case]) -> dict[str, list[Varied]]:
    inputs: dict[str, list[Varied]] = {}
    top = 0
    for index, case in enumerate(searched):
        for key, _, held in case.rows:
            name, _, label = key.partition(": ")
            if label and not held:
                use = Varied(index, top, top + case.size - 1, key, name in case.summed)
                inputs.setdefault(label, []).append(use)
        top += case.size
    return inputs
