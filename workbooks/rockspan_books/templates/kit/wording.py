"""A function's messages name its arguments and outputs. On a calc sheet these become words."""

import re
from collections.abc import Iterable, Mapping
from itertools import chain

from rockspan.cells import FUNCTIONS
from rockspan_books.templates.kit.formulas import quoted
from rockspan_books.templates.kit.workings import Workings, words

MODES = {
    f"fs_{mode}": f"the factor against {mode}"
    for mode in ("crushing", "sliding", "buckling", "bending")
}
# In the order in which they are replaced.
_WORDS = {
    **MODES,
    "fs_cone": "the factor against lifting a cone",
    "fs_upper": "the upper bound",
    "fs_terzaghi": "Terzaghi's factor",
    "target_fs": "the target",
    "fs is": "the factor is",
    "fs has": "the factor has",
    "raises fs": "raises the factor",
    "max_stress": "the peak stress",
    "layer is": "the thickness of one bed is",
    ", t, of": " of",
    ", ucs, of": " of",
    "field_ucs": "the UCS at field scale",
    "kn is": "the stiffness of the joints is",
    "support_pressure": "the support pressure",
    "k0 is": "the ratio of horizontal to vertical stress is",
    "min_fraction": "the lower limit's fraction",
    "max_fraction": "the upper limit's fraction",
    "p_min": "the lower pressure",
    "p_max": "the upper pressure",
    "specific_work": "an energy of",
    "a small tensile": "a small tensile strength",
    "sigma_v and unit_weight": "the vertical stress and the unit weight",
    "half_angle": "the half angle",
    "rock_stiffness": "the rock stiffness",
    "stiffness_coefficient": "the joint stiffness coefficient",
    "min_volume for the size that yours holds": "the size that yours holds",
    "min_volume leaves it out": "it is left out for its size",
    "min_volume leaves such wedges out": "give the size that mesh holds, to leave it out",
    "min_volume": "the size that mesh holds",
    "scanline_trend": "the scanline's trend",
    "scanline_plunge": "the scanline's plunge",
    ', enter "': ', convert it: these cells take plain numbers, not "',
    ', add "kPa"': ", divide it by 1000",
    "volume_95": "the volume exceeded in 5%",
}
# So many letters tell one note from another.
_TELLING = 12
_SENTENCE_STARTS = (". ", ": ", "• ")


def terms_of(functions: Iterable[str]) -> dict[str, str]:
    """Those that the messages of these functions can hold."""
    declared = (FUNCTIONS[name] for name in functions)
    told = [[n.text for n in one.notes] + [r.text for r in one.rules] for one in declared]
    texts = re.sub(r"\{[^}]*\}", "", " ".join(chain(*told)))
    return {term: plain for term, plain in _WORDS.items() if term in texts}


def joints_of(functions: Iterable[str]) -> list[tuple[str, str]]:
    """Where one note of a message ends or another starts: the texts before and after the space."""
    joints = []
    for note in (note for name in functions for note in FUNCTIONS[name].notes):
        fixed = re.split(r"\{[^}]*\}", note.text)
        if len(end := fixed[-1][-2 * _TELLING :]) >= _TELLING:
            joints.append((end, ""))
        if len(start := fixed[0][: 2 * _TELLING]) >= _TELLING:
            joints.append((".", start))
    return list(dict.fromkeys(joints))


def in_words(workings: Workings, title: str, text: str, terms: Mapping[str, str]) -> str:
    """The formula of `text` with each of the `terms` replaced."""
    table = workings.table(f"{title}, in words", [words("text", "Text", 11)], len(terms) + 1)
    table.fill(text=f'". "&{text}')
    for row, (term, plain) in enumerate(terms.items(), 1):
        formula = table.cell("text", row - 1)
        pairs = [(start + term, start + plain[0].upper() + plain[1:]) for start in _SENTENCE_STARTS]
        for old, new in (*pairs, (term, plain)):
            formula = f"SUBSTITUTE({formula},{quoted(old)},{quoted(new)})"
        table.fill(row, text=formula)
    last = table.cell("text", len(terms))
    return f"MID({last},3,LEN({last}))"


def in_a_sentence(label: str) -> str:
    """An input's label as it reads in the middle of a sentence.

    >>> [in_a_sentence(text) for text in ("Span (optional)", "Plate: length", "Hoek-Brown: s")]
    ['span', 'length', 'Hoek-Brown s']
    """
    label = label.replace(" (optional)", "")
    first = label.split()[0]
    if first[1:] != first[1:].lower() or first.endswith("'s"):
        return label.replace(":", "")
    return (label[0].lower() + label[1:]).rpartition(": ")[2]
