# Generated from the declarations by `python -m scripts.generate`.
# fmt: off
# ruff: noqa
# mypy: disable-error-code="overload-overlap"
from collections.abc import Sequence
from typing import Any, Generic, TypeAlias, TypeVar, overload, type_check_only

from numpy.typing import ArrayLike

from rockspan.arrays import Array, Texts
from rockspan.errors import InputError as InputError
from rockspan.version import __version__ as __version__

_One: TypeAlias = float | str
_Many: TypeAlias = ArrayLike | Sequence[Any]
_N = TypeVar("_N")
_T = TypeVar("_T")

@type_check_only
class _Voussoir(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_crushing: _N
    """Factor against crushing"""
    fs_sliding: _N
    """Factor against sliding"""
    fs_buckling: _N
    """Factor against buckling"""
    governing: _T
    """Governing mode"""
    max_stress: _N
    """Greatest stress (MPa)"""
    thrust: _N
    """Horizontal thrust (MN/m)"""
    deflection: _N
    """Midspan deflection (m)"""
    deflection_ratio: _N
    """Deflection over thickness"""
    n: _N
    """Arch depth over thickness"""
    buckling_limit: _N
    """Buckling limit (%)"""
    buckling_rating: _T
    """Buckling rating"""
    midspan_stress: _N
    """Stress at midspan (MPa)"""
    fs_sliding_published: _N
    """Factor against sliding, as published"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def voussoir(
    span: _One, t: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One,
    output: None = None, method: str | None = 'diederichs', net_pressure: _One | None = 0,
    dip: _One | None = 0, post_peak: _One | None = 1
) -> _Voussoir[float, str]:
    """A jointed roof bed as a voussoir beam: crushing, sliding and buckling.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    output: None = None, method: _Many | None = 'diederichs', net_pressure: _Many | None = 0,
    dip: _Many | None = 0, post_peak: _Many | None = 1
) -> _Voussoir[Array, Texts]:
    ...
@overload
def voussoir(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    output: str = ..., method: _Many | None = 'diederichs', net_pressure: _Many | None = 0,
    dip: _Many | None = 0, post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def voussoir_fs(
    span: _One, t: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One,
    mode: str | None = None, method: str | None = 'diederichs', net_pressure: _One | None = 0,
    dip: _One | None = 0, post_peak: _One | None = 1
) -> float:
    """Factor of safety. A jointed roof bed as a voussoir beam: crushing, sliding and buckling.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - mode: One factor alone: crushing, sliding, buckling, sliding_published. If omitted, the design factor.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_fs(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    mode: str | None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, dip: _Many | None = 0, post_peak: _Many | None = 1
) -> Array:
    ...

@overload
def voussoir_max_span(
    t: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One, target_fs: _One | None = 1,
    mode: str | None = None, method: str | None = 'diederichs', net_pressure: _One | None = 0,
    dip: _One | None = 0, output: None = None, post_peak: _One | None = 1
) -> float:
    """The greatest span at which a voussoir beam meets a target factor of safety.

    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - mode: One mode alone; if omitted, all three and the 35% buckling limit: crushing, sliding, buckling.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - output: Name of the result, such as "governing" or "message". If omitted, the answer.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_max_span(
    t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    target_fs: _Many | None = 1, mode: _Many | None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, dip: _Many | None = 0, output: None = None,
    post_peak: _Many | None = 1
) -> Array:
    ...
@overload
def voussoir_max_span(
    t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    target_fs: _Many | None = 1, mode: _Many | None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, dip: _Many | None = 0, output: str = ...,
    post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def voussoir_min_t(
    span: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One,
    target_fs: _One | None = 1, mode: str | None = None, method: str | None = 'diederichs',
    net_pressure: _One | None = 0, dip: _One | None = 0, output: None = None,
    post_peak: _One | None = 1
) -> float:
    """The least thickness at which a voussoir beam meets a target factor of safety.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - mode: One mode alone; if omitted, all three and the 35% buckling limit: crushing, sliding, buckling.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - output: Name of the result, such as "governing" or "message". If omitted, the answer.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_min_t(
    span: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    target_fs: _Many | None = 1, mode: _Many | None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, dip: _Many | None = 0, output: None = None,
    post_peak: _Many | None = 1
) -> Array:
    ...
@overload
def voussoir_min_t(
    span: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    target_fs: _Many | None = 1, mode: _Many | None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, dip: _Many | None = 0, output: str = ...,
    post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def voussoir_max_pressure(
    span: _One, t: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One,
    target_fs: _One | None = 1, mode: str | None = None, method: str | None = 'diederichs',
    dip: _One | None = 0, output: None = None, post_peak: _One | None = 1
) -> float:
    """The greatest net pressure on a voussoir beam; if negative, the support it needs.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - mode: One mode alone; if omitted, all three and the 35% buckling limit: crushing, sliding, buckling.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - output: Name of the result, such as "governing" or "message". If omitted, the answer.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_max_pressure(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    target_fs: _Many | None = 1, mode: _Many | None = None, method: _Many | None = 'diederichs',
    dip: _Many | None = 0, output: None = None, post_peak: _Many | None = 1
) -> Array:
    ...
@overload
def voussoir_max_pressure(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    target_fs: _Many | None = 1, mode: _Many | None = None, method: _Many | None = 'diederichs',
    dip: _Many | None = 0, output: str = ..., post_peak: _Many | None = 1
) -> Any:
    ...

@type_check_only
class _ElasticBeam(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    max_stress: _N
    """Greatest stress (MPa)"""
    deflection: _N
    """Midspan deflection (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def elastic_beam(
    span: _One, t: _One, E: _One, unit_weight: _One, tensile: _One, output: None = None,
    ends: str | None = 'simple', net_pressure: _One | None = 0, dip: _One | None = 0
) -> _ElasticBeam[float, str]:
    """A roof bed without cross joints as an elastic beam: cracking in tension.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - tensile: Tensile strength of the bed, as a positive number (MPa, 0 to 60).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - ends: How the ends are held: simple (default), fixed.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    """
@overload
def elastic_beam(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, tensile: _Many, output: None = None,
    ends: _Many | None = 'simple', net_pressure: _Many | None = 0, dip: _Many | None = 0
) -> _ElasticBeam[Array, Texts]:
    ...
@overload
def elastic_beam(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, tensile: _Many, output: str = ...,
    ends: _Many | None = 'simple', net_pressure: _Many | None = 0, dip: _Many | None = 0
) -> Any:
    ...

@overload
def elastic_beam_fs(
    span: _One, t: _One, E: _One, unit_weight: _One, tensile: _One, mode: str | None = None,
    ends: str | None = 'simple', net_pressure: _One | None = 0, dip: _One | None = 0
) -> float:
    """Factor of safety. A roof bed without cross joints as an elastic beam: cracking in tension.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - tensile: Tensile strength of the bed, as a positive number (MPa, 0 to 60).
    - mode: Leave blank: this analysis has one factor.
    - ends: How the ends are held: simple (default), fixed.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    """
@overload
def elastic_beam_fs(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, tensile: _Many,
    mode: str | None = None, ends: _Many | None = 'simple', net_pressure: _Many | None = 0,
    dip: _Many | None = 0
) -> Array:
    ...

@type_check_only
class _VoussoirBolted(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_crushing: _N
    """Factor against crushing"""
    fs_sliding: _N
    """Factor against sliding"""
    fs_buckling: _N
    """Factor against buckling"""
    governing: _T
    """Governing mode"""
    max_stress: _N
    """Greatest stress (MPa)"""
    thrust: _N
    """Horizontal thrust (MN/m)"""
    deflection: _N
    """Midspan deflection (m)"""
    deflection_ratio: _N
    """Deflection over thickness"""
    n: _N
    """Arch depth over thickness"""
    buckling_limit: _N
    """Buckling limit (%)"""
    buckling_rating: _T
    """Buckling rating"""
    layered_modulus: _N
    """Modulus of the bolted beds (GPa)"""
    effective_thickness: _N
    """Effective thickness for stress (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def voussoir_bolted(
    span: _One, t: _One, layer: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One,
    output: None = None, post_peak: _One | None = 0.6, net_pressure: _One | None = 0
) -> _VoussoirBolted[float, str]:
    """A laminated roof whose beds are bolted together, as a voussoir beam.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Bolted thickness of the roof (m, 0.005 to 300).
    - layer: Thickness of one bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 0.6.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    """
@overload
def voussoir_bolted(
    span: _Many, t: _Many, layer: _Many, E: _Many, unit_weight: _Many, ucs: _Many,
    friction: _Many, output: None = None, post_peak: _Many | None = 0.6,
    net_pressure: _Many | None = 0
) -> _VoussoirBolted[Array, Texts]:
    ...
@overload
def voussoir_bolted(
    span: _Many, t: _Many, layer: _Many, E: _Many, unit_weight: _Many, ucs: _Many,
    friction: _Many, output: str = ..., post_peak: _Many | None = 0.6,
    net_pressure: _Many | None = 0
) -> Any:
    ...

@overload
def voussoir_bolted_fs(
    span: _One, t: _One, layer: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One,
    mode: str | None = None, post_peak: _One | None = 0.6, net_pressure: _One | None = 0
) -> float:
    """Factor of safety. A laminated roof whose beds are bolted together, as a voussoir beam.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Bolted thickness of the roof (m, 0.005 to 300).
    - layer: Thickness of one bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - mode: One factor alone: crushing, sliding, buckling. If omitted, the design factor.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 0.6.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    """
@overload
def voussoir_bolted_fs(
    span: _Many, t: _Many, layer: _Many, E: _Many, unit_weight: _Many, ucs: _Many,
    friction: _Many, mode: str | None = None, post_peak: _Many | None = 0.6,
    net_pressure: _Many | None = 0
) -> Array:
    ...

@type_check_only
class _VoussoirCreep(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_crushing: _N
    """Factor against crushing"""
    fs_sliding: _N
    """Factor against sliding"""
    fs_buckling: _N
    """Factor against buckling"""
    governing: _T
    """Governing mode"""
    max_stress: _N
    """Greatest stress (MPa)"""
    thrust: _N
    """Horizontal thrust (MN/m)"""
    deflection: _N
    """Midspan deflection (m)"""
    deflection_ratio: _N
    """Deflection over thickness"""
    n: _N
    """Arch depth over thickness"""
    buckling_limit: _N
    """Buckling limit (%)"""
    buckling_rating: _T
    """Buckling rating"""
    creep_deflection: _N
    """Deflection added by creep (m)"""
    years_to_failure: _N
    """Time to crushing or snap-through (years)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def voussoir_creep(
    span: _One, t: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One, years: _One,
    output: None = None, method: str | None = 'diederichs', net_pressure: _One | None = 0,
    rate: _One | None = 1.67e-13, exponent: _One | None = 3, post_peak: _One | None = 1
) -> _VoussoirCreep[float, str]:
    """A voussoir beam after years of steady creep, and its time to failure.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - years: Time under load (years, 0 to 1000000).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - rate: Creep strain rate at a stress of 1 MPa; the default is Fazaeli's, for rock salt (1/s, 1e-25 to 0.0001). Default 1.67e-13.
    - exponent: Stress exponent of the creep law (1 to 10). Default 3.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_creep(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    years: _Many, output: None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, rate: _Many | None = 1.67e-13, exponent: _Many | None = 3,
    post_peak: _Many | None = 1
) -> _VoussoirCreep[Array, Texts]:
    ...
@overload
def voussoir_creep(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    years: _Many, output: str = ..., method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, rate: _Many | None = 1.67e-13, exponent: _Many | None = 3,
    post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def voussoir_creep_fs(
    span: _One, t: _One, E: _One, unit_weight: _One, ucs: _One, friction: _One, years: _One,
    mode: str | None = None, method: str | None = 'diederichs', net_pressure: _One | None = 0,
    rate: _One | None = 1.67e-13, exponent: _One | None = 3, post_peak: _One | None = 1
) -> float:
    """Factor of safety. A voussoir beam after years of steady creep, and its time to failure.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the bed (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - years: Time under load (years, 0 to 1000000).
    - mode: One factor alone: crushing, sliding, buckling. If omitted, the design factor.
    - method: Stress distribution in the arch: diederichs (default), brady, fazaeli.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - rate: Creep strain rate at a stress of 1 MPa; the default is Fazaeli's, for rock salt (1/s, 1e-25 to 0.0001). Default 1.67e-13.
    - exponent: Stress exponent of the creep law (1 to 10). Default 3.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_creep_fs(
    span: _Many, t: _Many, E: _Many, unit_weight: _Many, ucs: _Many, friction: _Many,
    years: _Many, mode: str | None = None, method: _Many | None = 'diederichs',
    net_pressure: _Many | None = 0, rate: _Many | None = 1.67e-13, exponent: _Many | None = 3,
    post_peak: _Many | None = 1
) -> Array:
    ...

@type_check_only
class _Block(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    margin: _N
    """Safety margin, per metre (MN)"""
    weight: _N
    """Weight, per metre (MN)"""
    height: _N
    """Height of the block (m)"""
    normal_force: _N
    """Normal force on a joint before relaxation (MN)"""
    relaxation: _N
    """Normal force lost by relaxation (MN)"""
    clamping: _N
    """Clamping force (MN)"""
    stiffness_ratio: _N
    """Normal over shear stiffness of the joints"""
    pullout: _N
    """Pull-out resistance, before the model factor (MN)"""
    bolt_required: _N
    """Bolt force for a factor of 1, per metre (MN)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def block(
    base: _One, half_angle: _One, friction: _One, unit_weight: _One, sigma_h: _One,
    sigma_v: _One, radius: _One, E: _One, output: None = None, bolt: _One | None = 0,
    stiffness_coefficient: _One | None = 10.15, model_factor: _One | None = 0.81,
    rock_stiffness: _One | None = None
) -> _Block[float, str]:
    """A symmetric block in a tunnel's crown, clamped by joints that have relaxed.

    - base: Width of the block in the roof (m, 0.01 to 200).
    - half_angle: Half the angle at the apex: each joint's angle from the vertical (°, 0.5 to 89).
    - friction: Friction angle of the joints (°, 0 to 80).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - sigma_h: Horizontal stress in situ, across the tunnel (MPa, 0 to 300).
    - sigma_v: Vertical stress in situ (MPa, 0 to 300).
    - radius: Radius of the tunnel (m, 0.01 to 500).
    - E: Young's modulus of the intact rock. A low one is not cautious here (GPa, 0.001 to 500).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - bolt: Vertical capacity of the bolts through the block, per metre of tunnel (MN, 0 to 20). Default 0.
    - stiffness_coefficient: A, the joints' normal over shear stiffness at 1 MPa; tests gave 4.5 to 15.8 (0.1 to 100). Default 10.15.
    - model_factor: Multiplies the pull-out resistance; the default is the mean found against UDEC (0 to 2). Default 0.81.
    - rock_stiffness: Stiffness of the rock beside a joint, per metre of tunnel (MN/m, 0.1 to 10000000). If blank, 0.76 E, which is inferred from the thesis.
    """
@overload
def block(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, sigma_h: _Many,
    sigma_v: _Many, radius: _Many, E: _Many, output: None = None, bolt: _Many | None = 0,
    stiffness_coefficient: _Many | None = 10.15, model_factor: _Many | None = 0.81,
    rock_stiffness: _Many | None = None
) -> _Block[Array, Texts]:
    ...
@overload
def block(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, sigma_h: _Many,
    sigma_v: _Many, radius: _Many, E: _Many, output: str = ..., bolt: _Many | None = 0,
    stiffness_coefficient: _Many | None = 10.15, model_factor: _Many | None = 0.81,
    rock_stiffness: _Many | None = None
) -> Any:
    ...

@overload
def block_fs(
    base: _One, half_angle: _One, friction: _One, unit_weight: _One, sigma_h: _One,
    sigma_v: _One, radius: _One, E: _One, mode: str | None = None, bolt: _One | None = 0,
    stiffness_coefficient: _One | None = 10.15, model_factor: _One | None = 0.81,
    rock_stiffness: _One | None = None
) -> float:
    """Factor of safety. A symmetric block in a tunnel's crown, clamped by joints that have relaxed.

    - base: Width of the block in the roof (m, 0.01 to 200).
    - half_angle: Half the angle at the apex: each joint's angle from the vertical (°, 0.5 to 89).
    - friction: Friction angle of the joints (°, 0 to 80).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - sigma_h: Horizontal stress in situ, across the tunnel (MPa, 0 to 300).
    - sigma_v: Vertical stress in situ (MPa, 0 to 300).
    - radius: Radius of the tunnel (m, 0.01 to 500).
    - E: Young's modulus of the intact rock. A low one is not cautious here (GPa, 0.001 to 500).
    - mode: Leave blank: this analysis has one factor.
    - bolt: Vertical capacity of the bolts through the block, per metre of tunnel (MN, 0 to 20). Default 0.
    - stiffness_coefficient: A, the joints' normal over shear stiffness at 1 MPa; tests gave 4.5 to 15.8 (0.1 to 100). Default 10.15.
    - model_factor: Multiplies the pull-out resistance; the default is the mean found against UDEC (0 to 2). Default 0.81.
    - rock_stiffness: Stiffness of the rock beside a joint, per metre of tunnel (MN/m, 0.1 to 10000000). If blank, 0.76 E, which is inferred from the thesis.
    """
@overload
def block_fs(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, sigma_h: _Many,
    sigma_v: _Many, radius: _Many, E: _Many, mode: str | None = None, bolt: _Many | None = 0,
    stiffness_coefficient: _Many | None = 10.15, model_factor: _Many | None = 0.81,
    rock_stiffness: _Many | None = None
) -> Array:
    ...

@type_check_only
class _BlockForces(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    margin: _N
    """Safety margin, per metre (MN)"""
    weight: _N
    """Weight, per metre (MN)"""
    height: _N
    """Height of the block (m)"""
    normal_force: _N
    """Normal force on a joint before relaxation (MN)"""
    relaxation: _N
    """Normal force lost by relaxation (MN)"""
    clamping: _N
    """Clamping force (MN)"""
    stiffness_ratio: _N
    """Normal over shear stiffness of the joints"""
    pullout: _N
    """Pull-out resistance, before the model factor (MN)"""
    bolt_required: _N
    """Bolt force for a factor of 1, per metre (MN)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def block_forces(
    base: _One, half_angle: _One, friction: _One, unit_weight: _One, normal_force: _One,
    relaxation: _One, output: None = None, bolt: _One | None = 0,
    stiffness_coefficient: _One | None = 10.15, model_factor: _One | None = 0.81
) -> _BlockForces[float, str]:
    """A symmetric roof block, from the normal force on its joints and their relaxation.

    - base: Width of the block in the roof (m, 0.01 to 200).
    - half_angle: Half the angle at the apex: each joint's angle from the vertical (°, 0.5 to 89).
    - friction: Friction angle of the joints (°, 0 to 80).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - normal_force: Normal force on one joint before it relaxes, per metre of tunnel (MN, -10000 to 10000).
    - relaxation: The part of that force which is lost as the joint relaxes (MN, 0 to 10000).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - bolt: Vertical capacity of the bolts through the block, per metre of tunnel (MN, 0 to 20). Default 0.
    - stiffness_coefficient: A, the joints' normal over shear stiffness at 1 MPa; tests gave 4.5 to 15.8 (0.1 to 100). Default 10.15.
    - model_factor: Multiplies the pull-out resistance; the default is the mean found against UDEC (0 to 2). Default 0.81.
    """
@overload
def block_forces(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, normal_force: _Many,
    relaxation: _Many, output: None = None, bolt: _Many | None = 0,
    stiffness_coefficient: _Many | None = 10.15, model_factor: _Many | None = 0.81
) -> _BlockForces[Array, Texts]:
    ...
@overload
def block_forces(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, normal_force: _Many,
    relaxation: _Many, output: str = ..., bolt: _Many | None = 0,
    stiffness_coefficient: _Many | None = 10.15, model_factor: _Many | None = 0.81
) -> Any:
    ...

@overload
def block_forces_fs(
    base: _One, half_angle: _One, friction: _One, unit_weight: _One, normal_force: _One,
    relaxation: _One, mode: str | None = None, bolt: _One | None = 0,
    stiffness_coefficient: _One | None = 10.15, model_factor: _One | None = 0.81
) -> float:
    """Factor of safety. A symmetric roof block, from the normal force on its joints and their relaxation.

    - base: Width of the block in the roof (m, 0.01 to 200).
    - half_angle: Half the angle at the apex: each joint's angle from the vertical (°, 0.5 to 89).
    - friction: Friction angle of the joints (°, 0 to 80).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - normal_force: Normal force on one joint before it relaxes, per metre of tunnel (MN, -10000 to 10000).
    - relaxation: The part of that force which is lost as the joint relaxes (MN, 0 to 10000).
    - mode: Leave blank: this analysis has one factor.
    - bolt: Vertical capacity of the bolts through the block, per metre of tunnel (MN, 0 to 20). Default 0.
    - stiffness_coefficient: A, the joints' normal over shear stiffness at 1 MPa; tests gave 4.5 to 15.8 (0.1 to 100). Default 10.15.
    - model_factor: Multiplies the pull-out resistance; the default is the mean found against UDEC (0 to 2). Default 0.81.
    """
@overload
def block_forces_fs(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, normal_force: _Many,
    relaxation: _Many, mode: str | None = None, bolt: _Many | None = 0,
    stiffness_coefficient: _Many | None = 10.15, model_factor: _Many | None = 0.81
) -> Array:
    ...

@type_check_only
class _BlockCrawfordBray(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    margin: _N
    """Safety margin, per metre (MN)"""
    weight: _N
    """Weight, per metre (MN)"""
    height: _N
    """Height of the block (m)"""
    normal_force: _N
    """Normal force on a joint before relaxation (MN)"""
    relaxation: _N
    """Normal force lost by relaxation (MN)"""
    clamping: _N
    """Clamping force (MN)"""
    stiffness_ratio: _N
    """Normal over shear stiffness of the joints"""
    pullout: _N
    """Pull-out resistance, before the model factor (MN)"""
    bolt_required: _N
    """Bolt force for a factor of 1, per metre (MN)"""
    displacement: _N
    """Drop on excavation (m)"""
    pullout_displacement: _N
    """Further drop at pull-out (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def block_crawford_bray(
    base: _One, half_angle: _One, friction: _One, unit_weight: _One, sigma_h: _One,
    stiffness_ratio: _One, output: None = None, bolt: _One | None = 0, sigma_v: _One | None = 0,
    ks: _One | None = None
) -> _BlockCrawfordBray[float, str]:
    """A symmetric roof block by Crawford and Bray, which is known to overestimate.

    - base: Width of the block in the roof (m, 0.01 to 200).
    - half_angle: Half the angle at the apex: each joint's angle from the vertical (°, 0.5 to 89).
    - friction: Friction angle of the joints (°, 0 to 80).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - sigma_h: Horizontal stress in situ, across the tunnel (MPa, 0 to 300).
    - stiffness_ratio: Normal stiffness of the joints over their shear stiffness (0.01 to 10000).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - bolt: Vertical capacity of the bolts through the block, per metre of tunnel (MN, 0 to 20). Default 0.
    - sigma_v: Vertical stress in situ, whose loss relaxes the joints (MPa, 0 to 300). Default 0.
    - ks: Shear stiffness of the joints (GPa/m, 1e-05 to 1000). If blank, the displacements are not given.
    """
@overload
def block_crawford_bray(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, sigma_h: _Many,
    stiffness_ratio: _Many, output: None = None, bolt: _Many | None = 0,
    sigma_v: _Many | None = 0, ks: _Many | None = None
) -> _BlockCrawfordBray[Array, Texts]:
    ...
@overload
def block_crawford_bray(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, sigma_h: _Many,
    stiffness_ratio: _Many, output: str = ..., bolt: _Many | None = 0,
    sigma_v: _Many | None = 0, ks: _Many | None = None
) -> Any:
    ...

@overload
def block_crawford_bray_fs(
    base: _One, half_angle: _One, friction: _One, unit_weight: _One, sigma_h: _One,
    stiffness_ratio: _One, mode: str | None = None, bolt: _One | None = 0,
    sigma_v: _One | None = 0, ks: _One | None = None
) -> float:
    """Factor of safety. A symmetric roof block by Crawford and Bray, which is known to overestimate.

    - base: Width of the block in the roof (m, 0.01 to 200).
    - half_angle: Half the angle at the apex: each joint's angle from the vertical (°, 0.5 to 89).
    - friction: Friction angle of the joints (°, 0 to 80).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - sigma_h: Horizontal stress in situ, across the tunnel (MPa, 0 to 300).
    - stiffness_ratio: Normal stiffness of the joints over their shear stiffness (0.01 to 10000).
    - mode: Leave blank: this analysis has one factor.
    - bolt: Vertical capacity of the bolts through the block, per metre of tunnel (MN, 0 to 20). Default 0.
    - sigma_v: Vertical stress in situ, whose loss relaxes the joints (MPa, 0 to 300). Default 0.
    - ks: Shear stiffness of the joints (GPa/m, 1e-05 to 1000). If blank, the displacements are not given.
    """
@overload
def block_crawford_bray_fs(
    base: _Many, half_angle: _Many, friction: _Many, unit_weight: _Many, sigma_h: _Many,
    stiffness_ratio: _Many, mode: str | None = None, bolt: _Many | None = 0,
    sigma_v: _Many | None = 0, ks: _Many | None = None
) -> Array:
    ...

@type_check_only
class _CavernClosure(Generic[_N, _T]):
    closure_rate: _N
    """Loss of volume, averaged over the cycle (%/year)"""
    closure: _N
    """Loss of volume in service (%)"""
    least_pressure: _N
    """Least p_min that keeps to max_rate (MPa)"""
    wall_deviator: _N
    """Von Mises stress at the wall, at p_min (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavern_closure(
    p_min: _One, p_max: _One, stress: _One, temperature: _One, output: None = None,
    shape: str | None = 'cylinder', years: _One | None = 1, rate: _One | None = 2.083e-06,
    exponent: _One | None = 5, activation: _One | None = 54, max_rate: _One | None = 1
) -> _CavernClosure[float, str]:
    """Loss of a salt cavern's volume by steady creep, over a cycle of pressure.

    - p_min: Least gauge pressure of the cycle (MPa, 0 to 100).
    - p_max: Greatest gauge pressure of the cycle; p_min again for a steady one (MPa, 0 to 100).
    - stress: Geostatic pressure at the depth checked, as VERTICAL_STRESS gives it (MPa, 0.1 to 100).
    - temperature: Temperature of the salt (°C, -10 to 200).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long, upright cylinder or a ball: cylinder (default), sphere.
    - years: Time in service (years, 0 to 10000). Default 1.
    - rate: Factor of the creep law: the strain rate at 1 MPa, before exp(-Q/RT) (1/s, 1e-20 to 0.01). Default 2.083e-06.
    - exponent: Stress exponent of the law (1 to 10). Default 5.
    - activation: Activation energy Q of the law (kJ/mol, 0 to 300). Default 54.
    - max_rate: Closure that is allowed, for least_pressure: 1 is 1% of the volume a year (%/year, 1e-06 to 100). Default 1.
    """
@overload
def cavern_closure(
    p_min: _Many, p_max: _Many, stress: _Many, temperature: _Many, output: None = None,
    shape: _Many | None = 'cylinder', years: _Many | None = 1, rate: _Many | None = 2.083e-06,
    exponent: _Many | None = 5, activation: _Many | None = 54, max_rate: _Many | None = 1
) -> _CavernClosure[Array, Texts]:
    ...
@overload
def cavern_closure(
    p_min: _Many, p_max: _Many, stress: _Many, temperature: _Many, output: str = ...,
    shape: _Many | None = 'cylinder', years: _Many | None = 1, rate: _Many | None = 2.083e-06,
    exponent: _Many | None = 5, activation: _Many | None = 54, max_rate: _Many | None = 1
) -> Any:
    ...

@type_check_only
class _CavernDilatancy(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    p_min: _N
    """Least pressure for the target (MPa)"""
    p_max: _N
    """Greatest for the target, fracture aside (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavern_dilatancy(
    pressure: _One, stress: _One, output: None = None, shape: str | None = 'cylinder',
    slope: _One | None = 0.27, intercept: _One | None = 0, target_fs: _One | None = 1,
    k0: _One | None = 1
) -> _CavernDilatancy[float, str]:
    """Dilatancy of the wall of a salt cavern, and the least pressure that prevents it.

    - pressure: Gauge pressure in the cavern (MPa, 0 to 100).
    - stress: Geostatic pressure at the depth checked, as VERTICAL_STRESS gives it (MPa, 0.1 to 100).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long, upright cylinder or a ball: cylinder (default), sphere.
    - slope: Slope of the limit: √J2 = slope × I1 + intercept (0 to 1). Default 0.27.
    - intercept: Its intercept; Spiers's is 1.9 (MPa, 0 to 15). Default 0.
    - target_fs: Factor of safety that p_min is to give (0.1 to 100). Default 1.
    - k0: Horizontal over vertical stress, the same in every direction; it never raises fs (0.1 to 10). Default 1.
    """
@overload
def cavern_dilatancy(
    pressure: _Many, stress: _Many, output: None = None, shape: _Many | None = 'cylinder',
    slope: _Many | None = 0.27, intercept: _Many | None = 0, target_fs: _Many | None = 1,
    k0: _Many | None = 1
) -> _CavernDilatancy[Array, Texts]:
    ...
@overload
def cavern_dilatancy(
    pressure: _Many, stress: _Many, output: str = ..., shape: _Many | None = 'cylinder',
    slope: _Many | None = 0.27, intercept: _Many | None = 0, target_fs: _Many | None = 1,
    k0: _Many | None = 1
) -> Any:
    ...

@overload
def cavern_dilatancy_fs(
    pressure: _One, stress: _One, mode: str | None = None, shape: str | None = 'cylinder',
    slope: _One | None = 0.27, intercept: _One | None = 0, target_fs: _One | None = 1,
    k0: _One | None = 1
) -> float:
    """Factor of safety. Dilatancy of the wall of a salt cavern, and the least pressure that prevents it.

    - pressure: Gauge pressure in the cavern (MPa, 0 to 100).
    - stress: Geostatic pressure at the depth checked, as VERTICAL_STRESS gives it (MPa, 0.1 to 100).
    - mode: Leave blank: this analysis has one factor.
    - shape: A long, upright cylinder or a ball: cylinder (default), sphere.
    - slope: Slope of the limit: √J2 = slope × I1 + intercept (0 to 1). Default 0.27.
    - intercept: Its intercept; Spiers's is 1.9 (MPa, 0 to 15). Default 0.
    - target_fs: Factor of safety that p_min is to give (0.1 to 100). Default 1.
    - k0: Horizontal over vertical stress, the same in every direction; it never raises fs (0.1 to 10). Default 1.
    """
@overload
def cavern_dilatancy_fs(
    pressure: _Many, stress: _Many, mode: str | None = None, shape: _Many | None = 'cylinder',
    slope: _Many | None = 0.27, intercept: _Many | None = 0, target_fs: _Many | None = 1,
    k0: _Many | None = 1
) -> Array:
    ...

@type_check_only
class _CavernUplift(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_cone: _N
    """Factor against lifting the cover"""
    fs_confinement: _N
    """Factor against jacking, if unlined"""
    governing: _T
    """Governing mode"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavern_uplift(
    radius: _One, cover: _One, unit_weight: _One, pressure: _One, output: None = None,
    shape: str | None = 'tunnel', lining: str | None = 'no', half_angle: _One | None = 30,
    water_depth: _One | None = 0, slope: _One | None = 0
) -> _CavernUplift[float, str]:
    """Lifting and jacking of the cover of a pressurised rock cavern, lined or unlined.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - cover: Vertical depth to the cavern's crown (m, 0 to 10000).
    - unit_weight: Total unit weight of the cover (kN/m³, 5 to 80).
    - pressure: Gauge pressure in the cavern (MPa, 0 to 100).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long tunnel, or an upright silo: tunnel (default), silo.
    - lining: Whether a lining keeps the gas out of the rock: no (default), yes.
    - half_angle: Angle of the lifted body's sides from the vertical (°, 0 to 60). Default 30.
    - water_depth: Depth to the water table; for dry ground, the cover or more (m, 0 to 10000). Default 0.
    - slope: Slope of the ground (°, 0 to 89). Default 0.
    """
@overload
def cavern_uplift(
    radius: _Many, cover: _Many, unit_weight: _Many, pressure: _Many, output: None = None,
    shape: _Many | None = 'tunnel', lining: _Many | None = 'no', half_angle: _Many | None = 30,
    water_depth: _Many | None = 0, slope: _Many | None = 0
) -> _CavernUplift[Array, Texts]:
    ...
@overload
def cavern_uplift(
    radius: _Many, cover: _Many, unit_weight: _Many, pressure: _Many, output: str = ...,
    shape: _Many | None = 'tunnel', lining: _Many | None = 'no', half_angle: _Many | None = 30,
    water_depth: _Many | None = 0, slope: _Many | None = 0
) -> Any:
    ...

@overload
def cavern_uplift_fs(
    radius: _One, cover: _One, unit_weight: _One, pressure: _One, mode: str | None = None,
    shape: str | None = 'tunnel', lining: str | None = 'no', half_angle: _One | None = 30,
    water_depth: _One | None = 0, slope: _One | None = 0
) -> float:
    """Factor of safety. Lifting and jacking of the cover of a pressurised rock cavern, lined or unlined.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - cover: Vertical depth to the cavern's crown (m, 0 to 10000).
    - unit_weight: Total unit weight of the cover (kN/m³, 5 to 80).
    - pressure: Gauge pressure in the cavern (MPa, 0 to 100).
    - mode: One factor alone: cone, confinement. If omitted, the design factor.
    - shape: A long tunnel, or an upright silo: tunnel (default), silo.
    - lining: Whether a lining keeps the gas out of the rock: no (default), yes.
    - half_angle: Angle of the lifted body's sides from the vertical (°, 0 to 60). Default 30.
    - water_depth: Depth to the water table; for dry ground, the cover or more (m, 0 to 10000). Default 0.
    - slope: Slope of the ground (°, 0 to 89). Default 0.
    """
@overload
def cavern_uplift_fs(
    radius: _Many, cover: _Many, unit_weight: _Many, pressure: _Many, mode: str | None = None,
    shape: _Many | None = 'tunnel', lining: _Many | None = 'no', half_angle: _Many | None = 30,
    water_depth: _Many | None = 0, slope: _Many | None = 0
) -> Array:
    ...

@overload
def vertical_stress(
    depth: _One, thicknesses: object, unit_weights: object
) -> float:
    """Vertical stress at a depth in layered ground.

    - depth: Depth below the surface (m, 0 to 10000).
    - thicknesses: Thickness of each stratum from the surface down, as a row or column; the last runs on (m).
    - unit_weights: Unit weight of each stratum, in the same order (kN/m³).
    """
@overload
def vertical_stress(
    depth: _Many, thicknesses: object, unit_weights: object
) -> Array:
    ...

@type_check_only
class _CavernPressure(Generic[_N, _T]):
    stress_top: _N
    """Vertical stress at the top (MPa)"""
    stress_bottom: _N
    """Vertical stress at the bottom (MPa)"""
    p_min: _N
    """Least pressure (gauge) (MPa)"""
    p_max: _N
    """Greatest pressure (gauge) (MPa)"""
    formation_pressure: _N
    """Formation pressure at the top (MPa)"""
    net_at_p_min: _N
    """Net pressure on the roof at p_min (MPa)"""
    net_at_p_max: _N
    """Net pressure on the roof at p_max (MPa)"""
    against_closure: _N
    """Least pressure, even if over the greatest (MPa)"""
    against_fracture: _N
    """Greatest pressure, even if under the least (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavern_pressure(
    top: _One, bottom: _One, thicknesses: object, unit_weights: object, output: None = None,
    max_fraction: _One | None = 0.75, min_fraction: _One | None = 0.25,
    water_gradient: _One | None = 0.01, k0: _One | None = 1
) -> _CavernPressure[float, str]:
    """Working pressures of a salt cavern, and the net pressure on its roof.

    - top: Depth of the cavern's roof (m, 0 to 10000).
    - bottom: Depth of its floor (m, 0 to 10000).
    - thicknesses: Thickness of each stratum from the surface down, as a row or column; the last runs on (m).
    - unit_weights: Unit weight of each stratum, in the same order (kN/m³).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - max_fraction: p_max over the least stress at the top (0.01 to 1). Default 0.75.
    - min_fraction: p_min as a share of the stress at the bottom (0 to 1). Default 0.25.
    - water_gradient: Rise of the formation's water pressure with depth (MPa/m, 0 to 0.03). Default 0.01.
    - k0: Least horizontal over vertical total stress at the top; under 1 it lowers p_max (0.1 to 10). Default 1.
    """
@overload
def cavern_pressure(
    top: _Many, bottom: _Many, thicknesses: object, unit_weights: object, output: None = None,
    max_fraction: _Many | None = 0.75, min_fraction: _Many | None = 0.25,
    water_gradient: _Many | None = 0.01, k0: _Many | None = 1
) -> _CavernPressure[Array, Texts]:
    ...
@overload
def cavern_pressure(
    top: _Many, bottom: _Many, thicknesses: object, unit_weights: object, output: str = ...,
    max_fraction: _Many | None = 0.75, min_fraction: _Many | None = 0.25,
    water_gradient: _Many | None = 0.01, k0: _Many | None = 1
) -> Any:
    ...

@type_check_only
class _CaesStorage(Generic[_N, _T]):
    air_mass: _N
    """Working air (t)"""
    exergy: _N
    """Exergy of the working air (MWh)"""
    energy: _N
    """Energy generated (MWh)"""
    energy_density: _N
    """Energy per volume (kWh/m³)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def caes_storage(
    volume: _One, p_min: _One, p_max: _One, output: None = None, temperature: _One | None = 35,
    polytropic: _One | None = 1.4, specific_work: _One | None = 0.2,
    compensated: str | None = 'no'
) -> _CaesStorage[float, str]:
    """Working air and energy of a compressed-air store.

    - volume: Volume of the store (m³, 0.001 to 1000000000).
    - p_min: Absolute pressure at the end of generation (MPa, 0.1 to 100).
    - p_max: Absolute pressure when full (MPa, 0.1 to 100).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - temperature: Temperature of the air when full (°C, -50 to 200). Default 35.
    - polytropic: Exponent of the expansion in the store: 1 if it is slow, 1.4 if quick (1 to 1.7). Default 1.4.
    - specific_work: Electricity from each kilogram of air; the default is a fuel-fired plant's (kWh/kg, 0.001 to 1). Default 0.2.
    - compensated: Held at p_max by a column of water: no (default), yes.
    """
@overload
def caes_storage(
    volume: _Many, p_min: _Many, p_max: _Many, output: None = None,
    temperature: _Many | None = 35, polytropic: _Many | None = 1.4,
    specific_work: _Many | None = 0.2, compensated: _Many | None = 'no'
) -> _CaesStorage[Array, Texts]:
    ...
@overload
def caes_storage(
    volume: _Many, p_min: _Many, p_max: _Many, output: str = ...,
    temperature: _Many | None = 35, polytropic: _Many | None = 1.4,
    specific_work: _Many | None = 0.2, compensated: _Many | None = 'no'
) -> Any:
    ...

@type_check_only
class _Cavity(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_published: _N
    """Factor as published (lithostatic pressure)"""
    fs_terzaghi: _N
    """Factor by Terzaghi's prism"""
    regime: _T
    """Regime"""
    balance_pressure: _N
    """Balance pressure (MPa)"""
    critical_cohesion: _N
    """Cohesion at failure (MPa)"""
    critical_friction: _N
    """Friction angle at failure (°)"""
    k0_min: _N
    """Least K0 for elastic ground"""
    k0_max: _N
    """Greatest K0 for elastic ground"""
    critical_cohesion_published: _N
    """Cohesion at failure, as published (MPa)"""
    critical_friction_published: _N
    """Friction angle at failure, as published (°)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavity(
    radius: _One, depth: _One, unit_weight: _One, cohesion: _One, friction: _One | None = 0,
    pressure: _One | None = 0, output: None = None, shape: str | None = 'cylinder',
    surcharge: _One | None = 0
) -> _Cavity[float, str]:
    """Collapse or blow-out of a shallow cylindrical or spherical cavity.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - depth: Depth from the surface to the cavity's centre, not to its crown (m, 0.01 to 10000).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80). Default 0.
    - pressure: Gauge pressure of gas or support inside, at the crown (MPa, 0 to 1000). Default 0.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    """
@overload
def cavity(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, pressure: _Many | None = 0, output: None = None,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0
) -> _Cavity[Array, Texts]:
    ...
@overload
def cavity(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, pressure: _Many | None = 0, output: str = ...,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0
) -> Any:
    ...

@overload
def cavity_fs(
    radius: _One, depth: _One, unit_weight: _One, cohesion: _One, friction: _One | None = 0,
    pressure: _One | None = 0, mode: str | None = None, shape: str | None = 'cylinder',
    surcharge: _One | None = 0
) -> float:
    """Factor of safety. Collapse or blow-out of a shallow cylindrical or spherical cavity.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - depth: Depth from the surface to the cavity's centre, not to its crown (m, 0.01 to 10000).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80). Default 0.
    - pressure: Gauge pressure of gas or support inside, at the crown (MPa, 0 to 1000). Default 0.
    - mode: One factor alone: published, terzaghi. If omitted, the design factor.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    """
@overload
def cavity_fs(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, pressure: _Many | None = 0, mode: str | None = None,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0
) -> Array:
    ...

@type_check_only
class _CavityStress(Generic[_N, _T]):
    radial: _N
    """Radial stress (MPa)"""
    hoop: _N
    """Hoop stress (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavity_stress(
    radius: _One, depth: _One, unit_weight: _One, cohesion: _One, friction: _One,
    pressure: _One, r: _One, angle: _One, output: None = None, shape: str | None = 'cylinder',
    surcharge: _One | None = 0
) -> _CavityStress[float, str]:
    """Radial and hoop stress near a shallow cavity that is on the verge of failure.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - depth: Depth from the surface to the cavity's centre, not to its crown (m, 0.01 to 10000).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80).
    - pressure: Gauge pressure of gas or support inside, at the crown (MPa, 0 to 1000).
    - r: Distance of the point from the cavity's centre (m, 0.01 to 10000).
    - angle: Direction of the point: 90 at the crown, 0 at the side, -90 at the invert (°, -360 to 360).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    """
@overload
def cavity_stress(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many,
    pressure: _Many, r: _Many, angle: _Many, output: None = None,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0
) -> _CavityStress[Array, Texts]:
    ...
@overload
def cavity_stress(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many,
    pressure: _Many, r: _Many, angle: _Many, output: str = ...,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _CavityBounds(Generic[_N, _T]):
    fs: _N
    """Factor of safety (lower bound)"""
    fs_upper: _N
    """Upper bound"""
    gap: _N
    """Gap, as a share of the upper bound"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavity_bounds(
    radius: _One, depth: _One, unit_weight: _One, cohesion: _One, friction: _One | None = 0,
    pressure: _One | None = 0, output: None = None, tensile: _One | None = None,
    surcharge: _One | None = 0, distribution: str | None = 'uniform',
    mesh: str | None = 'medium', shape: str | None = 'cylinder'
) -> _CavityBounds[float, str]:
    """Lower and upper bounds for a shallow cylinder or sphere, by finite elements. Slow.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - depth: Depth from the surface to the cavity's centre, not to its crown (m, 0.01 to 10000).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80). Default 0.
    - pressure: Gauge pressure of gas or support inside, at the crown (MPa, 0 to 1000). Default 0.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - tensile: Tensile strength of the ground, as a positive number (MPa, 0 to 100). If blank, a tenth of the cohesion.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    - distribution: Pressure inside: the same all round, or growing with depth as the ground's does: uniform (default), lithostatic.
    - mesh: A finer mesh narrows the gap and takes longer: coarse, medium (default), fine.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    """
@overload
def cavity_bounds(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, pressure: _Many | None = 0, output: None = None,
    tensile: _Many | None = None, surcharge: _Many | None = 0,
    distribution: _Many | None = 'uniform', mesh: _Many | None = 'medium',
    shape: _Many | None = 'cylinder'
) -> _CavityBounds[Array, Texts]:
    ...
@overload
def cavity_bounds(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, pressure: _Many | None = 0, output: str = ...,
    tensile: _Many | None = None, surcharge: _Many | None = 0,
    distribution: _Many | None = 'uniform', mesh: _Many | None = 'medium',
    shape: _Many | None = 'cylinder'
) -> Any:
    ...

@overload
def cavity_bounds_fs(
    radius: _One, depth: _One, unit_weight: _One, cohesion: _One, friction: _One | None = 0,
    pressure: _One | None = 0, mode: str | None = None, tensile: _One | None = None,
    surcharge: _One | None = 0, distribution: str | None = 'uniform',
    mesh: str | None = 'medium', shape: str | None = 'cylinder'
) -> float:
    """Factor of safety. Lower and upper bounds for a shallow cylinder or sphere, by finite elements. Slow.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - depth: Depth from the surface to the cavity's centre, not to its crown (m, 0.01 to 10000).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80). Default 0.
    - pressure: Gauge pressure of gas or support inside, at the crown (MPa, 0 to 1000). Default 0.
    - mode: One factor alone: upper. If omitted, the design factor.
    - tensile: Tensile strength of the ground, as a positive number (MPa, 0 to 100). If blank, a tenth of the cohesion.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    - distribution: Pressure inside: the same all round, or growing with depth as the ground's does: uniform (default), lithostatic.
    - mesh: A finer mesh narrows the gap and takes longer: coarse, medium (default), fine.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    """
@overload
def cavity_bounds_fs(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, pressure: _Many | None = 0, mode: str | None = None,
    tensile: _Many | None = None, surcharge: _Many | None = 0,
    distribution: _Many | None = 'uniform', mesh: _Many | None = 'medium',
    shape: _Many | None = 'cylinder'
) -> Array:
    ...

@type_check_only
class _CavityPressure(Generic[_N, _T]):
    p_min: _N
    """Least pressure, against collapse (MPa)"""
    p_max: _N
    """Greatest pressure, against blow-out (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavity_pressure(
    radius: _One, depth: _One, unit_weight: _One, cohesion: _One, friction: _One | None = 0,
    target_fs: _One | None = 1, output: None = None, shape: str | None = 'cylinder',
    surcharge: _One | None = 0, mode: str | None = None
) -> _CavityPressure[float, str]:
    """The least and greatest pressures at which a shallow cavity keeps a target factor.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - depth: Depth from the surface to the cavity's centre, not to its crown (m, 0.01 to 10000).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80). Default 0.
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    - mode: Design to another factor than fs, for comparison: published, terzaghi.
    """
@overload
def cavity_pressure(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, target_fs: _Many | None = 1, output: None = None,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0, mode: _Many | None = None
) -> _CavityPressure[Array, Texts]:
    ...
@overload
def cavity_pressure(
    radius: _Many, depth: _Many, unit_weight: _Many, cohesion: _Many,
    friction: _Many | None = 0, target_fs: _Many | None = 1, output: str = ...,
    shape: _Many | None = 'cylinder', surcharge: _Many | None = 0, mode: _Many | None = None
) -> Any:
    ...

@type_check_only
class _CavityDepth(Generic[_N, _T]):
    depth_min: _N
    """Least depth to the centre (m)"""
    depth_max: _N
    """Greatest depth to the centre (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def cavity_depth(
    radius: _One, unit_weight: _One, cohesion: _One, friction: _One, pressure: _One,
    target_fs: _One | None = 1, output: None = None, shape: str | None = 'cylinder',
    surcharge: _One | None = 0, mode: str | None = None
) -> _CavityDepth[float, str]:
    """The least and greatest depths at which a shallow cavity keeps a target factor.

    - radius: Radius of the cavity (m, 0.01 to 500).
    - unit_weight: Unit weight of the ground (kN/m³, 5 to 80).
    - cohesion: Cohesion of the ground, or its undrained shear strength (MPa, 0 to 100).
    - friction: Friction angle of the ground (°, 0 to 80).
    - pressure: Gauge pressure of gas or support inside, at the crown (MPa, 0 to 1000).
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - shape: A long tunnel or a ball: cylinder (default), sphere.
    - surcharge: Uniform load on the surface (MPa, 0 to 100). Default 0.
    - mode: Design to another factor than fs, for comparison: published, terzaghi.
    """
@overload
def cavity_depth(
    radius: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many, pressure: _Many,
    target_fs: _Many | None = 1, output: None = None, shape: _Many | None = 'cylinder',
    surcharge: _Many | None = 0, mode: _Many | None = None
) -> _CavityDepth[Array, Texts]:
    ...
@overload
def cavity_depth(
    radius: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many, pressure: _Many,
    target_fs: _Many | None = 1, output: str = ..., shape: _Many | None = 'cylinder',
    surcharge: _Many | None = 0, mode: _Many | None = None
) -> Any:
    ...

@type_check_only
class _CrownPillar(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_shear: _N
    """Factor against shear, as a plug"""
    load: _N
    """Net load (MPa)"""
    effective_stress: _N
    """Effective stress across the span (MPa)"""
    fs_buckling: _N
    """Factor against elastic buckling"""
    deflection: _N
    """Elastic deflection at the centre (m)"""
    fs_bending: _N
    """Factor against bending"""
    governing: _T
    """Governing mode"""
    max_compression: _N
    """Greatest compression at an edge (MPa)"""
    max_tension: _N
    """Greatest tension at an edge (MPa)"""
    underside_ratio: _N
    """Horizontal stress over the underside's strength"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def crown_pillar(
    span: _One, length: _One, t: _One, unit_weight: _One, cohesion: _One, friction: _One,
    k0: _One, output: None = None, overburden: _One | None = 0,
    overburden_unit_weight: _One | None = None, water_height: _One | None = 0,
    permeable: str | None = 'yes', support_pressure: _One | None = 0, E: _One | None = None,
    poisson: _One | None = 0.25, ucs: _One | None = None, tensile: _One | None = None,
    k0_along: _One | None = None
) -> _CrownPillar[float, str]:
    """A crown pillar in shear, buckling and bending, with Mohr-Coulomb sides.

    - span: One side of the pillar in plan; k0 acts across it (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the pillar (m, 0.005 to 500).
    - unit_weight: Total unit weight of the rock (kN/m³, 5 to 80).
    - cohesion: Cohesion of the pillar's sides (MPa, 0 to 100).
    - friction: Friction angle of the pillar's sides (°, 0 to 80).
    - k0: Horizontal over vertical effective stress in the pillar, across the span (0 to 20).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Total unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - water_height: Height of the water table, or of free water, above the pillar's base (m, 0 to 3000). Default 0.
    - permeable: Whether water pressure acts in the pillar's sides: yes (default), no.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - E: Rock mass modulus (GPa, 0.001 to 500). If blank, only shear is checked.
    - poisson: Poisson's ratio (0 to 0.5). Default 0.25.
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600). If blank, crushing in bending is not checked.
    - tensile: Tensile strength of the rock mass, as a positive number (MPa, 0 to 50). If blank, cracking is not checked.
    - k0_along: The same ratio along the length (0 to 20). If blank, k0.
    """
@overload
def crown_pillar(
    span: _Many, length: _Many, t: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many,
    k0: _Many, output: None = None, overburden: _Many | None = 0,
    overburden_unit_weight: _Many | None = None, water_height: _Many | None = 0,
    permeable: _Many | None = 'yes', support_pressure: _Many | None = 0, E: _Many | None = None,
    poisson: _Many | None = 0.25, ucs: _Many | None = None, tensile: _Many | None = None,
    k0_along: _Many | None = None
) -> _CrownPillar[Array, Texts]:
    ...
@overload
def crown_pillar(
    span: _Many, length: _Many, t: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many,
    k0: _Many, output: str = ..., overburden: _Many | None = 0,
    overburden_unit_weight: _Many | None = None, water_height: _Many | None = 0,
    permeable: _Many | None = 'yes', support_pressure: _Many | None = 0, E: _Many | None = None,
    poisson: _Many | None = 0.25, ucs: _Many | None = None, tensile: _Many | None = None,
    k0_along: _Many | None = None
) -> Any:
    ...

@overload
def crown_pillar_fs(
    span: _One, length: _One, t: _One, unit_weight: _One, cohesion: _One, friction: _One,
    k0: _One, mode: str | None = None, overburden: _One | None = 0,
    overburden_unit_weight: _One | None = None, water_height: _One | None = 0,
    permeable: str | None = 'yes', support_pressure: _One | None = 0, E: _One | None = None,
    poisson: _One | None = 0.25, ucs: _One | None = None, tensile: _One | None = None,
    k0_along: _One | None = None
) -> float:
    """Factor of safety. A crown pillar in shear, buckling and bending, with Mohr-Coulomb sides.

    - span: One side of the pillar in plan; k0 acts across it (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the pillar (m, 0.005 to 500).
    - unit_weight: Total unit weight of the rock (kN/m³, 5 to 80).
    - cohesion: Cohesion of the pillar's sides (MPa, 0 to 100).
    - friction: Friction angle of the pillar's sides (°, 0 to 80).
    - k0: Horizontal over vertical effective stress in the pillar, across the span (0 to 20).
    - mode: One factor alone: shear, buckling, bending. If omitted, the design factor.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Total unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - water_height: Height of the water table, or of free water, above the pillar's base (m, 0 to 3000). Default 0.
    - permeable: Whether water pressure acts in the pillar's sides: yes (default), no.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - E: Rock mass modulus (GPa, 0.001 to 500). If blank, only shear is checked.
    - poisson: Poisson's ratio (0 to 0.5). Default 0.25.
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600). If blank, crushing in bending is not checked.
    - tensile: Tensile strength of the rock mass, as a positive number (MPa, 0 to 50). If blank, cracking is not checked.
    - k0_along: The same ratio along the length (0 to 20). If blank, k0.
    """
@overload
def crown_pillar_fs(
    span: _Many, length: _Many, t: _Many, unit_weight: _Many, cohesion: _Many, friction: _Many,
    k0: _Many, mode: str | None = None, overburden: _Many | None = 0,
    overburden_unit_weight: _Many | None = None, water_height: _Many | None = 0,
    permeable: _Many | None = 'yes', support_pressure: _Many | None = 0, E: _Many | None = None,
    poisson: _Many | None = 0.25, ucs: _Many | None = None, tensile: _Many | None = None,
    k0_along: _Many | None = None
) -> Array:
    ...

@type_check_only
class _CrownPillarHb(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_shear: _N
    """Factor against shear, as a plug"""
    load: _N
    """Net load (MPa)"""
    effective_stress: _N
    """Effective stress across the span (MPa)"""
    fs_buckling: _N
    """Factor against elastic buckling"""
    deflection: _N
    """Elastic deflection at the centre (m)"""
    fs_bending: _N
    """Factor against bending"""
    governing: _T
    """Governing mode"""
    max_compression: _N
    """Greatest compression at an edge (MPa)"""
    max_tension: _N
    """Greatest tension at an edge (MPa)"""
    underside_ratio: _N
    """Horizontal stress over the underside's strength"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def crown_pillar_hb(
    span: _One, length: _One, t: _One, unit_weight: _One, ucs: _One, mb: _One, s: _One,
    k0: _One, output: None = None, a: _One | None = 0.5, overburden: _One | None = 0,
    overburden_unit_weight: _One | None = None, water_height: _One | None = 0,
    permeable: str | None = 'yes', support_pressure: _One | None = 0, E: _One | None = None,
    poisson: _One | None = 0.25, tensile: _One | None = None, k0_along: _One | None = None,
    field_ucs: _One | None = None
) -> _CrownPillarHb[float, str]:
    """A crown pillar in shear, buckling and bending, with Hoek-Brown sides.

    - span: One side of the pillar in plan; k0 acts across it (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the pillar (m, 0.005 to 500).
    - unit_weight: Total unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Uniaxial compressive strength of the intact rock (MPa, 0.01 to 600).
    - mb: Hoek-Brown constant mb of the rock mass (0.0001 to 50).
    - s: Hoek-Brown constant s: 1 for intact rock, 0 for broken (0 to 1).
    - k0: Horizontal over vertical effective stress in the pillar, across the span (0 to 20).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - a: Hoek-Brown exponent (0.5 to 0.7). Default 0.5.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Total unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - water_height: Height of the water table, or of free water, above the pillar's base (m, 0 to 3000). Default 0.
    - permeable: Whether water pressure acts in the pillar's sides: yes (default), no.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - E: Rock mass modulus (GPa, 0.001 to 500). If blank, only shear is checked.
    - poisson: Poisson's ratio (0 to 0.5). Default 0.25.
    - tensile: Tensile strength of the rock mass, as a positive number (MPa, 0 to 50). If blank, s × ucs / mb.
    - k0_along: The same ratio along the length (0 to 20). If blank, k0.
    - field_ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600). If blank, the rock mass's, ucs × s^a.
    """
@overload
def crown_pillar_hb(
    span: _Many, length: _Many, t: _Many, unit_weight: _Many, ucs: _Many, mb: _Many, s: _Many,
    k0: _Many, output: None = None, a: _Many | None = 0.5, overburden: _Many | None = 0,
    overburden_unit_weight: _Many | None = None, water_height: _Many | None = 0,
    permeable: _Many | None = 'yes', support_pressure: _Many | None = 0, E: _Many | None = None,
    poisson: _Many | None = 0.25, tensile: _Many | None = None, k0_along: _Many | None = None,
    field_ucs: _Many | None = None
) -> _CrownPillarHb[Array, Texts]:
    ...
@overload
def crown_pillar_hb(
    span: _Many, length: _Many, t: _Many, unit_weight: _Many, ucs: _Many, mb: _Many, s: _Many,
    k0: _Many, output: str = ..., a: _Many | None = 0.5, overburden: _Many | None = 0,
    overburden_unit_weight: _Many | None = None, water_height: _Many | None = 0,
    permeable: _Many | None = 'yes', support_pressure: _Many | None = 0, E: _Many | None = None,
    poisson: _Many | None = 0.25, tensile: _Many | None = None, k0_along: _Many | None = None,
    field_ucs: _Many | None = None
) -> Any:
    ...

@overload
def crown_pillar_hb_fs(
    span: _One, length: _One, t: _One, unit_weight: _One, ucs: _One, mb: _One, s: _One,
    k0: _One, mode: str | None = None, a: _One | None = 0.5, overburden: _One | None = 0,
    overburden_unit_weight: _One | None = None, water_height: _One | None = 0,
    permeable: str | None = 'yes', support_pressure: _One | None = 0, E: _One | None = None,
    poisson: _One | None = 0.25, tensile: _One | None = None, k0_along: _One | None = None,
    field_ucs: _One | None = None
) -> float:
    """Factor of safety. A crown pillar in shear, buckling and bending, with Hoek-Brown sides.

    - span: One side of the pillar in plan; k0 acts across it (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the pillar (m, 0.005 to 500).
    - unit_weight: Total unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Uniaxial compressive strength of the intact rock (MPa, 0.01 to 600).
    - mb: Hoek-Brown constant mb of the rock mass (0.0001 to 50).
    - s: Hoek-Brown constant s: 1 for intact rock, 0 for broken (0 to 1).
    - k0: Horizontal over vertical effective stress in the pillar, across the span (0 to 20).
    - mode: One factor alone: shear, buckling, bending. If omitted, the design factor.
    - a: Hoek-Brown exponent (0.5 to 0.7). Default 0.5.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Total unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - water_height: Height of the water table, or of free water, above the pillar's base (m, 0 to 3000). Default 0.
    - permeable: Whether water pressure acts in the pillar's sides: yes (default), no.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - E: Rock mass modulus (GPa, 0.001 to 500). If blank, only shear is checked.
    - poisson: Poisson's ratio (0 to 0.5). Default 0.25.
    - tensile: Tensile strength of the rock mass, as a positive number (MPa, 0 to 50). If blank, s × ucs / mb.
    - k0_along: The same ratio along the length (0 to 20). If blank, k0.
    - field_ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600). If blank, the rock mass's, ucs × s^a.
    """
@overload
def crown_pillar_hb_fs(
    span: _Many, length: _Many, t: _Many, unit_weight: _Many, ucs: _Many, mb: _Many, s: _Many,
    k0: _Many, mode: str | None = None, a: _Many | None = 0.5, overburden: _Many | None = 0,
    overburden_unit_weight: _Many | None = None, water_height: _Many | None = 0,
    permeable: _Many | None = 'yes', support_pressure: _Many | None = 0, E: _Many | None = None,
    poisson: _Many | None = 0.25, tensile: _Many | None = None, k0_along: _Many | None = None,
    field_ucs: _Many | None = None
) -> Array:
    ...

@type_check_only
class _JointedRoof(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_crushing: _N
    """Factor against crushing"""
    fs_sliding: _N
    """Factor against sliding"""
    fs_buckling: _N
    """Factor against buckling"""
    governing: _T
    """Governing mode"""
    deflection: _N
    """Midspan deflection (m)"""
    thrust: _N
    """Horizontal thrust (MN/m)"""
    n: _N
    """Arch depth over the thickness of a bed"""
    max_stress: _N
    """Greatest stress (MPa)"""
    midspan_stress: _N
    """Stress at midspan (MPa)"""
    slip: _N
    """Greatest slip on a joint (m)"""
    bolt_force: _N
    """Greatest tension in a bolt (MN)"""
    bolt_shear: _N
    """Greatest shear in a bolt (MN)"""
    magnification: _N
    """Movements in the picture are drawn times"""
    picture: Any
    """Lines of the picture, for a scatter chart"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def jointed_roof(
    span: _One, t: _One, E: _One, poisson: _One, unit_weight: _One, ucs: _One, friction: _One,
    spacing: _One, kn: _One, output: None = None, ks: _One | None = None,
    layer: _One | None = None, net_pressure: _One | None = 0,
    horizontal_stress: _One | None = 0, bolt_spacing: _One | None = None,
    bolt_diameter: _One | None = 0.022, bolt_capacity: _One | None = None,
    joint_dip: _One | None = 90, mesh: str | None = 'medium', post_peak: _One | None = 1
) -> _JointedRoof[float, str]:
    """A roof of jointed beds, bolted or not, as elastic blocks that open and slip. Slow.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the roof, all its beds together (m, 0.005 to 300).
    - E: Young's modulus of the intact rock, not of the rock mass: the joints are in the model (GPa, 0.001 to 500).
    - poisson: Poisson's ratio of the intact rock (0 to 0.49).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints (°, 0 to 80).
    - spacing: Spacing of the cross joints, measured along the beds (m, 0.01 to 500).
    - kn: Normal stiffness of the joints (GPa/m, 0.001 to 10000).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - ks: Shear stiffness of the joints (GPa/m, 0.001 to 10000). If blank, kn.
    - layer: Thickness of one bed (m, 0.005 to 300). If blank, t.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - horizontal_stress: Horizontal stress in the beds before they sag, compression positive (MPa, 0 to 200). Default 0.
    - bolt_spacing: Spacing of a square pattern of grouted bolts, as long as the roof is thick (m, 0.2 to 20). If blank, there are no bolts.
    - bolt_diameter: Diameter of a bolt's bar (m, 0.005 to 0.1). Default 0.022.
    - bolt_capacity: Tension at which a bolt yields (MN, 0.001 to 5). If blank, that of the bar at 500 MPa.
    - joint_dip: Angle between the cross joints and the beds (°, 10 to 90). Default 90.
    - mesh: A finer mesh takes longer: coarse, medium (default), fine.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def jointed_roof(
    span: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many, ucs: _Many,
    friction: _Many, spacing: _Many, kn: _Many, output: None = None, ks: _Many | None = None,
    layer: _Many | None = None, net_pressure: _Many | None = 0,
    horizontal_stress: _Many | None = 0, bolt_spacing: _Many | None = None,
    bolt_diameter: _Many | None = 0.022, bolt_capacity: _Many | None = None,
    joint_dip: _Many | None = 90, mesh: _Many | None = 'medium', post_peak: _Many | None = 1
) -> _JointedRoof[Array, Texts]:
    ...
@overload
def jointed_roof(
    span: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many, ucs: _Many,
    friction: _Many, spacing: _Many, kn: _Many, output: str = ..., ks: _Many | None = None,
    layer: _Many | None = None, net_pressure: _Many | None = 0,
    horizontal_stress: _Many | None = 0, bolt_spacing: _Many | None = None,
    bolt_diameter: _Many | None = 0.022, bolt_capacity: _Many | None = None,
    joint_dip: _Many | None = 90, mesh: _Many | None = 'medium', post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def jointed_roof_fs(
    span: _One, t: _One, E: _One, poisson: _One, unit_weight: _One, ucs: _One, friction: _One,
    spacing: _One, kn: _One, mode: str | None = None, ks: _One | None = None,
    layer: _One | None = None, net_pressure: _One | None = 0,
    horizontal_stress: _One | None = 0, bolt_spacing: _One | None = None,
    bolt_diameter: _One | None = 0.022, bolt_capacity: _One | None = None,
    joint_dip: _One | None = 90, mesh: str | None = 'medium', post_peak: _One | None = 1
) -> float:
    """Factor of safety. A roof of jointed beds, bolted or not, as elastic blocks that open and slip. Slow.

    - span: Clear span of the roof (m, 0.05 to 1000).
    - t: Thickness of the roof, all its beds together (m, 0.005 to 300).
    - E: Young's modulus of the intact rock, not of the rock mass: the joints are in the model (GPa, 0.001 to 500).
    - poisson: Poisson's ratio of the intact rock (0 to 0.49).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints (°, 0 to 80).
    - spacing: Spacing of the cross joints, measured along the beds (m, 0.01 to 500).
    - kn: Normal stiffness of the joints (GPa/m, 0.001 to 10000).
    - mode: One factor alone: crushing, sliding, buckling. If omitted, the design factor.
    - ks: Shear stiffness of the joints (GPa/m, 0.001 to 10000). If blank, kn.
    - layer: Thickness of one bed (m, 0.005 to 300). If blank, t.
    - net_pressure: Pressure on top of the bed less the pressure below it (MPa, -100 to 100). Default 0.
    - horizontal_stress: Horizontal stress in the beds before they sag, compression positive (MPa, 0 to 200). Default 0.
    - bolt_spacing: Spacing of a square pattern of grouted bolts, as long as the roof is thick (m, 0.2 to 20). If blank, there are no bolts.
    - bolt_diameter: Diameter of a bolt's bar (m, 0.005 to 0.1). Default 0.022.
    - bolt_capacity: Tension at which a bolt yields (MN, 0.001 to 5). If blank, that of the bar at 500 MPa.
    - joint_dip: Angle between the cross joints and the beds (°, 10 to 90). Default 90.
    - mesh: A finer mesh takes longer: coarse, medium (default), fine.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def jointed_roof_fs(
    span: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many, ucs: _Many,
    friction: _Many, spacing: _Many, kn: _Many, mode: str | None = None,
    ks: _Many | None = None, layer: _Many | None = None, net_pressure: _Many | None = 0,
    horizontal_stress: _Many | None = 0, bolt_spacing: _Many | None = None,
    bolt_diameter: _Many | None = 0.022, bolt_capacity: _Many | None = None,
    joint_dip: _Many | None = 90, mesh: _Many | None = 'medium', post_peak: _Many | None = 1
) -> Array:
    ...

@type_check_only
class _JointedSection(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    unstable_volume: _N
    """Volume of the key blocks that fall (m³/m)"""
    fallen_volume: _N
    """Volume that falls in all (m³/m)"""
    max_displacement: _N
    """Greatest movement of the rock that stays (m)"""
    count: _N
    """Number of blocks"""
    area: Any
    """Area (m²)"""
    exposed: Any
    """Length in the opening (m)"""
    displacement: Any
    """Movement (m)"""
    state: Any
    """State"""
    x: Any
    """Centre, across (m)"""
    y: Any
    """Centre, up (m)"""
    trace: Any
    """Row of the trace"""
    normal_force: Any
    """Normal force (MN/m)"""
    shear_force: Any
    """Shear force (MN/m)"""
    slip: Any
    """Greatest slip (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def jointed_section(
    traces: object, section: object, E: _One, poisson: _One, unit_weight: _One, friction: _One,
    kn: _One, sigma_h: _One, sigma_v: _One, output: None = None, ks: _One | None = None,
    cohesion: _One | None = 0, support_pressure: _One | None = 0, min_volume: _One | None = 0,
    mesh: str | None = 'medium'
) -> _JointedSection[float, str]:
    """The blocks that fall into an opening from the joints mapped round it, as elastic blocks under field stress. Slow.

    - traces: A row per joint: x1, y1, x2, y2 in m, with y up, and [friction].
    - section: Rows of x, y in m, convex or not; or "rectangle 6x4", "arch 6x5", "ellipse 6x4" or "circle 5", with x = 0 on the centre line and y = 0 at the floor.
    - E: Young's modulus of the intact rock, not of the rock mass: the joints are in the model (GPa, 0.001 to 500).
    - poisson: Poisson's ratio of the intact rock (0 to 0.49).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - friction: Friction angle of the joints (°, 0 to 80).
    - kn: Normal stiffness of the joints (GPa/m, 0.001 to 10000).
    - sigma_h: Horizontal field stress in the section, compression positive (MPa, 0 to 300).
    - sigma_v: Vertical field stress (MPa, 0 to 300).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - ks: Shear stiffness of the joints (GPa/m, 0.001 to 10000). If blank, kn.
    - cohesion: Cohesion of the joints, lost where they open (MPa, 0 to 20). Default 0.
    - support_pressure: Uniform pressure on the whole wall (MPa, 0 to 20). Default 0.
    - min_volume: Blocks up to this size may fall, and are not counted (m³/m, 0 to 1000). Default 0.
    - mesh: A finer mesh takes longer: coarse, medium (default), fine.
    """
@overload
def jointed_section(
    traces: object, section: object, E: _Many, poisson: _Many, unit_weight: _Many,
    friction: _Many, kn: _Many, sigma_h: _Many, sigma_v: _Many, output: None = None,
    ks: _Many | None = None, cohesion: _Many | None = 0, support_pressure: _Many | None = 0,
    min_volume: _Many | None = 0, mesh: _Many | None = 'medium'
) -> _JointedSection[Array, Texts]:
    ...
@overload
def jointed_section(
    traces: object, section: object, E: _Many, poisson: _Many, unit_weight: _Many,
    friction: _Many, kn: _Many, sigma_h: _Many, sigma_v: _Many, output: str = ...,
    ks: _Many | None = None, cohesion: _Many | None = 0, support_pressure: _Many | None = 0,
    min_volume: _Many | None = 0, mesh: _Many | None = 'medium'
) -> Any:
    ...

@overload
def jointed_section_fs(
    traces: object, section: object, E: _One, poisson: _One, unit_weight: _One, friction: _One,
    kn: _One, sigma_h: _One, sigma_v: _One, mode: str | None = None, ks: _One | None = None,
    cohesion: _One | None = 0, support_pressure: _One | None = 0, min_volume: _One | None = 0,
    mesh: str | None = 'medium'
) -> float:
    """Factor of safety. The blocks that fall into an opening from the joints mapped round it, as elastic blocks under field stress. Slow.

    - traces: A row per joint: x1, y1, x2, y2 in m, with y up, and [friction].
    - section: Rows of x, y in m, convex or not; or "rectangle 6x4", "arch 6x5", "ellipse 6x4" or "circle 5", with x = 0 on the centre line and y = 0 at the floor.
    - E: Young's modulus of the intact rock, not of the rock mass: the joints are in the model (GPa, 0.001 to 500).
    - poisson: Poisson's ratio of the intact rock (0 to 0.49).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - friction: Friction angle of the joints (°, 0 to 80).
    - kn: Normal stiffness of the joints (GPa/m, 0.001 to 10000).
    - sigma_h: Horizontal field stress in the section, compression positive (MPa, 0 to 300).
    - sigma_v: Vertical field stress (MPa, 0 to 300).
    - mode: Leave blank: this analysis has one factor.
    - ks: Shear stiffness of the joints (GPa/m, 0.001 to 10000). If blank, kn.
    - cohesion: Cohesion of the joints, lost where they open (MPa, 0 to 20). Default 0.
    - support_pressure: Uniform pressure on the whole wall (MPa, 0 to 20). Default 0.
    - min_volume: Blocks up to this size may fall, and are not counted (m³/m, 0 to 1000). Default 0.
    - mesh: A finer mesh takes longer: coarse, medium (default), fine.
    """
@overload
def jointed_section_fs(
    traces: object, section: object, E: _Many, poisson: _Many, unit_weight: _Many,
    friction: _Many, kn: _Many, sigma_h: _Many, sigma_v: _Many, mode: str | None = None,
    ks: _Many | None = None, cohesion: _Many | None = 0, support_pressure: _Many | None = 0,
    min_volume: _Many | None = 0, mesh: _Many | None = 'medium'
) -> Array:
    ...

@type_check_only
class _JointSet(Generic[_N, _T]):
    dip: _N
    """Mean dip (°)"""
    dip_direction: _N
    """Mean dip direction (°)"""
    count: _N
    """Number of joints"""
    resultant: _N
    """Length of the resultant"""
    kappa: _N
    """Fisher's constant"""
    cone_95: _N
    """95% cone of the mean (°)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def joint_set(
    dips: object, dip_directions: object, output: None = None
) -> _JointSet[float, str]:
    """Mean orientation of a joint set, with Fisher's constant and the cone of confidence.

    - dips: Dips of the joints, a row or column (°).
    - dip_directions: Their dip directions, clockwise from north (°).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    """
@overload
def joint_set(
    dips: object, dip_directions: object, output: str = ...
) -> Any:
    ...

@type_check_only
class _WatsonWilliams(Generic[_N, _T]):
    f: _N
    """F statistic"""
    f_critical: _N
    """Critical F"""
    p_value: _N
    """Probability of so large an F by chance"""
    same: _T
    """Same mean"""
    angle: _N
    """Angle between the means (°)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def watson_williams(
    dips_1: object, dip_directions_1: object, dips_2: object, dip_directions_2: object,
    output: None = None, significance: _One | None = 0.05
) -> _WatsonWilliams[float, str]:
    """Whether two samples of joints may have the same mean orientation.

    - dips_1: Dips of the first sample, a row or column (°).
    - dip_directions_1: Their dip directions, clockwise from north (°).
    - dips_2: Dips of the second sample, a row or column (°).
    - dip_directions_2: Their dip directions, clockwise from north (°).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - significance: Level of significance (1e-06 to 0.5). Default 0.05.
    """
@overload
def watson_williams(
    dips_1: object, dip_directions_1: object, dips_2: object, dip_directions_2: object,
    output: None = None, significance: _Many | None = 0.05
) -> _WatsonWilliams[Array, Texts]:
    ...
@overload
def watson_williams(
    dips_1: object, dip_directions_1: object, dips_2: object, dip_directions_2: object,
    output: str = ..., significance: _Many | None = 0.05
) -> Any:
    ...

@overload
def termination_ratio(
    in_rock: _One, at_joints: _One, obscured: _One
) -> float:
    """The percentage of joint trace ends that lie in intact rock.

    - in_rock: Number of ends in intact rock (0 to 1000000000).
    - at_joints: Number of ends at other joints (0 to 1000000000).
    - obscured: Number of ends that cannot be seen (0 to 1000000000).
    """
@overload
def termination_ratio(
    in_rock: _Many, at_joints: _Many, obscured: _Many
) -> Array:
    ...

@type_check_only
class _NetworkTraces(Generic[_N, _T]):
    x1: Any
    """First end, across (m)"""
    y1: Any
    """First end, up (m)"""
    x2: Any
    """Second end, across (m)"""
    y2: Any
    """Second end, up (m)"""
    set: Any
    """Set, by its place in the table"""
    count: _N
    """Number of traces"""
    p21: _N
    """Length of trace in a unit of area (m/m²)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def network_traces(
    joint_sets: object, width: _One, height: _One, trend: _One, plunge: _One,
    output: None = None, seed: _One | None = 0
) -> _NetworkTraces[float, str]:
    """The traces of a random network of joints, on a window normal to a tunnel's axis.

    - joint_sets: A row of names, then a row per set: dip, dip_direction, p32 or spacing, [trace_length], [length_deviation], [kappa], [termination].
    - width: Width of the window (m, 0.1 to 2000).
    - height: Height of the window (m, 0.1 to 2000).
    - trend: Bearing of the axis, clockwise from north (°, -360 to 720).
    - plunge: Slope of the axis along the trend, downward positive; 90 for a shaft (°, -90 to 90).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - seed: Seed of the random numbers (0 to 4294967295). Default 0.
    """
@overload
def network_traces(
    joint_sets: object, width: _Many, height: _Many, trend: _Many, plunge: _Many,
    output: None = None, seed: _Many | None = 0
) -> _NetworkTraces[Array, Texts]:
    ...
@overload
def network_traces(
    joint_sets: object, width: _Many, height: _Many, trend: _Many, plunge: _Many,
    output: str = ..., seed: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _NetworkBlocks(Generic[_N, _T]):
    unstable_volume: Any
    """Key blocks (m³/m)"""
    fallen_volume: Any
    """With the blocks that follow (m³/m)"""
    largest_block: Any
    """Largest key block (m³/m)"""
    exposed_area: Any
    """Key blocks' area in the opening (m²/m)"""
    mean_volume: _N
    """Mean volume of key blocks (m³/m)"""
    volume_95: _N
    """Volume exceeded in 5% of sections (m³/m)"""
    probability: _N
    """Probability of an unstable block"""
    probability_low: _N
    """Probability, lower 95% limit"""
    probability_high: _N
    """Probability, upper 95% limit"""
    kept: _N
    """Realisations kept"""
    histogram: Any
    """Distribution of the unstable volume"""
    mean_low: _N
    """Mean volume, lower 95% limit (m³/m)"""
    mean_high: _N
    """Mean volume, upper 95% limit (m³/m)"""
    mean_fallen: _N
    """Mean volume with the blocks that follow (m³/m)"""
    fallen_95: _N
    """That volume, exceeded in 5% of sections (m³/m)"""
    unsettled: _N
    """Realisations that did not settle"""
    realisation: Any
    """Number of the realisation"""
    picture: Any
    """Points of the worst realisation"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def network_blocks(
    joint_sets: object, section: object, trend: _One, plunge: _One, unit_weight: _One,
    output: None = None, method: str | None = 'kinematic', stress: object = None,
    E: _One | None = None, poisson: _One | None = 0.25, kn: _One | None = None,
    ks: _One | None = None, realisations: _One | None = None, seed: _One | None = 0,
    survey: object = None, support_pressure: _One | None = 0, min_volume: _One | None = 0
) -> _NetworkBlocks[float, str]:
    """The unstable volume per metre of tunnel, over many random networks of joints.

    - joint_sets: A row of names, then a row per set: dip, dip_direction, friction, p32 or spacing, [trace_length], [length_deviation], [kappa], [termination], [cohesion].
    - section: Rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x height) or "circle 5" (diameter). It may be concave.
    - trend: Bearing of the axis, clockwise from north (°, -360 to 720).
    - plunge: Slope of the axis, downward positive (°, -90 to 90).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - method: Key blocks without stress, or the discontinuum solver under field stress (slow): kinematic (default), dem.
    - stress: Field stress, a row: vertical, major and minor horizontal in MPa, trend of the major.
    - E: Young's modulus of the intact rock (GPa, 0.001 to 500). If blank, the method must be kinematic.
    - poisson: Poisson's ratio (0 to 0.45). Default 0.25.
    - kn: Normal stiffness of the joints (GPa/m, 0.001 to 10000). If blank, the method must be kinematic.
    - ks: Shear stiffness of the joints (GPa/m, 0.001 to 10000). If blank, kn.
    - realisations: Number of networks to make (1 to 100000). If blank, 100, or 10 for dem.
    - seed: Seed of the random numbers (0 to 4294967295). Default 0.
    - survey: Rows of dip and dip direction: only networks that match them are kept (°).
    - support_pressure: Capacity of the support, as a uniform pressure on the wall (MPa, 0 to 5). Default 0.
    - min_volume: Leave out falls up to this size per metre of tunnel, which mesh would hold (m³, 0 to 1000). Default 0.
    """
@overload
def network_blocks(
    joint_sets: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    output: None = None, method: _Many | None = 'kinematic', stress: object = None,
    E: _Many | None = None, poisson: _Many | None = 0.25, kn: _Many | None = None,
    ks: _Many | None = None, realisations: _Many | None = None, seed: _Many | None = 0,
    survey: object = None, support_pressure: _Many | None = 0, min_volume: _Many | None = 0
) -> _NetworkBlocks[Array, Texts]:
    ...
@overload
def network_blocks(
    joint_sets: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    output: str = ..., method: _Many | None = 'kinematic', stress: object = None,
    E: _Many | None = None, poisson: _Many | None = 0.25, kn: _Many | None = None,
    ks: _Many | None = None, realisations: _Many | None = None, seed: _Many | None = 0,
    survey: object = None, support_pressure: _Many | None = 0, min_volume: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _VoussoirPlate(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_crushing: _N
    """Factor against crushing"""
    fs_sliding: _N
    """Factor against sliding"""
    fs_buckling: _N
    """Factor against buckling"""
    governing: _T
    """Governing mode"""
    max_stress: _N
    """Greatest stress (MPa)"""
    thrust: _N
    """Horizontal thrust (MN/m)"""
    deflection: _N
    """Midspan deflection (m)"""
    deflection_ratio: _N
    """Deflection over thickness"""
    n: _N
    """Arch depth over thickness"""
    buckling_limit: _N
    """Buckling limit (%)"""
    buckling_rating: _T
    """Buckling rating"""
    yield_line: _N
    """From a short side to the ridge crack (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def voussoir_plate(
    span: _One, length: _One, t: _One, E: _One, poisson: _One, unit_weight: _One, ucs: _One,
    friction: _One, output: None = None, cohesion: _One | None = 0, overburden: _One | None = 0,
    overburden_unit_weight: _One | None = None, support_pressure: _One | None = 0,
    dip: _One | None = 0, post_peak: _One | None = 1
) -> _VoussoirPlate[float, str]:
    """A rectangular roof or crown pillar as a voussoir plate, with Mohr-Coulomb abutments.

    - span: One side of the roof in plan; the sides go in either order (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the bed or crown pillar (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - poisson: Poisson's ratio (0 to 0.5).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - cohesion: Cohesion of the abutments (MPa, 0 to 100). Default 0.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_plate(
    span: _Many, length: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many,
    ucs: _Many, friction: _Many, output: None = None, cohesion: _Many | None = 0,
    overburden: _Many | None = 0, overburden_unit_weight: _Many | None = None,
    support_pressure: _Many | None = 0, dip: _Many | None = 0, post_peak: _Many | None = 1
) -> _VoussoirPlate[Array, Texts]:
    ...
@overload
def voussoir_plate(
    span: _Many, length: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many,
    ucs: _Many, friction: _Many, output: str = ..., cohesion: _Many | None = 0,
    overburden: _Many | None = 0, overburden_unit_weight: _Many | None = None,
    support_pressure: _Many | None = 0, dip: _Many | None = 0, post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def voussoir_plate_fs(
    span: _One, length: _One, t: _One, E: _One, poisson: _One, unit_weight: _One, ucs: _One,
    friction: _One, mode: str | None = None, cohesion: _One | None = 0,
    overburden: _One | None = 0, overburden_unit_weight: _One | None = None,
    support_pressure: _One | None = 0, dip: _One | None = 0, post_peak: _One | None = 1
) -> float:
    """Factor of safety. A rectangular roof or crown pillar as a voussoir plate, with Mohr-Coulomb abutments.

    - span: One side of the roof in plan; the sides go in either order (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the bed or crown pillar (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - poisson: Poisson's ratio (0 to 0.5).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600).
    - friction: Friction angle of the joints at the abutments (°, 0 to 80).
    - mode: One factor alone: crushing, sliding, buckling. If omitted, the design factor.
    - cohesion: Cohesion of the abutments (MPa, 0 to 100). Default 0.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_plate_fs(
    span: _Many, length: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many,
    ucs: _Many, friction: _Many, mode: str | None = None, cohesion: _Many | None = 0,
    overburden: _Many | None = 0, overburden_unit_weight: _Many | None = None,
    support_pressure: _Many | None = 0, dip: _Many | None = 0, post_peak: _Many | None = 1
) -> Array:
    ...

@type_check_only
class _VoussoirPlateHb(Generic[_N, _T]):
    fs: _N
    """Factor of safety"""
    fs_crushing: _N
    """Factor against crushing"""
    fs_sliding: _N
    """Factor against sliding"""
    fs_buckling: _N
    """Factor against buckling"""
    governing: _T
    """Governing mode"""
    max_stress: _N
    """Greatest stress (MPa)"""
    thrust: _N
    """Horizontal thrust (MN/m)"""
    deflection: _N
    """Midspan deflection (m)"""
    deflection_ratio: _N
    """Deflection over thickness"""
    n: _N
    """Arch depth over thickness"""
    buckling_limit: _N
    """Buckling limit (%)"""
    buckling_rating: _T
    """Buckling rating"""
    yield_line: _N
    """From a short side to the ridge crack (m)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def voussoir_plate_hb(
    span: _One, length: _One, t: _One, E: _One, poisson: _One, unit_weight: _One, ucs: _One,
    mb: _One, s: _One, output: None = None, a: _One | None = 0.5, overburden: _One | None = 0,
    overburden_unit_weight: _One | None = None, support_pressure: _One | None = 0,
    dip: _One | None = 0, field_ucs: _One | None = None, post_peak: _One | None = 1
) -> _VoussoirPlateHb[float, str]:
    """A rectangular roof or crown pillar as a voussoir plate, with Hoek-Brown abutments.

    - span: One side of the roof in plan; the sides go in either order (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the bed or crown pillar (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - poisson: Poisson's ratio (0 to 0.5).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Uniaxial compressive strength of the intact rock (MPa, 0.01 to 600).
    - mb: Hoek-Brown constant mb of the rock mass (0.0001 to 50).
    - s: Hoek-Brown constant s: 1 for intact rock, 0 for broken (0 to 1).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - a: Hoek-Brown exponent (0.5 to 0.7). Default 0.5.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - field_ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600). If blank, half of ucs.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_plate_hb(
    span: _Many, length: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many,
    ucs: _Many, mb: _Many, s: _Many, output: None = None, a: _Many | None = 0.5,
    overburden: _Many | None = 0, overburden_unit_weight: _Many | None = None,
    support_pressure: _Many | None = 0, dip: _Many | None = 0, field_ucs: _Many | None = None,
    post_peak: _Many | None = 1
) -> _VoussoirPlateHb[Array, Texts]:
    ...
@overload
def voussoir_plate_hb(
    span: _Many, length: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many,
    ucs: _Many, mb: _Many, s: _Many, output: str = ..., a: _Many | None = 0.5,
    overburden: _Many | None = 0, overburden_unit_weight: _Many | None = None,
    support_pressure: _Many | None = 0, dip: _Many | None = 0, field_ucs: _Many | None = None,
    post_peak: _Many | None = 1
) -> Any:
    ...

@overload
def voussoir_plate_hb_fs(
    span: _One, length: _One, t: _One, E: _One, poisson: _One, unit_weight: _One, ucs: _One,
    mb: _One, s: _One, mode: str | None = None, a: _One | None = 0.5,
    overburden: _One | None = 0, overburden_unit_weight: _One | None = None,
    support_pressure: _One | None = 0, dip: _One | None = 0, field_ucs: _One | None = None,
    post_peak: _One | None = 1
) -> float:
    """Factor of safety. A rectangular roof or crown pillar as a voussoir plate, with Hoek-Brown abutments.

    - span: One side of the roof in plan; the sides go in either order (m, 0.05 to 1000).
    - length: The other side (m, 0.05 to 1000000).
    - t: Thickness of the bed or crown pillar (m, 0.005 to 300).
    - E: Rock mass modulus along the beam, joints included (GPa, 0.001 to 500).
    - poisson: Poisson's ratio (0 to 0.5).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - ucs: Uniaxial compressive strength of the intact rock (MPa, 0.01 to 600).
    - mb: Hoek-Brown constant mb of the rock mass (0.0001 to 50).
    - s: Hoek-Brown constant s: 1 for intact rock, 0 for broken (0 to 1).
    - mode: One factor alone: crushing, sliding, buckling. If omitted, the design factor.
    - a: Hoek-Brown exponent (0.5 to 0.7). Default 0.5.
    - overburden: Thickness of loose cover that rests on the plate (m, 0 to 3000). Default 0.
    - overburden_unit_weight: Unit weight of that cover (kN/m³, 5 to 80). If blank, the rock's.
    - support_pressure: Pressure under the plate, from support or fill (MPa, 0 to 100). Default 0.
    - dip: Dip of the bed (°, 0 to 90). Default 0.
    - field_ucs: Compressive strength at field scale, 0.3 to 0.5 of the laboratory's (MPa, 0.01 to 600). If blank, half of ucs.
    - post_peak: Multiplier on the strength, from brittle to perfectly plastic rock (0.6 to 1.25). Default 1.
    """
@overload
def voussoir_plate_hb_fs(
    span: _Many, length: _Many, t: _Many, E: _Many, poisson: _Many, unit_weight: _Many,
    ucs: _Many, mb: _Many, s: _Many, mode: str | None = None, a: _Many | None = 0.5,
    overburden: _Many | None = 0, overburden_unit_weight: _Many | None = None,
    support_pressure: _Many | None = 0, dip: _Many | None = 0, field_ucs: _Many | None = None,
    post_peak: _Many | None = 1
) -> Array:
    ...

@type_check_only
class _Reliability(Generic[_N, _T]):
    beta: _N
    """Reliability index"""
    pf: _N
    """Probability of failure"""
    pf_low: _N
    """Lower 95% limit of a sampled probability"""
    pf_high: _N
    """Upper 95% limit of a sampled probability"""
    mean: _N
    """Mean factor of safety"""
    std: _N
    """Standard deviation of the factor"""
    governing: _T
    """Likeliest mode of failure"""
    histogram: Any
    """Histogram of the factor of safety"""
    factors: Any
    """Sensitivities, design values and partial factors"""
    beta_sampled: _N
    """Reliability index by importance sampling"""
    beta_sampled_low: _N
    """Lower 95% limit of that index"""
    beta_sampled_high: _N
    """Upper 95% limit of that index"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def reliability(
    function: object, inputs: object, output: None = None, method: str | None = 'form',
    threshold: _One | None = 1, correlation: object = None, samples: _One | None = 100000,
    seed: _One | None = 0
) -> _Reliability[float, str]:
    """Reliability index and probability of failure of any factor of safety.

    - function: Name of a factor of safety, such as "VOUSSOIR_FS".
    - inputs: A row per argument: name, distribution, two parameters, min, max. fixed: value; normal, lognormal: mean, standard deviation; uniform: low, high; triangular: mode, with min and max.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - method: How the probability is found: form (default), monte-carlo, latin-hypercube, rosenblueth, importance.
    - threshold: Failure is a value under this (-1e+12 to 1e+12). Default 1.
    - correlation: Rows of name, name and correlation coefficient.
    - samples: Number of samples; for importance, the most (1 to 10000000). Default 100000.
    - seed: The same seed gives the same samples (0 to 4294967295). Default 0.
    """
@overload
def reliability(
    function: object, inputs: object, output: None = None, method: _Many | None = 'form',
    threshold: _Many | None = 1, correlation: object = None, samples: _Many | None = 100000,
    seed: _Many | None = 0
) -> _Reliability[Array, Texts]:
    ...
@overload
def reliability(
    function: object, inputs: object, output: str = ..., method: _Many | None = 'form',
    threshold: _Many | None = 1, correlation: object = None, samples: _Many | None = 100000,
    seed: _Many | None = 0
) -> Any:
    ...

@overload
def reliability_design(
    function: object, inputs: object, argument: object, target_beta: _One,
    threshold: _One | None = 1, correlation: object = None, output: None = None
) -> float:
    """The span, bolt force or other argument that gives a target reliability index.

    - function: Name of a factor of safety, such as "VOUSSOIR_FS".
    - inputs: A row per argument: name, distribution, two parameters, min, max. fixed: value; normal, lognormal: mean, standard deviation; uniform: low, high; triangular: mode, with min and max.
    - argument: Name of the argument to find, such as "span".
    - target_beta: Reliability index to reach (0 to 8).
    - threshold: Failure is a value under this (-1e+12 to 1e+12). Default 1.
    - correlation: Rows of name, name and correlation coefficient.
    - output: Name of the result, such as "governing" or "message", or a row of names. If omitted, the value of the argument.
    """
@overload
def reliability_design(
    function: object, inputs: object, argument: object, target_beta: _Many,
    threshold: _Many | None = 1, correlation: object = None, output: None = None
) -> Array:
    ...
@overload
def reliability_design(
    function: object, inputs: object, argument: object, target_beta: _Many,
    threshold: _Many | None = 1, correlation: object = None, output: str = ...
) -> Any:
    ...

@overload
def partial_factor(
    cov: _One, alpha: _One, role: str, beta: _One | None = 3,
    distribution: str | None = 'normal'
) -> float:
    """Partial factor that a resistance's mean is divided by, or a load's multiplied by.

    - cov: Coefficient of variation: standard deviation over mean, as a fraction (0 to 2).
    - alpha: Sensitivity factor; its sign is ignored (-1 to 1).
    - role: What the variable is: resistance, load.
    - beta: Target reliability index (0 to 8). Default 3.
    - distribution: Distribution of the variable: normal (default), lognormal.
    """
@overload
def partial_factor(
    cov: _Many, alpha: _Many, role: _Many, beta: _Many | None = 3,
    distribution: _Many | None = 'normal'
) -> Array:
    ...

@overload
def rock_q(
    rqd: _One, jn: _One, jr: _One, ja: _One, jw: _One, srf: _One
) -> float:
    """Barton's rock mass quality Q.

    - rqd: Rock quality designation; under 10 counts as 10 (%, 0 to 100).
    - jn: Joint set number (0.5 to 60).
    - jr: Joint roughness number (0.5 to 5).
    - ja: Joint alteration number (0.75 to 24).
    - jw: Joint water reduction factor (0.05 to 1).
    - srf: Stress reduction factor (0.5 to 400).
    """
@overload
def rock_q(
    rqd: _Many, jn: _Many, jr: _Many, ja: _Many, jw: _Many, srf: _Many
) -> Array:
    ...

@overload
def erm_from_q(
    q: _One
) -> float:
    """Modulus of a rock mass from its quality Q.

    - q: Rock mass quality Q (1e-07 to 3000).
    """
@overload
def erm_from_q(
    q: _Many
) -> Array:
    ...

@overload
def erm_jointed(
    E: _One, kn: _One, spacing: _One
) -> float:
    """Modulus of rock cut by one set of joints, loaded across them.

    - E: Young's modulus of the intact rock (GPa, 0.001 to 500).
    - kn: Normal stiffness of the joints (GPa/m, 0.0001 to 10000).
    - spacing: Spacing of the joints (m, 0.001 to 100).
    """
@overload
def erm_jointed(
    E: _Many, kn: _Many, spacing: _Many
) -> Array:
    ...

@overload
def joint_kn(
    E: _One, Erm: _One, spacing: _One
) -> float:
    """Normal stiffness of joints, from the moduli of the rock and of the rock mass.

    - E: Young's modulus of the intact rock (GPa, 0.001 to 500).
    - Erm: Modulus of the rock mass (GPa, 0.001 to 500).
    - spacing: Spacing of the joints (m, 0.001 to 100).
    """
@overload
def joint_kn(
    E: _Many, Erm: _Many, spacing: _Many
) -> Array:
    ...

@type_check_only
class _HoekBrown(Generic[_N, _T]):
    mb: _N
    """Hoek-Brown mb"""
    s: _N
    """Hoek-Brown s"""
    a: _N
    """Hoek-Brown a"""
    tensile: _N
    """Tensile strength (negative) (MPa)"""
    ucs_mass: _N
    """Uniaxial strength of the rock mass (MPa)"""
    cohesion: _N
    """Equivalent cohesion (MPa)"""
    friction: _N
    """Equivalent friction angle (°)"""
    modulus: _N
    """Modulus of the rock mass (GPa)"""
    sigma3_max: _N
    """Upper confining stress of the fit (MPa)"""
    global_strength: _N
    """Global strength of the rock mass (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def hoek_brown(
    ucs: _One, gsi: _One, mi: _One, disturbance: _One | None = 0, output: None = None,
    sigma3_max: _One | None = None, E: _One | None = None, depth: _One | None = None,
    unit_weight: _One | None = 27
) -> _HoekBrown[float, str]:
    """Hoek-Brown constants, strength and modulus of a rock mass, from its GSI.

    - ucs: Uniaxial compressive strength of the intact rock (MPa, 0.01 to 600).
    - gsi: Geological strength index (1 to 100).
    - mi: Hoek-Brown constant of the intact rock (1 to 50).
    - disturbance: Damage by blasting or relaxation, D: 0 for none (0 to 1). Default 0.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - sigma3_max: Greatest confining stress to which cohesion and friction are fitted (MPa, 0 to 300). If blank, it comes from depth.
    - E: Young's modulus of the intact rock (GPa, 0.001 to 500). If blank, the rock mass's comes from gsi and disturbance alone.
    - depth: Depth of the tunnel, which sets sigma3_max (m, 0.01 to 10000). If blank, cohesion and friction need sigma3_max.
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80). Default 27.
    """
@overload
def hoek_brown(
    ucs: _Many, gsi: _Many, mi: _Many, disturbance: _Many | None = 0, output: None = None,
    sigma3_max: _Many | None = None, E: _Many | None = None, depth: _Many | None = None,
    unit_weight: _Many | None = 27
) -> _HoekBrown[Array, Texts]:
    ...
@overload
def hoek_brown(
    ucs: _Many, gsi: _Many, mi: _Many, disturbance: _Many | None = 0, output: str = ...,
    sigma3_max: _Many | None = None, E: _Many | None = None, depth: _Many | None = None,
    unit_weight: _Many | None = 27
) -> Any:
    ...

@overload
def hoek_brown_shear(
    normal_stress: _One, ucs: _One, mb: _One, s: _One, a: _One | None = 0.5
) -> float:
    """Shear strength at a normal stress, on the exact Hoek-Brown envelope.

    - normal_stress: Normal stress on the plane; compression is positive (MPa, -600 to 1000).
    - ucs: Uniaxial compressive strength of the intact rock (MPa, 0.01 to 600).
    - mb: Hoek-Brown constant mb of the rock mass (0.0001 to 50).
    - s: Hoek-Brown constant s: 1 for intact rock, 0 for broken (0 to 1).
    - a: Hoek-Brown exponent (0.5 to 0.7). Default 0.5.
    """
@overload
def hoek_brown_shear(
    normal_stress: _Many, ucs: _Many, mb: _Many, s: _Many, a: _Many | None = 0.5
) -> Array:
    ...

@type_check_only
class _Sensitivity(Generic[_N, _T]):
    name: Any
    """Input"""
    value: Any
    """Value, in the argument's unit"""
    fs_low: Any
    """Factor with the input reduced"""
    fs_high: Any
    """Factor with the input increased"""
    break_even: Any
    """Nearest value at which the factor crosses"""
    margin: Any
    """Distance to the break-even value (%)"""
    fs: _N
    """Factor of safety"""
    least_margin: _N
    """Least margin (%)"""
    governing: _T
    """Input with the least margin"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def sensitivity(
    function: object, inputs: object, output: None = None, change: _One | None = 15,
    threshold: _One | None = 1, reach: _One | None = None, water_from: str | None = 'base',
    side: str | None = 'either'
) -> _Sensitivity[float, str]:
    """How far each input of any factor of safety can move before the design fails.

    - function: Name of a factor of safety, such as "VOUSSOIR_FS".
    - inputs: A row per argument: name, value, and if wanted a unit or "held". Rows such as "net_pressure: soil" are parts that add up. Or RELIABILITY's table, at its means.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - change: Change of each input for fs_low and fs_high (%, 0 to 100). Default 15.
    - threshold: Failure is a factor under this (0.01 to 1000). Default 1.
    - reach: How far from each value a break-even is sought (%, 0 to 1000000). If blank, over the argument's whole range.
    - water_from: As a crown pillar's t varies, the water keeps its height above its base, or its top: base (default), top.
    - side: Which way each input moves in the search for its break-even: either (default), smaller, larger.
    """
@overload
def sensitivity(
    function: object, inputs: object, output: None = None, change: _Many | None = 15,
    threshold: _Many | None = 1, reach: _Many | None = None, water_from: _Many | None = 'base',
    side: _Many | None = 'either'
) -> _Sensitivity[Array, Texts]:
    ...
@overload
def sensitivity(
    function: object, inputs: object, output: str = ..., change: _Many | None = 15,
    threshold: _Many | None = 1, reach: _Many | None = None, water_from: _Many | None = 'base',
    side: _Many | None = 'either'
) -> Any:
    ...

@type_check_only
class _Orientation(Generic[_N, _T]):
    dip: _N
    """Dip (°)"""
    dip_direction: _N
    """Dip direction (°)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def orientation(
    readings: object, output: None = None, convention: str | None = 'dip/direction'
) -> _Orientation[float, str]:
    """Dip and dip direction of a compass reading such as "45/060" or "N30E 45SE".

    - readings: A reading as text, or a range of them.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - convention: What two bare numbers are (strike by the right-hand rule; trend and plunge of a pole): dip/direction (default), direction/dip, strike/dip, trend/plunge.
    """
@overload
def orientation(
    readings: object, output: None = None, convention: _Many | None = 'dip/direction'
) -> _Orientation[Array, Texts]:
    ...
@overload
def orientation(
    readings: object, output: str = ..., convention: _Many | None = 'dip/direction'
) -> Any:
    ...

@type_check_only
class _JointSets(Generic[_N, _T]):
    dip: Any
    """Mean dip (°)"""
    dip_direction: Any
    """Mean dip direction (°)"""
    count: Any
    """Number of readings"""
    kappa: Any
    """Fisher's constant"""
    cone_95: Any
    """95% cone of the mean (°)"""
    set: Any
    """Set, or 0 for a stray"""
    sets: _N
    """Number of sets"""
    strays: _N
    """Number of strays"""
    weighted_count: Any
    """Readings, corrected for the scanline"""
    picture: Any
    """Points of the stereonet"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def joint_sets(
    dips: object, dip_directions: object, output: None = None, sets: _One | None = None,
    scanline_trend: _One | None = None, scanline_plunge: _One | None = None,
    projection: str | None = 'equal-area', trend: _One | None = None, plunge: _One | None = 0
) -> _JointSets[float, str]:
    """The sets in a survey of joints, largest first, and the set of each reading.

    - dips: Dips of the joints, a row or column (°).
    - dip_directions: Their dip directions, clockwise from north (°).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - sets: Number of sets (1 to 12). If blank, it is found.
    - scanline_trend: Bearing of the scanline or borehole (°, -360 to 720). If blank, there is no correction.
    - scanline_plunge: Its slope, downward positive (°, -90 to 90). If blank, 0.
    - projection: The stereonet's projection: equal-area (default), equal-angle.
    - trend: Bearing of a tunnel's axis, to draw (°, -360 to 720). If blank, none.
    - plunge: Slope of that axis, downward positive (°, -90 to 90). Default 0.
    """
@overload
def joint_sets(
    dips: object, dip_directions: object, output: None = None, sets: _Many | None = None,
    scanline_trend: _Many | None = None, scanline_plunge: _Many | None = None,
    projection: _Many | None = 'equal-area', trend: _Many | None = None,
    plunge: _Many | None = 0
) -> _JointSets[Array, Texts]:
    ...
@overload
def joint_sets(
    dips: object, dip_directions: object, output: str = ..., sets: _Many | None = None,
    scanline_trend: _Many | None = None, scanline_plunge: _Many | None = None,
    projection: _Many | None = 'equal-area', trend: _Many | None = None,
    plunge: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _Stereonet(Generic[_N, _T]):
    x: Any
    """Pole, east"""
    y: Any
    """Pole, north"""
    circles: Any
    """The rim and the great circles"""
    density: Any
    """Smoothed density: poles per 1% of the area (%)"""
    picture: Any
    """Points of the stereonet"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def stereonet(
    dips: object, dip_directions: object, output: None = None,
    projection: str | None = 'equal-area', trend: _One | None = None, plunge: _One | None = 0
) -> _Stereonet[float, str]:
    """Poles and great circles of planes on the lower hemisphere, for a scatter chart.

    - dips: Dips of the joints, a row or column (°).
    - dip_directions: Their dip directions, clockwise from north (°).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - projection: The stereonet's projection: equal-area (default), equal-angle.
    - trend: Bearing of a tunnel's axis, to draw (°, -360 to 720). If blank, none.
    - plunge: Slope of that axis, downward positive (°, -90 to 90). Default 0.
    """
@overload
def stereonet(
    dips: object, dip_directions: object, output: None = None,
    projection: _Many | None = 'equal-area', trend: _Many | None = None,
    plunge: _Many | None = 0
) -> _Stereonet[Array, Texts]:
    ...
@overload
def stereonet(
    dips: object, dip_directions: object, output: str = ...,
    projection: _Many | None = 'equal-area', trend: _Many | None = None,
    plunge: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _Wedge(Generic[_N, _T]):
    location: Any
    """Location"""
    joints: Any
    """Joint sets"""
    volume: Any
    """Volume (m³)"""
    weight: Any
    """Weight (MN)"""
    face_area: Any
    """Area in the opening (m²)"""
    height: Any
    """Height of the apex (m)"""
    mode: Any
    """Mode"""
    fs: Any
    """Factor of safety"""
    support_required: Any
    """Support for the target factor (MPa)"""
    fs_without_stress: Any
    """Factor without field stress"""
    fs_with_stress: Any
    """Factor with field stress"""
    least_fs: _N
    """Least factor of safety"""
    fs_clamped: _N
    """Least factor with field stress"""
    count: _N
    """Number of wedges"""
    unstable_volume: _N
    """Largest unstable wedge (m³)"""
    max_support: _N
    """Support for every wedge (MPa)"""
    bolt_count: Any
    """Bolts that hold it"""
    picture: Any
    """Points of the section, bolts and wedges, for a chart"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def wedge(
    joints: object, section: object, trend: _One, plunge: _One, unit_weight: _One,
    output: None = None, location: str | None = None, stress: object = None,
    support_pressure: _One | None = 0, water_pressure: _One | None = 0,
    target_fs: _One | None = 1, min_volume: _One | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None, ends: str | None = 'no'
) -> _Wedge[float, str]:
    """The wedges that three or more joint sets cut round a tunnel or shaft, worst first.

    - joints: A row per joint set: dip, dip direction, friction, [cohesion in MPa], [trace length in m]. Under a first row of names, any order, and also set, jrc and jcs.
    - section: A convex section: rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x height) or "circle 5" (diameter).
    - trend: Bearing of the axis, clockwise from north (°, -360 to 720).
    - plunge: Slope of the axis along the trend, downward positive; 90 for a shaft (°, -90 to 90).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - location: Keep only the wedges there, as seen looking along the trend: roof, left, right, floor, face, back.
    - stress: Field stress, a row: vertical, major and minor horizontal in MPa, trend of the major.
    - support_pressure: Capacity of the support, as a uniform pressure on each wedge's face (MPa, 0 to 5). Default 0.
    - water_pressure: Water pressure, uniform over the joints (MPa, 0 to 20). Default 0.
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - min_volume: Leave out wedges up to this size, which mesh would hold; with bolts, 0 stands for 0.1 (m³, 0 to 1000). Default 0.
    - bolts: A pattern on the roof and walls, as a row: length, spacing round the section and spacing along it in m, capacity in MN, [bond in MN/m; blank if end-anchored], [plate in MN].
    - shotcrete: On the roof and walls, as a row: thickness in m, shear strength in MPa, [unit weight, 24].
    - seismic: A seismic coefficient, which acts in each wedge's worst direction; or a row of coefficient, trend and plunge.
    - ends: Also the wedges in the face and the back, which have no bolts or shotcrete: no (default), yes.
    """
@overload
def wedge(
    joints: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    output: None = None, location: _Many | None = None, stress: object = None,
    support_pressure: _Many | None = 0, water_pressure: _Many | None = 0,
    target_fs: _Many | None = 1, min_volume: _Many | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None, ends: _Many | None = 'no'
) -> _Wedge[Array, Texts]:
    ...
@overload
def wedge(
    joints: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    output: str = ..., location: _Many | None = None, stress: object = None,
    support_pressure: _Many | None = 0, water_pressure: _Many | None = 0,
    target_fs: _Many | None = 1, min_volume: _Many | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None, ends: _Many | None = 'no'
) -> Any:
    ...

@overload
def wedge_fs(
    joints: object, section: object, trend: _One, plunge: _One, unit_weight: _One,
    mode: str | None = None, location: str | None = None, stress: object = None,
    support_pressure: _One | None = 0, water_pressure: _One | None = 0,
    target_fs: _One | None = 1, min_volume: _One | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None, ends: str | None = 'no'
) -> float:
    """Factor of safety. The wedges that three or more joint sets cut round a tunnel or shaft, worst first.

    - joints: A row per joint set: dip, dip direction, friction, [cohesion in MPa], [trace length in m]. Under a first row of names, any order, and also set, jrc and jcs.
    - section: A convex section: rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x height) or "circle 5" (diameter).
    - trend: Bearing of the axis, clockwise from north (°, -360 to 720).
    - plunge: Slope of the axis along the trend, downward positive; 90 for a shaft (°, -90 to 90).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - mode: One factor alone: clamped. If omitted, the design factor.
    - location: Keep only the wedges there, as seen looking along the trend: roof, left, right, floor, face, back.
    - stress: Field stress, a row: vertical, major and minor horizontal in MPa, trend of the major.
    - support_pressure: Capacity of the support, as a uniform pressure on each wedge's face (MPa, 0 to 5). Default 0.
    - water_pressure: Water pressure, uniform over the joints (MPa, 0 to 20). Default 0.
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - min_volume: Leave out wedges up to this size, which mesh would hold; with bolts, 0 stands for 0.1 (m³, 0 to 1000). Default 0.
    - bolts: A pattern on the roof and walls, as a row: length, spacing round the section and spacing along it in m, capacity in MN, [bond in MN/m; blank if end-anchored], [plate in MN].
    - shotcrete: On the roof and walls, as a row: thickness in m, shear strength in MPa, [unit weight, 24].
    - seismic: A seismic coefficient, which acts in each wedge's worst direction; or a row of coefficient, trend and plunge.
    - ends: Also the wedges in the face and the back, which have no bolts or shotcrete: no (default), yes.
    """
@overload
def wedge_fs(
    joints: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    mode: str | None = None, location: _Many | None = None, stress: object = None,
    support_pressure: _Many | None = 0, water_pressure: _Many | None = 0,
    target_fs: _Many | None = 1, min_volume: _Many | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None, ends: _Many | None = 'no'
) -> Array:
    ...

@type_check_only
class _WedgeSimulate(Generic[_N, _T]):
    pf: _N
    """Probability of an unstable wedge"""
    pf_low: _N
    """Probability, lower 95% limit"""
    pf_high: _N
    """Probability, upper 95% limit"""
    mean_volume: _N
    """Mean unstable volume (m³)"""
    volume_50: _N
    """Median unstable volume (m³)"""
    volume_95: _N
    """Volume exceeded in 5% of samples (m³)"""
    volume_99: _N
    """Volume exceeded in 1% of samples (m³)"""
    max_volume: _N
    """Largest unstable volume (m³)"""
    pf_with_stress: _N
    """Probability with field stress"""
    mean_volume_with_stress: _N
    """Mean volume with field stress (m³)"""
    histogram: Any
    """Distribution of the unstable volume"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def wedge_simulate(
    joint_sets: object, section: object, trend: _One, plunge: _One, unit_weight: _One,
    output: None = None, stress: object = None, samples: _One | None = 10000,
    seed: _One | None = 0, location: str | None = None, support_pressure: _One | None = 0,
    water_pressure: _One | None = 0, min_volume: _One | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None
) -> _WedgeSimulate[float, str]:
    """Probability and volume of an unstable wedge, from sampled joint orientations and lengths.

    - joint_sets: A row per set: dip, dip direction, friction, [cohesion in MPa], [mean trace length in m], [Fisher's kappa], [standard deviation of the length].
    - section: A convex section: rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x height) or "circle 5" (diameter).
    - trend: Bearing of the axis, clockwise from north (°, -360 to 720).
    - plunge: Slope of the axis along the trend, downward positive; 90 for a shaft (°, -90 to 90).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - stress: Field stress, a row: vertical, major and minor horizontal in MPa, trend of the major.
    - samples: Number of samples (1 to 10000000). Default 10000.
    - seed: Seed of the random numbers (0 to 4294967295). Default 0.
    - location: Keep only the wedges there, as seen looking along the trend: roof, left, right, floor.
    - support_pressure: Capacity of the support, as a uniform pressure on each wedge's face (MPa, 0 to 5). Default 0.
    - water_pressure: Water pressure, uniform over the joints (MPa, 0 to 20). Default 0.
    - min_volume: Leave out wedges up to this size, which mesh would hold; with bolts, 0 stands for 0.1 (m³, 0 to 1000). Default 0.
    - bolts: A pattern on the roof and walls, as a row: length, spacing round the section and spacing along it in m, capacity in MN, [bond in MN/m; blank if end-anchored], [plate in MN].
    - shotcrete: On the roof and walls, as a row: thickness in m, shear strength in MPa, [unit weight, 24].
    - seismic: A seismic coefficient, which acts in each wedge's worst direction; or a row of coefficient, trend and plunge.
    """
@overload
def wedge_simulate(
    joint_sets: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    output: None = None, stress: object = None, samples: _Many | None = 10000,
    seed: _Many | None = 0, location: _Many | None = None, support_pressure: _Many | None = 0,
    water_pressure: _Many | None = 0, min_volume: _Many | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None
) -> _WedgeSimulate[Array, Texts]:
    ...
@overload
def wedge_simulate(
    joint_sets: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    output: str = ..., stress: object = None, samples: _Many | None = 10000,
    seed: _Many | None = 0, location: _Many | None = None, support_pressure: _Many | None = 0,
    water_pressure: _Many | None = 0, min_volume: _Many | None = 0, bolts: object = None,
    shotcrete: object = None, seismic: object = None
) -> Any:
    ...

@overload
def wedge_bolts(
    joints: object, section: object, trend: _One, plunge: _One, unit_weight: _One,
    capacity: _One, target_fs: _One | None = 1, output: None = None, bond: _One | None = None,
    plate: _One | None = None, shotcrete: object = None, seismic: object = None,
    water_pressure: _One | None = 0, min_volume: _One | None = 0
) -> float:
    """The widest square pattern of bolts, and their shortest length, that give every wedge a target factor.

    - joints: A row per joint set: dip, dip direction, friction, [cohesion in MPa], [trace length in m]. Under a first row of names, any order, and also set, jrc and jcs.
    - section: A convex section: rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x height) or "circle 5" (diameter).
    - trend: Bearing of the axis, clockwise from north (°, -360 to 720).
    - plunge: Slope of the axis along the trend, downward positive; 90 for a shaft (°, -90 to 90).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - capacity: Tensile capacity of a bolt (MN, 1e-05 to 5).
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - bond: Bond strength of a grouted bolt, for each metre (MN/m, 0.0001 to 5). If blank, the bolt is end-anchored.
    - plate: Capacity of a bolt's plate (MN, 0 to 5). If blank, that of the bolt.
    - shotcrete: On the roof and walls, as a row: thickness in m, shear strength in MPa, [unit weight, 24].
    - seismic: A seismic coefficient, which acts in each wedge's worst direction; or a row of coefficient, trend and plunge.
    - water_pressure: Water pressure, uniform over the joints (MPa, 0 to 20). Default 0.
    - min_volume: Leave out wedges up to this size, which mesh would hold; with bolts, 0 stands for 0.1 (m³, 0 to 1000). Default 0.
    """
@overload
def wedge_bolts(
    joints: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    capacity: _Many, target_fs: _Many | None = 1, output: None = None,
    bond: _Many | None = None, plate: _Many | None = None, shotcrete: object = None,
    seismic: object = None, water_pressure: _Many | None = 0, min_volume: _Many | None = 0
) -> Array:
    ...
@overload
def wedge_bolts(
    joints: object, section: object, trend: _Many, plunge: _Many, unit_weight: _Many,
    capacity: _Many, target_fs: _Many | None = 1, output: str = ..., bond: _Many | None = None,
    plate: _Many | None = None, shotcrete: object = None, seismic: object = None,
    water_pressure: _Many | None = 0, min_volume: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _WedgeAxis(Generic[_N, _T]):
    trend: Any
    """Trend (°)"""
    max_support: Any
    """Support for every wedge (MPa)"""
    unstable_volume: Any
    """Largest unstable wedge (m³)"""
    least_fs: Any
    """Least factor without support"""
    best_trend: _N
    """Trend that needs the least support (°)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def wedge_axis(
    joints: object, section: object, unit_weight: _One, output: None = None,
    plunge: _One | None = 0, step: _One | None = 5, target_fs: _One | None = 1,
    water_pressure: _One | None = 0, min_volume: _One | None = 0
) -> _WedgeAxis[float, str]:
    """The support that wedges need, and their volume, against the tunnel's trend; and the best trend.

    - joints: A row per joint set: dip, dip direction, friction, [cohesion in MPa], [trace length in m]. Under a first row of names, any order, and also set, jrc and jcs.
    - section: A convex section: rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x height) or "circle 5" (diameter).
    - unit_weight: Unit weight of the rock (kN/m³, 5 to 80).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - plunge: Slope of the axis along the trend, downward positive; 90 for a shaft (°, -90 to 90). Default 0.
    - step: Step between the trends (°, 1 to 90). Default 5.
    - target_fs: Factor of safety to reach (0.1 to 100). Default 1.
    - water_pressure: Water pressure, uniform over the joints (MPa, 0 to 20). Default 0.
    - min_volume: Leave out wedges up to this size, which mesh would hold (m³, 0 to 1000). Default 0.
    """
@overload
def wedge_axis(
    joints: object, section: object, unit_weight: _Many, output: None = None,
    plunge: _Many | None = 0, step: _Many | None = 5, target_fs: _Many | None = 1,
    water_pressure: _Many | None = 0, min_volume: _Many | None = 0
) -> _WedgeAxis[Array, Texts]:
    ...
@overload
def wedge_axis(
    joints: object, section: object, unit_weight: _Many, output: str = ...,
    plunge: _Many | None = 0, step: _Many | None = 5, target_fs: _Many | None = 1,
    water_pressure: _Many | None = 0, min_volume: _Many | None = 0
) -> Any:
    ...

@type_check_only
class _BartonBandis(Generic[_N, _T]):
    shear: _N
    """Shear strength (MPa)"""
    friction: _N
    """Secant angle of friction (°)"""
    jrc: _N
    """JRC at that length"""
    jcs: _N
    """JCS at that length (MPa)"""
    status: _T
    """Status"""
    message: _T
    """Message"""

@overload
def barton_bandis(
    normal_stress: _One, friction: _One, jrc: _One, jcs: _One, output: None = None,
    length: _One | None = 0.1
) -> _BartonBandis[float, str]:
    """The shear strength of a rough joint, and its secant angle of friction.

    - normal_stress: Effective normal stress on the joint (MPa, 0 to 300).
    - friction: Residual friction angle (°, 0 to 70).
    - jrc: Joint roughness coefficient (0 to 20).
    - jcs: Compressive strength of the joint's walls (MPa, 0.1 to 600).
    - output: Name of the result, such as "status" or "message", or a row of names. If omitted, a table of all results.
    - length: Length of the joint, if jrc and jcs are of a sample of 0.1 m (m, 0.1 to 100). Default 0.1.
    """
@overload
def barton_bandis(
    normal_stress: _Many, friction: _Many, jrc: _Many, jcs: _Many, output: None = None,
    length: _Many | None = 0.1
) -> _BartonBandis[Array, Texts]:
    ...
@overload
def barton_bandis(
    normal_stress: _Many, friction: _Many, jrc: _Many, jcs: _Many, output: str = ...,
    length: _Many | None = 0.1
) -> Any:
    ...
