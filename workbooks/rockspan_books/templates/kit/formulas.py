"""Formulas as text, without the leading "=". All are known to Excel 2007 and LibreOffice."""

from collections.abc import Iterable

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import MAX_FACTOR, Output, Selector

BLANK = '""'
_LONGEST_LITERAL = 250
# Where a case has no factor, this never governs.
NO_FACTOR = f"{MAX_FACTOR:g}"


def quoted(text: str) -> str:
    """Text inside a formula. Excel refuses a literal of more than 255 characters.

    >>> print(quoted('say "yes"'))
    "say ""yes\"\"\"
    """
    pieces = [text[at : at + _LONGEST_LITERAL] for at in range(0, len(text), _LONGEST_LITERAL)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces) or BLANK


def sentence(text: str, *values: str) -> str:
    """Text with the value of a formula at each {}.

    >>> print(sentence("Span {} m.", "span"))
    "Span "&span&" m."
    """
    first, *rest = text.split("{}")
    parts = [quoted(first)]
    for value, words in zip(values, rest, strict=True):
        parts += [value, quoted(words)]
    return "&".join(part for part in parts if part != BLANK)


def figure(factor: str) -> str:
    """A factor for a sentence. It is rounded down, lest 1.4999 be said to miss a target of 1.5."""
    return f"ROUNDDOWN({factor},3)"


def when(condition: str, formula: str, otherwise: str = BLANK) -> str:
    return f"IF({condition},{formula},{otherwise})"


def or_words(formula: str, words: str = "–") -> str:
    """Words in the place of an error. Whatever judges such a cell must ask ISNUMBER first."""
    return f"IFERROR({formula},{quoted(words)})"


def factor_or_none(formula: str) -> str:
    """For a MIN: a case that has no factor, as in uplift, drops out."""
    return f"IFERROR({formula}+0,{NO_FACTOR})"


def says(message: str, phrase: str) -> str:
    """Whether a function's `message` has a warning. Its declaration names the `phrase`."""
    return f"ISNUMBER(FIND({quoted(phrase)},{message}))"


def plotted(formula: str, condition: str = "") -> str:
    """A chart's value: #N/A leaves the point out, where text or "" would be drawn at zero."""
    value = f"IFERROR({formula}+0,NA())"
    return when(condition, value, "NA()") if condition else value


def first_text(cells: Iterable[str]) -> str:
    """The first of the cells that is not empty."""
    *earlier, formula = cells
    for cell in reversed(earlier):
        formula = when(f'{cell}<>""', cell, formula)
    return formula


def least_of(cells: str, count: str) -> str:
    """The least of `count` factors, or #N/A if one of them is not a number."""
    return when(f"COUNT({cells})={count}", f"MIN({cells})", "NA()")


def chosen(name: str, *options: str) -> str:
    tests = [f"LOWER({name})={quoted(option.lower())}" for option in options]
    return tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"


class Call:
    """Calls of one of our functions, with the arguments put in their declared order.

    `named` arguments are fed from the workbook's names that are spelt as they are.

    >>> beam = Call("ELASTIC_BEAM", "span t E unit_weight", tensile="B7")
    >>> print(beam("fs", dip="30"))
    ELASTIC_BEAM(span,t,E,unit_weight,B7,"fs","","",30)
    """

    def __init__(self, function: str, named: str = "", /, **given: str) -> None:
        self.function = FUNCTIONS[function]
        self.given = {name: name for name in named.split()} | given

    def but(self, **given: str) -> "Call":
        return Call(self.function.name, **self.given | given)

    def __call__(self, output: str = "", /, **given: str) -> str:
        return self._formula(self._named(output) if output else BLANK, given)

    def several(self, *outputs: str) -> str:
        """A column for each output, for an array formula."""
        return self._formula(f"{{{','.join(map(self._named, outputs))}}}", {})

    def _named(self, output: str) -> str:
        if output not in self.function.selectable:
            raise KeyError(f"{self.function.name} has no output {output}")
        return quoted(output)

    def _formula(self, selected: str, given: dict[str, str]) -> str:
        left = self.given | given
        arguments = [
            selected if isinstance(argument, Selector) else left.pop(argument.name, BLANK)
            for argument in self.function.arguments
        ]
        if left:
            raise KeyError(f"{self.function.name} has no argument {', '.join(left)}")
        while arguments[-1] == BLANK:
            arguments.pop()
        return f"{self.function.name}({','.join(arguments)})"

    def output(self, name: str) -> Output:
        return self.function.all_outputs[name]
