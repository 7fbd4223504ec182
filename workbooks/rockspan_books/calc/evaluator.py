"""Works out a formula's tree."""

import difflib
import sys
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rockspan.cells import FUNCTIONS
from rockspan.errors import CellError
from rockspan_books.calc.functions import SHEET_FUNCTIONS
from rockspan_books.calc.functions.ours import call_ours
from rockspan_books.calc.nodes import (
    ArrayConstant,
    Call,
    Cells,
    Constant,
    Node,
    Operation,
    TablePart,
    Word,
)
from rockspan_books.calc.operators import BINARY, UNARY
from rockspan_books.calc.references import Areas, combine, locate, locate_in_table, sheet_named
from rockspan_books.calc.scope import Lambda, Result, Scope
from rockspan_books.calc.syntax import parse
from rockspan_books.calc.values import (
    Data,
    Fault,
    Uncalculated,
    as_array,
    elementwise,
    literal,
    plain,
    significant,
)
from rockspan_books.xlsx.model import Area

_AS_FUNCTIONS = {"@": "SINGLE", "#": "ANCHORARRAY"}


# Enough for the deepest formula that the parser takes, with names within names.
_PYTHON_FRAMES = 3000


def work_out(tree: Node, scope: Scope, shown: Callable[[Data], Data] = lambda data: data) -> Data:
    """A whole formula. If its readings are in doubt, each must give the same that is `shown`."""
    grid = scope.grid
    grid.doubt = ""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _PYTHON_FRAMES))
    try:
        with np.errstate(all="ignore"):
            data = scope.value(tree)
            if doubt := grid.doubt:
                grid.second_reading = True
                other = replace(scope, calls=[]).value(tree)
                if _as_stored(shown(data)) != _as_stored(shown(other)):
                    raise Uncalculated(doubt)
    except RecursionError:
        raise Uncalculated(
            f"a name needs itself, or names and LAMBDAs go deeper than {_PYTHON_FRAMES:,} steps"
        ) from None
    finally:
        grid.second_reading = False
    return data


def _as_stored(data: Data) -> list[list[object]]:
    return [
        [significant(v) if isinstance(v, float) else 0.0 if v is None else plain(v) for v in row]
        for row in as_array(data)
    ]


def evaluate(node: Node, scope: Scope) -> Result:
    if isinstance(node, Cells):
        return locate(scope.grid.book, node, scope.place[0], scope.shift)
    if isinstance(node, Constant):
        return literal(node.value)
    if isinstance(node, Operation):
        return _operate(node, scope)
    if isinstance(node, Call):
        return _call(node, scope)
    if isinstance(node, Word):
        return _look_up(node, scope)
    if isinstance(node, TablePart):
        return locate_in_table(scope.grid.book, node, scope.place)
    if isinstance(node, ArrayConstant):
        return [[scope.single(item) for item in row] for row in node.rows]
    raise Uncalculated(node.reason)


def _chain(node: Node, scope: Scope) -> Data:
    """A1+A2+A3 leans to the left, as far as a formula is long."""
    steps = []
    while isinstance(node, Operation) and len(node.operands) == 2 and node.sign in BINARY:
        steps.append((BINARY[node.sign], node.operands[1]))
        node = node.operands[0]
    data = _operand(node, scope)
    for action, operand in reversed(steps):
        other = _operand(operand, scope)
        if isinstance(data, list) or isinstance(other, list):
            data = elementwise(action, [data, other])
        else:
            data = action(data, other)
    return data


def _operand(node: Node, scope: Scope) -> Data:
    """`scope.value`, with a short cut for what most operands are: one cell of the same sheet."""
    if type(node) is Cells and node.sheet is None and scope.shift == (0, 0):
        top, left, bottom, right = node.edges
        if top == bottom and left == right:
            return scope.grid.cell((scope.place[0], top, left))
    return scope.value(node)


def _operate(node: Operation, scope: Scope) -> Result:
    sign, operands = node.sign, node.operands
    if len(operands) == 2 and sign in BINARY:
        return _chain(node, scope)
    if action := UNARY.get(sign):
        return elementwise(action, [scope.value(operands[0])])
    if sign == "+":
        return scope.result(operands[0])
    if sign in _AS_FUNCTIONS:
        return _call(Call(_AS_FUNCTIONS[sign], operands), scope)
    left, right = map(scope.result, operands)
    if isinstance(left, Area | Areas) and isinstance(right, Area | Areas):
        return combine(sign, left, right)
    for side in (left, right):
        if isinstance(side, Fault):
            return side
    raise Uncalculated(f'"{sign}" must stand between two references', CellError.VALUE)


def _look_up(word: Word, scope: Scope) -> Result:
    book, key = scope.grid.book, word.name.lower()
    if word.sheet is None and key in scope.variables:
        return scope.variables[key]
    sheet, row, column = scope.place
    if word.sheet is not None:
        sheet = sheet_named(book, word.sheet)
    if name := book.names.get((sheet, key)) or book.names.get((None, key)):
        # A name's relative references are stored as seen from A1.
        shift = (row - 1, column - 1)
        inner = Scope(evaluate, scope.grid, scope.place, shift, arrays=True, calls=scope.calls)
        return inner.result(parse(name.formula))
    if key in book.tables:
        return locate_in_table(book, TablePart(key, ""), scope.place)
    raise Uncalculated(
        f"{word.name} is not a defined name (text needs double quotes)", CellError.NAME
    )


def _call(call: Call, scope: Scope) -> Result:
    name, arguments = call.name, call.arguments
    if name in SHEET_FUNCTIONS:
        return _call_sheet_function(call, scope)
    key, names = name.lower(), scope.grid.book.names
    if key in scope.variables or (None, key) in names or (scope.place[0], key) in names:
        try:
            callee = _look_up(Word(None, name), scope)
        except Uncalculated:
            # Excel defines a hidden name for an add-in's function.
            if name not in FUNCTIONS:
                raise
        else:
            if isinstance(callee, Lambda) and len(callee.parameters) == len(arguments):
                given = dict(zip(callee.parameters, map(scope.result, arguments), strict=True))
                variables = {**callee.scope.variables, **given}
                return replace(callee.scope, variables=variables).result(callee.body)
    if name in FUNCTIONS:
        return call_ours(scope, name, arguments)
    close = difflib.get_close_matches(name, FUNCTIONS, n=1, cutoff=0.8)
    hint = f" (is it {close[0]}?)" if close else ""
    raise Uncalculated(f"rockspan does not know the function {name}{hint}", CellError.NAME)


def _call_sheet_function(call: Call, scope: Scope) -> Result:
    function, arguments = SHEET_FUNCTIONS[call.name], call.arguments
    if not function.fewest <= len(arguments) <= function.most:
        takes = " to ".join(map(str, sorted({function.fewest, function.most})))
        raise Uncalculated(
            f"{call.name} cannot take {len(arguments)} arguments: it takes {takes}", CellError.VALUE
        )
    scope.function = call.name
    if not function.ranges_only:
        return function.run(scope, *arguments)
    references = (scope.result(a) for a in arguments if isinstance(a, Cells | Word | TablePart))
    areas = [found for found in references if isinstance(found, Area)]
    if not areas or len(areas) < len(arguments):
        return function.run(scope, *arguments)
    # Each row of a long table may ask for the same MAX(C:C).
    key = (call.name, tuple(areas))
    return scope.grid.remembered(key, 1, lambda: scope.contents(function.run(scope, *arguments)))
