"""Joints whose line of meeting lies so that blocks can fall that are no proper tetrahedra."""

import math
from dataclasses import dataclass

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import JointSet, poles_of
from rockspan.blocks.wedges.pyramids import PARALLEL, PLACES, in_section, place_of, vector_product
from rockspan.blocks.wedges.section import Section, dot

NEARLY = 2  # degrees
# In degrees: a line down which friction holds little, and a set whose wedges in a roof are thin.
_STEEP, _FLAT = 60, 30


@dataclass(frozen=True)
class Parallels:
    """Each names the first two sets, as "J1 and J2", whose line lies so; or is "" if none does."""

    along_axis: str
    near_axis: str
    near_roof: str
    near_wall: str
    near_end: str
    boxing: str


def find_parallels(
    sets: tuple[JointSet, ...],
    axes: Array,
    section: Section,
    location: str,
    wet: bool,
    ends: bool = False,
) -> Parallels:
    """`axes` is the tunnel's frame. A dry floor stays put, and is passed over."""
    names, poles, up = [s.label for s in sets], poles_of(sets) @ axes.T, axes[:, 2]
    first, second = np.triu_indices(len(names), 1)
    lines = vector_product(poles[first], poles[second])
    rays = in_section(lines) / np.linalg.norm(lines, axis=1)
    nearly, off_axis = math.sin(math.radians(NEARLY)), np.abs(rays)

    flat = section.normals[section.lengths > section.distances[section.sides] / 20]
    if location:
        flat = flat[place_of(flat) == PLACES.index(location)]
    overhead = dot(flat, in_section(up))
    along = (np.abs(dot(flat, rays[:, None])) < nearly) & (off_axis >= nearly)[:, None]

    plunges = np.degrees(
        np.arcsin(np.minimum(np.abs(lines @ up) / np.linalg.norm(lines, axis=1), 1))
    )
    frictions = np.array([s.friction for s in sets])
    caps = (np.abs(poles @ up) > math.cos(math.radians(_FLAT))).astype(int)
    is_capped = caps.sum() > caps[first] + caps[second]
    slides = plunges > np.minimum(frictions[first], frictions[second])
    drops = ((plunges > _STEEP) | (is_capped & slides)) & (off_axis >= nearly)

    def named(pairs: Mask) -> str:
        return next(
            (f"{names[first[i]]} and {names[second[i]]}" for i in np.flatnonzero(pairs)), ""
        )

    return Parallels(
        along_axis=named(off_axis < PARALLEL),
        near_axis=named((off_axis >= PARALLEL) & (off_axis < nearly)),
        near_roof=named(along[:, overhead > 0.7].any(axis=1)),
        near_wall=named(along[:, (overhead <= 0.7) & (wet | (overhead > -0.7))].any(axis=1)),
        near_end=named((off_axis > math.cos(math.radians(NEARLY))) & ends),
        boxing=named(drops & (location in ("", "roof"))),
    )
