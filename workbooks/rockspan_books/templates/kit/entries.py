"""What a user enters: its label, its validation, and the formula that finds fault with it."""

from dataclasses import dataclass, replace

from openpyxl.worksheet.datavalidation import DataValidation

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import Choice, Number
from rockspan.cells.quantities import TARGET_FS
from rockspan_books.templates.kit.formulas import BLANK, chosen, quoted, sentence, when

ALWAYS, NEVER = "TRUE", "FALSE"
_LONGEST_PROMPT = 255
_LONGEST_TITLE = 32


@dataclass(frozen=True)
class Words:
    """Free text, such as a rock's name."""

    name: str
    description: str
    unit = ""


@dataclass(frozen=True)
class Entry:
    """An input cell, or a column of them. An `optional` one may be left blank.

    The design depends on it while the formula `used_if` holds. Otherwise it may be blank too, is
    greyed, and reads "not used" if it is `masked`: that is for one that feeds no comparison either.
    """

    label: str
    declared: Number | Choice | Words
    example: float | str | None = None
    optional: bool = False
    used_if: str = ALWAYS
    masked: bool = False

    @property
    def name(self) -> str:
        return self.declared.name

    @property
    def unit(self) -> str:
        return self.declared.unit

    @property
    def can_be_idle(self) -> bool:
        # A rule of Excel 2007 cannot look at another sheet.
        return self.used_if not in (ALWAYS, NEVER) and "!" not in self.used_if

    @property
    def expected(self) -> str:
        match self.declared:
            case Number(low=low, high=high, whole=whole):
                kind = "a whole number" if whole else "a number"
                return f"{kind} from {low:.12g} to {high:.12g} {self.unit}".strip().replace(
                    " °", "°"
                )
            case Choice(options=options):
                return f"one of {', '.join(options)}"
        return "text"

    @property
    def help(self) -> str:
        declared = self.declared
        if isinstance(declared, Words):
            return f"{declared.description}."
        text = f"{declared.help}. Enter {self.expected}."
        if isinstance(declared, Number) and self.optional and declared.when_blank:
            return f"{text} If blank, {declared.when_blank}."
        return f"{text} It may be left blank." if self.optional else text

    def validation(self) -> DataValidation:
        rule = DataValidation(
            allow_blank=True,
            showInputMessage=True,
            showErrorMessage=True,
            promptTitle=self.name[:_LONGEST_TITLE],
            prompt=self.help[:_LONGEST_PROMPT],
            errorTitle=self.label[:_LONGEST_TITLE],
            error=f"Enter {self.expected}."[:_LONGEST_PROMPT],
        )
        match self.declared:
            case Number(low=low, high=high, whole=whole):
                rule.type, rule.operator = "whole" if whole else "decimal", "between"
                rule.formula1, rule.formula2 = f"{low:.12g}", f"{high:.12g}"
            case Choice(options=options):
                rule.type, rule.formula1 = "list", f'"{",".join(options)}"'
        return rule

    def is_valid(self, cell: str) -> str:
        """Pasting gets past a cell's validation, so the sheet tests the value again."""
        match self.declared:
            case Number(low=low, high=high):
                test = f"AND(ISNUMBER({cell}),{cell}>={low:.12g},{cell}<={high:.12g})"
            case Choice(options=options):
                test = chosen(cell, *options)
            case _:
                test = f'TRIM({cell})<>""'
        if self.optional:
            test = when(f'TRIM({cell})=""', "TRUE", test)
        elif self.can_be_idle:
            test = when(f'{cell}=""', f"NOT({self.used_if})", test)
        return f"IFERROR({test},FALSE)"

    def fault(self, cell: str, where: str = "", otherwise: str = BLANK) -> str:
        """The sentence that says what is wrong with `cell`, or else `otherwise`."""
        given = f'IFERROR(IF(TRIM({cell})="","blank",LEFT({cell},30)),"an error")'
        text = f"{where}{self.label} is {{}}, but {self.expected} is expected."
        if isinstance(self.declared, Words):
            return when(self.is_valid(cell), otherwise, quoted(f"{where}{self.label} is missing."))
        return when(self.is_valid(cell), otherwise, sentence(text, given))


def argument(
    function: str,
    name: str,
    label: str,
    example: float | str | None = None,
    *,
    called: str = "",
    optional: bool = False,
) -> Entry:
    """An input with the unit, range and help of a function's argument, `called` by its name."""
    declared = next(item for item in FUNCTIONS[function].inputs if item.name == name)
    assert isinstance(declared, Number | Choice), f"{name} is a range"
    return Entry(label, replace(declared, name=called or name), example, optional)


def only_for(condition: str, *entries: Entry, masked: bool = False) -> list[Entry]:
    """Inputs that the design uses only while `condition` holds."""
    return [replace(entry, used_if=condition, masked=masked) for entry in entries]


def target(example: float) -> Entry:
    return Entry("Target factor of safety", replace(TARGET_FS, low=1), example)
