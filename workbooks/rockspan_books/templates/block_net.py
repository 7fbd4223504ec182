"""The stereonet of block-support, with a colour for each set."""

import math

from openpyxl.chart import ScatterChart

from rockspan.drawing import Line
from rockspan.joints.net_sketch import PLANE_LINES
from rockspan_books.templates.block_parts import WEDGES
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import Call, plotted, when
from rockspan_books.templates.kit.picture import StandIn, picture
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import Workings, number

_Points = list[tuple[str, str] | None]
# Of the net and of the axis, which are the last two lines of STEREONET's picture.
_POINTS = (100, 17)


def stereonet(workings: Workings, joints: Table, rows: int) -> ScatterChart:
    """Of the `joints`, or of the block's two while the verdict covers no wedges."""
    sets = [joints.case(row) for row in range(joints.size)]
    planes = [(f"AND({WEDGES},ISNUMBER({s['dip']}))", s["dip"], s["dip_direction"]) for s in sets]
    planes += [(f"NOT({WEDGES})", "90-half_angle", f"trend+{turn}") for turn in (90, 270)]
    fields = number("dip", "Dip", "rad"), number("turn", "Dip direction", "rad")
    angles = workings.table("Planes of the stereonet", fields, len(planes))
    for row, (drawn, dip, direction) in enumerate(planes):
        dip, turn = (plotted(f"RADIANS({angle})", drawn) for angle in (dip, direction))
        angles.fill(row, dip=dip, turn=turn)
    *own, left, right = (_plane(*angles.case(row).values()) for row in range(angles.size))
    points = {f"J{place}": plane for place, plane in enumerate(own, 1)}
    points["Block's joints"] = [*left, None, *right]
    lines = [*(Line(label, (), (), "series") for label in points), *PLANE_LINES[2:]]

    call = Call(
        "STEREONET", "trend", plunge=when(WEDGES, "plunge", "0"), dips="0", dip_directions="0"
    )
    labels = ("Frame", *(line.label for line in PLANE_LINES))
    columns = [f"{label} {axis}" for label in labels for axis in "xy"]
    net = workings.beside("The net and the axis", columns, max(_POINTS) + 1)
    found = f"IFERROR({when(INPUTS_SOUND, call('picture'), 'NA()')},NA())"
    net.spread(("0", 0), (net.fields[-1].key, net.size - 1), found)
    for label, size in zip(labels[-2:], _POINTS, strict=True):
        x, y = (net.each(str(columns.index(f"{label} {axis}")))[1 : size + 1] for axis in "xy")
        points[label] = list(zip(x, y, strict=True))
    frame = net.cell("0", 1), net.cell("0", 2), net.cell("1", 1), net.cell("1", 2)
    return picture(
        workings,
        "Planes and poles, lower hemisphere",
        "NA()",
        lines,
        [len(points[line.label]) for line in lines],
        abreast=2,
        rows=rows,
        unit="",
        stand_in=StandIn(INPUTS_SOUND, frame, points),
    )


def _plane(dip: str, turn: str) -> _Points:
    """Its great circle on an equal-area net, and then a ring round its pole."""
    east, north = f"SIN({turn})", f"COS({turn})"
    points: _Points = []
    for rake in map(math.radians, range(0, 181, 10)):
        along, down = f"({math.cos(rake):.5f})", f"{math.sin(rake):.5f}"
        out, shrunk = f"{down}*COS({dip})", f"SQRT(1+{down}*SIN({dip}))"
        x, y = f"{out}*{east}-{along}*{north}", f"{out}*{north}+{along}*{east}"
        points.append((f"({x})/{shrunk}", f"({y})/{shrunk}"))
    points.append(None)
    reach = f"SQRT(1-COS({dip}))"
    for angle in map(math.radians, range(0, 361, 60)):
        x, y = (f"{0.025 * part(angle):.5f}" for part in (math.cos, math.sin))
        points.append((f"({x})-{reach}*{east}", f"({y})-{reach}*{north}"))
    return points
