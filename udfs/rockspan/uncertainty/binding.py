"""Matches the rows of the inputs table with the arguments of the function."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from rockspan.cells.calls import find_function
from rockspan.cells.catalogue import FUNCTIONS
from rockspan.cells.declaration import Choice, Function, Input, Number, Range
from rockspan.cells.reading import read_input, read_word
from rockspan.cells.units import split_quantity
from rockspan.cells.values import is_blank
from rockspan.errors import CellError, InputError
from rockspan.probability.distributions import Distribution
from rockspan.uncertainty.limit_states import PLACEHOLDER, Declared, LimitState, Own
from rockspan.uncertainty.marginals import UNLIMITED, read_marginal
from rockspan.uncertainty.tables import InputRow, in_row


@dataclass(frozen=True)
class Binding:
    """`uncertain` is in the table's order. `sought` is a design's argument, with its row."""

    limit_state: LimitState
    uncertain: Mapping[Number, Distribution]
    # Each argument's name by the lower-case words that the tables may use for it.
    names: Mapping[str, str]
    sought: tuple[Number, InputRow | None] | None
    # Fixed rows with a min or a max. They are let pass, since one table also serves a design.
    idle_limits: tuple[InputRow, ...]
    # By the number of its row, each continuous argument with its value or its mean.
    numbers: Mapping[int, tuple[Number, float]]
    # The function is a numerical model, which is too slow to sample.
    numerical: bool


def bind(function: str | Callable[..., Any], rows: Sequence[InputRow], sought: str = "") -> Binding:
    """For reliability, which needs a function that it can sample and a row that is uncertain."""
    if isinstance(function, str) and (declared := _declared(function)).not_sampled:
        text = f"function is {declared.name}, which cannot be sampled. {declared.not_sampled}"
        raise InputError(text, CellError.VALUE, "function")
    binding = bind_any(function, rows, sought)
    if not binding.uncertain:
        text = "inputs has no uncertain row: every one is fixed, or has no deviation."
        raise InputError(text, argument="inputs")
    return binding


def bind_any(
    function: str | Callable[..., Any], rows: Sequence[InputRow], sought: str = ""
) -> Binding:
    declared, known, title = _signature(function, rows, sought)
    wanted = _sought(known, sought, title) if sought else None

    matched: dict[str, InputRow] = {}
    fixed: dict[str, Any] = dict(declared.defaults) if declared else {}
    texts: dict[Range, str] = {}
    uncertain: dict[Number, Distribution] = {}
    numbers: dict[int, tuple[Number, float]] = {}
    idle_limits = []
    for row in rows:
        with in_row("inputs", row.number):
            argument = _find(known, row.name, title)
            if argument.name in matched:
                earlier = matched[argument.name].number
                text = f"{argument.name} is already given, in row {earlier}."
                raise InputError(text, CellError.VALUE)
            matched[argument.name] = row
            if row.distribution != "fixed" and not isinstance(argument, Number):
                text = f"{argument.name} is not a number, and must be fixed."
                if isinstance(argument, Range):
                    text += " To vary a number in it, write {x} there, and give x its own row."
                raise InputError(text, CellError.VALUE)
            if row.distribution == "fixed" and argument is wanted:
                continue
            if row.distribution == "fixed" and row.bounded:
                if not isinstance(argument, Number):
                    text = f"{argument.name} is not a number, and takes no min or max."
                    raise InputError(text, CellError.VALUE)
                idle_limits.append(row)
            if isinstance(argument, Range) and PLACEHOLDER.search(str(row.first)):
                texts[argument] = str(row.first)
                continue
            value = _value(argument, row, own=not declared)
            if isinstance(value, Distribution) and isinstance(argument, Number):
                uncertain[argument] = value
                value = min(max(value.mean, value.low), value.high)
            else:
                fixed[argument.name] = value
            continuous = isinstance(value, float | int) and math.isfinite(value)
            if continuous and isinstance(argument, Number) and not _is_discrete(argument, value):
                numbers[row.number] = argument, float(value)

    absent = {a.name: a for a in known.values() if a.name not in matched and a is not wanted}
    if missing := [name for name, argument in absent.items() if argument.required]:
        text = f"inputs has no row for {', '.join(missing)}, which {title} needs."
        raise InputError(text, CellError.VALUE, "inputs")
    return Binding(
        _limit_state(declared or function, fixed, texts),
        uncertain,
        {word: argument.name for word, argument in known.items()},
        (wanted, matched.get(wanted.name)) if wanted else None,
        tuple(idle_limits),
        numbers,
        bool(declared and declared.not_sampled),
    )


def arguments_in(
    function: str | Callable[..., Any], rows: Sequence[InputRow]
) -> Callable[[InputRow], Input]:
    """Gives a function that finds the argument which one of these rows names."""
    _, known, title = _signature(function, rows, "")
    return lambda row: _find(known, row.name, title)


def _signature(
    function: str | Callable[..., Any], rows: Sequence[InputRow], sought: str
) -> tuple[Function | None, dict[str, Input], str]:
    """The declaration, if it is ours; the arguments by the words for them; and its title."""
    if not isinstance(function, str):
        return None, _parameters_of(function, rows, sought), "the function"
    declared = _declared(function)
    return declared, _arguments_of(declared) | _placeholders(rows), declared.name


def _limit_state(function: Any, fixed: dict[str, Any], texts: Mapping[Range, str]) -> LimitState:
    if not isinstance(function, Function):
        return Own(function, fixed)
    mode = fixed.pop("mode", "")
    factor = function.selectable[mode].name if mode else str(function.factor)
    return Declared(function, factor, fixed, texts)


def _declared(name: str) -> Function:
    """The _FS companion, whichever of the two names is given."""
    try:
        function = find_function(name.removeprefix("=").removesuffix("()"))
    except InputError as problem:
        raise InputError(f"function: {problem}", CellError.VALUE, "function") from None
    # SENSITIVITY only passes on the factor of another.
    if not function.factor or "function" in function.range_names:
        usable = [f.name for f in FUNCTIONS.values() if f.analysis and not f.not_sampled]
        text = (
            f"function is {function.name}, but a factor of safety is needed: {', '.join(usable)}."
        )
        raise InputError(text, CellError.VALUE, "function")
    return FUNCTIONS.get(f"{function.name}_FS", function)


@cache
def _arguments_of(function: Function) -> dict[str, Input]:
    arguments = list(function.inputs)
    if function.analysis and function.selectable:
        arguments.append(Choice("mode", "", tuple(function.selectable), default=""))
    synonyms = {word.lower(): argument for argument in arguments for word in argument.synonyms}
    return {a.name.lower(): a for a in arguments} | {
        word: argument
        for word, argument in synonyms.items()
        if all(word != a.name.lower() for a in arguments)
    }


def _placeholders(rows: Sequence[InputRow]) -> dict[str, Input]:
    texts = (row.first for row in rows if isinstance(row.first, str))
    return {name.lower(): _free(name.lower()) for t in texts for name in PLACEHOLDER.findall(t)}


def _parameters_of(
    function: Callable[..., Any], rows: Sequence[InputRow], sought: str
) -> dict[str, Input]:
    known: dict[str, Input] = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            others = (word for word in (*(row.name for row in rows), sought) if word)
            known = {word: _free(word) for word in others} | known
        elif parameter.kind is not parameter.VAR_POSITIONAL:
            optional = parameter.default is not parameter.empty
            known[name] = replace(_free(name), when_blank="its default" if optional else "")
    # Python tells T from t, so the exact spelling comes first.
    return {name.lower(): argument for name, argument in known.items()} | known


def _free(name: str) -> Number:
    return Number(name, "", "", -UNLIMITED, UNLIMITED)


def _find(known: Mapping[str, Input], name: str, title: str) -> Input:
    if argument := known.get(name) or known.get(name.lower()):
        return argument
    names = dict.fromkeys(argument.name for argument in known.values())
    try:
        return known[read_word("the name", name, [word.lower() for word in names])]
    except InputError as problem:
        hint = str(problem).partition(" Did you mean")[1:]
        text = f'{title} has no argument "{name}". It takes {", ".join(names)}.{"".join(hint)}'
        raise InputError(text, CellError.VALUE) from None


def _sought(known: Mapping[str, Input], name: str, title: str) -> Number:
    try:
        argument = _find(known, name, title)
    except InputError as problem:
        raise InputError(f"argument: {problem}", problem.error, "argument") from None
    if not isinstance(argument, Number) or argument.whole:
        text = f"argument is {argument.name}, but one that is a continuous number is needed."
        raise InputError(text, CellError.VALUE, "argument")
    return argument


def _is_discrete(argument: Number, value: float) -> bool:
    return argument.whole or isinstance(value, bool)


def _value(argument: Input, row: InputRow, own: bool) -> Any:
    if not isinstance(argument, Number):
        return read_input(argument, row.first)
    if own and row.distribution == "fixed":
        # The user's function may take anything: an option's text, say, or an object.
        numeric = isinstance(row.first, str) and split_quantity(row.first)
        if is_blank(row.first):
            raise InputError(f"{argument.name} is fixed, but its value is blank.", CellError.VALUE)
        if not numeric:
            return row.first
    return read_marginal(argument, row)
