"""For cavity-fs: what would star the verdict at each end of the safe window."""

from rockspan_books.templates.cavity_design import CRACKS_AT, no_credit
from rockspan_books.templates.cavity_uplift import LINED, REQUIRED, UPLIFT, floats, water_at_crown
from rockspan_books.templates.cavity_water import WET
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import BLANK, Call, or_words, quoted, sentence, when
from rockspan_books.templates.kit.workings import words

# CAVITY warns past this depth, in radii.
_DEEPEST = 16
_WEIGHT = "unit_weight*({}-radius)/1000"


def doubts_at_ends(book: Book, cavity: Call) -> str:
    """A sentence for each end that has any."""
    water = water_at_crown("depth")
    cracks = f"AND({WET},safe_p_max-{water}>{CRACKS_AT}*({_WEIGHT.format('depth')}-{water}))"
    # With no limit to the depth, the doubts are those of ever deeper ground.
    deepest = when(
        'safe_depth_max="no limit"', f"MAX(depth,{_DEEPEST + 1}*radius)", "safe_depth_max"
    )
    ends = (
        (
            "At the least pressure, {} MPa",
            "safe_p_min",
            {"the store must not be vented": "AND(fs_empty<target_fs,safe_p_min>0)"},
        ),
        (
            "At the greatest pressure, {} MPa",
            "safe_p_max",
            _of_gas("safe_p_max", "depth") | {"the ground may crack": cracks},
        ),
        ("At the least depth, {} m", "safe_depth_min", _of_depth(cavity, "safe_depth_min")),
        ("At a depth of {} m", deepest, _of_depth(cavity, deepest)),
    )
    fields = words("doubts", "Doubts", 5), words("told", "As told", 6)
    table = book.workings.table("Doubts at the window's ends", fields, len(ends))
    for row, (place, end, tests) in enumerate(ends):
        doubts = table.cell("doubts", row)
        each = (or_words(when(test, quoted(f"; {text}")), "") for text, test in tests.items())
        told = sentence(f" {place}, {{}}.", end, f"MID({doubts},3,999)")
        table.fill(
            row, f"ISNUMBER({end})", doubts="&".join(each), told=when(f'{doubts}=""', BLANK, told)
        )
    return "&".join(table.each("told"))


def _of_gas(pressure: str, depth: str) -> dict[str, str]:
    held = UPLIFT("fs", pressure=pressure, cover=f"{depth}-radius")
    return {
        "with no lining the air can leak": f"AND(NOT({LINED}),{pressure}>{water_at_crown(depth)})",
        "the store needs a gas-tight lining": f"{pressure}>{_WEIGHT.format(depth)}",
        "the cover's weight alone misses the target for uplift": when(
            REQUIRED, "FALSE", f"{held}<target_fs"
        ),
    }


def _of_depth(cavity: Call, depth: str) -> dict[str, str]:
    vented = no_credit(cavity.but(depth=depth), "fs")
    return _of_gas("p_max", depth) | {
        "the cavity misses the target if vented": f"{vented}<target_fs",
        "the formula is unchecked so deep": f"{depth}>{_DEEPEST}*radius",
        "the factor is for the short term only": f"AND(friction=0,water_depth<{depth}+radius)",
        "the cavity may float": floats(depth),
    }
