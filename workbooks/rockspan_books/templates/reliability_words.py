"""The reliability template's wording: names put into words, and messages that repeat nothing."""

from collections.abc import Callable

from rockspan.cells import FUNCTIONS
from rockspan.uncertainty.estimates import AT_MEDIAN
from rockspan_books.templates.kit.formulas import or_words, when
from rockspan_books.templates.kit.wording import MODES, NAMES, OTHER_CHECKS, joints_of
from rockspan_books.templates.kit.workings import Workings, number, words

# In a message the arguments keep their names, by which they are entered here.
TERMS = {
    **MODES,
    **OTHER_CHECKS,
    "through, so there is no deflection to give": "through",
    "(pf_high)": "(its upper limit)",
    "pf_high": "its upper limit",
    "no beta: pf is": "no β, and the probability of failure is",
    "inputs has": "the table of inputs has",
    "pf is": "the probability of failure is",
    "pf leaves": "the probability of failure leaves",
    "the limit beta_sampled_low": "the upper limit by importance sampling",
    "(beta:": "(β:",
    " beta ": " β ",
    ": see low and high": ", from the least to the most in the table of the design",
}
# Where a further warning begins within a message.
_JOINTS = (
    (".", "At the design point:"),
    (".", AT_MEDIAN),
)
_SENTENCES = 12


def joints() -> list[tuple[str, str]]:
    """With the starts of the warnings of any function that may be analysed."""
    analysed = (name for name, one in FUNCTIONS.items() if one.analysis and not one.not_sampled)
    return [*_JOINTS, *(joint for joint in joints_of(analysed) if joint[1])]


def speller(workings: Workings) -> Callable[[str], str]:
    """Makes, of the formula of an argument's name, that of its words."""
    fields = words("name", "Name", 1), words("words", "In words", 2)
    table = workings.table("Arguments in words", fields, len(NAMES))
    for row, (name, plain) in enumerate(NAMES.items()):
        table.enter(row, name=name, words=plain)

    def spell(name: str) -> str:
        listed = f"INDEX({table.all('words')},MATCH({name},{table.all('name')},0))"
        return f'IFERROR({listed},SUBSTITUTE({name},"_"," "))'

    return spell


def not_yet_said(workings: Workings, message: str, said: str) -> str:
    """The formula of `message` without the sentences that are in `said`."""
    fields = number("end", "Ends at"), words("said", "Said", 4), words("left", "Left to say", 6)
    table = workings.table("Sentences already said", fields, _SENTENCES + 1)
    table.fill(end="0", said=or_words(f'{said}&" "', ""), left=or_words(f'{message}&" "', ""))
    whole = table.cell("said")
    for row in range(1, table.size):
        before, here = table.case(row - 1), table.case(row)
        table.fill(
            row,
            end=f'IFERROR(FIND(". ",{whole},{before["end"]}+1)+1,{before["end"]})',
            said=f"MID({whole},{before['end']}+1,{here['end']}-{before['end']})",
            left=when(
                f'{here["said"]}=""',
                before["left"],
                f'SUBSTITUTE({before["left"]},{here["said"]},"")',
            ),
        )
    return f"TRIM({table.cell('left', _SENTENCES)})"
