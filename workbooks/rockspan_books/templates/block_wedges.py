"""The part of block-support that checks the wedges round a tunnel, and their support."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rockspan.blocks.wedges.sketch import PICTURE, PICTURE_ROWS
from rockspan.cells.declaration import Number
from rockspan.declarations.ranges import opening
from rockspan.declarations.ranges.joint_table import JOINT_COLUMNS
from rockspan.declarations.ranges.wedge_support import (
    BOLT_COLUMNS,
    SEISMIC_COLUMNS,
    SHOTCRETE_COLUMNS,
)
from rockspan.declarations.wedge_terms import MIN_VOLUME
from rockspan.drawing import Line
from rockspan_books.style.cells import FACTOR_FORMAT, colour_when
from rockspan_books.templates.block_clashes import warn_of_clashes
from rockspan_books.templates.block_limits import (
    MOST_MESHED,
    UNCHECKED,
    judge_limits,
    withhold_green,
    worst_wedge,
)
from rockspan_books.templates.block_list import list_wedges
from rockspan_books.templates.block_margins import add_wedge_margins
from rockspan_books.templates.block_needs import SPRAYED, pattern_needed, pressure_needed
from rockspan_books.templates.block_net import stereonet
from rockspan_books.templates.block_parts import WEDGES, judge_part, part_heading, part_results
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.entries import Entry, Words, argument, only_for
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.picture import StandIn, picture, points_if
from rockspan_books.templates.kit.tables import Field, Table, address, factor, field_of, local

_SETS, _PICTURE_ROWS = 6, 14
WEDGE = Call(
    "WEDGE",
    "joints section trend plunge unit_weight stress support_pressure water_pressure target_fs "
    "min_volume seismic ends",
    bolts="_bolts",
    shotcrete="_shotcrete",
)
UNLINED = WEDGE.but(bolts=BLANK, shotcrete=BLANK)
_MESHED = replace(MIN_VOLUME, high=MOST_MESHED)
_BOLTS = {
    "bolt_length": "Bolt pattern (optional): length",
    "bolt_spacing": "Pattern: spacing round the section",
    "ring_spacing": "Pattern: spacing along the axis",
    "pattern_capacity": "Pattern: capacity of each",
    "bolt_bond": "Pattern: bond, if grouted",
    "bolt_plate": "Pattern: plate, if weaker",
}
_STRESSES = (
    "Vertical stress (optional)",
    "Major horizontal",
    "Minor horizontal",
    "Trend of the major",
)
_SHOTCRETE = {
    "shotcrete_thickness": "Shotcrete (optional): thickness",
    "shotcrete_strength": "Shotcrete: shear strength",
    "shotcrete_unit_weight": "Shotcrete: unit weight, if not 24",
}


def lay_out_wedges(book: Book) -> None:
    page = book.front
    stress = _tunnel(page)
    joints = _joints(page)
    warn_of_clashes(book, WEDGE, joints, stress)
    name = worst_wedge(book, WEDGE, WEDGES)
    judge_part(book, "The worst wedge", WEDGES, WEDGE, "wedge_status", "fs_wedges", "Wedges", name)
    judge_limits(book, WEDGE, WEDGES)
    add_wedge_margins(book, joints, stress)
    _pictures(page, joints)
    list_wedges(page, "The wedges, worst first", WEDGE, "wedge_count", WEDGES)


def _tunnel(page: Page) -> Table:
    unused = "Loads on the block, which is on page 2", "The wedges are not used"
    part_heading(page, WEDGES, ("The wedges: tunnel and loads", "Their support"), unused)
    top = page.row
    page.inputs(
        *only_for(
            WEDGES, argument("WEDGE", "support_pressure", "Support pressure", 0.05), masked=True
        ),
        left=RIGHT,
    )
    # Each is a column of cells, which WEDGE takes whole.
    for name, labels, columns in (
        ("_bolts", _BOLTS, BOLT_COLUMNS),
        ("_shotcrete", _SHOTCRETE, SHOTCRETE_COLUMNS),
    ):
        first = address(page.sheet, page.row, RIGHT + 3)
        entries = (
            Entry(label, replace(column, name=key), optional=True)
            for (key, label), column in zip(labels.items(), columns, strict=True)
        )
        page.inputs(*only_for(WEDGES, *entries, masked=True), left=RIGHT)
        last = local(page.sheet, address(page.sheet, page.row - 1, RIGHT + 3))
        page.book.name(name, f"{first}:{last}")
        for (key, label), column in zip(labels.items(), columns, strict=True):
            if column.required:
                label = label.replace(" (optional)", "")
                lacks = quoted(f"{label} is blank. Give it, or clear the rest of that support.")
                half = f"AND({WEDGES},COUNT({name})>0,NOT(ISNUMBER({key})))"
                page.book.checks.inputs.append((f"{label}, if any is given", when(half, lacks)))

    page.row = top
    shapes = 'The section in metres: "arch 6x5", "rectangle 6x4", "ellipse 6x4" or "circle 5"'
    seismic = replace(SEISMIC_COLUMNS[0], name="seismic")
    page.inputs(
        *only_for(WEDGES, Entry("Section", Words("section", shapes), "arch 5x5"), masked=True),
        # The stereonet of the block takes it too.
        *only_for(WEDGES, argument("WEDGE", "trend", "Trend of the axis", 20)),
        *only_for(
            WEDGES,
            argument("WEDGE", "plunge", "Plunge of the axis", 0),
            Entry("Mesh holds wedges up to (optional)", _MESHED, optional=True),
            argument("WEDGE", "ends", "Wedges in the face too (optional)", optional=True),
            masked=True,
        ),
        argument("WEDGE", "water_pressure", "Water pressure in the joints", 0),
        Entry("Seismic coefficient (optional)", seismic, optional=True),
    )
    return page.input_table(
        "stress",
        _columns(opening.STRESS_COLUMNS, _STRESSES, required=3),
        [],
        size=1,
        least=0,
        used_if=WEDGES,
        masked=True,
    ).cells


def _joints(page: Page) -> Table:
    page.heading("Joint sets: J1, J2 and so on, by row", "All the wedges")
    top = page.row
    labels = ("Dip", "Dip direction", "Friction", "Cohesion", "Trace length")
    columns = _columns(JOINT_COLUMNS, labels, required=3)
    example = [[60, 40, 50, 0, 8], [55, 165, 50, 0, 8], [70, 285, 50, 0, 6]]
    joints = page.input_table(
        "joints", columns, example, _SETS, least=3, used_if=WEDGES, masked=True
    )
    page.row = top
    pattern = pattern_needed(page.book, WEDGE, WEDGES)
    sets = [joints.cells.case(row) for row in range(_SETS)]
    bare = UNLINED("least_fs", support_pressure="0")
    part_results(
        page,
        WEDGES,
        (factor("fs_wedges", "Least factor"), WEDGE("least_fs")),
        (field_of(WEDGE.output("status"), key="wedge_status"), WEDGE("status")),
        (
            Field("wedge_support", "Pressure needed as only support", "MPa", "0.000"),
            pressure_needed(page.book, UNLINED, sets, WEDGES),
        ),
        (Field("fs_unsupported", "Least factor without support", "", FACTOR_FORMAT), bare),
        (
            Field("fs_clamped", "Least factor with field stress", "", FACTOR_FORMAT),
            when("COUNT(stress)>0", WEDGE("fs_clamped"), '"–"'),
        ),
        (Field("wedge_count", "Number of wedges", "", "0"), WEDGE("count")),
        (Field("widest_spacing", "Widest square pattern*", "m", "0.00"), pattern["spacing"]),
        (Field("shortest_length", "Length to the highest apex*", "m", "0.00"), pattern["length"]),
        left=RIGHT,
    )
    withhold_green(page.sheet, address(page.sheet, top, RIGHT + 3), UNCHECKED)
    page.note(
        "A blank cohesion is 0, and a blank trace length is unlimited. A pressure must act on the "
        "floor and any face too. * Given once a pattern is entered, for its bolts and shotcrete, "
        "with mesh and no pressure. Enter a pattern found here to have its margins checked."
    )
    set_by = sentence(
        "Spacing set by: {}. The length passes every wedge that can move: add the anchorage.",
        pattern["governing"],
    )
    alone = quoted(
        "The shotcrete alone meets the target, but in direct shear only: check its adhesion and "
        "bending before leaving out bolts."
    )
    page.remark(when("ISNUMBER(widest_spacing)", set_by, when('widest_spacing="see below"', alone)))
    colour_when(page.sheet, f"A{page.row - 1}", 'widest_spacing="see below"', "warn")
    page.book.name("pattern_basis", address(page.sheet, page.row - 1, 1))
    shear = quoted(" It counts on the shotcrete, in direct shear only.")
    lined = when(f"AND(ISNUMBER(widest_spacing),{SPRAYED})", shear)
    page.remark(f"TRIM({or_words(pattern['with_mesh'], '')}&{lined})")
    return joints.cells


def _pictures(page: Page, joints: Table) -> None:
    workings, shown = page.book.workings, when(INPUTS_SOUND, WEDGES, "FALSE")
    lines = [Line(label, (), (), role) for label, role in PICTURE.items()]
    # Eight wedges take seven points each, or ten in the face.
    rooms = [70, PICTURE_ROWS, 80, 80]
    section = picture(
        workings,
        "The section, looking along the trend",
        WEDGE("picture"),
        lines,
        rooms,
        abreast=2,
        rows=_PICTURE_ROWS,
        only_if=shown,
        stand_in=_the_block(),
    )
    page.charts(section, stereonet(workings, joints, _PICTURE_ROWS), rows=_PICTURE_ROWS)


def _the_block() -> StandIn:
    """The block on its tunnel, for when the verdict covers no wedges."""
    angles = (math.radians(degrees) for degrees in range(0, 361, 10))
    tunnel = [(f"radius*{math.cos(a):.4f}", f"radius*{math.sin(a):.4f}") for a in angles]
    foot = "SQRT(radius^2-base^2/4)"
    corners = ("-base/2", foot), ("0", f"{foot}+height"), ("base/2", foot)
    lines = {"Opening": tunnel}
    for label, test in (("Meets the target", ">="), ("Under the target", "<")):
        lines[label] = points_if(f"MIN(fs_block,fs_block_loaded){test}target_fs", *corners)
    frame = "(-radius)", "radius", "(-radius)", f"MAX(radius,{foot}+height)"
    return StandIn(f"NOT({WEDGES})", frame, lines)


def _columns(declared: Sequence[Number], labels: Sequence[str], required: int) -> list[Entry]:
    return [
        Entry(
            label, replace(column, name=column.name.replace(" ", "_")), optional=index >= required
        )
        for index, (column, label) in enumerate(zip(declared, labels, strict=False))
    ]
