"""The arguments, warnings and assumptions that the wedge functions share."""

import math
from functools import partial
from typing import Any

from rockspan.blocks.wedges.loads import MESHED
from rockspan.blocks.wedges.parallels import NEARLY
from rockspan.cells.declaration import (
    Choice,
    Note,
    Number,
    Range,
)
from rockspan.cells.quantities import UNIT_WEIGHT, likely_slip
from rockspan.declarations.ranges.joint_table import read_joints
from rockspan.declarations.ranges.opening import read_section, read_stress

# Workbooks find these warnings in a message. The first has a wedge's height between its parts.
SHORT_BOLTS = ("end inside a wedge ", " m high, and those hold nothing.")
THE_WORST = (
    "The worst is the {found.location[0]} wedge of {found.volume[0]:.3g} m³ ({found.joints[0]})."
)
CHECK_BOXES = "support that times the target, or check them with NETWORK_BLOCKS or joint-survey"
NO_BOLTS_NEEDED = "Every wedge reaches the target without bolts"

JOINTS = Range(
    "joints",
    "A row per joint set: dip, dip direction, friction, [cohesion in MPa], "
    "[trace length in m]. Under a first row of names, any order, and also set, jrc and jcs",
    partial(read_joints, name="joints", sampled=False),
    synonyms=("joint sets",),
)
OPENING = (
    Range(
        "section",
        'A convex section: rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" '
        '(width x height) or "circle 5" (diameter)',
        read_section,
        synonyms=("cross section", "profile"),
    ),
    # Wider than one turn, so that a trend near north can vary to either side.
    Number(
        "trend",
        "Bearing of the axis, clockwise from north",
        "°",
        -360,
        720,
        synonyms=("azimuth", "bearing", "tunnel trend"),
    ),
    Number(
        "plunge",
        "Slope of the axis along the trend, downward positive; 90 for a shaft",
        "°",
        -90,
        90,
        synonyms=("tunnel plunge",),
    ),
    UNIT_WEIGHT,
)
LOCATION = Choice(
    "location",
    "Keep only the wedges there, as seen looking along the trend",
    ("roof", "left", "right", "floor"),
    default="",
)
STRESS = Range(
    "stress",
    "Field stress, a row: vertical, major and minor horizontal in MPa, trend of the major",
    read_stress,
    required=False,
    synonyms=("field stress", "in situ stress"),
)
SUPPORT = Number(
    "support_pressure",
    "Capacity of the support, as a uniform pressure on each wedge's face",
    "MPa",
    0,
    5,
    default=0,
    synonyms=("support",),
)
WATER = Number(
    "water_pressure",
    "Water pressure, uniform over the joints",
    "MPa",
    0,
    20,
    default=0,
    synonyms=("water", "pore pressure"),
)
MIN_VOLUME = Number(
    "min_volume",
    f"Leave out wedges up to this size, which mesh would hold; with bolts, 0 stands for {MESHED}",
    "m³",
    0,
    1000,
    default=0,
)
SLABS = Note(
    lambda given, found: bool(found.parallels.near_roof),
    f"{{found.parallels.near_roof}} meet in a line within {NEARLY}° of the flat roof. "
    "Slabs can fall from it that are no wedges, and are not analysed.",
    "unchecked",
)
BOXES = Note(
    lambda given, found: bool(found.parallels.boxing and not found.parallels.near_roof),
    "Box-shaped blocks can drop out between parallel joints of {found.parallels.boxing}, and may "
    "need far more support than these tetrahedral wedges. They weigh {given.unit_weight:g} kPa for "
    f"each metre of thickness: {CHECK_BOXES}.",
)
STRONG_SUPPORT = likely_slip(SUPPORT, 1, "kPa")
STRONG_JOINT = Note(
    lambda given, found: found.greatest_cohesion > 1,
    "A cohesion of {found.greatest_cohesion:g} MPa is very high for a joint. If you mean kPa, "
    'enter "{found.greatest_cohesion:g} kPa".',
)
NO_WEDGE = Note(
    lambda given, found: not found.any_formed,
    "These joints close no wedge there, so there is no factor of safety.",
)
NEAR_AXIS = Note(
    lambda given, found: bool(found.parallels.near_axis),
    f"{{found.parallels.near_axis}} meet in a line within {NEARLY}° of the axis. A prism "
    "between them needs more support than these tapering wedges: also try the two "
    "exactly parallel to the axis.",
    "unchecked",
)
LEFT_TO_MESH = Note(
    lambda given, found: found.smallest > given.min_volume,
    f"Wedges of up to {MESHED} m³ are left out, since some chip can fall between any bolts: they "
    "need mesh. Give min_volume for the size that yours holds.",
)
BOLTED_PRISM = Note(
    lambda given, found: bool(getattr(given, "bolts", True) and found.parallels.along_axis),
    "The bolts are spread along the prisms: a slice thinner than their spacing along the axis can "
    "fall between two rings.",
)
SHEAR_ALONE = Note(
    lambda given, found: bool(given.shotcrete),
    "The shotcrete is judged in direct shear alone. Adhesion or bending often governs first.",
)
ONE_DIRECTION = Note(
    lambda given, found: bool(given.seismic) and not math.isnan(given.seismic.trend),
    "The earthquake acts in one direction, which steadies some wedges. A coefficient alone takes "
    "the worst direction for each.",
)


def _strong_bolt(name: str, above: float, unit: str) -> Note:
    def applies(given: Any, found: Any) -> bool:
        return bool(getattr(getattr(given, "bolts", None), name, 0) > above)

    value = f"{{given.bolts.{name}:g}}"
    text = f"The bolts' {name} is {value} M{unit}, which is very high."
    return Note(applies, f'{text} If you mean k{unit}, enter "{value} k{unit}".')


SUPPORT_NOTES = (
    LEFT_TO_MESH,
    _strong_bolt("capacity", 1, "N"),
    _strong_bolt("bond", 2, "N/m"),
    BOLTED_PRISM,
    SHEAR_ALONE,
    ONE_DIRECTION,
)
WEDGES_ASSUMED = (
    "Three plane joints and the opening bound a rigid block. It slides, falls, or topples about an "
    "edge or a corner of its face, and if it topples only support holds it. The joints may lie "
    "anywhere, and have Mohr-Coulomb or Barton-Bandis strength and none in tension.",
    "Wedges of many sizes and positions are judged, up to the largest that can form with the ends "
    "of no trace farther apart than its trace length. Slabs between two joints of one set are not "
    "analysed, nor wedges in the tunnel's face unless they are asked for.",
    "Support is passive, and is divided by the same factor as the strength of the joints.",
)
SUPPORT_ASSUMED = (
    "Bolts are normal to the roof and walls, at the worst position of their grid. Each gives the "
    "least of its pull-out, steel and plate strength, times the cosine of its angle to the "
    "movement. The search for the weakest bolted wedge can, rarely, end up to 5% high. "
    "Shotcrete resists in direct shear round the face, and adds its weight. An "
    "earthquake is a static force."
)
ASSUMPTIONS = (
    *WEDGES_ASSUMED,
    SUPPORT_ASSUMED,
    "The design factor takes no credit for clamping by the field stress, but counts the loss of "
    "cohesion where that stress shears or opens the joints. Stresses are elastic, by boundary "
    "elements, with no relaxation of the joints.",
)
