"""The mode that governs a roof, in words; and what is no remedy where that is sliding."""

from rockspan_books.templates import rocks
from rockspan_books.templates.kit.formulas import quoted, sentence, when
from rockspan_books.templates.kit.tornado import Footnote

BY_SLIDING = ", by sliding at the abutments"
# Each flattens the arch, whose greater thrust then grips the abutments.
_FLATTENING = {
    "−": ("thickness", "modulus"),
    "+": ("span", "length", "overburden", "weight", "net pressure"),
}
_REMEDY = "To stop the sliding, anchor above the roof or support the abutments. Do not {}."
_WEAKER = "Sliding is the formula's least factor. If {} or a wider span raises it, that is no cure."


def by_mode(governing: str, fs: str) -> str:
    """Words for after a roof's name, while its factor `fs` is under the target."""
    brittle = rocks.brittle_crushing(governing)
    plain = when(f'{governing}="sliding"', quoted(BY_SLIDING), sentence(", by {}", governing))
    words = when(f'{brittle}=""', plain, brittle)
    return when(f"IF(ISNUMBER({fs}),{fs}<target_fs,FALSE)", f'IFERROR({words},"")')


def remedy(slides: str, bolted: str = "FALSE") -> str:
    """To end the reason for NOT OK, while `slides` holds."""
    thinner = when(bolted, quoted("shorten the bolts"), quoted("thin the roof"))
    return when(slides, sentence(_REMEDY, thinner))


def sliding_footnote(slides: str, bolted: str = "FALSE") -> Footnote:
    """For the margins, in which a weaker roof has the higher factor while `slides` holds."""
    thinner = when(bolted, quoted("a shorter bolt"), quoted("a thinner roof"))
    return Footnote(when(slides, sentence(_WEAKER, thinner)), slides, _FLATTENING)
