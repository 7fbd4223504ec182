"""One analysis run on every case of a table, and judged against the target."""

from collections import Counter
from functools import cached_property

from rockspan.cells import Cell, CellError
from rockspan.cells.declaration import MESSAGE, STATUS, Input, Output
from rockspan.cells.quantities import TARGET_FS, UNIT_WEIGHT
from rockspan.errors import InputError
from rockspan_books.files import FileProblem
from rockspan_books.reports import absent_loads
from rockspan_books.reports.cases import Cases
from rockspan_books.reports.solving import Workforce, reported, solve

PASS, FAIL, INVALID = "PASS", "FAIL", "INVALID"
MOST_DRAWINGS = 12
_FEW = 48


class Study:
    """`results` has what a cell would show, by output and case. `problems` are the bad cases."""

    def __init__(
        self, cases: Cases, target: float, workforce: Workforce, drawn: bool = False
    ) -> None:
        self.function, self.table, self.settings = cases.function, cases.table, cases.settings
        self.target = target
        self.inputs = cases.values()
        self._arguments = arguments = cases.arguments()
        # Which cases are the worst is known only at the end. Few are drawn as they are solved.
        is_few = len(self) <= _FEW
        try:
            self.evaluation = solve(self.function, arguments, workforce, drawn and is_few)
        except InputError as problem:
            raise FileProblem(
                f"{self.table.origin}: {problem} Split the table, or give --jobs."
            ) from None
        self.results = self.evaluation.results
        self.problems: list[str] = []
        for case in self.evaluation.problems:
            reasons = self._reasons(case)
            self.problems += [f"{self.table.where(case, name)}: {text}" for name, text in reasons]
            self.results[MESSAGE.name][case] = " ".join(
                f"{_capital(self.table.place(case, name))}: {text}" for name, text in reasons
            )
        if target < 1 and self.function.factor:
            messages = self.results[MESSAGE.name]
            messages[:] = [f"{message} {low_target(target)}".lstrip() for message in messages]
        if drawn and not is_few and self.function.drawing and (worst := self.worst_drawn):
            again = {name: [cells[case] for case in worst] for name, cells in arguments.items()}
            drawings = solve(self.function, again, workforce, draw=True).drawings
            self.evaluation.drawings = {
                worst[index]: drawing for index, drawing in drawings.items()
            }

    def __len__(self) -> int:
        return len(self.table)

    def outputs(self, shape: str) -> list[Output]:
        return [output for output in reported(self.function) if output.shape == shape]

    def cells(self, name: str) -> list[Cell]:
        """The results of an output whose shape is `value`."""
        return self.results[name]  # type: ignore[return-value]

    def figures(self, argument: Input) -> int:
        """How many to show. The last digits of a converted value are not the user's own.

        A unit weight has as a rule been converted from a density.
        """
        column = self.table.column(argument.name)
        converted = column and column.unit and column.unit != argument.unit
        return 4 if converted or argument.unit == UNIT_WEIGHT.unit else 6

    @cached_property
    def names(self) -> list[str]:
        """The table's labels, with its place after any that is not one case's alone."""
        labels = [label[:100] for label in self.table.labels]
        counts = Counter(labels)
        return [
            label if counts[label] == 1 else f"{label}, {self.table.place(case)}"
            for case, label in enumerate(labels)
        ]

    @cached_property
    def unanswered(self) -> int:
        """How many valid cases of a design function have no answer."""
        first = self.function.outputs[0].name
        return self.results[first].count(CellError.NA) if self.function.design else 0

    @cached_property
    def invalid(self) -> list[bool]:
        return [status == "invalid" for status in self.results[STATUS.name]]

    @cached_property
    def factors(self) -> dict[int, float]:
        """The factor of safety of each case that has one."""
        cells = self.cells(self.function.factor) if self.function.factor else []
        return {case: cell for case, cell in enumerate(cells) if isinstance(cell, float)}

    @cached_property
    def verdicts(self) -> list[str]:
        """Empty if the analysis has no factor. A case's own target may raise the pass mark."""
        if not self.function.factor:
            return []
        own_targets = self.inputs.get(TARGET_FS.name, [None] * len(self))
        verdicts = []
        for case, (status, own) in enumerate(
            zip(self.cells(STATUS.name), own_targets, strict=True)
        ):
            mark = max(self.target, own) if isinstance(own, float) else self.target
            passes = status == "stable" and self.factors[case] >= mark
            verdicts.append(PASS if passes else INVALID if self.invalid[case] else FAIL)
        return verdicts

    @property
    def checks_absent_loads(self) -> bool:
        """A slow analysis is not solved again."""
        function = self.function
        is_quick = bool(function.factor) and not function.one_at_a_time
        return is_quick and bool(absent_loads.among(self.inputs))

    @cached_property
    def reliant(self) -> dict[int, float]:
        """The cases that pass only under a load that may be absent, with their factor without."""
        if not self.checks_absent_loads:
            return {}
        passing = [case for case, word in enumerate(self.verdicts) if word == PASS]
        least = absent_loads.least_without(self.function, self._arguments, passing)
        return {case: factor for case, factor in least.items() if factor < self.target}

    @cached_property
    def worst_first(self) -> list[int]:
        """The valid cases: those that fail, then the rest, each by rising factor."""
        valid = [case for case in range(len(self)) if not self.invalid[case]]
        if not self.verdicts:
            return valid
        return sorted(valid, key=lambda c: (self.verdicts[c] == PASS, self.factors.get(c, -1)))

    @property
    def worst_drawn(self) -> list[int]:
        return self.worst_first[:MOST_DRAWINGS]

    @property
    def summary(self) -> str:
        parts = [f"{len(self):,} case{'s' * (len(self) != 1)}"]
        if self.verdicts:
            counts = Counter(self.verdicts)
            parts += [f"{counts[PASS]:,} pass", f"{counts[FAIL]:,} fail"]
        else:
            counts = Counter(str(s) for s in self.cells(STATUS.name) if s not in ("ok", "invalid"))
            counts["with no answer"] = self.unanswered
            parts += [f"{count:,} {word}" for word, count in counts.items() if count]
        text = f"{self.function.name}: {', '.join(parts)}, {sum(self.invalid):,} invalid"
        if not self.factors:
            return f"{text}."
        least = min(self.factors, key=self.factors.__getitem__)
        return (
            f"{text}. Least factor {self.factors[least]:.3f} ({self.names[least]}), "
            f"target {self.target:g}."
        )

    def _reasons(self, case: int) -> list[tuple[str | None, str]]:
        """The reader's account of a cell is fuller than that of the error that stood for it."""
        reasons = [(fault.field, fault.text) for fault in self.table.faults.get(case, [])]
        unread = {name for name, _ in reasons}
        if None not in unread:
            reasons += [pair for pair in self.evaluation.problems[case] if pair[0] not in unread]
        return reasons or [(None, str(self.results[MESSAGE.name][case]))]


def low_target(target: float) -> str:
    return (
        f"The target of {target:g} is under 1, where the rock fails. Check it: no case passes "
        "with a factor under 1, and a design made for it would fail."
    )


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
