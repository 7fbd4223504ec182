"""`calc` on a table with a formula in each row that looks at its whole column."""

import io
import random
import time
from collections.abc import Iterator
from functools import partial

import openpyxl

from benchmarks.timing import Ratio, in_turns
from rockspan_books.calc import calculate, nodes, syntax

# A has numbers that all differ, B one of 20 rocks, C a name for each row, and D rising numbers.
FORMULAS = {
    "COUNTIF": 'COUNTIF({A},">"&A{n})',
    "running COUNTIF": "COUNTIF($B$1:B{n},B{n})",
    "SUMIF": 'SUMIF({A},"<="&A{n},{D})',
    "RANK": "RANK(A{n},{A})",
    "running SUM": "SUM($A$1:A{n})",
    "COUNTIFS": 'COUNTIFS({B},B{n},{A},">"&A{n})',
    "SUMIFS": 'SUMIFS({A},{B},B{n},{D},"<="&D{n})',
    "AVERAGEIF": "AVERAGEIF({C},C{n},{A})",
    "MATCH": "MATCH(D{n}+0.5,{D})",
    "VLOOKUP": "VLOOKUP(C{n},C:D,2,FALSE)",
    "running MIN, MAX and AVERAGE": "MIN($A$1:A{n})+MAX($A$1:A{n})+AVERAGE($A$1:A{n})",
}


def workbook(formula: str, rows: int) -> bytes:
    chance, book, stream = random.Random(0), openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    columns = {letter: f"${letter}$1:${letter}${rows}" for letter in "ABCD"}
    for n in range(1, rows + 1):
        data = [chance.random(), f"rock {chance.randrange(20)}", f"hole {n}", n]
        sheet.append([*data, "=" + formula.format(n=n, **columns)])
    book.save(stream)
    return stream.getvalue()


def seconds(content: bytes) -> float:
    """Of the processor, from the file's bytes to the new file's, with no formula parsed before."""
    syntax.parse.cache_clear()
    nodes.reference.cache_clear()
    start = time.process_time()
    done = calculate(content, "table")
    if done.problems or not done.content:
        raise RuntimeError(done.problems[0])
    return time.process_time() - start


def ratios() -> Iterator[Ratio]:
    for name, formula in FORMULAS.items():
        small, large = (partial(seconds, workbook(formula, rows)) for rows in (1000, 10_000))
        short, long = in_turns(2, small, large)
        yield Ratio(f"{name} in each of 10,000 rows, over 1,000 rows", long / short, at_most=15)
