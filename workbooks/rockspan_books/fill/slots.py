"""What one input of a workbook takes, as far as its cell and the cells beside it show."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from rockspan.cells import FUNCTIONS, Cell, CellError
from rockspan.cells.values import shown
from rockspan.errors import InputError
from rockspan_books.calc.operators import order
from rockspan_books.calc.values import number_in
from rockspan_books.tables import Field
from rockspan_books.tables.meanings import meaning_of, variety_of
from rockspan_books.tables.wording import is_unit, key_of, terms_in, unit_in
from rockspan_books.xlsx.model import MAX_TEXT, Area, Book, Validation

_NOT_CODE = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|general', re.IGNORECASE)
# These are names, whatever digits they hold: 2024.10 is not 2024.1.
_TITLES = re.compile(r"(project|job|title|by|checked|revision|rev)(_?(no|name|number))?_?", re.I)
# Stored data may be headed with what an earlier release of a template called an input.
_OTHER_LABELS = {
    "max_fraction": ("Upper limit / stress at the top",),
    "k_0": ("Horizontal / vertical stress",),
}
# For each operator of a validation rule: its words, and what `order` must give for each limit.
_LIMITS: dict[str, tuple[str, tuple[tuple[int, ...], ...]]] = {
    "between": ("{} to {}", ((0, 1), (-1, 0))),
    "greaterThan": ("over {}", ((1,),)),
    "greaterThanOrEqual": ("{} or more", ((0, 1),)),
    "lessThan": ("under {}", ((-1,),)),
    "lessThanOrEqual": ("{} or less", ((-1, 0),)),
    "equal": ("{}", ((0,),)),
    "notEqual": ("other than {}", ((-1, 1),)),
}


def unit_named(text: Cell) -> str:
    """The unit that a cell holds; "" if it holds anything else.

    >>> unit_named("[kN/m³]"), unit_named("from the site survey")
    ('kN/m³', '')
    """
    unit = unit_in(text) if isinstance(text, str) else ""
    return unit if is_unit(unit) else ""


def unit_in_brackets(label: str) -> str:
    return next(filter(None, map(unit_named, re.findall(r"\([^()]+\)|\[[^\[\]]+\]", label))), "")


@dataclass(frozen=True)
class Slot:
    """A named cell, or a column of a named table, that data can be put in.

    `twins` are the cells of the same name on other sheets, which are set too. A `clash` says why
    it cannot be set.
    """

    area: Area
    field: Field
    holds: Literal["value", "date", "truth"]
    rule: Validation | None
    twins: tuple[Area, ...] = ()
    clash: str = ""

    @property
    def names(self) -> tuple[str, ...]:
        """Our templates give the argument's own name as the title of the prompt."""
        title = self.rule.title if self.rule else ""
        return (self.field.name, title) if title.isidentifier() else (self.field.name,)

    @property
    def areas(self) -> tuple[Area, ...]:
        return self.area, *self.twins

    def entry(self, value: Cell, book: Book) -> Cell:
        """A value from the data, as the cell is to hold it."""
        if not isinstance(value, str):
            return value
        if self.holds == "date":
            if re.match(r"\d{4}-\d\d-\d\d", value):
                with suppress(ValueError):
                    return book.serial(datetime.fromisoformat(value))
            return float(value) if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", value) else value
        if self.holds == "truth":
            return {"TRUE": True, "FALSE": False}.get(value.strip().upper(), value)
        spelt = (word for word in self.field.options if word.casefold() == value.casefold())
        return next(spelt, value)

    def check(self, value: Cell) -> None:
        """Raise InputError for what the workbook would refuse if it were typed in."""
        if value is None or isinstance(value, CellError):
            return
        if isinstance(value, str) and len(value) > MAX_TEXT:
            raise InputError(f"the text is longer than the {MAX_TEXT:,} characters of a cell.")
        if self.holds == "truth" and isinstance(value, str):
            raise InputError(f"{shown(value)} is neither TRUE nor FALSE.")
        if self.field.options and value not in self.field.options:
            raise InputError(f"{shown(value)} is not one of {', '.join(self.field.options)}.")
        if not (isinstance(value, float) and self.rule and self.rule.kind in ("decimal", "whole")):
            return
        if self.rule.kind == "whole" and not value.is_integer():
            raise InputError(f"{shown(value)} is not a whole number.")
        words, allowed = _LIMITS.get(self.rule.operator, ("", ()))
        limits = [number_in(formula) for formula in self.rule.formulas[: len(allowed)]]
        if None in limits or len(limits) < len(allowed):
            return
        if any(
            order(value, limit) not in signs for limit, signs in zip(limits, allowed, strict=True)
        ):
            unit = f" {self.field.unit}".rstrip()
            expected = words.format(*map(shown, limits))
            raise InputError(
                f"it is {shown(value)}{unit}, but the workbook takes {expected}{unit}."
            )


def make_slot(book: Book, area: Area, name: str, unit: str, labels: tuple[str, ...] = ()) -> Slot:
    sheet = book.sheets[area.sheet]
    rules = (r for r in sheet.validations if any(a.holds(*area.corner) for a in r.areas))
    rule = next(rules, None)
    code = _NOT_CODE.sub("", book.number_format(area.sheet, area.corner))
    examples = {type(sheet.constants[at]) for at in area.positions() if at in sheet.constants}
    options = _options(rule)
    if "%" in code and unit == "%":
        unit = ""
    holds: Literal["value", "date", "truth"] = "truth" if examples == {bool} else "value"
    kind: Literal["number", "text", "any"] = "any"
    if re.search("[dy]", code, re.IGNORECASE):
        holds, kind, unit = "date", "text", ""
    elif options or (code == "@" and float not in examples):
        kind, unit = "text", ""
    elif _TITLES.fullmatch(name) and float not in examples and not unit:
        kind = "text"
    elif rule and rule.kind == "none" and not unit:
        # The cell is set to take any value, whatever its examples happen to be.
        kind = "any"
    elif (
        examples == {float}
        or (rule and rule.kind in ("decimal", "whole"))
        or (unit and not examples)
    ):
        kind = "number"
    slot = Slot(area, Field(name, unit, labels, kind, options=options), holds, rule)
    synonyms = tuple(dict.fromkeys((*labels, *slot.names[1:], *_OTHER_LABELS.get(name, ()))))
    return replace(slot, field=replace(slot.field, synonyms=synonyms))


def _options(rule: Validation | None) -> tuple[str, ...]:
    if not (rule and rule.kind == "list" and rule.formulas and rule.formulas[0].startswith('"')):
        return ()
    words = tuple(word.strip() for word in rule.formulas[0].strip('"').split(","))
    not_words = (number_in(word) is not None or word.upper() == "TRUE" for word in words)
    return () if any(not_words) else words


def with_usual_names(field: Field, names: Iterable[str]) -> Field:
    """With the other headers of the arguments that have one of its `names` and its unit.

    The rock mass's E must not answer to the names of the intact rock's, nor the reverse.
    """
    if not field.unit:
        return field
    keys = {key_of(name) for name in names}
    variety = meaning_of((field.name, *field.synonyms), field.unit, field.meaning).variety
    synonyms = (
        synonym
        for function in FUNCTIONS.values()
        for argument in function.inputs
        if argument.unit == field.unit and key_of(argument.name) in keys
        if not variety or variety_of(terms_in(argument.help)) in (variety, frozenset())
        for synonym in argument.synonyms
    )
    return replace(field, synonyms=tuple(dict.fromkeys((*field.synonyms, *synonyms))))
