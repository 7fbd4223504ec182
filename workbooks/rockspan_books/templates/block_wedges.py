"""The part of block-support that checks the wedges round a tunnel, and their support."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl.chart import ScatterChart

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
from rockspan.joints.net_sketch import PLANE_LINES
from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.block_margins import add_wedge_margins
from rockspan_books.templates.block_parts import WEDGES, factor_chart, judge_part, part_results
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.entries import Entry, Words, argument, only_for
from rockspan_books.templates.kit.formulas import (
    Call,
    or_words,
    plotted,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.picture import picture
from rockspan_books.templates.kit.tables import Field, Table, address, factor, field_of, local
from rockspan_books.templates.kit.workings import number, step

_SETS, _LISTED, _TRENDS = 6, 10, 19
_PICTURE_ROWS, _CHART_ROWS = 16, 13
_WEDGE = Call(
    "WEDGE",
    "joints section trend plunge unit_weight stress support_pressure water_pressure target_fs "
    "min_volume seismic ends",
    bolts="_bolts",
    shotcrete="_shotcrete",
)
# More than this, some 2.7 t, is no load for mesh, and must not be left out of a verdict.
_MESHED = replace(MIN_VOLUME, high=1)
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
    judge_part(book, "The worst wedge", WEDGES, _WEDGE, "wedge_status", "fs_wedges")
    add_wedge_margins(book, joints, stress)
    _pictures(page, joints)
    _list(page)
    reach = "1.5*MAX(support_pressure,N(wedge_support),0.01)"
    sweep = number("support_pressure", "Support pressure", "MPa"), "0", reach
    by_support = factor_chart(book, WEDGES, {"Worst wedge": _WEDGE}, "least_fs", *sweep, points=13)
    page.charts(by_support, _support_by_trend(book), rows=_CHART_ROWS)
    page.caption(
        used_if=WEDGES, otherwise="The wedges are not used: the verdict does not cover them."
    )


def _tunnel(page: Page) -> Table:
    page.heading("The wedges: tunnel and loads", "Their support")
    top = page.row
    page.inputs(
        *only_for(WEDGES, argument("WEDGE", "support_pressure", "Support pressure", 0.05)),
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
        page.inputs(*only_for(WEDGES, *entries), left=RIGHT)
        last = local(page.sheet, address(page.sheet, page.row - 1, RIGHT + 3))
        page.book.name(name, f"{first}:{last}")

    page.row = top
    shapes = 'The section in metres: "arch 6x5", "rectangle 6x4", "ellipse 6x4" or "circle 5"'
    seismic = replace(SEISMIC_COLUMNS[0], name="seismic")
    page.inputs(
        *only_for(
            WEDGES,
            Entry("Section", Words("section", shapes), "arch 6x5"),
            argument("WEDGE", "trend", "Trend of the axis", 20),
            argument("WEDGE", "plunge", "Plunge of the axis", 0),
            argument("WEDGE", "water_pressure", "Water pressure in the joints", 0),
            Entry("Seismic coefficient (optional)", seismic, optional=True),
            Entry("Mesh holds wedges up to (optional)", _MESHED, optional=True),
            argument("WEDGE", "ends", "Wedges in the face too (optional)", optional=True),
        ),
    )
    return page.input_table(
        "stress",
        _columns(opening.STRESS_COLUMNS, _STRESSES, required=3),
        [],
        size=1,
        least=0,
    ).cells


def _joints(page: Page) -> Table:
    page.heading("Joint sets: J1, J2 and so on, by row", "All the wedges")
    top = page.row
    labels = ("Dip", "Dip direction", "Friction", "Cohesion", "Trace length")
    columns = _columns(JOINT_COLUMNS, labels, required=3)
    example = [[60, 40, 32, 0, 8], [55, 165, 32, 0, 8], [70, 285, 30, 0, 6]]
    joints = page.input_table("joints", columns, example, _SETS, least=3, used_if=WEDGES)
    page.row = top
    design = Call(
        "WEDGE_BOLTS",
        "joints section trend plunge unit_weight target_fs seismic water_pressure min_volume",
        capacity="pattern_capacity",
        bond="bolt_bond",
        plate="bolt_plate",
        shotcrete="_shotcrete",
    )

    def pattern(output: str) -> str:
        return when("ISNUMBER(pattern_capacity)", or_words(design(output), "none"), '"–"')

    bare = _WEDGE("least_fs", support_pressure="0", bolts='""', shotcrete='""')
    part_results(
        page,
        WEDGES,
        (factor("fs_wedges", "Least factor"), _WEDGE("least_fs")),
        (field_of(_WEDGE.output("status"), key="wedge_status"), _WEDGE("status")),
        (
            Field("wedge_support", "Pressure alone for the target", "MPa", "0.000"),
            f"ROUNDUP({_WEDGE('max_support')},3)",
        ),
        (Field("fs_unsupported", "Least factor without support", "", "0.00"), bare),
        (
            Field("fs_clamped", "Least factor with field stress", "", "0.00"),
            when("COUNT(stress)>0", _WEDGE("fs_clamped"), '"–"'),
        ),
        (Field("wedge_count", "Number of wedges", "", "0"), _WEDGE("count")),
        (Field("widest_spacing", "Widest square pattern*", "m", "0.00"), pattern("spacing")),
        (Field("shortest_length", "Its shortest bolts*", "m", "0.00"), pattern("length")),
        left=RIGHT,
    )
    page.note(
        "A blank cohesion is 0, and a blank trace length is unlimited. * For the target, with the "
        "bolts' strengths and the shotcrete above, but with no support pressure, field stress or "
        "wedges in the face."
    )
    return joints.cells


def _pictures(page: Page, joints: Table) -> None:
    workings, shown = page.book.workings, when(INPUTS_SOUND, WEDGES, "FALSE")
    lines = [Line(label, (), (), role) for label, role in PICTURE.items()]
    # Eight wedges take seven points each, or ten in the face.
    rooms = [70, PICTURE_ROWS, 80, 80]
    section = picture(
        workings,
        "Wedges, looking along the trend",
        _WEDGE("picture"),
        lines,
        rooms,
        abreast=2,
        rows=_PICTURE_ROWS,
        only_if=shown,
    )
    net = Call(
        "STEREONET",
        "trend plunge",
        dips=joints.all("dip"),
        dip_directions=joints.all("dip_direction"),
    )
    stereonet = picture(
        workings,
        "Joint sets, lower hemisphere",
        net("picture"),
        PLANE_LINES,
        [38 * _SETS, 2 * _SETS, 100, 40],
        abreast=2,
        rows=_PICTURE_ROWS,
        only_if=shown,
        unit="",
    )
    page.charts(section, stereonet, rows=_PICTURE_ROWS)


def _support_by_trend(book: Book) -> ScatterChart:
    fields = [number("trend", "Trend", "°"), number("support", "Support", "MPa")]
    table = book.workings.table("Support against trend", fields, _TRENDS)
    for point in range(_TRENDS):
        needed = _WEDGE("max_support", trend=table.cell("trend", point), support_pressure="0")
        trend = step("trend-90", "trend+90", point, _TRENDS)
        table.fill(point, trend=trend, support=plotted(needed, WEDGES))
    curves = [
        Curve("Support", table.all("trend"), table.all("support")),
        book.workings.design_marks(("trend", _WEDGE("max_support")), only_if=WEDGES),
    ]
    axes = Axis("Trend (°)"), Axis("Pressure (MPa)", low=0)
    return xy_chart("Support for the target against trend", *axes, curves, legend=False)


def _columns(declared: Sequence[Number], labels: Sequence[str], required: int) -> list[Entry]:
    return [
        Entry(
            label, replace(column, name=column.name.replace(" ", "_")), optional=index >= required
        )
        for index, (column, label) in enumerate(zip(declared, labels, strict=False))
    ]


def _list(page: Page) -> None:
    page.heading("The wedges, worst first")
    fields = [
        Field("mode", "Mode", kind="name", span=2),
        *(
            field_of(_WEDGE.output(key))
            for key in ("location", "joints", "volume", "weight", "height")
        ),
        Field("bolt_count", "Bolts that hold it", "", "0"),
        factor("fs", "Factor of safety"),
        field_of(_WEDGE.output("support_required"), "Support for the target"),
    ]
    table = page.table(fields, _LISTED)
    for row in range(_LISTED):
        found = {field.key: f"INDEX({_WEDGE(field.key)},{row + 1},1)" for field in fields}
        found["fs"] = when(f'{found["mode"]}="stable"', '"cannot move"', found["fs"])
        found["support_required"] = f"ROUNDUP({found['support_required']},3)"
        table.fill(
            row,
            f"IFERROR(N(wedge_count)>={row + 1},FALSE)",
            **{key: or_words(formula) for key, formula in found.items()},
        )
    more = sentence(
        f"There are {{}} wedges. The worst {_LISTED} are listed, and all are judged.", "wedge_count"
    )
    page.book.checks.warnings.append(when(f"N(wedge_count)>{_LISTED}", more))
