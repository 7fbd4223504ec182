"""The lines of a jointed roof's picture. A template needs these, and not the solver."""

from rockspan.drawing import Line

LINES = (
    Line("Abutments", (), (), "outline"),
    Line("Blocks", (), (), "thin"),
    Line("Thrust line", (), (), "force"),
    Line("Open joints", (), (), "warning", dots=True),
    Line("Slipping joints", (), (), "unsafe", dots=True),
    Line("Bolts", (), (), "support"),
    Line("Lost blocks", (), (), "unsafe"),
)
LABELS = tuple(line.label for line in LINES)
MOST_POINTS = 600
