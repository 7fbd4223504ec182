"""The caveat of a template, made of its warnings, so that none can leave an OK plain unseen."""

from collections.abc import Sequence

from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import BLANK, or_words, quoted, says, sentence, when
from rockspan_books.templates.kit.known_warnings import UNKNOWN, Warned
from rockspan_books.templates.kit.workings import number, words

# The verdict's box holds so many letters of a caveat.
_LETTERS = 330
_MORE = "and more: see the warnings"


def caveat_of(
    book: Book, known: Sequence[Warned], first: str = BLANK, names: Sequence[str] = ()
) -> str:
    """Call it once all the warnings are in. `first` is a caveat that the sheet words itself.

    Sentences are counted: any that the `known` warnings do not account for are a doubt too.
    `names` are the cells of a user's words in the warnings, where a stop ends no sentence.
    """
    text = _gathered(book, names)
    texts = words("doubt", "Doubt", 3), words("all", "Those that fit", 4)
    fields = words("phrase", "Known by", 3), number("sentences", "Sentences"), *texts
    table = book.workings.table("What each warning does to an OK", fields, len(known) + 1)
    doubts = []
    for row, one in enumerate(known):
        here = table.case(row)
        table.enter(row, phrase=one.phrase)
        table.fill(row, sentences=f"{one.sentences}*{_count(text, quoted(one.phrase))}")
        raised = f"AND({here['sentences']}>0,IFERROR({one.only_if},TRUE))"
        doubts.append(when(raised, _worded(one, text)) if one.doubt else BLANK)
    classed = table.between(("sentences", 0), ("sentences", len(known) - 1))
    doubts.append(when(f"{_count(text, quoted('. '))}>SUM({classed})", quoted(UNKNOWN)))

    own = book.workings.table("The sheet's own caveat", [words("text", "Text", 11)], 1)
    own.fill(text=first)
    first, so_far = own.cell("text"), BLANK
    for row, formula in enumerate(doubts):
        if formula != BLANK:
            doubt = table.cell("doubt", row)
            told = f"OR(SUBSTITUTE({so_far},{doubt},{BLANK})<>{so_far},{says(so_far, _MORE)})"
            fits = f"LEN({first}&{so_far}&{doubt})<{_LETTERS - len(_MORE)}"
            added = when(told, so_far, f'{so_far}&"; "&{when(fits, doubt, quoted(_MORE))}')
            table.fill(row, doubt=formula, all=when(f'{doubt}=""', so_far, added))
            so_far = table.cell("all", row)
    start = when(f'{first}=""', '"But"', f'{first}&" And"')
    return when(f'{so_far}=""', first, sentence("{}{}.", start, f"MID({so_far},2,{_LETTERS})"))


def raises_doubt(text: str, known: Sequence[Warned]) -> str:
    """Whether `text` has one of the `known` warnings that star."""
    return f"OR({','.join(says(text, one.phrase) for one in known if one.doubt)})"


def _gathered(book: Book, names: Sequence[str]) -> str:
    """The cell with every warning, each ending in a stop and a space."""
    warnings = book.checks.warnings
    fields = words("own", "Warning", 5), words("all", "All so far", 6)
    table = book.workings.table("Warnings to class", fields, len(warnings) + 1)
    text = BLANK
    for row, formula in enumerate(warnings):
        own = warnings[row] = table.cell("own", row)
        ended = when(f'{own}=""', BLANK, f'{own}&" "')
        table.fill(row, own=or_words(formula, ""), all=f"{text}&{ended}")
        text = table.cell("all", row)
    for name in names:
        text = f'SUBSTITUTE({text},{name},SUBSTITUTE({name},". "," "))'
    table.fill(len(warnings), all=text)
    return table.cell("all", len(warnings))


def _count(text: str, phrase: str) -> str:
    return f'(LEN({text})-LEN(SUBSTITUTE({text},{phrase},"")))/LEN({phrase})'


def _worded(one: Warned, text: str) -> str:
    if not one.until:
        return quoted(one.doubt)
    start = f"(FIND({quoted(one.phrase)},{text})+{len(one.phrase)})"
    return sentence(
        one.doubt, f"MID({text},{start},FIND({quoted(one.until)},{text},{start})-{start})"
    )
