"""How far each input is from failure: a check of the verdict, a line, and a tornado chart."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from rockspan.cells.declaration import MAX_FACTOR, Number
from rockspan_books.style import cells
from rockspan_books.templates.kit.entries import ALWAYS, Entry
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    first_text,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.least_margins import BOTH_WAYS, of_the_least
from rockspan_books.templates.kit.ledger import Ledger
from rockspan_books.templates.kit.margin_search import OUTPUTS, Case, by_label, search
from rockspan_books.templates.kit.page import COLUMNS, Page
from rockspan_books.templates.kit.tables import Table, local, put_formula
from rockspan_books.templates.kit.tornado import (
    FAR,
    FURTHEST,
    SHOWN,
    Footnote,
    list_inputs,
    or_far,
    ranked,
    shift,
    sortable,
)
from rockspan_books.templates.kit.wording import in_a_sentence
from rockspan_books.templates.kit.workings import number, words

MIN_MARGIN = Entry(
    "Least margin on any input",
    Number("min_margin", "No one input may cause failure by changing less than this", "%", 0, 100),
    15,
)
# For SENSITIVITY. A crown pillar's thickness is changed at its back, which moves no lake.
WATER_STAYS = {"water_from": '"top"'}
_AS_IT_STANDS = "it fails as it stands"
_FAILS = f"{{}}: {_AS_IT_STANDS}."
_NOT_VARIED = "is not varied here, and may fail sooner."
_LINE = replace(cells.STRONG, align="left", indent=1, shrink=True)


class Margins:
    """Enter MIN_MARGIN among the inputs, `add` each case that the verdict rests on, then `show`."""

    def __init__(self, book: Ledger) -> None:
        self._book = book
        self._cases: list[Case] = []
        self._unsearched: list[tuple[str, str, str]] = []
        self._limits: list[tuple[str, str]] = []

    def add(
        self,
        subject: str,
        call: Call,
        *,
        parts: Mapping[str, Mapping[str, str]] | None = None,
        labels: Mapping[str, str] | None = None,
        numbers: Mapping[str, str] | None = None,
        held: Collection[str] = (),
        used_if: str = ALWAYS,
        reach: str = BLANK,
    ) -> None:
        """The arguments of `call` are varied, but those `held`. `subject` is a formula.

        `parts` replaces an argument by the loads that add up to it, each under a label or name;
        one that is `held` is not varied.
        `numbers` has a formula for each {name} in the text of a range, and for "mode".
        An input is shown by its entry in `labels`, or by the label of the cell that feeds it.
        """
        parts, labels = parts or {}, labels or {}
        inputs = {name: in_a_sentence(entry.label) for name, entry in self._book.glossary}
        rows = []
        for name, formula in (call.given | dict(numbers or {})).items():
            varied = name not in held and name in (*call.function.number_names, *(numbers or ()))
            if name not in parts:
                # A sole part carries its label through SENSITIVITY.
                label = labels.get(name) or inputs.get(formula) or inputs.get(name, name)
                key = f"{name}: {label}" if varied else name
                rows.append((key, when(f'{formula}=""', BLANK, formula), name in held))
        for name, loads in parts.items():
            rows += [
                (f"{name}: {inputs.get(key, key)}", load, key in held)
                for key, load in loads.items()
            ]
        varying = Call("SENSITIVITY", function=quoted(call.function.name), reach=reach)
        if "water_height" in call.given:
            varying = varying.but(**WATER_STAYS)
        self._cases.append(Case(subject, varying, used_if, len(rows), tuple(rows), tuple(parts)))

    def add_table(self, subject: str, size: int, used_if: str = ALWAYS, **given: str) -> None:
        """A table of `size` rows that is already on a sheet. `given` are SENSITIVITY's."""
        self._cases.append(Case(subject, Call("SENSITIVITY", **given), used_if, size))

    def unsearched(self, subject: str, factor: str, used_if: str = ALWAYS) -> None:
        """A check that decides the verdict too, but whose margins are not found.

        While it is in use, the line says that the margins leave it out.
        """
        self._unsearched.append((subject, factor, used_if))

    def limit(self, margin: str, text: str, used_if: str = ALWAYS) -> None:
        """Where the verdict turns though no factor fails: `margin` per cent away.

        If that is nearer than any failure, the line ends with the sentence `text`.
        """
        self._limits.append((when(used_if, margin, "NA()"), text))

    @staticmethod
    def thin(*cases: int) -> str:
        """For a verdict on these cases alone, counted from 0 as added: "" if they have a margin."""
        tests = (f"IF(ISNUMBER({m}),{m}<min_margin,FALSE)" for m in map(_margin_of, cases))
        return when(f"OR({','.join(tests)})", '"thin"')

    def show(
        self,
        page: Page,
        spell: Callable[[str], str] = str,
        least_of: str = "",
        kept: str = "",
        footnote: Footnote | None = None,
    ) -> None:
        """`spell` makes, of the formula of an input's name, that of its words.

        The list is that of the case nearest to failure. With `least_of`, which heads it, it is that
        of the least factor of all the cases, in which one label must mean one input, and the input
        labelled `kept` is listed however far it is from failure.
        """
        results, cases, sides = search(
            self._book.workings, self._cases, BOTH_WAYS if least_of else ""
        )
        least = f"MIN({cases.all('margin')})"
        fields = (number("case", "Case"), number("top", "Rows before"), number("size", "Rows"))
        worst = self._book.workings.table("Margins: the case shown", fields, 1)
        at = worst.cell("case")
        worst.fill(
            case=f"IFERROR(MATCH({least},{cases.all('margin')},0),NA())",
            **{key: f"INDEX({cases.all(key)},{at})" for key in ("top", "size")},
        )
        if least_of:
            rows = of_the_least(self._book, results, cases, sides, by_label(self._cases))
        else:
            rows = self._of_the_worst(results, worst, spell)
        inputs = sortable(self._book.workings, rows, kept)
        page.heading("Margins: how far one input can move before the design fails")
        scope = self._scope(cases)
        line = self._judge(cases, at, inputs, scope)
        if least_of:
            lifted = f"AND(COUNT({cases.all('fs')})=0,{least}>0)"
            line = when(lifted, quoted("In uplift there is no factor, and so no margins"), line)
        for margin, text in self._limits:
            nearer = f"IFERROR(AND({margin}>0,{margin}<{least},{scope['failing']}={BLANK}),FALSE)"
            line += "&" + when(nearer, f'". "&{text}')
        line = f'SUBSTITUTE({line},"..",".")'
        shown = put_formula(page.sheet, page.row, 1, or_words(line), _LINE, COLUMNS)
        self._book.name("nearest_failure", shown)
        first = local(page.sheet, shown).replace("$", "")
        # A rule of Excel 2007 cannot look at another sheet, but it can at a name.
        self._book.name("_margins", cases.all("margin"))
        bad = f'OR(COUNTIF(_margins,"<"&min_margin)>0,{says(first, _AS_IT_STANDS)})'
        cells.colour_when(page.sheet, first, bad, "fail")
        cells.colour_when(page.sheet, first, says(first, _NOT_VARIED), "warn")
        page.advance(18)
        case = {field.key: f"INDEX({cases.all(field.key)},{at})" for field in cases.fields}
        fails = f"{least}<0"
        subject = quoted(least_of) if least_of else case["subject"]
        list_inputs(
            page,
            inputs,
            title=or_words(sentence("Input ({})", subject), "Input"),
            crossing=when(fails, sentence("Reaches {} at", case["threshold"]), '"Fails at"'),
            # The way back from a failure is that case's own affair.
            reach=when(fails, f"MIN({FURTHEST},INDEX({cases.all('far')},{at}))", scope["reach"]),
            whole_range=f'{case["reach"]}=""',
            partial=f'AND(NOT({fails}),{scope["unsearched"]}<>"")',
            fails=fails,
            footnote=footnote,
        )

    def _scope(self, cases: Table) -> dict[str, str]:
        """How far every check was searched; one that was not; and one of those that fails."""
        workings, skipped, failing = self._book.workings, BLANK, BLANK
        if self._unsearched:
            fields = (words("subject", "Check"), number("fs", "Factor"))
            table = workings.table("Margins: checks not searched", fields, len(self._unsearched))
            for row, (subject, factor, used_if) in enumerate(self._unsearched):
                used = f"IFERROR(AND({used_if}),FALSE)"
                table.fill(row, used, subject=subject, fs=or_words(factor))
            skipped, factors = first_text(table.each("subject")), table.all("fs")
            worst = f"INDEX({table.all('subject')},MATCH(MIN({factors}),{factors},0))"
            failing = when(f'COUNTIF({factors},"<1")>0', worst)
        texts = words("unsearched", "Not searched"), words("failing", "Fails")
        scope = workings.table("Margins: the search", (number("reach", "Reach", "%"), *texts), 1)
        scope.fill(reach=f"MIN({FURTHEST},{cases.all('far')})", unsearched=skipped, failing=failing)
        return scope.case()

    def _of_the_worst(
        self, results: Table, worst: Table, spell: Callable[[str], str]
    ) -> list[dict[str, str]]:
        rows = []
        for row in range(max(SHOWN, *(case.size for case in self._cases))):
            place = f"{worst.cell('top')}+{row + 1}"
            found = {name: f"INDEX({results.all(name)},{place})" for name in OUTPUTS}
            name = found["name"]
            found["name"] = spell(f'MID({name},IFERROR(FIND(": ",{name})+2,1),99)')
            # No share of nothing is a change.
            listed = f"{row}<{worst.cell('size')},{found['value']}<>0"
            # Its range ends short of failure, but the UCS that it multiplies has the margin.
            idle = f'AND({name}="post_peak",NOT(ISNUMBER({found["margin"]})))'
            found["listed"] = f"AND({listed},NOT({idle}))"
            rows.append(found | {"rises": f"{found['break_even']}/{found['value']}>1"})
        return rows

    def _judge(self, cases: Table, at: str, inputs: Table, scope: Mapping[str, str]) -> str:
        """Adds the check, and gives the formula of the line."""
        subject, margin, refusal = (
            f"INDEX({cases.all(key)},{at})" for key in ("subject", "margin", "refusal")
        )
        nearest = ranked(inputs, 1)
        move = f'{nearest["name"]}&" "&{shift(nearest)}'
        unknown = sentence("{}: the margins could not be found. {}", subject, refusal)
        failed = when(f'{refusal}=""', sentence(_FAILS, subject), unknown)
        thin = sentence(
            "{}: it fails with {}, which is within the least margin of {}%.",
            subject,
            move,
            "min_margin",
        )
        fault = when(f"{margin}<0", failed, when(f"{margin}<min_margin", thin))
        # With no case in use there is nothing to judge. A missed target is the better reason.
        used = f"COUNT({cases.all('margin')})>0"
        what = "No input is nearer to failure than the least margin"
        self._book.checks.design.append((what, when(used, fault), str(MAX_FACTOR)))
        self._book.checks.implied = when(f"{margin}<0", failed)
        reach, skipped, failing = scope.values()
        found = sentence("Nearest failure: {} ({})", move, subject)
        none = when(
            f"AND({margin}={FAR},{reach}={FURTHEST})",
            quoted("Nearest failure: no one input causes it anywhere in its range"),
            sentence("Nearest failure: none within {}%", reach),
        )
        beyond = f"{or_far(nearest['margin'])}>{reach}"
        line = (
            when(beyond, none, found)
            + "&"
            + when(f'{skipped}=""', BLANK, sentence(f". {{}} {_NOT_VARIED}", skipped))
        )
        return when(f'{failing}=""', when(f"{margin}<0", failed, line), sentence(_FAILS, failing))


def _margin_of(case: int) -> str:
    return f"INDEX(_margins,{case + 1})"
