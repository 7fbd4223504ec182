"""Wedges round a tunnel or shaft, of fixed and of sampled joints."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from rockspan.blocks.wedges.analysis import WedgeAnalysis
from rockspan.blocks.wedges.parallels import NEARLY
from rockspan.blocks.wedges.pyramids import ENDS
from rockspan.blocks.wedges.simulation import WedgeSimulation
from rockspan.blocks.wedges.sketch import draw_wedges, picture_of
from rockspan.cells.declaration import (
    OUTPUT,
    Chart,
    Choice,
    Function,
    Note,
    Number,
    Output,
    Range,
    with_fs,
)
from rockspan.cells.quantities import FS, TARGET_FS
from rockspan.declarations import wedge_terms as terms
from rockspan.declarations.ranges.joint_table import read_joints
from rockspan.declarations.ranges.wedge_support import BOLTS, SEISMIC, SHOTCRETE


def _column(name: str, label: str, unit: str = "") -> Output:
    return Output(name, label, unit, shape="column")


_FS_COLUMN = replace(FS, shape="column")


class _Pictured(WedgeAnalysis):
    picture = property(picture_of)


def _far_reaching(given: Any, found: WedgeAnalysis) -> bool:
    return bool(found.greatest_extent > 5 * max(given.section.width, given.section.height))


def _traced(given: Any) -> bool:
    return all(math.isfinite(one.trace_length) for one in given.joints)


WEDGE = Function(
    name="WEDGE",
    summary="The wedges that three or more joint sets cut round a tunnel or shaft, worst first.",
    category="Blocks",
    arguments=(
        terms.JOINTS,
        *terms.OPENING,
        OUTPUT,
        replace(terms.LOCATION, options=(*terms.LOCATION.options, *ENDS)),
        terms.STRESS,
        terms.SUPPORT,
        terms.WATER,
        TARGET_FS,
        terms.MIN_VOLUME,
        BOLTS,
        SHOTCRETE,
        SEISMIC,
        Choice(
            "ends",
            "Also the wedges in the face and the back, which have no bolts or shotcrete",
            ("no", "yes"),
            default="no",
        ),
    ),
    outputs=(
        Output("location", "Location", kind="text", shape="column"),
        Output("joints", "Joint sets", kind="text", shape="column"),
        _column("volume", "Volume", "m³"),
        _column("weight", "Weight", "MN"),
        _column("face_area", "Area in the opening", "m²"),
        _column("height", "Height of the apex", "m"),
        Output("mode", "Mode", kind="text", shape="column"),
        _FS_COLUMN,
        _column("support_required", "Support for the target factor", "MPa"),
        replace(_FS_COLUMN, name="fs_without_stress", label="Factor without field stress"),
        replace(_FS_COLUMN, name="fs_with_stress", label="Factor with field stress"),
        Output("least_fs", "Least factor of safety", kind="factor"),
        Output("fs_clamped", "Least factor with field stress", kind="factor"),
        Output("count", "Number of wedges"),
        Output("unstable_volume", "Largest unstable wedge", "m³"),
        Output("max_support", "Support for every wedge", "MPa"),
        _column("bolt_count", "Bolts that hold it"),
        Output("picture", "Points of the section, bolts and wedges, for a chart", shape="table"),
    ),
    solve=_Pictured,
    one_at_a_time=True,
    factor="least_fs",
    notes=(
        terms.NO_WEDGE,
        Note(
            lambda given, found: found.any_formed and not found.count,
            "No wedge is larger than min_volume, {found.smallest:g} m³.",
        ),
        Note(
            lambda given, found: bool(found.left_out),
            "A {found.left_out} would fail, but min_volume leaves it out: mesh must hold it.",
        ),
        Note(
            lambda given, found: found.least_fs < given.target_fs and found.volume[0] < 0.001,
            "The least factor is that of a chip of {found.volume[0]:.1g} m³: min_volume leaves "
            "such wedges out.",
        ),
        terms.STRONG_JOINT,
        terms.STRONG_SUPPORT,
        terms.SLABS,
        Note(
            lambda given, found: bool(found.parallels.near_wall),
            f"{{found.parallels.near_wall}} meet in a line within {NEARLY}° of a flat side. "
            "Columns or slabs can form there that are no wedges, and are not analysed.",
        ),
        Note(
            lambda given, found: bool(found.parallels.along_axis),
            "{found.parallels.along_axis} meet in a line parallel to the axis, so their blocks "
            "are prisms: as long as the shorter trace length, or else given per metre of tunnel.",
        ),
        terms.NEAR_AXIS,
        terms.BOXES,
        Note(
            lambda given, found: _far_reaching(given, found) and not _traced(given),
            "A wedge reaches {found.greatest_extent:.0f} m along the axis or into the rock: "
            "check that the joints are so long, and give their trace lengths.",
        ),
        Note(
            lambda given, found: _far_reaching(given, found) and _traced(given),
            "A wedge reaches {found.greatest_extent:.0f} m along the axis or into the rock, as "
            "trace lengths limit only its face. Sets that are nearly parallel make such a wedge: "
            "check that they are not one set, and that the joints run so far.",
        ),
        Note(
            lambda given, found: bool((found.fs < found.fs_without_stress * (1 - 1e-6)).any()),
            "The field stress shears or opens the joints of a wedge, so its factor counts less "
            "of their cohesion.",
        ),
        Note(
            lambda given, found: found.least_fs < 1 <= found.fs_clamped,
            "Clamping by the field stress would hold every wedge, but it can be lost, and the "
            "design factor does not count it.",
        ),
        Note(
            lambda given, found: bool(found.toppling) and found.mode[0] != "toppling",
            terms.THE_WORST,
        ),
        Note(
            lambda given, found: bool(found.toppling),
            "The {found.toppling} can topple, and the strength of its joints does not resist that.",
        ),
        Note(
            lambda given, found: bool(given.bolts) and found.outreaching > 0,
            "Bolts of {given.bolts.length:g} m "
            + "{found.outreaching:.3g}".join(terms.SHORT_BOLTS),
        ),
        Note(
            lambda given, found: bool(given.bolts and found.unbolted),
            "No bolt holds the {found.unbolted}: it can lie between the bolts, or where there are "
            "none, or they end inside it.",
        ),
        Note(
            lambda given, found: bool(given.bolts) and 1 <= found.least_fs / given.target_fs < 1.05,
            "The factor is within 5% of the target, and the search for the weakest bolted wedge "
            "can, rarely, end that much too high.",
        ),
        *terms.SUPPORT_NOTES,
        Note(
            lambda given, found: bool(found.parallels.near_end),
            f"{{found.parallels.near_end}} meet in a line within {NEARLY}° of the tunnel's face. "
            "Columns or slabs can form there that are no wedges, and are not analysed.",
        ),
    ),
    drawing=lambda given, found: draw_wedges(found),
    chart=Chart(y=("least_fs",), x=("trend", "plunge", "support_pressure", "water_pressure")),
    source="Block theory (Goodman & Shi 1985), as applied by Bagheri (2011), ch. 2",
    assumptions=terms.ASSUMPTIONS,
    page="wedges",
    example=("50 30 30 0.01; 65 150 30; 70 260 35 0 4", "arch 6x5", 40, 0, 27, None, "right"),
)

WEDGE_SIMULATE = Function(
    name="WEDGE_SIMULATE",
    summary="Probability and volume of an unstable wedge, from sampled joint orientations and "
    "lengths.",
    category="Blocks",
    arguments=(
        Range(
            "joint_sets",
            "A row per set: dip, dip direction, friction, [cohesion in MPa], [mean trace length "
            "in m], [Fisher's kappa], [standard deviation of the length]",
            partial(read_joints, name="joint_sets", sampled=True),
            synonyms=("joints",),
        ),
        *terms.OPENING,
        OUTPUT,
        terms.STRESS,
        Number("samples", "Number of samples", "", 1, 10_000_000, default=10_000, whole=True),
        Number("seed", "Seed of the random numbers", "", 0, 2**32 - 1, default=0, whole=True),
        terms.LOCATION,
        terms.SUPPORT,
        terms.WATER,
        terms.MIN_VOLUME,
        BOLTS,
        SHOTCRETE,
        SEISMIC,
    ),
    outputs=(
        Output("pf", "Probability of an unstable wedge"),
        Output("pf_low", "Probability, lower 95% limit"),
        Output("pf_high", "Probability, upper 95% limit"),
        Output("mean_volume", "Mean unstable volume", "m³"),
        Output("volume_50", "Median unstable volume", "m³"),
        Output("volume_95", "Volume exceeded in 5% of samples", "m³"),
        Output("volume_99", "Volume exceeded in 1% of samples", "m³"),
        Output("max_volume", "Largest unstable volume", "m³"),
        Output("pf_with_stress", "Probability with field stress"),
        Output("mean_volume_with_stress", "Mean volume with field stress", "m³"),
        Output("histogram", "Distribution of the unstable volume", shape="table"),
    ),
    solve=WedgeSimulation,
    one_at_a_time=True,
    notes=(
        terms.STRONG_JOINT,
        terms.STRONG_SUPPORT,
        terms.SLABS,
        Note(
            lambda given, found: all(math.isnan(s.kappa) for s in given.joint_sets),
            "No set has a Fisher's kappa (column 6), so the orientations do not vary.",
        ),
        Note(
            lambda given, found: (
                given.samples >= 1000 and found.max_volume > 0.1 * given.samples * found.mean_volume
            ),
            "One sample makes over a tenth of the mean volume, so the mean is unreliable: use the "
            "percentiles, trace lengths or more samples.",
        ),
        *terms.SUPPORT_NOTES,
    ),
    chart=Chart(y=("volume_50", "volume_95"), x=("trend", "plunge", "support_pressure")),
    source="Block theory (Goodman & Shi 1985) with sampled joints, after Bagheri (2011), ch. 2",
    assumptions=(
        "A sample draws one joint of each set, with a Fisher orientation and an exponential or "
        "lognormal length, and scores the largest unstable wedge. The probability is for a place "
        "where the sets meet at their worst, and not per metre of tunnel.",
        "Single wedges leave out the blocks that many joints bound. In Bagheri's case, sampled "
        "single wedges gave a seventh of the unstable volume of a fracture network analysed by "
        "distinct elements (DFN-DEM): 0.05 against 0.34 m³ a metre.",
        *terms.ASSUMPTIONS,
    ),
    page="wedge-simulation",
    example=(
        "50 30 30 0.01 5 40; 65 150 30 0 4 60; 70 260 35 0 4 25",
        "arch 6x5",
        20,
        0,
        27,
        None,
        None,
        200,
    ),
)

FUNCTIONS = (*with_fs(WEDGE), WEDGE_SIMULATE)
