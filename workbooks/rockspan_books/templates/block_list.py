"""The list of a tunnel's wedges, for block-support and joint-survey."""

from dataclasses import replace

from rockspan_books.style.cells import VOLUME_FORMAT
from rockspan_books.templates.block_limits import UNCHECKED, shaft_key, withhold_green
from rockspan_books.templates.kit.formulas import Call, or_words, quoted, sentence, when
from rockspan_books.templates.kit.page import Page
from rockspan_books.templates.kit.tables import Field, factor, field_of

_LISTED = 10
SEVERAL_ROWS = (
    "A place can have several rows: the largest wedge of each shape, the weakest, and the one "
    "that needs most support."
)


def list_wedges(page: Page, title: str, wedge: Call, count: str, used_if: str = "TRUE") -> None:
    """`count` is the cell with the number of `wedge`'s wedges."""
    page.heading(title)
    bolted = "bolts" in wedge.given
    fields = [
        Field("mode", "Mode", kind="name", span=2 if bolted else 3),
        *(field_of(wedge.output(key)) for key in ("location", "joints")),
        replace(field_of(wedge.output("volume")), number_format=VOLUME_FORMAT),
        *(field_of(wedge.output(key)) for key in ("weight", "height")),
        *[Field("bolt_count", "Bolts that hold it", "", "0")] * bolted,
        factor("fs", "Factor of safety"),
        field_of(wedge.output("support_required"), "Pressure for target"),
    ]
    table = page.table(fields, _LISTED)
    withhold_green(page.sheet, table.all("fs"), UNCHECKED)
    for row in range(_LISTED):
        found = {field.key: f"INDEX({wedge(field.key)},{row + 1},1)" for field in fields}
        found["fs"] = when(f'{found["mode"]}="stable"', '"cannot move"', found["fs"])
        found["support_required"] = f"ROUNDUP({found['support_required']},3)"
        table.fill(
            row,
            f"IFERROR(N({count})>={row + 1},FALSE)",
            **{key: or_words(formula) for key, formula in found.items()},
        )
    listed = when(f"N({count})>0", f"INDEX({wedge('mode')},1,1)", '"none"')
    table.fill(mode=or_words(when(used_if, listed, '"not used"')))
    more = sentence(f"The worst {_LISTED} of {{}} wedges are listed, and all are judged. ", count)
    told = [when(f"N({count})>{_LISTED}", more), when(used_if, shaft_key())]
    if bolted:
        lined = f"AND({used_if},COUNT({wedge.given['shotcrete']})>0)"
        told.append(when(lined, quoted(" The pressures carry the shotcrete's weight too.")))
    page.remark(when(f"N({count})>1", quoted(SEVERAL_ROWS)))
    page.remark(f"TRIM({'&'.join(told)})")
