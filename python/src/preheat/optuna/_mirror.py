"""A Preheat study that follows an Optuna one. Optuna's storage is the only record, so a mirror can always be remade."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from .._history import Source
from .._replies import Trial
from .._study import Study
from ._ranges import Cell
from ._space import Space
from ._trials import Outcomes, Record, write_table

Proposals = Mapping[int, Mapping[str, Cell]]
"""What was proposed for each trial, by its number."""

_TASK = "this-optuna-study"


class Mirror:
    """Holds for one space and one set of outcomes."""

    def __init__(
        self,
        space: Space,
        outcomes: Outcomes,
        past: Sequence[tuple[datetime, Sequence[Record]]],
        tables: Sequence[Source],
        today: Sequence[Record],
        proposals: Proposals,
        settings: Mapping[str, Any],
    ) -> None:
        self._space = space
        self._outcomes = outcomes
        self._owner = os.getpid()
        self._pending: dict[int, Trial] = {}
        # A file is read far faster than its rows can be told.
        results = [record for record in today if outcomes.measured(record)]
        self._finished = {record.number for record in results}
        tasks = [
            (f"optuna-study-{number}", start, [(self._known(record), outcomes.measured(record)) for record in records])
            for number, (start, records) in enumerate(past, 1)
        ]
        points = [space.point(record, proposals.get(record.number, {})) or {} for record in results]
        tasks.append((_TASK, datetime.now(), list(zip(points, map(outcomes.measured, results)))))
        # The history has been read once the study is open, and only a correction would have it read again.
        with tempfile.TemporaryDirectory(prefix="preheat-") as folder:
            written = []
            for task, start, rows in tasks:
                # The columns that the user's own tables have are expected in these too.
                cells = {"task": task, "time": start.isoformat(), "variance": ""}
                constants = {column: cells[key] for key, column in settings.get("columns", {}).items()}
                if write_table(path := Path(folder, f"{task}.csv"), rows, outcomes.names(), constants):
                    written.append(path)
            options: dict[str, Any] = {**settings, **outcomes.settings()}
            self._study = Study(parameters=space.declarations(), history=[*tables, *written], task=_TASK, **options)

    def fits(self, space: Space, outcomes: Outcomes) -> bool:
        return (self._space, self._outcomes, self._owner) == (space, outcomes, os.getpid())

    def follow(self, today: Iterable[Record], proposals: Proposals) -> None:
        """Catches up with the trials, whichever thread or process ran them."""
        for record in today:
            if record.number in self._finished:
                continue
            point = self._space.point(record, proposals.get(record.number, {}))
            if record.state.is_finished():
                self._finish(record, point)
            elif point and record.number not in self._pending:
                self._pending[record.number] = self._study.track(point)

    def propose(self, number: int) -> dict[str, Cell]:
        """Returns the parameters for a trial, or none if a finite space is used up."""
        for trial in self._study.ask(1):
            self._pending[number] = trial
            return trial.params
        return {}

    def close(self) -> None:
        self._study.close()

    def _known(self, record: Record) -> dict[str, Cell]:
        return {name: cell for name, cell in record.cells.items() if name in self._space.parameters}

    def _finish(self, record: Record, point: Mapping[str, Cell] | None) -> None:
        trial = self._pending.pop(record.number, None)
        if trial and trial.params != point:
            self._study.forget(trial)
            trial = None
        if point:
            values = self._outcomes.measured(record)
            # A pruned trial's last value is from part of the work, and cannot be compared with results.
            if len(values) == len(self._outcomes.names()):
                self._study.tell(trial or point, values)
            else:
                self._study.fail(trial or point)
        self._finished.add(record.number)
