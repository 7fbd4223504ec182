"""joint-survey's histogram of the networks' key blocks."""

from openpyxl.chart import BarChart

from rockspan_books.style.charts import bar_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import Call, or_words, plotted
from rockspan_books.templates.kit.workings import number, words

_CLASSES = 10


def histogram(book: Book, call: Call) -> BarChart:
    keys = ("over", "to", "share")
    raw = book.workings.table("Histogram", [number(key, key) for key in keys], _CLASSES + 1)
    raw.spread(("over", 0), ("share", _CLASSES), f"IFERROR({call('histogram')},NA())")
    bars = book.workings.table(
        "Its bars", [words("to", "Up to", 1), number("share", "Share")], _CLASSES + 1
    )
    for row in range(_CLASSES):
        end = or_words(raw.cell("to", row + 1) + '&""', "") if row < _CLASSES - 1 else '"more"'
        bars.fill(row + 1, to=end, share=plotted(raw.cell("share", row + 1)))
    bars.fill(to='"none"', share=plotted(f"1-{call('probability')}"))
    return bar_chart(
        "Volume of the key blocks",
        "Upper end of the class (m³/m)",
        Axis("Share of the realisations", low=0, number_format="0%"),
        [Curve("Share", bars.all("to"), bars.all("share"))],
        gap=10,
    )
