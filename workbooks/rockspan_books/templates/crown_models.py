"""For crown-pillar: the three models, each by either criterion, as formulas."""

from collections.abc import Iterable
from dataclasses import dataclass

from rockspan.cavities.uplift import WATER
from rockspan_books.templates.kit.formulas import NO_FACTOR, Call, chosen, factor_or_none, when

MOHR_COULOMB, HOEK_BROWN = chosen("criterion", "mohr-coulomb"), chosen("criterion", "hoek-brown")
STOCKY = "MIN(span,length)<3*t"
HELD_PART = "the rest"
_COVER_WEIGHT, _TENSILE = "_cover_weight", "_tensile"
# The names that stand for inputs which may be blank. Free water is told as overburden, even where
# there is none; and with no tensile strength the plate is refused, not taken to be uncrackable.
STAND_INS = {
    _COVER_WEIGHT: "IF(N(overburden)>0,overburden_unit_weight,20)",
    _TENSILE: 'IF(tensile="",-1,tensile)',
}
_STRENGTH = "ucs*post_peak"
# Loads that may be absent, and can help by clamping the sides.
ABSENT = ({"overburden": "0"}, {"water_height": "0"}, {"overburden": "0", "water_height": "0"})


def present(loads: Iterable[str]) -> str:
    return f"AND({','.join(f'N({load})>0' for load in loads)})"


def free_water(overburden: str = "overburden", water: str = "water_height") -> str:
    """Its depth."""
    return f"MAX({water}-t-{overburden},0)"


def water_level(t: str) -> str:
    """Above the base of a pillar `t` thick. The back moves; the water and the rock's top stay."""
    return "water_height" if t == "t" else f"(water_height>0)*MAX(water_height+{t}-t,0)"


def arch_loads(cover: str, water: str) -> dict[str, dict[str, str]]:
    """The arch's load as parts that each go with one input, and a part HELD_PART that stays.

    Under free water, more overburden displaces some of it.
    """
    # Water under the surface counts as less than no free water, so that its rise is foreseen.
    # The case without the water then has the true load, and that with neither load the least.
    free = f"({water}-t-{cover})*{WATER}/{_COVER_WEIGHT}"
    wet = f"IF(AND({water}>0,{cover}+{free}>=0),{WATER},0)"
    moving = {
        "overburden": f"{cover}*(1-{wet}/{_COVER_WEIGHT})",
        "unit weight of the overburden": cover,
        "water_height": f"{water}*{wet}/{_COVER_WEIGHT}",
    }
    whole = f"{cover}+({water}-t-{cover})*{wet}/{_COVER_WEIGHT}"
    return {"overburden": moving | {HELD_PART: f"{whole}-({'+'.join(moving.values())})"}}


@dataclass(frozen=True)
class Model:
    """`calls` has its call by each criterion, under the formula that is true for that one."""

    name: str
    title: str
    calls: dict[str, Call]
    modes: tuple[str, ...] = ()

    @property
    def chosen(self) -> str:
        return chosen("model", self.name)

    def given(self, **changes: str) -> dict[str, Call]:
        """The calls with another `t`, `overburden` or `water_height`."""
        if self is VOUSSOIR:
            t, cover, water = (changes.get(k, k) for k in ("t", "overburden", "water_height"))
            weighing = f"{free_water(cover, water)}*{WATER}/{_COVER_WEIGHT}"
            changes = {"t": t, "overburden": f"{cover}+{weighing}"}
        else:
            changes.setdefault("water_height", water_level(changes.get("t", "t")))
        changes["overburden_unit_weight"] = _COVER_WEIGHT
        return {criterion: call.but(**changes) for criterion, call in self.calls.items()}

    def __call__(self, output: str, **changes: str) -> str:
        calls = self.given(**changes)
        if self is PLUG and output in ("status", "message", "underside_ratio"):
            # The rock's own strength has no part in the plug's factor, only in its underside.
            calls[MOHR_COULOMB] = calls[MOHR_COULOMB].but(ucs=_STRENGTH)
            calls[HOEK_BROWN] = calls[HOEK_BROWN].but(field_ucs=_STRENGTH)
        return when(HOEK_BROWN, calls[HOEK_BROWN](output), calls[MOHR_COULOMB](output))

    def factor(self, **changes: str) -> str:
        """Only the plug feels the water in its sides, so the voussoir plate must hold as one."""
        own = self("fs", **changes)
        return f"MIN({own},{PLUG('fs', **changes)})" if self is VOUSSOIR else own

    def bare_factor(self, t: str = "t") -> str:
        """The least without one load or both, or NO_FACTOR if there is none to go without.

        A pillar that its support then lifts cannot fall.
        """
        factors = (
            when(present(absent), factor_or_none(self.factor(t=t, **absent)), NO_FACTOR)
            for absent in ABSENT
        )
        return f"MIN({','.join(factors)})"


_BLOCK = "span length t unit_weight overburden support_pressure"
_WATER_AND_STRESS = {"water_height": "water_height", "permeable": "permeable", "k0": "k_0"}
_PLUGS = {
    MOHR_COULOMB: Call("CROWN_PILLAR", f"{_BLOCK} k0_along cohesion friction", **_WATER_AND_STRESS),
    HOEK_BROWN: Call(
        "CROWN_PILLAR_HB", f"{_BLOCK} k0_along mb s a", ucs="intact_ucs", **_WATER_AND_STRESS
    ),
}
_PLATE = {"E": "E", "poisson": "poisson", "tensile": _TENSILE}
_ARCH = f"{_BLOCK} E poisson post_peak"

PLUG = Model("plug", "Plug", _PLUGS)
ELASTIC = Model(
    "elastic",
    "Elastic plate",
    {
        MOHR_COULOMB: _PLUGS[MOHR_COULOMB].but(ucs=_STRENGTH, **_PLATE),
        HOEK_BROWN: _PLUGS[HOEK_BROWN].but(field_ucs=_STRENGTH, **_PLATE),
    },
    ("buckling", "bending"),
)
VOUSSOIR = Model(
    "voussoir",
    "Voussoir plate",
    {
        MOHR_COULOMB: Call("VOUSSOIR_PLATE", f"{_ARCH} ucs cohesion friction"),
        HOEK_BROWN: Call("VOUSSOIR_PLATE_HB", f"{_ARCH} mb s a", ucs="intact_ucs", field_ucs="ucs"),
    },
    ("sliding", "buckling", "crushing"),
)
MODELS = (PLUG, ELASTIC, VOUSSOIR)


def underside(t: str = "t") -> str:
    """Its stress over its strength. With a stress ratio over 1, that is greater when dry."""
    wet, dry = PLUG("underside_ratio", t=t), PLUG("underside_ratio", t=t, water_height="0")
    return f"MAX({wet},{dry})"
