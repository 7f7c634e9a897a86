"""The search space, pieced together from trials, since an Optuna objective declares it only by running."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Optional

from . import _ranges
from ._ranges import Cell, Numbers, Range
from ._trials import Record

_MOST_PARENT_VALUES = 64
"""An integer with more values is hardly a switch, and would explain any absence by chance."""

_Split = tuple[set[Optional[Cell]], set[Optional[Cell]]]


class Usage:
    """How one study uses parameters. Only a complete trial shows that it has no use for one."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.ranges: dict[str, Range] = {}
        self.rows: list[Mapping[str, Cell]] = []
        for record in records:
            for name, found in record.ranges.items():
                self.ranges[name] = _ranges.hull(self.ranges.get(name, found), found)
            if record.values:
                self.rows.append(record.cells)
        self.counts = Counter(name for row in self.rows for name in row)
        self._splits: dict[tuple[str, str], _Split] = {}

    def lacks(self, name: str) -> bool:
        return self.counts[name] < len(self.rows)

    def split(self, child: str, parent: str) -> _Split:
        """Returns the parent's values in the trials that use the child, and in those that do not."""
        if (child, parent) not in self._splits:
            self._splits[child, parent] = (
                {row.get(parent) for row in self.rows if child in row},
                {row.get(parent) for row in self.rows if child not in row},
            )
        return self._splits[child, parent]


@dataclass(frozen=True)
class Parameter:
    """A range, which is active when its parent has one of some values, or always if it has no parent."""

    range: Range
    parent: str | None = None
    when: tuple[Cell, ...] = ()


@dataclass(frozen=True)
class Space:
    """Parents stand before their children."""

    parameters: Mapping[str, Parameter]

    @staticmethod
    def infer(today: Usage, past: Sequence[Usage], declared: Mapping[str, Parameter]) -> Space:
        """Takes each range from today's study, or else the latest past one, or else what history files declare."""
        ranges = {name: parameter.range for name, parameter in declared.items()}
        varied = set(declared)
        for usage in (*past, today):
            ranges.update(usage.ranges)
            varied.update(name for name, found in usage.ranges.items() if not found.is_single())
        counts = sum((usage.counts for usage in past), today.counts)
        parameters: dict[str, Parameter] = {}
        for name in sorted(ranges, key=lambda name: (-counts[name], _depth(name, declared), name)):
            found = ranges[name]
            # A number that is fixed today still explains the past trials in which it varied.
            if name not in varied or (found.is_single() and not isinstance(found, Numbers)):
                continue
            users = [usage for usage in past if name in usage.ranges]
            parameter = (
                _as_declared(name, found, declared, parameters, today)
                or _explain(name, found, parameters, [*users, today])
                or (_explain(name, found, parameters, [today]) if today.counts[name] else None)
            )
            # What is left is used for reasons unknown, or has been dropped from the objective.
            if parameter or name in today.ranges:
                parameters[name] = parameter or Parameter(found)
        return Space(parameters)

    def declarations(self) -> dict[str, dict[str, object]]:
        return {
            name: {**parameter.range.declaration(), "when": parameter.parent and {parameter.parent: parameter.when}}
            for name, parameter in self.parameters.items()
        }

    def point(self, record: Record, proposed: Mapping[str, Cell]) -> dict[str, Cell] | None:
        """Returns where a trial lies, or None if that is not known.

        Where the objective did not use a proposed value, or allowed only a nearer one, the trial counts at the proposed
        one. The model then learns that there is nothing to gain there, and does not propose it again.
        """
        point: dict[str, Cell] = {}
        for name, parameter in self.parameters.items():
            if parameter.parent is not None and point.get(parameter.parent) not in parameter.when:
                continue
            cell, meant = record.cells.get(name), proposed.get(name)
            if meant is not None and parameter.range.holds(meant):
                if cell is None or record.ranges[name].nearest(meant) == cell:
                    cell = meant
            if cell is None and (record.values or parameter.range.is_single()):
                cell = parameter.range.middle()
            if cell is None or (isinstance(parameter.range, Numbers) and parameter.range.log and float(cell) <= 0):
                return None
            point[name] = cell
        return point


def _depth(name: str, declared: Mapping[str, Parameter]) -> int:
    parent = declared[name].parent if name in declared else None
    return 0 if parent is None else 1 + _depth(parent, declared)


def _as_declared(
    name: str, found: Range, declared: Mapping[str, Parameter], earlier: Mapping[str, Parameter], today: Usage
) -> Parameter | None:
    """Returns the parameter under the condition that history files give it, unless today's trials contradict that."""
    parent = declared[name].parent if name in declared else None
    if parent is None or parent not in earlier:
        return None
    wanted = {earlier[parent].range.nearest(cell) for cell in declared[name].when}
    when = tuple(cell for cell in earlier[parent].range.cells(_MOST_PARENT_VALUES) if cell in wanted)
    present, absent = today.split(name, parent)
    return Parameter(found, parent, when) if when and present.issubset(when) and absent.isdisjoint(when) else None


def _explain(name: str, found: Range, earlier: Mapping[str, Parameter], usages: Sequence[Usage]) -> Parameter | None:
    """Returns the parameter with the parent of fewest values that tells when it is used, or None if there is none."""
    if not any(usage.lacks(name) for usage in usages):
        return Parameter(found)
    choices = {parent: parameter.range.cells(_MOST_PARENT_VALUES) for parent, parameter in earlier.items()}
    for parent in sorted(choices, key=lambda parent: len(choices[parent])):
        splits = [usage.split(name, parent) for usage in usages] if choices[parent] else []
        present = {cell for cells, _ in splits for cell in cells}
        absent = {cell for _, cells in splits for cell in cells}
        # A value not yet tried counts as active, so that the trial which tries it has a proposal ready.
        when = tuple(cell for cell in choices[parent] if cell not in absent)
        if present and when and None not in present and present.isdisjoint(absent):
            return Parameter(found, parent, when)
    return None
