"""The verdict on a survey's wedges, by the rules of block-support and joint-survey."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from rockspan.cells import Cell, Grid
from rockspan.cells.case import Case
from rockspan.cells.declaration import MAX_FACTOR
from rockspan.declarations.wedge_terms import CHECK_BOXES
from rockspan_books.survey.analysis import Findings, wedges_of
from rockspan_books.templates.block_limits import (
    BOXES_IN_WORDS,
    MOST_MESHED,
    NO_MESH,
    NOT_WEDGES,
    SHAFT,
    UNHELD,
)
from rockspan_books.templates.kit import known_warnings as known
from rockspan_books.templates.kit.wording import replacements, terms_of
from rockspan_books.templates.survey_strays import AS_SETS, FALLS_AS_SETS, MOST_CLUSTERS

_TOO_LARGE = (
    f"Wedges of up to {{:g}} m³ are left out, but mesh holds no more than {MOST_MESHED} m³. Set a "
    "smaller min_volume."
)


def verdict(findings: Findings, wedges: Case) -> str:
    """Only a stable case that meets its target passes, and with a star if there is a doubt."""
    if wedges.problems:
        if (sets := findings.survey.sets) < 3:
            return (
                f"No wedges: the readings fall in {sets} set{'s' * (sets > 1)}, and a wedge needs "
                "three. Slabs or prisms may still fall: map along another direction too."
            )
        return f"No wedges: {wedges.message}"
    given, least = wedges.solution.given, _figure(wedges, "least_fs")
    if least is None:
        return f"No factor of safety: {wedges.message}"
    if fault := _fault(wedges):
        low = f" The wedges fall short too: least factor {_floored(least)}."
        return f"FAIL: {fault}{low * (least < given.target_fs)}"
    factor = "No wedge can move" if wedges.solution.found.count else "No wedge is judged"
    if least < MAX_FACTOR:
        factor = f"Least factor {_floored(least)}"
    short = wedges.status == "stable" and least < given.target_fs
    text = (
        f"{'under the target' if short else wedges.status}. {factor}, target {given.target_fs:g}."
    )
    if wedges.status == "stable" and least >= given.target_fs:
        return _passed(findings, wedges, text)
    support = _figure(wedges, "max_support")
    if support is None or least >= given.target_fs:
        return f"FAIL: {text}"
    # Rounded up, so that the pressure passes when it is given.
    enough = Context(prec=3, rounding=ROUND_CEILING).create_decimal(support)
    boxes = " Box-shaped blocks may need far more." * (known.BOXES in wedges.message)
    return f"FAIL: {text} Support for every wedge: {float(enough):g} MPa.{boxes}"


def in_plain_words(notes: str) -> str:
    """WEDGE's message, without the names of its arguments."""
    notes = f". {notes}".replace(CHECK_BOXES, BOXES_IN_WORDS)
    for term, plain in terms_of(["WEDGE"]).items():
        # Unlike a template's cells, a setting can have a unit, so that advice stands.
        for old, new in replacements(term, plain, (". ",)) if "_" in term else ():
            notes = notes.replace(old, new)
    return notes[2:]


def _fault(wedges: Case) -> str:
    """What fails the design whatever its factor."""
    given, message = wedges.solution.given, wedges.message
    if known.SLABS in message or known.PRISM in message:
        return f"unchecked. {NOT_WEDGES}"
    if given.min_volume > MOST_MESHED:
        return _TOO_LARGE.format(given.min_volume)
    supported = given.support_pressure or given.bolts or given.shotcrete
    return NO_MESH if known.LEFT_OUT in message and not supported else ""


def _passed(findings: Findings, wedges: Case, text: str) -> str:
    warnings = [*findings.warnings, wedges.message, *_unheld(findings, wedges)]
    if (tried := _with_clusters(findings)) is not None:
        if tried < 1:
            return f"FAIL: {FALLS_AS_SETS.format(_floored(tried))}"
        warnings.append(AS_SETS.format(_floored(tried)))
    doubts = known.doubts_in(warnings, (*known.SETS, *known.WEDGES))
    if "target_fs" not in findings.settings.of_wedges:
        doubts.insert(0, "no target_fs was set, so this allows no margin of safety")
    if findings.readings.faults:
        doubts.append("some readings could not be read")
    return f"PASS*: {text} But {'; '.join(doubts)}." if doubts else f"PASS: {text}"


def _unheld(findings: Findings, wedges: Case) -> Iterator[str]:
    given = wedges.solution.given
    places = ["floor"] * (abs(given.plunge) <= SHAFT) + ["face"] * (given.ends == "yes")
    for place in places if given.support_pressure else ():
        bare: dict[str, Cell] = {"location": place, "support_pressure": 0.0, "stress": None}
        fs = _figure(wedges_of(findings.table, findings.settings.of_wedges | bare), "least_fs")
        if fs is not None and fs < given.target_fs:
            yield UNHELD.format(place, _floored(fs))


def _with_clusters(findings: Findings) -> float | None:
    """The least factor if each cluster of strays is a set, as weak and long as any of the sets."""
    clusters = findings.survey.parted.too_few[:MOST_CLUSTERS]
    if not clusters:
        return None
    header = findings.table[0]
    worst: dict[Cell, Cell] = {
        name: (max if name == "trace_length" else min)(values)
        for name, values in findings.settings.of_joints.items()
    }
    rows: Grid = []
    for number, cluster in enumerate(clusters, 1):
        dip, direction = cluster.plane
        worst |= {"set": f"strays {number}", "dip": dip, "dip_direction": direction}
        rows.append([worst.get(name) for name in header])
    return _figure(wedges_of(findings.table + rows, findings.settings.of_wedges), "least_fs")


def _figure(wedges: Case, output: str) -> float | None:
    value = wedges.cell(wedges.solution.function.all_outputs[output])
    return value if isinstance(value, float) else None


def _floored(factor: float) -> str:
    return f"{math.floor(round(factor * 1000, 6)) / 1000:.3f}"
