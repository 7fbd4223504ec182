"""Stereonets as drawings: of planes as they are given, and of a survey with its sets."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.orientation import tunnel_axes
from rockspan.blocks.wedges.section import Points
from rockspan.drawing import Drawing, Line, Role
from rockspan.joints.clusters import distinct
from rockspan.joints.projection import PEN_UP, contours, great_circle, project, rim
from rockspan.joints.sets import Sets

# The lines of a live chart, whose x and y a template does not use.
_NET, _AXIS = Line("Net", (), (), "thin"), Line("Tunnel's axis", (), (), "outline")
_DENSITY = Line("Density", (), (), "faint")
_SETS = tuple(
    Line(name, (), (), "series", True) for name in (*(f"J{n}" for n in range(1, 6)), "Other sets")
)
PLANE_LINES = (Line("Planes", (), (), "force"), Line("Poles", (), (), "force", True), _NET, _AXIS)
SURVEY_LINES = (
    *_SETS,
    Line("Strays", (), (), "faint", True),
    _DENSITY,
    Line("Mean planes", (), (), "thin"),
    _NET,
    _AXIS,
)
# Planes are drawn up to this many, and density from there on.
MOST_PLANES = 12
_LETTER_N = np.array([-0.025 + 1.08j, -0.025 + 1.16j, 0.025 + 1.08j, 0.025 + 1.16j])


def stroke(label: str, pieces: Iterable[Points], role: Role, dots: bool = False) -> Line:
    """One line of several pieces."""
    points = np.concatenate([[], *(np.append(piece, PEN_UP) for piece in pieces)])[:-1]
    return Line(label, points.real.tolist(), points.imag.tolist(), role, dots)


def draw_planes(
    poles: Array, projection: str, trend: float, plunge: float, live: bool = False
) -> Drawing:
    """A `live` drawing has the labels of PLANE_LINES, and so no density."""
    few = len(distinct(poles)[0]) <= MOST_PLANES
    planes = [great_circle(pole, projection) for pole in distinct(poles)[0]] if few else []
    lines = [stroke("Planes", planes, "force"), _dots("Poles", poles, projection, "force")]
    if not (few or live):
        lines.append(_density(poles, np.ones(len(poles)), projection, live))
    return _drawing([*lines, *_net(projection, trend, plunge)], projection)


def draw_sets(
    poles: Array,
    weights: Array,
    sets: Sets,
    names: Iterable[str],
    projection: str,
    axis: tuple[float, float],
    live: bool = False,
) -> Drawing:
    """A `live` drawing has the labels of SURVEY_LINES, in place of the sets' `names`."""
    lines = []
    for number, name in enumerate(names, 1):
        label = _SETS[min(number, len(_SETS)) - 1].label if live else name
        lines.append(_dots(label, poles[sets.labels == number], projection, "series"))
    lines += [
        _dots("Strays", poles[sets.labels == 0], projection, "faint"),
        _density(poles, weights, projection, live),
        stroke("Mean planes", (great_circle(s.mean, projection, 25) for s in sets.found), "thin"),
        *_net(projection, *axis),
    ]
    return _drawing(lines, projection)


def _drawing(lines: Iterable[Line], projection: str) -> Drawing:
    return Drawing(f"Stereonet, {projection}, lower hemisphere", "", "", tuple(lines))


def _dots(label: str, poles: Array, projection: str, role: Role) -> Line:
    # Dots that would lie on one another are drawn once.
    points = project(poles, projection)
    first = np.unique(np.round(points * 200), return_index=True)[1]
    return stroke(label, [points[first]], role, dots=True)


def _density(poles: Array, weights: Array, projection: str, live: bool) -> Line:
    levels = contours(poles, weights, projection)
    label = f"Density (Kamb-smoothed): {', '.join(f'{level:g}' for level in levels)} × uniform"
    pieces = (piece for lines in levels.values() for piece in lines)
    return stroke(_DENSITY.label if live else label, pieces, _DENSITY.role)


def _net(projection: str, trend: float, plunge: float) -> Iterator[Line]:
    ticks = [np.array([1, 1.05]) * 1j**quarter for quarter in range(4)]
    cross = [np.array([-0.02, 0.02]) * turn for turn in (1, 1j)]
    yield stroke(_NET.label, [rim(), *ticks, *cross, _LETTER_N], _NET.role)
    if math.isnan(trend):
        return
    # A line along its bearing, and a ring where it meets the hemisphere.
    backward = tunnel_axes(trend, plunge)[2:]
    bearing = 1j * np.exp(-1j * math.radians(trend))
    ring = project(backward, projection) + 0.04 * rim()[::6]
    yield stroke(_AXIS.label, [np.array([-bearing, bearing]), ring], _AXIS.role)
