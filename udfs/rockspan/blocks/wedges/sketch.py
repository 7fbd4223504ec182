"""The section with its bolts and the outline of each wedge, as seen along the axis."""

import math
from dataclasses import replace

import numpy as np

from rockspan.blocks.wedges.analysis import WedgeAnalysis
from rockspan.blocks.wedges.pyramids import in_section
from rockspan.blocks.wedges.section import Points, Section
from rockspan.drawing import Drawing, Line, Role

# The lines of the picture, in order, and the most rows that it has under its header.
PICTURE: dict[str, Role] = {
    "Opening": "outline",
    "Bolts": "support",
    "Meets the target": "safe",
    "Under the target": "unsafe",
}
PICTURE_ROWS = 125
# More than these would hide each other, and the legend would hide the rest.
_MOST_WEDGES, _MOST_BOLTS = 8, 40
# A safe wedge is left out if its apex is this many sizes of the opening away.
_FAR = 3
_PEN_UP = complex(math.nan, math.nan)


def draw_wedges(found: WedgeAnalysis) -> Drawing:
    section, solids = found.blocks.section, found.blocks.solids[found.rows]
    size = max(section.width, section.height)
    lines = [_line("Opening", section.corners[: section.sides + 1], section, "outline")]
    factors, locations, at_end = found.fs, found.location, found.blocks.at_end[found.rows]
    shown = np.flatnonzero((factors < found.target) | (found.height < _FAR * size))[:_MOST_WEDGES]
    for row in shown:
        apex = solids.apex[row]
        a, b, c = apex + in_section(solids.corners[row])
        path = np.array([a, apex, b, _PEN_UP, apex, c, *([a, b, c] if at_end[row] else [])])
        fs = factors[row]
        verdict = "stable" if math.isinf(fs) else f"fs {fs:.2f}"
        label = f"{row + 1} {locations[row]}: {_volume(solids.volume[row])} m³, {verdict}"
        lines.append(_line(label, path, section, "unsafe" if fs < found.target else "safe"))
    if len(bolts := _bolts(found)):
        lines.append(_line("Bolts", bolts, section, "support"))
    title = "Wedges" if len(shown) == found.count else f"{len(shown)} of {found.count} wedges"
    return Drawing(f"{title}, looking along the trend", "x (m)", "y (m)", tuple(lines))


def _volume(volume: float) -> str:
    """A small wedge must not read as none.

    >>> [_volume(volume) for volume in (0.0004, 0.04, 1234.56)]
    ['<0.001', '0.040', '1,234.6']
    """
    if volume < 0.001:
        return "<0.001"
    return f"{volume:.3f}" if volume < 0.1 else f"{volume:,.1f}"


def picture_of(found: WedgeAnalysis) -> list[list[float | str | None]]:
    """The drawing as a table of a fixed width, for a live chart."""
    drawing, section = draw_wedges(found), found.blocks.section
    step, ends = math.ceil(section.sides / 60), section.flat_ends
    kept = np.union1d(np.r_[0 : section.sides : step, section.sides], ends[ends < section.sides])
    labels = {role: label for label, role in PICTURE.items()}
    others = (replace(line, label=labels[line.role]) for line in drawing.lines[1:])
    opening = _line("Opening", section.corners[kept[-PICTURE_ROWS:]], section, "outline")
    return replace(drawing, lines=(opening, *others)).table(list(PICTURE))


def _bolts(found: WedgeAnalysis) -> Points:
    """One ring, centred on the roof and walls. Of a very close pattern, every so many bolts."""
    section, bolts = found.blocks.section, found.loads.bolts
    if not bolts:
        return np.zeros(0, complex)
    lined = found.loads.lined(section)[: section.sides]
    first = int((lined & ~np.roll(lined, 1)).argmax())
    start, length = section.distances[first], section.lengths[: section.sides] @ lined
    spacing = bolts.around * math.ceil(length / bolts.around / _MOST_BOLTS)
    count = math.ceil(length / spacing - 1e-6)
    distances = start + length / 2 + spacing * (np.arange(count) - (count - 1) / 2)
    heads = section.point_at(distances)
    toes = heads + bolts.length * section.normals[section.distances.searchsorted(distances) - 1]
    return np.column_stack([heads, toes, heads + _PEN_UP]).ravel()[:-1]


def _line(label: str, points: Points, section: Section, role: Role) -> Line:
    points = points + section.origin
    return Line(label, points.real.tolist(), points.imag.tolist(), role)
