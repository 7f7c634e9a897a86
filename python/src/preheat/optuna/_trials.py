"""Optuna's trials in Preheat's terms."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from optuna.trial import FrozenTrial, TrialState

from . import _ranges
from ._ranges import Cell, Range

CONSTRAINTS = "constraints"
"""The system attribute in which Optuna's samplers keep a list, and the prefix of those that `set_constraint` sets."""

_LARGEST = 1e150  # What Preheat takes as a result.


@dataclass(frozen=True)
class Record:
    """A trial that has started. `values` is empty unless it is complete, and a constraint holds at or below zero."""

    number: int
    state: TrialState
    cells: Mapping[str, Cell]
    ranges: Mapping[str, Range]
    values: Sequence[float]
    constraints: Mapping[str, float]

    @staticmethod
    def of(trial: FrozenTrial) -> Record:
        # Another thread may be adding a parameter.
        params, distributions = dict(trial.params), dict(trial.distributions)
        names = [name for name in params if name in distributions]
        attributes = dict(trial.system_attrs)
        constraints = {str(index): value for index, value in enumerate(attributes.get(CONSTRAINTS) or ())}
        for key, value in attributes.items():
            if key.startswith(CONSTRAINTS + ":"):
                constraints[key.partition(":")[2]] = value
        return Record(
            trial.number,
            trial.state,
            {name: _ranges.to_cell(distributions[name], params[name]) for name in names},
            {name: _ranges.of_distribution(distributions[name]) for name in names},
            trial.values if trial.state == TrialState.COMPLETE else (),
            constraints,
        )


@dataclass(frozen=True)
class Outcomes:
    """What is measured: the objectives with their goals, and the keys of the constraints."""

    goals: Mapping[str, str]
    constraints: Sequence[str]

    def settings(self) -> dict[str, object]:
        """Returns the study file's keys."""
        limits = [f"{name} <= 0" for name in self._limited()] or None
        if len(self.goals) > 1:
            return {"objectives": self.goals, "limits": limits}
        [(objective, goal)] = self.goals.items()
        return {"objective": objective, "goal": goal, "limits": limits}

    def names(self) -> list[str]:
        return [*self.goals, *self._limited()]

    def measured(self, record: Record) -> dict[str, float]:
        """Returns the outcomes that a trial has, or none if it did not complete or one of them is infinite."""
        values = dict(zip(self.goals, record.values))
        for name, key in zip(self._limited(), self.constraints):
            if key in record.constraints:
                values[name] = record.constraints[key]
        return values if record.values and all(abs(value) <= _LARGEST for value in values.values()) else {}

    def _limited(self) -> list[str]:
        return [f"optuna_constraint_{index}" for index in range(len(self.constraints))]


def write_table(
    path: Path,
    rows: Iterable[tuple[Mapping[str, Cell], Mapping[str, float]]],
    outcomes: Sequence[str],
    constants: Mapping[str, str],
) -> bool:
    """Saves parameters and outcomes as Optuna's own tables do, where any name is safe. Returns whether it had any."""
    table = [(cells, values) for cells, values in rows if cells and values]
    names = list(dict.fromkeys(name for cells, _ in table for name in cells))
    constants = {"state": "COMPLETE", **constants}
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([*constants, *outcomes, *(f"params_{name}" for name in names)])
        for cells, values in table:
            writer.writerow([*constants.values(), *map(values.get, outcomes), *map(cells.get, names)])
    return bool(table)
