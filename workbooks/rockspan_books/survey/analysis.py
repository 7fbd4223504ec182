"""The sets of a survey's readings, and their wedges."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.joint_statistics import fit_fisher
from rockspan.blocks.orientation import pole
from rockspan.cells import Cell, Grid, find_function
from rockspan.cells.case import Case, read_case
from rockspan.cells.values import shown
from rockspan.declarations.surveys import JOINT_SETS, MOST_READINGS
from rockspan.joints.sets import LEAST_READINGS, find_clusters
from rockspan.joints.survey import Survey
from rockspan_books.files import FileProblem
from rockspan_books.survey.settings import Settings
from rockspan_books.tables.survey import Readings
from rockspan_books.tables.table import listed

_MOST_SETS = 12
_STRAY_NAMES = ("", "0", "-", "–", "?", "r", "random", "stray", "none", "other", "n/a", "na")


@dataclass(frozen=True)
class Findings:
    """`dip_directions` and `set_names` run over the file's rows. `table` is a table of joints."""

    readings: Readings
    settings: Settings
    survey: Survey
    dip_directions: list[float]
    set_names: list[str]
    table: Grid
    warnings: list[str]
    are_the_mappers: bool
    wedges: Case | None


def analyse(readings: Readings, settings: Settings, sets: int | None) -> Findings:
    """Raises FileProblem if the readings give no sets."""
    if (total := sum(readings.counts)) > MOST_READINGS:
        raise FileProblem(
            f"{readings.origin} has {total:,} readings, but at most {MOST_READINGS:,} are taken."
        )
    directions = (readings.dip_directions + settings.declination) % 360
    rows = np.repeat(np.arange(len(readings.counts)), readings.counts)
    angles = {"dips": readings.dips[rows], "dip_directions": directions[rows]}
    assigned: dict[str, list[int]] = {}
    warnings: list[str] = []
    if readings.names and sets is None:
        assigned, warnings = _mappers_sets(
            [readings.names[row] for row in rows], pole(*angles.values())
        )

    function = replace(JOINT_SETS, solve=partial(Survey, assigned=assigned))
    count = {"sets": float(sets or math.nan)}
    case = Case(function, function.defaults | angles | settings.of_sets | count, [])
    if case.problems:
        bad = next(
            (f" {len(readings.faults)} more are bad: {t}" for t in readings.faults.values()), ""
        )
        raise FileProblem(f"{readings.origin}: {case.message}{bad}")
    survey: Survey = case.solution.found
    names = [""] * len(readings.counts)
    for row, label in zip(rows.tolist(), survey.parted.labels.tolist(), strict=True):
        names[row] = survey.names[label - 1] if label else "Stray"

    table = _joint_table(survey, settings, bool(assigned))
    wedges = wedges_of(table, settings.of_wedges) if settings.of_wedges else None
    warnings += filter(None, [case.message])
    return Findings(
        readings,
        settings,
        survey,
        directions.tolist(),
        names,
        table,
        warnings,
        bool(assigned),
        wedges,
    )


def wedges_of(table: Grid, settings: Mapping[str, Cell]) -> Case:
    wedge = find_function("WEDGE")
    given = {"joints": table, **settings}
    return read_case(wedge, [given.get(argument.name) for argument in wedge.inputs])


def _mappers_sets(names: list[str], poles: Array) -> tuple[dict[str, list[int]], list[str]]:
    """The file's own sets, largest first, unless the readings show that they are none."""
    places: dict[str, list[int]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for place, name in enumerate(names):
        if name.casefold() not in _STRAY_NAMES:
            label = f"J{name}" if name.isdecimal() else name
            places[spellings.setdefault(label.casefold(), label)].append(place)
    order = sorted(places, key=lambda name: (-len(places[name]), name))
    sets = {name: places[name] for name in order if len(places[name]) >= LEAST_READINGS}
    if len(sets) > _MOST_SETS:
        return _set_aside(f"it has over {_MOST_SETS} sets")
    if 2 * sum(map(len, sets.values())) < len(names):
        return _set_aside("most readings are in none of its sets of five or more")
    for name, mine in sets.items():
        clusters = find_clusters(poles[mine]).found
        if len(clusters) > 1:
            return _set_aside(f"{shown(name)} gathers at {' and '.join(map(str, clusters))}")
        if fit_fisher(poles[mine]).kappa < 5:
            return _set_aside(f"{shown(name)} is too scattered to be a set")

    warnings = []
    if few := [shown(name) for name in order if name not in sets]:
        warnings.append(f"{listed(few)}: under {LEAST_READINGS} readings, so counted as strays.")
    strays = np.delete(poles, [place for mine in sets.values() for place in mine], axis=0)
    if len(strays) and (missed := find_clusters(strays).found):
        warnings.append(
            f"The readings with no set gather at {' and '.join(map(str, missed))}, which may be "
            "one more. Give --ignore for the column of sets to have them all found."
        )
    return sets, warnings


def _set_aside(reason: str) -> tuple[dict[str, list[int]], list[str]]:
    return {}, [f"The file's column of sets is not used, since {reason}. The sets were found."]


def _joint_table(survey: Survey, settings: Settings, are_named: bool) -> Grid:
    names = ["dip", "dip_direction", "count", "kappa", "cone_95"]
    names += ["weighted_count"] * ("scanline_trend" in settings.of_sets)
    numbers = {name: list(getattr(survey, name)) for name in names}
    numbers |= settings.joint_columns(survey.sets)
    rows: Grid = [["set", *numbers]]
    for place, name in enumerate(survey.names):
        label: Cell = name if are_named else float(place + 1)
        values = (float(column[place]) for column in numbers.values())
        # A kappa without bound is a fixed orientation, which a table of joints leaves blank.
        rows.append([label, *(value if value < 1e9 else None for value in values)])
    return rows
