"""Loads that may be absent, and so get no credit where they help a case to pass."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from rockspan.cells import Value, evaluate
from rockspan.cells.declaration import Function
from rockspan_books.templates.kit.formulas import Call, factor_or_none

_LOADS = ("overburden", "surcharge", "net_pressure", "water_height")


def among(inputs: Mapping[str, object]) -> list[str]:
    return [name for name in _LOADS if name in inputs]


def bears_down(load: Value) -> bool:
    """A net pressure under zero is support, and stays."""
    return type(load) is float and load > 0


def least_without(
    function: Function, arguments: Mapping[str, Sequence[Value]], cases: Sequence[int]
) -> dict[int, float]:
    """The least factor of each of the `cases` that has one without some of its loads."""
    least: dict[int, float] = {}
    for absent in _absences(arguments):
        loaded = [case for case in cases if all(bears_down(arguments[n][case]) for n in absent)]
        if not loaded:
            continue
        given = {name: [cells[case] for case in loaded] for name, cells in arguments.items()}
        for name in absent:
            given[name] = [0.0] * len(loaded)
        factors = evaluate(function, given).cells(function.factor or "")
        for case, factor in zip(loaded, factors, strict=True):
            if isinstance(factor, float):
                least[case] = min(factor, least.get(case, factor))
    return least


def formula_without(call: Call) -> str:
    """The same for a live report, of a `call` that has such a load."""
    factors = (
        call(call.function.factor or "", **{n: f"MIN(N({call.given[n]}),0)" for n in absent})
        for absent in _absences(call.given)
    )
    return f"MIN({','.join(map(factor_or_none, factors))})"


def _absences(inputs: Mapping[str, object]) -> Iterator[tuple[str, ...]]:
    loads = among(inputs)
    for count in range(1, len(loads) + 1):
        yield from combinations(loads, count)
