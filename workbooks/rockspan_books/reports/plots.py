"""The chart that sums up a study."""

import math
from dataclasses import replace
from itertools import dropwhile, takewhile

from openpyxl.chart import BarChart, ScatterChart

from rockspan.cells import Cell, CellError
from rockspan.cells.declaration import MESSAGE, Number, Output
from rockspan_books.reports import doubts
from rockspan_books.reports.bulk import Formula
from rockspan_books.reports.chart_data import ChartData
from rockspan_books.reports.results import TARGET, Results
from rockspan_books.reports.study import PASS, Study
from rockspan_books.style import palette
from rockspan_books.style.charts import bar_chart, xy_chart
from rockspan_books.style.curves import Axis, Curve, target_curve
from rockspan_books.templates.kit.wording import caption, in_a_sentence

MOST_POINTS = 2000
_MOST_BARS = 24
# A logarithmic axis has no zero, and the worst cases must not drop off it.
_LEAST_ON_LOG = 0.01
_BARS = {"Passes": palette.PASS_INK, "Passes*": palette.SERIES[1], "Fails": palette.FAIL_INK}
_MARKERS = ("circle", "diamond", "square", "triangle")


def study_chart(results: Results, data: ChartData) -> ScatterChart | BarChart | None:
    """The declared outputs against the first input that varies, or else case by case."""
    study = results.study
    outputs = [o for o in _plotted(study) if any(type(c) is float for c in study.cells(o.name))]
    if not outputs:
        return None
    # The worst cases are always among those plotted.
    cases = study.worst_first
    if len(cases) > MOST_POINTS:
        kept, rest = cases[: MOST_POINTS // 10], sorted(cases[MOST_POINTS // 10 :])
        cases = kept + rest[:: math.ceil(len(rest) / (MOST_POINTS - len(kept)))]
    plot = _Plot(results, data, outputs, sorted(cases))
    x = varying(study, cases)
    # A few cases that differ in several inputs make no curve, and only bars can name them.
    unrelated = x is None or (plot.is_factor and not plot.groups(x))
    if unrelated and len(cases) <= _MOST_BARS:
        # Bars of no height, as for wedges with no support, would leave an empty frame.
        heights = (cell for output in outputs for cell in study.cells(output.name))
        is_flat = not any(type(cell) is float and cell for cell in heights)
        return None if is_flat and not results.live else plot.bars()
    return plot.scatter(x)


def _plotted(study: Study) -> list[Output]:
    function = study.function
    numbers = [output for output in study.outputs("value") if output.kind != "text"]
    names = function.chart.y if function.chart else (function.factor,)
    return [output for name in names for output in numbers if output.name == name] or numbers[:1]


def varying(study: Study, cases: list[int]) -> Number | None:
    numbers = {a.name: a for a in study.function.inputs if isinstance(a, Number)}
    declared = study.function.chart.x if study.function.chart else ()
    for name in (*declared, *numbers):
        if name in numbers and name in study.inputs:
            values = {_given(study, numbers[name], case) for case in cases}
            if len(values) > 1 and None not in values:
                return numbers[name]
    return None


def _given(study: Study, argument: Number, case: int) -> float | None:
    cell = study.inputs[argument.name][case]
    return cell if isinstance(cell, float) else argument.default


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def quantity(outputs: list[Output]) -> str:
    """What outputs of one unit have in common, for a title and an axis."""
    if len(outputs) == 1:
        return outputs[0].label.partition(",")[0]
    if outputs[0].kind == "factor":
        return "Factor of safety"
    words = [output.label.partition(",")[0].lower().split() for output in outputs]
    shared = {w for w in words[0] if len(w) > 3 and all(w in others for others in words)}
    phrase = takewhile(lambda w: w in shared, dropwhile(lambda w: w not in shared, words[0]))
    kinds = {"MPa": "Strength", "m³": "Volume", "MWh": "Energy"}
    each = " and ".join(label[-1] for label in words)
    return " ".join(phrase).capitalize() or kinds.get(outputs[0].unit, each.capitalize())


class _Plot:
    def __init__(
        self, results: Results, data: ChartData, outputs: list[Output], cases: list[int]
    ) -> None:
        self.results, self.study, self.data = results, results.study, data
        self.outputs, self.cases = outputs, cases
        self.is_factor = bool(self.study.verdicts) and outputs[0].kind == "factor"
        self.log = False
        self._target: Cell = Formula(TARGET) if results.live else self.study.target

    def bars(self) -> BarChart:
        labels = [_clipped(self.study.names[case]) for case in self.cases]
        names = self.data.add("Case", labels)
        title = f"{quantity(self.outputs)} of each case"
        gap = max(60, 500 // len(self.cases))
        if not self.is_factor:
            bars = [Curve(o.label, names, self._values(o, self.cases)) for o in self.outputs]
            axis = self._axis(self.outputs, logarithmic=False)
            return bar_chart(title, "Case", axis, bars, gap=gap)
        factor = self.study.function.all_outputs[self.study.function.factor or ""]
        bars = [
            Curve(name, names, self.data.add(name, cells), colour=colour)
            for (name, colour), cells in zip(_BARS.items(), self._split(factor), strict=True)
        ]
        level = target_curve("Target", names, self.data.add("Target", [self._target] * len(labels)))
        axis = self._axis([factor], logarithmic=False)
        if max(self.study.factors.values(), default=0) > 10 * self.study.target:
            axis = replace(axis, high=10 * self.study.target, label=f"{axis.label} (cut off)")
        title = f"{factor.label} of each case"
        return bar_chart(title, "Case", axis, bars, stacked=True, gap=gap, level=level)

    def scatter(self, x: Number | None) -> ScatterChart:
        groups = self.groups(x) if x else {}
        outputs = self.outputs
        if len(groups) > 1:
            # With a line for each group there is room for one output: the one that decides.
            function = self.study.function
            outputs = [function.all_outputs[function.factor or outputs[0].name]]
        y_axis = self._axis(outputs, logarithmic=True)
        curves: list[Curve] = []
        for name, cases in (groups or {"": self.cases}).items():
            along = self._along(x, cases)
            curves += [
                Curve(name or output.label, along, self._values(output, cases))
                for output in outputs
            ]
        dense = len(self.cases) > 60 * max(1, len(groups))
        style = ("line" if dense else "line+points") if groups else "points"
        curves = [
            replace(curve, style=style, marker=_MARKERS[i % 4], marker_size=3 if dense else 6)  # type: ignore[arg-type]
            for i, curve in enumerate(curves)
        ]
        if len(outputs) > 1 and self.is_factor:
            # It equals the factor of one mode, whose marker must not hide it.
            curves = [
                replace(c, marker_size=2 * c.marker_size)
                if o.name == self.study.function.factor
                else c
                for c, o in zip(curves, outputs, strict=True)
            ]
        if self.is_factor:
            places = [self._place(x, case) for case in self.cases]
            ends = self.data.add("Ends", [min(places), max(places)])
            curves.append(target_curve("Target", ends, self.data.add("Target", [self._target] * 2)))
        x_label = caption(x) if x else "Number of the case"
        title = f"{quantity(outputs)} versus {in_a_sentence(x_label)}"
        if len(self.cases) < len(self.study.worst_first):
            title += f" ({len(self.cases):,} of {len(self.study):,} cases)"
        x_axis = Axis(with_unit(x_label, x.unit if x else ""))
        return xy_chart(title, x_axis, y_axis, curves, legend=len(curves) > 1)

    def groups(self, x: Number) -> dict[str, list[int]]:
        """Cases that differ in `x` alone, each set in its order; none unless all are in such."""
        others = {name: cells for name, cells in self.study.inputs.items() if name != x.name}
        groups: dict[tuple[Cell, ...], list[int]] = {}
        for case in sorted(self.cases, key=lambda case: self._place(x, case)):
            groups.setdefault(tuple(cells[case] for cells in others.values()), []).append(case)
        members = sorted(groups.values(), key=min)
        if len(members) > len(palette.SERIES) or 2 * len(members) > len(self.cases):
            return {}
        if len(members) == 1:
            return {"": members[0]}
        labels = self.study.table.labels
        names = [labels[cases[0]] for cases in members]
        is_named = all(labels[c] == name for name, m in zip(names, members, strict=True) for c in m)
        if not is_named or len(set(names)) < len(names):
            differing = [
                n for n, cells in others.items() if len({cells[m[0]] for m in members}) > 1
            ]
            names = [
                ", ".join(f"{n} {_short(others[n][cases[0]])}" for n in differing[:3])
                for cases in members
            ]
        if len(set(names)) < len(names):
            names = [f"As {labels[cases[0]]} ({i})" for i, cases in enumerate(members, 1)]
        return dict(zip(names, members, strict=True))

    def _place(self, x: Number | None, case: int) -> float:
        return (_given(self.study, x, case) or 0.0) if x else case + 1.0

    def _along(self, x: Number | None, cases: list[int]) -> str:
        cells: list[Cell] = [self._place(x, case) for case in cases]
        if x and self.results.live:
            # One cell of text among them would make Excel number the points instead.
            sources = (self.results.cell(self.results.inputs[x.name], case) for case in cases)
            blank = "NA()" if x.default is None else f"{x.default:g}"
            cells = [
                Formula(f"IF(ISNUMBER({s}),{s},IF(ISBLANK({s}),{blank},NA()))") for s in sources
            ]
        return self.data.add(x.name if x else "Case", cells)

    def _values(self, output: Output, cases: list[int]) -> str:
        return self.data.add(output.name, [self._value(output, case) for case in cases])

    def _value(self, output: Output, case: int) -> Cell:
        if self.results.live:
            source = self.results.cell(self.results.outputs[output.name], case)
            value = f"MAX({source},{_LEAST_ON_LOG})" if self.log else source
            return Formula(f"IF(ISNUMBER({source}),{value},NA())")
        cell = self.study.cells(output.name)[case]
        if not isinstance(cell, float):
            return CellError.NA
        return max(cell, _LEAST_ON_LOG) if self.log else cell

    def _split(self, factor: Output) -> list[list[Cell]]:
        """The factors of the cases that pass, of those that pass with a star, and of the others."""
        results, starred = self.results, doubts.starred(self.study)
        columns: list[list[Cell]] = [[] for _ in _BARS]
        for case in self.cases:
            value = self._value(factor, case)
            for kind, cells in enumerate(columns):
                if results.live:
                    star = doubts.is_starred(results.cell(results.outputs[MESSAGE.name], case))
                    own = f'IF({results.cell(results.verdict, case)}="{PASS}",IF({star},1,0),2)'
                    cells.append(Formula(f"IF({own}={kind},{value},NA())"))
                else:
                    is_own = kind == (case in starred if self.study.verdicts[case] == PASS else 2)
                    cells.append(value if is_own else None)
        return columns

    def _axis(self, outputs: list[Output], logarithmic: bool) -> Axis:
        label = with_unit(quantity(outputs), outputs[0].unit)
        cells = (self.study.cells(output.name)[case] for output in outputs for case in self.cases)
        values = [cell for cell in cells if isinstance(cell, float)]
        if not self.is_factor:
            return Axis(label, low=0 if not logarithmic and min(values, default=0) >= 0 else None)
        self.log = logarithmic and max(values, default=0) > 15 * self.study.target
        if not self.log:
            return Axis(label, low=0)
        least = max(_LEAST_ON_LOG, 0.99 * min(*values, self.study.target))
        return Axis(label, low=10.0 ** math.floor(math.log10(least)), log=True)


def _clipped(text: str) -> str:
    """Both ends are kept, as either may be what tells one case from another."""
    return text if len(text) <= 25 else f"{text[:15]}…{text[-9:]}"


def _short(cell: Cell) -> str:
    return f"{cell:.4g}" if isinstance(cell, float) else _clipped(str(cell or "blank"))
