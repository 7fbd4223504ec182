"""The sheet of checks that the verdict rests on.

A check is a formula that gives "" when all is well, and otherwise a sentence. One that ends in
an error has failed, so nothing unforeseen can pass.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from openpyxl.worksheet.worksheet import Worksheet

from rockspan_books.style import cells
from rockspan_books.style.pages import TALLEST_ROW
from rockspan_books.templates.kit.formulas import (
    BLANK,
    figure,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.tables import (
    CHECK_INPUT,
    NOT_OK,
    OK,
    Field,
    Table,
    local,
    put_formula,
    put_text,
)
from rockspan_books.templates.kit.workings import Workings, number, words

WIDTHS = (34, 6, 64)
_HEIGHT = 26
# So many fit in the verdict's box.
_LETTERS, _MORE = 370, "For more, see the warnings."
# True while no input is at fault. Costly workings wait for it; no check of an input may use them.
INPUTS_SOUND = "_inputs_sound"
FAULTS = "_faults"
_NO_ADD_IN = "The rockspan add-in did not answer. Install it, or run rockspan calc on this file."
_FIELDS = (Field("what", "Check"), Field("met", "Met", kind="text"), Field("why", "If not, why"))
_WRAPPED = replace(cells.ROW, size=9, wrap=True, align="left")


def refusal(status: str, message: str, subject: str = BLANK) -> str:
    """Why one of our functions gave no result. `status` answers whenever the add-in is there."""
    reason = when(f'{status}="invalid"', f"{subject}&{message}")
    return when(f"ISERROR({status})", quoted(_NO_ADD_IN), reason)


def shortfall(subject: str, status: str, factor: str, target: str = "target_fs") -> str:
    """Why a case does not pass. Only `stable` can, and only with a number that meets `target`."""
    low = sentence("{}: the factor {} is under the target {}.", subject, figure(factor), target)
    meanings = {
        "yielding": "the roof is past its design limit for buckling (status yielding)",
        "unchecked": "the method can overestimate here (status unchecked)",
        "uplift": "the roof is in uplift, so no arch forms, and tension is not checked here",
    }
    other = sentence("{}: the status is {}.", subject, status)
    for word, meaning in meanings.items():
        other = when(f'{status}="{word}"', sentence(f"{{}}: {meaning}.", subject), other)
    passing = f'AND({status}="stable",ISNUMBER({factor}))'
    under = when(f"ISNUMBER({factor})", f"{factor}<{target}", "FALSE")
    return when(under, low, when(passing, BLANK, other))


def reliance(subject: str, bare: str, factor: str, target: str = "target_fs") -> str:
    """A load that may be absent gets no credit: `bare` is the `factor` without it.

    Where it is no number, the roof is in uplift without the load, and cannot fall.
    """
    worse = f"IF(ISNUMBER({bare}),AND({bare}<{target},{bare}<N({factor})),FALSE)"
    return when(worse, shortfall(subject, '"stable"', bare, target))


def governs(bare: str, factor: str) -> str:
    """Whether the case without a load has the lower factor, and so needs margins of its own."""
    return f"IFERROR({bare}+0<{factor}*(1-1E-9),FALSE)"


def verdict_of(shortfall: str, doubted: str) -> str:
    """The verdict on one of several cases, none of which passes while any input is bad."""
    passed = when(doubted, f'"{OK}*"', quoted(OK))
    judged = or_words(when(f'{shortfall}=""', passed, quoted(NOT_OK)), NOT_OK)
    return when(f'verdict="{CHECK_INPUT}"', quoted(CHECK_INPUT), judged)


def as_compared(status: str, chosen: str) -> str:
    """A model that is only there for comparison may lack its inputs, which is no fault."""
    return when(f'AND({status}="invalid",NOT({chosen}))', '"not analysed"', status)


def remark(subject: str, message: str) -> str:
    return when(f'{message}=""', BLANK, sentence("{}: {}", subject, message))


@dataclass(frozen=True)
class Outcome:
    """Formulas for the front page. `least` is the least factor of the checks that are not met.

    `faults` is the range of their sentences, and `untold` those that the reason has no room for.
    """

    verdict: str
    reason: str
    inputs_sound: str
    least: str
    faults: str
    untold: str


@dataclass
class Checks:
    """Checks of the `inputs` and of the `design`, each (what is checked, formula).

    One of the design may end with the factor that it judges: the reason begins with the worst.
    """

    inputs: list[tuple[str, str]] = field(default_factory=list)
    design: list[tuple[str, ...]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # A fault that follows from any other, so the reason gives it only if it is the worst.
    implied: str = BLANK
    # What the reason for NOT OK ends with, though it is no check of its own.
    always_told: str = BLANK

    @staticmethod
    def any_says(phrase: str) -> str:
        """For `always_told`: whether a fault of the design has the `phrase`."""
        return f"SUMPRODUCT({says(FAULTS, phrase)}*1)>0"

    def lay_out(self, sheet: Worksheet, workings: Workings, passed: str, warnings: str) -> Outcome:
        """`passed` is the reason to give when all are met, and `warnings` their whole text."""
        put_text(sheet, 1, 1, "Checks", cells.TITLE, len(WIDTHS))
        rule = 'The verdict is "OK" only while every one of these is met.'
        put_text(sheet, 2, 1, rule, cells.SUBTITLE, len(WIDTHS))
        sheet.row_dimensions[1].height = 26
        design = _section(sheet, 4, "Design", self.design)
        row = design.size + 7
        put_text(sheet, row, 1, "Warnings in full", cells.HEADING, len(WIDTHS))
        look = replace(cells.NOTE, ink=cells.BODY.ink)
        put_formula(
            sheet, row + 1, 1, when(f'{warnings}=""', '"None."', warnings), look, len(WIDTHS)
        )
        sheet.row_dimensions[row + 1].height = min(_HEIGHT * len(self.warnings), TALLEST_ROW)
        inputs = _section(sheet, row + 2, "Inputs", self.inputs)
        verdict = when(
            _all_met(inputs),
            when(_all_met(design), quoted(OK), quoted(NOT_OK)),
            quoted(CHECK_INPUT),
        )
        factors = ("".join(check[2:]) for check in self.design)
        faults = list(zip(design.each("why"), factors, strict=True))
        told, untold = self._every_fault(workings, faults)
        reason = when(_all_met(inputs), when(_all_met(design), passed, told), _first(inputs))
        least = _least_failing(workings, faults)
        return Outcome(
            verdict,
            reason,
            _all_met(inputs),
            least,
            design.all("why"),
            when(f'{verdict}="{NOT_OK}"', untold),
        )

    def _every_fault(
        self, workings: Workings, faults: Sequence[tuple[str, str]]
    ) -> tuple[str, str]:
        """The worst first, as many as the verdict's box holds; and the rest. None twice."""
        worst, _ = workings.worst("Faults of the design", faults)
        sentences = [*(why for why, _ in faults), or_words(self.always_told, "")]
        table = workings.table(
            "Reason", [words("text", "So far", 6), words("rest", "Left out", 5)], len(sentences) + 2
        )
        echo, *told = table.each("text")
        table.fill(0, text=or_words(self.implied, ""))
        table.fill(1, text=worst, rest=BLANK)
        for row, (why, before) in enumerate(zip(sentences, told, strict=False), 2):
            said = f'OR({why}="",{why}={echo},SUBSTITUTE({before},{why},"")<>{before})'
            fits = f"LEN({before}&{why})<{_LETTERS - len(_MORE)}"
            added = when(says(before, _MORE), BLANK, f'" "&{when(fits, why, quoted(_MORE))}')
            table.fill(row, text=f"{before}&{when(said, BLANK, added)}")
            rest = table.cell("rest", row - 1)
            both = f"{table.cell('text', row)}&{rest}"
            known = f'OR({said},SUBSTITUTE({both},{why},"")<>{both})'
            table.fill(row, rest=when(known, rest, f'TRIM({rest}&" "&{why})'))
        return told[-1], table.each("rest")[-1]


def _least_failing(workings: Workings, faults: Sequence[tuple[str, str]]) -> str:
    table = workings.table("Factors of the faults", [number("fs", "Factor")], len(faults))
    for row, (why, factor) in enumerate(faults):
        value = f"({factor or 'NA()'})"
        # Only a factor that the sentence quotes: others merely rank it.
        told = f'ISNUMBER(FIND(" "&{figure(value)}&" ",{why}))'
        table.fill(row, told, fs=value)
    return when(f"COUNT({table.all('fs')})>0", f"MIN({table.all('fs')})", "NA()")


def _section(sheet: Worksheet, row: int, title: str, checks: Sequence[tuple[str, ...]]) -> Table:
    put_text(sheet, row, 1, title, cells.HEADING, len(WIDTHS))
    table = Table(sheet, row + 2, 1, _FIELDS, len(checks))
    table.dress()
    for column, heading in enumerate(_FIELDS, 1):
        put_text(sheet, row + 1, column, heading.label, cells.HEADER)
    for case, (what, formula, *_) in enumerate(checks):
        line = row + 2 + case
        put_text(sheet, line, 1, what, _WRAPPED)
        failure = quoted(f"This could not be calculated: {what}.")
        why = put_formula(sheet, line, 3, f"IFERROR({formula},{failure})", _WRAPPED)
        table.fill(case, met=when(f'{why}=""', '"yes"', '"no"'))
        sheet.row_dimensions[line].height = _HEIGHT
    area = local(sheet, table.all("met")).replace("$", "")
    cells.colour_when(sheet, area, f'B{row + 2}="yes"', "pass")
    cells.colour_when(sheet, area, f'B{row + 2}="no"', "fail")
    return table


def _all_met(table: Table) -> str:
    return f'COUNTIF({table.all("met")},"yes")={table.size}'


def _first(table: Table) -> str:
    return f'INDEX({table.all("why")},MATCH("no",{table.all("met")},0))'
