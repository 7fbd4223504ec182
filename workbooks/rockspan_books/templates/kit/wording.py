"""A function's messages name its arguments and outputs. On a calc sheet these become words."""

import re
from collections.abc import Iterable, Mapping
from itertools import chain

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import Input, Number
from rockspan.declarations.roof_terms import ADVICE
from rockspan_books.templates.kit.formulas import quoted
from rockspan_books.templates.kit.workings import Workings, words

CONFIRM = "Confirm it by a numerical analysis of the jointed roof."
# In a crown pillar's message, of a plate that passes on total stresses, but not on effective ones.
MAY_CRACK = "With the water in its pores"
MODES = {
    f"fs_{mode}": f"the factor against {mode}"
    for mode in ("crushing", "sliding", "buckling", "bending")
}
# A signed sheet sends its reader to another check, and not to a function.
OTHER_CHECKS = {
    ADVICE: CONFIRM,
    "with VOUSSOIR too": "as a plain beam too",
    "check it with VOUSSOIR.": "check it as a voussoir beam.",
    "see VOUSSOIR_PLATE": "check it as a voussoir plate",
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
    "Give the thickness of one bed as layer.": "Bolt more than one bed together.",
    "kn and ks are": "the stiffnesses of the joints are",
    "water_from": "the water's datum",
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
    "without sigma_v": "without the vertical stress",
    "depth_min": "the least depth",
    "depth_max": "greatest depth",
    "bolt_capacity is": "a capacity of the bolts is",
    "a bolt_spacing": "a spacing",
    "sigma3_max": "the greatest confining stress",
    "normal_stress": "the normal stress",
    "volume_95": "the volume exceeded in 5%",
    **OTHER_CHECKS,
}
# Any other name reads well enough with spaces for its underscores.
NAMES = {
    "t": "thickness t",
    "E": "modulus E",
    "ucs": "UCS",
    "post_peak": "post-peak factor",
    "poisson": "Poisson's ratio",
    "tensile": "tensile strength",
    "layer": "thickness of one bed",
    "k0": "stress ratio k0",
    "kn": "normal stiffness kn",
    "ks": "shear stiffness ks",
    "sigma_v": "vertical stress",
    "target_fs": "target factor",
    "sigma3_max": "greatest confining stress",
    "k0_along": "stress ratio along the length",
}
# A help that is a sentence, or leans on that of the argument before it, is no heading.
_NO_CAPTION = re.compile(r"^(Its|The|How|Multiplies|Failure is) |\b(this|of that)\b|_")
# So many letters tell one note from another.
_TELLING = 12
_SENTENCE_STARTS = (". ", ": ", "• ")


def terms_of(functions: Iterable[str], rules: bool = True) -> dict[str, str]:
    """Those that the messages of these functions can hold, with their refusals if `rules`."""
    declared = (FUNCTIONS[name] for name in functions)
    told = [[n.text for n in one.notes] + [r.text for r in one.rules if rules] for one in declared]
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


def replacements(term: str, plain: str, starts: Iterable[str]) -> list[tuple[str, str]]:
    """With a capital after each of the `starts` of a sentence, and then without."""
    capital = plain[0].upper() + plain[1:]
    return [*((start + term, start + capital) for start in starts), (term, plain)]


def in_words(workings: Workings, title: str, text: str, terms: Mapping[str, str]) -> str:
    """The formula of `text` with each of the `terms` replaced."""
    table = workings.table(f"{title}, in words", [words("text", "Text", 11)], len(terms) + 1)
    table.fill(text=f'". "&{text}')
    for row, (term, plain) in enumerate(terms.items(), 1):
        formula = table.cell("text", row - 1)
        for old, new in replacements(term, plain, _SENTENCE_STARTS):
            formula = f"SUBSTITUTE({formula},{quoted(old)},{quoted(new)})"
        table.fill(row, text=formula)
    last = table.cell("text", len(terms))
    return f"MID({last},3,LEN({last}))"


def plain_name(name: str) -> str:
    return NAMES.get(name, name.replace("_", " "))


def caption(argument: Input) -> str:
    """The help's first phrase if that is short, or else the name."""
    phrase = re.split(r"[,:;(]", argument.help)[0].strip()
    is_fit = " " in phrase and len(phrase) <= 50 and not _NO_CAPTION.search(phrase)
    if isinstance(argument, Number) and is_fit:
        return phrase
    name = plain_name(argument.name)
    return name if len(name) <= 3 else name[0].upper() + name[1:]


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
