"""A function's messages as a client reads them: words for names, and no refrain."""

from collections.abc import Sequence

from rockspan.cells import Cell
from rockspan.cells.declaration import Function
from rockspan_books.templates.kit.formulas import quoted
from rockspan_books.templates.kit.wording import replacements, terms_of

# True of the method and not of one case, so the summary says them once.
OF_THE_METHOD = (
    "Fazaeli's own sliding factor, 1.5 times ours, is not used.",
    "The method has no sliding check of its own: that factor is the plain beam's, for the whole "
    "bolted thickness.",
)
_LEAD = ". "


def said_once(messages: Sequence[Cell]) -> list[str]:
    distinct = set(map(str, messages))
    return [text for text in OF_THE_METHOD if any(text in message for message in distinct)]


def in_words(function: Function, messages: Sequence[Cell], invalid: Sequence[bool]) -> list[Cell]:
    """A refusal keeps its names, by which the input is mended."""
    pairs, worded = _pairs(function), {}
    for message in set(messages):
        text = f"{_LEAD}{message}"
        for old, new in pairs:
            text = text.replace(old, new)
        worded[message] = " ".join(text[1:].split())
    return [m if bad or not m else worded[m] for m, bad in zip(messages, invalid, strict=True)]


def formula_in_words(function: Function, message: str, status: str) -> str:
    """The same for a live report."""
    text = f"{quoted(_LEAD)}&{message}"
    if not (pairs := _pairs(function)):
        return message
    for old, new in pairs:
        text = f"SUBSTITUTE({text},{quoted(old)},{quoted(new)})"
    return f'IF({status}="invalid",{message},TRIM(MID({text},2,32000)))'


def _pairs(function: Function) -> list[tuple[str, str]]:
    notes = [note.text for note in function.notes]
    pairs = [(f" {text}", "") for text in OF_THE_METHOD if text in notes]
    for term, plain in terms_of([function.name], rules=False).items():
        pairs += replacements(term, plain, (_LEAD,))
    return pairs
