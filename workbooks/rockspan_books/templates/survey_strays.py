"""For joint-survey: the wedges that there would be if the clusters of strays were sets."""

from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    figure,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.known_warnings import GATHER
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.site_moves import not_in_table

MOST_CLUSTERS = 3
AS_SETS = "If the strays that gather are a set, they give a least factor of {}."
FALLS_AS_SETS = (
    "Some strays gather, and may be one more set. With it a wedge falls: the factor {} is under 1. "
    "Map more joints, or add support."
)


def try_clusters(book: Book, joints: Table, message: str, wedge: Call) -> None:
    """`message` is that of JOINT_SETS, which names each cluster as dip/direction."""
    keys = [field.key for field in joints.fields]
    fields = [number(key, key) for key in (*keys, "at")]
    table = book.workings.table("With the strays as sets", fields, joints.size + MOST_CLUSTERS)
    for row in range(joints.size):
        table.fill(row, **joints.case(row))
    before = "0"
    for row in range(joints.size, table.size):
        at = table.cell("at", row)
        table.fill(row, at=or_words(f'FIND("/",{message},{before}+1)', ""))
        table.fill(
            row,
            f"ISNUMBER({at})",
            dip=f"TRIM(MID({message},{at}-2,2))+0",
            dip_direction=f"MID({message},{at}+1,3)+0",
            **{key: key for key in keys[2:]},
        )
        before = at
    found = book.workings.table("Their wedges", [number("fs", "Least factor")], 1)
    tried = wedge("least_fs", joints=table.between((keys[0], 0), (keys[-1], table.size - 1)))
    found.fill(0, f"AND({INPUTS_SOUND},{says(message, GATHER)})", fs=or_words(tried))
    fs = found.cell("fs")
    book.checks.warnings.append(when(f"ISNUMBER({fs})", sentence(AS_SETS, figure(fs))))
    falls = when(f"ISNUMBER({fs})", when(f"{fs}<1", sentence(FALLS_AS_SETS, figure(fs))))
    book.checks.design.append(("If strays that gather are a set, no wedge falls", falls))
    subject = not_in_table(quoted("With the strays as a set"), fs)
    book.margins.unsearched(subject, fs, f"{falls}<>{BLANK}")
