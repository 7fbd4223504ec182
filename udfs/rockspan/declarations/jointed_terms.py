"""What the analyses by the discontinuum solver share."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from rockspan.cells import quantities
from rockspan.cells.declaration import Choice, Note, Number, Output
from rockspan.errors import InputError

CATEGORY = "Jointed rock"

MODULUS = replace(
    quantities.MODULUS,
    help="Young's modulus of the intact rock, not of the rock mass: the joints are in the model",
    synonyms=(*quantities.MODULUS.synonyms, "Ei", "intact modulus"),
)
POISSON = Number(
    "poisson",
    "Poisson's ratio of the intact rock",
    "",
    0,
    0.49,
    synonyms=("ν", "nu", "poisson's ratio", "poisson ratio"),
)
FRICTION = replace(
    quantities.FRICTION,
    help="Friction angle of the joints",
    synonyms=(*quantities.FRICTION.synonyms, "joint friction", "joint friction angle"),
)
KN = Number(
    "kn",
    "Normal stiffness of the joints",
    "GPa/m",
    0.001,
    10_000,
    synonyms=("normal stiffness", "joint normal stiffness", "jkn"),
)
KS = replace(
    KN,
    name="ks",
    help="Shear stiffness of the joints",
    when_blank="kn",
    synonyms=("shear stiffness", "joint shear stiffness", "jks"),
)
MESH = Choice("mesh", "A finer mesh takes longer", ("coarse", "medium", "fine"), default="medium")
PICTURE = Output("picture", "Lines of the picture, for a scatter chart", shape="table")

VERY_STIFF = quantities.likely_slip(MODULUS, 120, "MPa")
STIFF_JOINTS = quantities.likely_slip(KN, 1000, "MPa/m")
SOLVER = (
    "Elastic blocks in plane strain, which never break, lie on joints that open without tension "
    "and slip by Coulomb's law, without dilation. The blocks may turn through large angles."
)


def lower_bound(factor: str) -> Note:
    return Note(
        lambda given, found: not found.on_strength.bracketed,
        f"{factor} is the greatest factor at which the model was seen to stand, and a lower bound: "
        "with weaker joints it did not come to rest.",
    )


_IN_MEMORY = 3
_recent: deque["Remembered"] = deque()


class Remembered:
    """The results of an analysis, without its model.

    Thousands of cases stay in the cache of calls, and a model takes megabytes. So only the last
    few are kept, and an older one is built again if a result that is not yet known is asked for.
    """

    def __init__(self, build: Callable[[], Any], at_once: Iterable[str]) -> None:
        self._build, self._analysis = build, None
        self._errors: dict[str, InputError] = {}
        for name in at_once:
            getattr(self, name)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._errors:
            try:
                setattr(self, name, value := getattr(self._built(), name))
            except InputError as problem:
                # A copy, since a traceback holds on to the model.
                self._errors[name] = InputError(str(problem), problem.error)
            else:
                return value
        raise InputError(str(self._errors[name]), self._errors[name].error)

    def _built(self) -> Any:
        if (analysis := self._analysis) is None:
            analysis = self._analysis = self._build()
            _recent.append(self)
            if len(_recent) > _IN_MEMORY:
                _recent.popleft()._analysis = None
        return analysis
