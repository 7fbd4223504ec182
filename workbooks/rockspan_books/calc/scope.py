"""Where a formula stands, and the ways in which a function can take its arguments from there."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from rockspan.cells import Value, explain
from rockspan.errors import CellError
from rockspan_books.calc.grid import CellGrid
from rockspan_books.calc.nodes import Node
from rockspan_books.calc.references import Areas
from rockspan_books.calc.values import Data, Fault, Place, Scalar, Uncalculated, element
from rockspan_books.xlsx.model import Area, Position

_VALUES = (float, str, Fault, bool, list)
_IN_LET = "its LET or LAMBDA works on a whole range, so it must be entered as an array formula"


class OurCall(NamedTuple):
    """A call to one of rockspan's functions. It is `refused` if a number was out of range."""

    name: str
    values: list[Value]
    refused: bool

    @property
    def message(self) -> str:
        return explain(self.name, *self.values)


@dataclass(frozen=True)
class Lambda:
    parameters: tuple[str, ...]
    body: Node
    scope: "Scope"


Result: TypeAlias = Data | Area | Areas | Lambda


@dataclass(slots=True)
class Scope:
    """`shift` moves relative references. `arrays` is true within an array formula.

    It is also true, but `forced`, in a plain formula's argument to the likes of SUMPRODUCT,
    and true, but `doubted`, in a plain formula's LET or LAMBDA.
    """

    evaluator: Callable[[Node, "Scope"], Result]
    grid: CellGrid
    place: Place
    shift: Position = (0, 0)
    arrays: bool = False
    forced: bool = False
    doubted: bool = False
    variables: Mapping[str, Result] = field(default_factory=dict)
    calls: list[OurCall] = field(default_factory=list)
    # The sheet function that was entered last, for its messages.
    function: str = ""

    @property
    def fixed_extent(self) -> bool:
        """Whether the formula was entered over a block of cells, and cannot spill."""
        formula = self.grid.book.sheets[self.place[0]].formulas.get(self.place[1:])
        return formula is not None and formula.kind == "array"

    def for_arrays(self) -> "Scope":
        if self.arrays:
            return replace(self, doubted=False) if self.doubted else self
        return replace(self, arrays=True, forced=True)

    def for_variables(self) -> "Scope":
        return self if self.arrays else replace(self, arrays=True, doubted=True)

    def result(self, node: Node) -> Result:
        return self.evaluator(node, self)

    def whole(self, node: Node) -> Data:
        """An argument for which a range is expected."""
        return self.contents(self.evaluator(node, self))

    def value(self, node: Node) -> Data:
        """An argument for which one value is expected. It may still come as an array."""
        result = self.evaluator(node, self)
        return result if isinstance(result, _VALUES) else self.narrowed(result)

    def single(self, node: Node) -> Scalar:
        data = self.value(node)
        if isinstance(data, list) and len(data) * len(data[0]) > 1:
            raise Uncalculated("it has an array where only one value can be handled")
        return element(data, 0, 0)

    def narrowed(self, result: Result) -> Data:
        if isinstance(result, Area) and (
            not self.arrays or (self.doubted and result.size > 1 and self.grid.in_doubt(_IN_LET))
        ):
            return self.intersection(result)
        return self.contents(result)

    def contents(self, result: Result) -> Data:
        if isinstance(result, Area):
            if result.size == 1:
                return self.grid.cell(result[:3])
            return self.grid.array(self.grid.as_array(result))
        if isinstance(result, Areas | Lambda):
            raise Uncalculated("it has several ranges, or a LAMBDA, where a value is expected")
        return result

    def intersection(self, area: Area) -> Scalar:
        """Outside an array formula, a range stands for its cell in the formula's row or column."""
        row = area.top if area.top == area.bottom else self.place[1]
        column = area.left if area.left == area.right else self.place[2]
        if area.holds(row, column):
            return self.grid.cell((area.sheet, row, column))
        return Fault(
            CellError.VALUE,
            f"{area.address} stands where one value is expected: enter it as an array formula",
        )
