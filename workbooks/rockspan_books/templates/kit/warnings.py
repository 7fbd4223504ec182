"""The warnings of a calc sheet: each on a line of its own, and none said twice."""

from collections.abc import Mapping, Sequence

from rockspan_books.templates.kit.checks import remark
from rockspan_books.templates.kit.formulas import BLANK, or_words, quoted, when
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.wording import in_words
from rockspan_books.templates.kit.workings import Workings, words

BULLET = "•"
# Fewer than fit, since a name that is put into words grows.
_LETTERS_IN_A_LINE = 130
_MORE = f"{BULLET} More warnings are on the sheet Checks."


def join(
    workings: Workings, warnings: Sequence[str], lines: int, terms: Mapping[str, str]
) -> tuple[str, str]:
    """Cells with all the warnings, and with as many whole ones as can be printed in `lines`."""
    fields = (
        words("own", "Warning", 3),
        Field("lines", "Lines so far"),
        words("all", "All so far", 3),
        words("fitting", "Those that fit the print", 3),
    )
    table = workings.table("Warnings", fields, len(warnings))
    before = {"lines": "0", "all": BLANK, "fitting": BLANK}
    for row, formula in enumerate(warnings):
        here = table.case(row)
        line = when(f'{here["own"]}=""', BLANK, f'CHAR(10)&"{BULLET} "&{here["own"]}')
        table.fill(
            row,
            own=or_words(formula, ""),
            lines=f"{before['lines']}+ROUNDUP(LEN({here['own']})/{_LETTERS_IN_A_LINE},0)",
            all=f"{before['all']}&{line}",
            fitting=when(f"{here['lines']}<{lines}", here["all"], before["fitting"]),
        )
        before = here
    cut = f"{before['fitting']}&CHAR(10)&{quoted(_MORE)}"
    texts = {
        "All the warnings": before["all"],
        "The printed warnings": when(f"{before['lines']}>{lines}", cut, before["all"]),
    }
    plain = [in_words(workings, key, f"MID({text},2,32000)", terms) for key, text in texts.items()]
    joined = workings.table("Warnings, joined", [words("text", "All, and as printed", 11)], 2)
    for row, formula in enumerate(plain):
        joined.fill(row, text=formula)
    return joined.cell("text", 0), joined.cell("text", 1)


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
