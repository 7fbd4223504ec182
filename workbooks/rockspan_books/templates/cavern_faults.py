"""For site-pressure: the faults of a cavern's salt, in words, and the pressure that cures it."""

from rockspan_books.templates.kit.formulas import figure, quoted, sentence, when
from rockspan_books.templates.site_moves import over

SPARE = "ROUND(100*(1-max_fraction),6)"
FAULTS = {
    "window": "Every cavern has a window",
    "dilates": "The salt meets its target against dilatancy at the lower limit",
    "dilates_above": "And at the upper limit",
    "closes": "Closure over a cycle is within what is allowed",
    "fractures": "The upper limit keeps the least margin on fracture",
}


def remedy(window: dict[str, str], criterion: str) -> str:
    """The pressure to quote for a `criterion` that fails: the one that meets all of them."""
    low = sentence("The cavern needs at least {} MPa: {} governs.", window["low"], window["low_by"])
    alone = f"{criterion.capitalize()} alone needs {{}} MPa, but the cavern has no window."
    return when(f"ISNUMBER({window['low']})", low, sentence(alone, window[criterion]))


def faults_of(name: str, need: dict[str, str], shown: dict[str, str]) -> dict[str, str]:
    shut = sentence(
        "{}: no pressure is safe, as {} needs {} MPa and {} allows {}.",
        name,
        shown["low_by"],
        f"ROUNDUP({need['least']},2)",
        shown["high_by"],
        shown["high"],
    )
    dilates = sentence(
        "{}: at the lower limit the factor against dilatancy, {}, is under its target {}. {}",
        name,
        figure(shown["fs"]),
        "dilatancy_fs",
        when(
            f"ISNUMBER({shown['dilatancy']})",
            remedy(shown, "dilatancy"),
            quoted("With stresses so unequal, no pressure meets it."),
        ),
    )
    above = sentence(
        "{}: at the upper limit the factor against dilatancy, {}, is under its target {}.",
        name,
        figure(need["above"]),
        "dilatancy_fs",
    )
    closes = sentence(
        "{}: closure by creep is {}% a year in a cycle, over the {}% allowed. {}",
        name,
        over(shown["rate"], "max_closure", 4),
        "max_closure",
        remedy(shown, "closure"),
    )
    fractures = sentence(
        "At the upper limit a roof fractures if the least stress is {}% lower, which is within the "
        "least margin of {}%.",
        SPARE,
        "min_margin",
    )
    return {
        "window": when(f"N({need['least']})>{need['most']}", shut),
        "dilates": when(f"{shown['fs']}+0<dilatancy_fs", dilates),
        "dilates_above": when(f"{need['above']}+0<dilatancy_fs", above),
        "closes": when(f"{shown['rate']}+0>max_closure", closes),
        "fractures": when(f"OR({SPARE}<min_margin,max_fraction=1)", fractures),
    }
