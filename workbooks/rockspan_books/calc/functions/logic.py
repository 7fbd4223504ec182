"""Functions that choose, test or name values. A branch that is not taken is not worked out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from rockspan.errors import CellError
from rockspan_books.calc.functions.signature import SheetFunction, declare, parts_of, unsure
from rockspan_books.calc.nodes import (
    OMITTED,
    Call,
    Cells,
    Constant,
    Node,
    Operation,
    TablePart,
    Word,
)
from rockspan_books.calc.references import Areas
from rockspan_books.calc.scope import Lambda, Result, Scope
from rockspan_books.calc.values import (
    Data,
    Fault,
    Scalar,
    Uncalculated,
    elementwise,
    first_fault,
    scalars_in,
    to_number,
    to_truth,
)
from rockspan_books.xlsx.model import Area


def _tested(scope: Scope, node: Node) -> Data:
    """In a plain SUMPRODUCT(IF(range…)), Excel tests one cell and LibreOffice all."""
    data = scope.value(node)
    plainly = scope.forced and isinstance(data, list)
    if plainly and not isinstance(replace(scope, arrays=False, forced=False).value(node), list):
        raise Uncalculated("it tests a whole range, so it must be entered as an array formula")
    return data


def _perhaps_zero(scope: Scope) -> Scalar:
    reason = "spreadsheets differ on whether a blank that is chosen into an array is a zero"
    return 0.0 if scope.grid.in_doubt(reason) else None


def _branch(
    scope: Scope, selector: Node, options: tuple[Node, ...], pick: Callable[[Scalar], int | Fault]
) -> Result:
    nodes = [Constant(0.0) if option is OMITTED else option for option in options]
    chosen = _tested(scope, selector)
    if not isinstance(chosen, list):
        index = pick(chosen)
        return index if isinstance(index, Fault) else scope.result(nodes[index])

    def one(value: Scalar, *values: Scalar) -> Scalar:
        index = pick(value)
        if isinstance(index, Fault):
            return index
        return _perhaps_zero(scope) if values[index] is None else values[index]

    return elementwise(one, [chosen, *map(scope.whole, nodes)])


def _if(scope: Scope, test: Node, then: Node, otherwise: Node | None = None) -> Result:
    def pick(value: Scalar) -> int | Fault:
        truth = to_truth(value)
        return truth if isinstance(truth, Fault) else int(not truth)

    return _branch(scope, test, (then, otherwise or Constant(False)), pick)


def _choose(scope: Scope, index: Node, *options: Node) -> Result:
    def pick(value: Scalar) -> int | Fault:
        if isinstance(number := to_number(value), Fault):
            return number
        if 1 <= number < len(options) + 1:
            return int(number) - 1
        return Fault(CellError.VALUE, f"CHOOSE has no option {number:g}")

    return _branch(scope, index, options, pick)


def _ifs(scope: Scope, *nodes: Node) -> Result:
    if len(nodes) % 2:
        raise Uncalculated("a test of IFS lacks its value", CellError.VALUE)
    unsure(any(node is OMITTED for node in nodes), "IFS with an empty argument")
    if not nodes:
        return Fault(CellError.NA, "none of its cases applies")
    return _if(scope, nodes[0], nodes[1], Call("IFS", nodes[2:]))


def _switch(scope: Scope, subject: Node, *nodes: Node) -> Result:
    unsure(any(node is OMITTED for node in (subject, *nodes)), "SWITCH with an empty argument")
    cases: list[Node] = []
    for value, outcome in zip(nodes[::2], nodes[1::2], strict=False):
        cases += [Operation("=", (subject, value)), outcome]
    return _ifs(scope, *cases, *([Constant(True), nodes[-1]] if len(nodes) % 2 else []))


def _is_na(value: Scalar) -> bool:
    return isinstance(value, Fault) and value.error is CellError.NA


def _is_error(value: Scalar) -> bool:
    return isinstance(value, Fault)


def _catch(caught: Callable[[Scalar], bool], scope: Scope, attempt: Node, instead: Node) -> Result:
    unsure(attempt is OMITTED, "a formula to try that is left out")
    data = _tested(scope, attempt)
    if not (any(map(caught, scalars_in(data))) if isinstance(data, list) else caught(data)):
        return data
    return elementwise(lambda a, b: b if caught(a) else a, [data, scope.value(instead)])


def _connect(rule: Callable[[list[bool]], bool], scope: Scope, *nodes: Node) -> Result:
    values: list[Scalar] = []
    for result in map(scope.result, nodes):
        if isinstance(result, Area | Areas | list):
            for part in parts_of(result):
                used = scope.grid.used_part(part) if isinstance(part, Area) else part
                found = scalars_in(scope.contents(used))
                values += [v for v in found if v is not None and not isinstance(v, str)]
        else:
            values += map(to_truth, scalars_in(scope.contents(result)))
    if not values:
        return Fault(CellError.VALUE, "there is no TRUE or FALSE to go by")
    return first_fault(*values) or rule([bool(value) for value in values])


def _variable(node: Node) -> str:
    if not isinstance(node, Word):
        raise Uncalculated("a variable of LET or LAMBDA has no valid name", CellError.NAME)
    return node.name.lower()


def _let(scope: Scope, *nodes: Node) -> Result:
    if not len(nodes) % 2:
        raise Uncalculated("LET has no result after its names", CellError.VALUE)
    scope = scope.for_variables()
    for name, value in zip(nodes[:-1:2], nodes[1::2], strict=False):
        scope = replace(scope, variables={**scope.variables, _variable(name): scope.result(value)})
    return scope.result(nodes[-1])


def _lambda(scope: Scope, *nodes: Node) -> Result:
    return Lambda(tuple(map(_variable, nodes[:-1])), nodes[-1], scope.for_variables())


def _of_one_cell(function: SheetFunction, scope: Scope, node: Node) -> Result:
    """N and T take the first cell of a range in Excel, and each in turn in LibreOffice."""
    if isinstance(node, Cells | Word | TablePart):
        result = scope.result(node)
        unsure(isinstance(result, Area) and result.size > 1, "N or T of a range")
    return function.run(scope, node)


def _error_type(value: Scalar) -> Scalar:
    if isinstance(value, Fault):
        return list(CellError).index(value.error) + 1.0
    return Fault(CellError.NA, "ERROR.TYPE was given no error")


_N = declare("v", lambda value: 0.0 if isinstance(value, str) else to_number(value))
_T = declare("v", lambda value: value if isinstance(value, str) else "")

FUNCTIONS = {
    "IF": SheetFunction(_if, 2, 3),
    "IFS": SheetFunction(_ifs, 0),
    "CHOOSE": SheetFunction(_choose, 2),
    "SWITCH": SheetFunction(_switch, 3),
    "IFERROR": SheetFunction(partial(_catch, _is_error), 2, 2),
    "IFNA": SheetFunction(partial(_catch, _is_na), 2, 2),
    "AND": SheetFunction(partial(_connect, all), 1),
    "OR": SheetFunction(partial(_connect, any), 1),
    "XOR": SheetFunction(partial(_connect, lambda truths: sum(truths) % 2 == 1), 1),
    "LET": SheetFunction(_let, 3),
    "LAMBDA": SheetFunction(_lambda, 1),
    "NOT": declare("b", lambda truth: not truth),
    "TRUE": declare("", lambda: True),
    "FALSE": declare("", lambda: False),
    "NA": declare("", lambda: Fault(CellError.NA, "NA() asks for it", "gap")),
    "ISNA": declare("e", _is_na),
    "ISERROR": declare("e", _is_error),
    "ISERR": declare("e", lambda value: _is_error(value) and not _is_na(value)),
    "ISBLANK": declare("e", lambda value: value is None),
    "ISNUMBER": declare("e", lambda value: isinstance(value, float)),
    "ISTEXT": declare("e", lambda value: isinstance(value, str)),
    "ISNONTEXT": declare("e", lambda value: not isinstance(value, str)),
    "ISLOGICAL": declare("e", lambda value: isinstance(value, bool)),
    "ERROR.TYPE": declare("e", _error_type),
    "N": SheetFunction(partial(_of_one_cell, _N), 1, 1),
    "T": SheetFunction(partial(_of_one_cell, _T), 1, 1),
}
