"""The warnings of a calc sheet: each on a line of its own, and none said twice."""

from collections.abc import Mapping, Sequence

from rockspan_books.templates.kit.checks import remark
from rockspan_books.templates.kit.formulas import BLANK, or_words, quoted, when
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.wording import in_words
from rockspan_books.templates.kit.workings import Workings, words

BULLET = "•"
_LETTERS_IN_A_LINE = 135
_MORE = f"{BULLET} More warnings, not printed, are in the workbook on the sheet Checks."
# Begins a further warning of the same subject.
_FURTHER = f'CHAR(10)&"    {BULLET} "'
_AT_A_TIME = 12
_THE_REST = 32000


def join(
    workings: Workings,
    warnings: Sequence[str],
    joints: Sequence[tuple[str, str]],
    terms: Mapping[str, str],
) -> str:
    """The cell with all the warnings. A message is parted between the two texts of a joint."""
    fields = words("own", "Warning", 5), words("all", "All so far", 6)
    table = workings.table("Warnings", fields, len(warnings))
    text = BLANK
    for row, formula in enumerate(warnings):
        own = table.cell("own", row)
        line = when(f'{own}=""', BLANK, f'CHAR(10)&"{BULLET} "&{own}')
        table.fill(row, own=or_words(formula, ""), all=f"{text}&{line}")
        text = table.cell("all", row)
    batches = [joints[at : at + _AT_A_TIME] for at in range(0, len(joints), _AT_A_TIME)]
    parted = workings.table("Warnings, parted", [words("text", "Text", 11)], len(batches))
    for row, batch in enumerate(batches):
        for end, start in batch:
            apart = f"{quoted(end)}&{_FURTHER}&{quoted(start)}"
            text = f"SUBSTITUTE({text},{quoted(f'{end} {start}')},{apart})"
        parted.fill(row, text=text)
        text = parted.cell("text", row)
    whole = workings.table("Warnings in full", [words("text", "Text", 11)], 1)
    whole.fill(text=in_words(workings, "Warnings", f"MID({text},2,{_THE_REST})", terms))
    return whole.cell("text")


def after_faults(workings: Workings, faults: str, text: str, terms: Mapping[str, str]) -> str:
    """The cell with the warnings' `text`, behind the `faults` that did not fit the reason."""
    table = workings.table("Further faults, and the warnings", [words("text", "Text", 11)], 2)
    table.fill(0, text=in_words(workings, "Further faults", or_words(faults, ""), terms))
    own, rest = table.cell("text"), when(f'{text}=""', BLANK, f"CHAR(10)&{text}")
    table.fill(1, text=when(f'{own}=""', text, f'"{BULLET} "&{own}&{rest}'))
    return table.cell("text", 1)


def fitting(workings: Workings, text: str, lines: int) -> str:
    """The formula of as many whole warnings of `text` as can be printed in so many `lines`."""
    labels = {"end": "End of a warning", "lines": "Lines so far", "fits": "Letters that fit"}
    table = workings.table("Warnings that fit", [Field(*pair) for pair in labels.items()], lines)
    before = dict.fromkeys(labels, "0")
    for row in range(lines):
        here = table.case(row)
        taken = f"ROUNDUP(({here['end']}-{before['end']})/{_LETTERS_IN_A_LINE},0)"
        table.fill(
            row,
            end=f"IFERROR(FIND(CHAR(10),{text},{before['end']}+1),LEN({text}))",
            lines=f"{before['lines']}+{taken}",
            fits=when(f"{here['lines']}<{lines}", here["end"], before["fits"]),
        )
        before = here
    is_whole = f"AND({before['end']}=LEN({text}),{before['lines']}<={lines})"
    return when(is_whole, text, f"LEFT({text},{before['fits']})&{quoted(_MORE)}")


def grouped(names: Sequence[str], messages: Sequence[str]) -> list[str]:
    """A warning for each message that differs from those before it, with all who have it."""
    warnings = []
    for row, message in enumerate(messages):
        later = zip(names[row + 1 :], messages[row + 1 :], strict=True)
        others = (when(f"{other}={message}", f'", "&{name}') for name, other in later)
        said = ",".join(f"{earlier}={message}" for earlier in messages[:row]) or "FALSE"
        warnings.append(
            when(f"OR({said})", BLANK, remark("&".join((names[row], *others)), message))
        )
    return warnings
