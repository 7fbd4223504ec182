"""The margins of the wedges in block-support: SENSITIVITY's table, with its ranges as text.

The strengths, the trace lengths and the loads are varied. Orientations, the field stress and the
layout of the bolts are held.
"""

from rockspan.uncertainty.value_table import HELD
from rockspan_books.templates.block_needs import written
from rockspan_books.templates.block_parts import WEDGES
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import BLANK, or_words, quoted, when
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number, words

_OF_A_SET = ("friction", "cohesion", "trace_length")
# In text an end anchor can have no plate, so the weaker of the two stands for both.
_CAPACITY = when("ISNUMBER(bolt_bond)", "pattern_capacity", "MIN(pattern_capacity,bolt_plate)")


def add_wedge_margins(book: Book, joints: Table, stress: Table) -> None:
    layout = "&".join(map(written, ("bolt_length", "bolt_spacing", "ring_spacing")))
    grouted = when("N(bolt_bond)>0", '" {bond}"&' + written("bolt_plate"))
    fixed = {
        "joints": "&".join(_set(joints, row) for row in range(joints.size)),
        "stress": "&".join(written(cell) for cell in stress.case().values()),
        "bolts": when("COUNT(_bolts)>0", f'{layout}&" {{capacity}}"&{grouted}'),
        "shotcrete": when(
            "COUNT(_shotcrete)>0", '"{thickness} {shear}"&' + written("shotcrete_unit_weight")
        ),
        "seismic": when("N(seismic)>0", '"{k}"'),
        **{name: name for name in ("section", "trend", "plunge", "min_volume", "ends")},
    }
    varied = {
        "unit_weight: unit weight of the rock": "unit_weight",
        "support_pressure: support pressure": "support_pressure",
        "water_pressure: water pressure in the joints": "water_pressure",
        "capacity: capacity of each bolt": _CAPACITY,
        "bond: bond of the bolts": "bolt_bond",
        "thickness: thickness of the shotcrete": "shotcrete_thickness",
        "shear: shear strength of the shotcrete": "shotcrete_strength",
        "k: seismic coefficient": "seismic",
    }
    for row in range(joints.size):
        varied |= {
            f"{key}{row}: {key.replace('_', ' ')} of J{row + 1}": joints.cell(key, row)
            for key in _OF_A_SET
        }

    fields = (words("name", "Input", 1), number("value", "Value"), words("held", "Held", 1))
    table = book.workings.table("Margins: the wedges' inputs", fields, len(fixed) + len(varied))
    for row, (name, formula) in enumerate(fixed.items()):
        value = or_words(when(f'{formula}=""', BLANK, formula) if formula == name else formula, "")
        table.enter(row, name=name, held=HELD)
        table.fill(row, value=value)
    for row, (name, formula) in enumerate(varied.items(), len(fixed)):
        table.fill(row, f"IFERROR(N({formula})>0,FALSE)", name=quoted(name), value=formula)
    book.margins.add_table(
        '"The worst wedge"',
        len(varied),
        WEDGES,
        function='"WEDGE_FS"',
        inputs=table.between(("name", 0), ("held", table.size - 1)),
        reach="MAX(min_margin,30)",
    )


def _set(joints: Table, row: int) -> str:
    cells = joints.case(row)
    parts = [written(cells["dip"]), written(cells["dip_direction"])]
    for key, otherwise in zip(_OF_A_SET, ('" 0"', '" 0"', BLANK), strict=True):
        parts.append(when(f"N({cells[key]})>0", f'" {{{key}{row}}}"', otherwise))
    return when(f"ISNUMBER({cells['dip']})", "&".join(parts)) + '&";"'
