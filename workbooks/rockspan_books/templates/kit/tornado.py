"""The inputs that are nearest to failure: a list, with a tornado chart's bars on its rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from openpyxl.chart import BarChart

from rockspan_books.style import cells, palette
from rockspan_books.style.charts import bar_chart, fix_plot_area, hide_axes, place
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.kit.formulas import (
    BLANK,
    or_words,
    plotted,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import Page
from rockspan_books.templates.kit.tables import Field, Table, put_text
from rockspan_books.templates.kit.workings import Workings, number, words

SHOWN = 8
# In per cent. No greater margin is worth printing.
FURTHEST = 500
# Stands for no margin at all where a number is needed to sort by.
FAR = 10**5
_SIDES = {"fs_low": "−15%", "fs_high": "+15%"}
_FIELDS = (
    Field("name", "Input", kind="name", span=3),
    Field("shift", "Fails at", kind="text"),
    *(Field(key, "Factor", f"at {side}", cells.FACTOR_FORMAT) for key, side in _SIDES.items()),
)
_DASH = quoted("A dash: no factor, as the input would leave its range, or the roof be in uplift.")
# The columns that the list leaves to the chart.
_FIRST_COLUMN, _AREA = 7, "G{}:J{}"


@dataclass(frozen=True)
class Footnote:
    """The formula of a line under the list.

    While `misleads` holds, the `no_remedy` moves are not offered as a way back from failure. It
    has, for each sign, words of the inputs' labels.
    """

    text: str
    misleads: str = "FALSE"
    no_remedy: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def rules_out(self, found: Mapping[str, str]) -> str:
        name = f"LOWER({found['name']})"
        moves = (
            f"AND({found['side']}={quoted(sign)},OR({','.join(says(name, w) for w in labels)}))"
            for sign, labels in self.no_remedy.items()
        )
        return when(self.misleads, f"OR({','.join(moves)})", "FALSE")


def list_inputs(
    page: Page,
    inputs: Table,
    *,
    title: str,
    crossing: str,
    reach: str,
    whole_range: str,
    partial: str,
    fails: str,
    footnote: Footnote | None,
) -> None:
    """`title` and `crossing` head the names and the margins. No margin beyond `reach` is given.

    `whole_range` holds if these inputs were searched to their ends, and `partial` if a check
    that decides was not searched at all.
    """
    top = page.row
    table = page.table(_FIELDS, SHOWN, head_height=15)
    table.relabel("name", title, BLANK)
    table.relabel(
        "shift", or_words(crossing, "Fails at"), or_words(when(partial, '"or sooner"'), "")
    )
    limits = page.book.workings.table("Margins: listed as far as", [number("reach", "", "%")], 1)
    limits.fill(reach=or_words(reach))
    reach = limits.cell("reach")
    fields = [number(key, side) for key, side in _SIDES.items()]
    bars = page.book.workings.table("Margins: tornado chart", fields, SHOWN)
    for row in range(SHOWN):
        found = ranked(inputs, row + 1)
        table.fill(row, name=or_words(found["label"], ""))
        figures = {key: found[key] for key in _SIDES}
        margin = found["margin"]
        never = f"AND({whole_range},{reach}={FURTHEST},NOT(ISNUMBER({margin})))"
        beyond = when(
            partial, '"–"', when(never, '"none in range"', sentence("none to {}%", reach))
        )
        told = f"IF(ISNUMBER({margin}),{margin}<={reach},FALSE)"
        other = found["other"]
        also = shift({"side": when(f"{other}>0", '"+"', '"−"'), "margin": f"ABS({other})"}, fails)
        also = or_words(when(f"ABS({other})<={reach}", f'", "&{also}'), "")
        move = f"{shift(found, fails)}&{also}"
        if footnote and footnote.no_remedy:
            move = when(when(fails, footnote.rules_out(found), "FALSE"), '"no remedy"', move)
        text = or_words(when(told, move, beyond))
        table.fill(row, f'{table.cell("name", row)}<>""', shift=text, **figures)
        bars.fill(row, **{key: plotted(f"{table.cell(key, row)}-{found['fs']}") for key in _SIDES})
    put_text(page.sheet, top, _FIRST_COLUMN, "Change in the factor", cells.HEADER, 4)
    for index, side in enumerate(_SIDES.values()):
        key = replace(cells.UNITS, ink=palette.SERIES[index], bold=True)
        put_text(page.sheet, top + 1, _FIRST_COLUMN + 2 * index, f"■ at {side}", key, 2)
    curves = [Curve(side, table.all("name"), bars.all(key)) for key, side in _SIDES.items()]
    place(page.sheet, _bars(curves), _AREA.format(top + 2, page.row - 1))
    if footnote:
        dash = when(f'COUNTIF({table.between(("fs_low", 0), ("fs_high", SHOWN - 1))},"–")>0', _DASH)
        own = or_words(footnote.text, "")
        page.remark(when(f'{own}=""', dash, own))


def sortable(workings: Workings, rows: Sequence[Mapping[str, str]], kept: str = "") -> Table:
    """The inputs, with a key to sort them by. Each row has formulas, also `listed` and `rises`.

    The one that is named `kept` comes no later than the last place that is shown.
    """
    keys = ("fs_low", "fs_high", "fs", "margin", "side", "order", "nearness", "other")
    names = words("name", "Input", 2), words("label", "As listed", 2)
    fields = (*names, *(number(key, key) for key in keys))
    inputs = workings.table("Margins: the inputs shown", fields, len(rows))
    last = f"IFERROR(SMALL({inputs.all('order')},{SHOWN})-1E-7,{3 * FAR})"
    for row, found in enumerate(rows):
        here = inputs.case(row)
        inputs.fill(row, name=or_words(when(found["listed"], found["name"]), ""))
        capital = f"UPPER(LEFT({here['name']},1))&MID({here['name']},2,99)"
        swing = "+".join(f"IFERROR(ABS({here[key]}-{here['fs']}),0)" for key in keys[:2])
        # Those that cause no failure come last, by how much they move the factor.
        order = when(f"ISNUMBER({here['margin']})", or_far(here["margin"]), f"{2 * FAR}-({swing})")
        inputs.fill(
            row,
            f'{here["name"]}<>""',
            label=capital,
            **{key: or_words(found[key]) for key in keys[:4]},
            other=or_words(found.get("other", "NA()")),
            side=or_words(when(found["rises"], '"+"', '"−"')),
            # The row's number parts equal keys.
            order=f"ROUND({order},4)+{row}/1000000",
            nearness=f"MIN({here['order']},{last})"
            if found["name"] == quoted(kept)
            else here["order"],
        )
    return inputs


def or_far(margin: str) -> str:
    return when(f"ISNUMBER({margin})", f"MIN({margin},{FAR})", str(FAR))


def ranked(inputs: Table, rank: int) -> dict[str, str]:
    at = f"MATCH(SMALL({inputs.all('nearness')},{rank}),{inputs.all('nearness')},0)"
    return {field.key: f"INDEX({inputs.all(field.key)},{at})" for field in inputs.fields}


def shift(found: Mapping[str, str], cures: str = "") -> str:
    """Such as "+12%". It is rounded down, lest 14.9% be said to miss a margin of 15%; or up while
    `cures` holds, since a way back from failure must go far enough.
    """
    margin = found["margin"]
    places = f"IF({margin}<0.1,3,IF({margin}<10,1,0))"
    down, up = (f"ROUND{way}({margin},{places})" for way in ("DOWN", "UP"))
    return f'{found["side"]}&MAX({when(cures, up, down) if cures else down},0.001)&"%"'


def _bars(curves: list[Curve]) -> BarChart:
    """The list names the bars and gives their figures, so the chart has no text of its own."""
    chart = bar_chart("", "", Axis(""), curves, horizontal=True, gap=90)
    # Side by side, since both may point the same way.
    chart.overlap, chart.legend = 0, None
    hide_axes(chart)
    fix_plot_area(chart, 0.04, 0, 0.94, 1)
    return chart
