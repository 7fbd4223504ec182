"""The columns that describe a roof bed, and the beds of Fazaeli's Table 3.12."""

import csv
from importlib import resources

from rockspan_books.templates.kit.entries import Entry, argument
from rockspan_books.templates.kit.formulas import sentence, when
from rockspan_books.templates.kit.wording import in_a_sentence

PROPERTIES = ("t", "E", "unit_weight", "ucs", "friction")
_LABELS = ("Bed thickness", "Modulus E", "Unit weight", "Field UCS", "Friction")
LABELS = {key: in_a_sentence(label) for key, label in zip(PROPERTIES, _LABELS, strict=True)}
FIELD_SCALE = (
    "E is the modulus of the rock mass along the bed, and UCS the strength at field scale: "
    "0.3 to 0.5 of the laboratory's."
)
BRITTLE = "The post-peak factor multiplies the UCS in every roof: 0.6 is for brittle rock."
METHODS = (
    "The method is the arch's stress distribution, named for its author: Diederichs & Kaiser, "
    "Brady & Brown or Fazaeli."
)
POST_PEAK = argument("VOUSSOIR", "post_peak", "Post-peak factor on the UCS", 0.6)


def brittle_crushing(governing: str) -> str:
    """Words for after a roof's name, where it is the post-peak factor that lowers its result."""
    words = sentence(", by crushing, with the post-peak factor {}", "post_peak")
    return when(f'AND({governing}="crushing",post_peak<1)', words)


def bed_entries() -> list[Entry]:
    return [argument("VOUSSOIR", *pair) for pair in zip(PROPERTIES, _LABELS, strict=True)]


def published(table: str) -> list[dict[str, str]]:
    """The rows of one of the published tables that the package carries."""
    file = resources.files("rockspan_books.verification") / "data" / f"{table}.csv"
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))


def published_beds() -> dict[str, list[float]]:
    """The PROPERTIES of each rock, by its name."""
    return {
        row["rock"]: [round(float(row[name]), 4) for name in PROPERTIES]
        for row in published("fazaeli-table-3-12")
    }
