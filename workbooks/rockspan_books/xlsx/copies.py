"""One sheet written many times over, each time with other values."""

from collections.abc import Iterable, Mapping

from rockspan.cells.values import Cell
from rockspan_books.xlsx.model import Area, Position
from rockspan_books.xlsx.package import Package, serialized
from rockspan_books.xlsx.writing import SheetEditor

Values = Mapping[Position, Cell]


class SheetCopy:
    """A sheet's XML with `results` stored for its formulas, and `entries` typed over them."""

    def __init__(self, package: Package, part: str, results: Values, entries: Values) -> None:
        self._source = package.content(part)
        self._root = package.xml(part)
        self._editor = SheetEditor(self._root)
        self._editor.store(results, results=True)
        self._editor.store(entries, results=False)
        self._results, self._entries = results, entries

    def change_to(self, source: bytes, results: Values, entries: Values) -> bool:
        """Set the cells that differ. False, and nothing is set, if a new copy would have others."""
        if (
            source is not self._source
            or results.keys() != self._results.keys()
            or entries.keys() != self._entries.keys()
            or not results.keys().isdisjoint(entries)
        ):
            return False
        new_results = _changes(self._results, results)
        new_entries = _changes(self._entries, entries)
        for old, new in ((self._results, new_results), (self._entries, new_entries)):
            emptied_or_filled = (at for at in new if new[at] is None or old[at] is None)
            if not all(map(self._editor.was_written, emptied_or_filled)):
                return False
        self._editor.store(new_results, results=True)
        self._editor.store(new_entries, results=False)
        self._results, self._entries = results, entries
        return True

    def content(self, spills: Iterable[Area]) -> bytes:
        for extent in spills:
            self._editor.set_extent(extent)
        return serialized(self._root)


def _changes(old: Values, new: Values) -> dict[Position, Cell]:
    # To Python, TRUE equals 1.
    return {
        at: value
        for at, value in new.items()
        if (before := old[at]) is not value and (before != value or type(before) is not type(value))
    }
