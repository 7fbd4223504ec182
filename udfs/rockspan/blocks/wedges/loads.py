"""What acts on the wedges round an opening, and what holds them."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from rockspan.arrays import Array, Mask
from rockspan.blocks.orientation import tunnel_axes
from rockspan.blocks.wedges.field_stress import FieldStress
from rockspan.blocks.wedges.pyramids import PARALLEL, in_section
from rockspan.blocks.wedges.section import Section, dot

# Some chip can fall between any bolts, so this (m³) stands in for a min_volume of 0.
MESHED = 0.1


class Bolts(NamedTuple):
    length: float
    around: float  # the spacing round the section
    along: float
    capacity: float  # MN
    bond: float  # MN/m; NaN for an end anchor
    plate: float


class Shotcrete(NamedTuple):
    thickness: float
    shear_strength: float
    unit_weight: float  # kN/m³


class Earthquake(NamedTuple):
    coefficient: float
    trend: float  # NaN for each wedge's worst direction
    plunge: float


@dataclass(frozen=True)
class Loads:
    """Vectors are in the frame of `tunnel_axes`, and accelerations in g."""

    gamma: float  # MN/m³
    up: Array
    # Gravity, with an earthquake of a given direction.
    acceleration: Array
    # An earthquake in the worst direction.
    shake: float
    water: float
    pressure: float
    far: Array | None
    bolts: Bolts | None
    shotcrete: Shotcrete | None

    @classmethod
    def of(
        cls,
        axes: Array,
        unit_weight: float,
        stress: FieldStress | None,
        pressure: float,
        water: float,
        bolts: Bolts | None,
        shotcrete: Shotcrete | None,
        seismic: Earthquake | None,
    ) -> Self:
        up, far = axes[:, 2], stress.in_frame(axes) if stress else None
        acceleration, shake = -up, 0.0
        if seismic and math.isnan(seismic.trend):
            shake = seismic.coefficient
        elif seismic:
            toward = -tunnel_axes(seismic.trend, seismic.plunge)[2]
            acceleration = acceleration + seismic.coefficient * (axes @ toward)
        gamma = unit_weight / 1000
        return cls(gamma, up, acceleration, shake, water, pressure, far, bolts, shotcrete)

    @property
    def body_force(self) -> Array:
        return self.gamma * self.acceleration

    @property
    def is_lined(self) -> bool:
        return bool(self.bolts or (self.shotcrete and self.shotcrete.shear_strength))

    @property
    def unsupported(self) -> Self:
        """With the shotcrete's weight, but nothing that holds."""
        weight = self.shotcrete and self.shotcrete._replace(shear_strength=0.0)
        return replace(self, pressure=0.0, bolts=None, shotcrete=weight)

    @property
    def small_may_govern(self) -> bool:
        """Otherwise a wedge is no weaker for being shrunk."""
        return bool(self.water or self.far is not None or self.bolts)

    def smallest(self, min_volume: float) -> float:
        return min_volume or (MESHED if self.bolts else 0.0)

    def lined(self, section: Section) -> Mask:
        """The sides that take bolts and shotcrete: all but those within 45° of a level floor."""
        return dot(section.normals, in_section(self.up)) > PARALLEL - math.sqrt(0.5)
