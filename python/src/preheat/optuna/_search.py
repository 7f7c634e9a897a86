"""The sampler's work on one Optuna study."""

from __future__ import annotations

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from optuna.trial import FrozenTrial, TrialState

from .._history import Source
from ._mirror import Mirror
from ._past import PastStudy, Tables
from ._ranges import Cell, Range
from ._space import Space, Usage
from ._trials import Outcomes, Record


class Search:
    """Proposes a whole point for each trial, from a mirror that it remakes when the space or the outcomes change."""

    def __init__(
        self,
        goals: Sequence[str],
        objectives: Sequence[str],
        studies: Sequence[PastStudy],
        sources: Sequence[Source],
        options: Mapping[str, Any],
    ) -> None:
        self.proposals: dict[int, Mapping[str, Cell]] = {}
        self._goals = goals
        self._usages = [study.usage for study in studies]
        self._past = [(study.identity[0], study.facing(goals)) for study in studies]
        self._past_constraints = sorted({key for study in studies[-1:] for r in study.records for key in r.constraints})
        self._sources = sources
        self._options = options
        if not objectives and len(goals) > 1:
            objectives = [f"values_{index}" for index in range(len(goals))]
        if objectives and len(objectives) != len(goals):
            raise ValueError(f"`objective` names {len(objectives)} columns, and the study has {len(goals)} objectives")
        self._tables = Tables.survey(sources, objectives, goals[0])
        if len(self._tables.objectives) > len(goals):
            raise ValueError(f"the history has the objectives {self._tables.objectives}; name one with `objective`")
        self._finished: dict[int, Record] = {}
        self._mirror: Mirror | None = None

    def propose(self, trials: Sequence[FrozenTrial], trial: FrozenTrial, name: str, wanted: Range) -> None:
        """Fills in `proposals` for a trial that has just asked for its first parameter."""
        others = [self._record(t) for t in trials if t.number != trial.number and t.state != TrialState.WAITING]
        asking = Record.of(trial)
        today = Usage([*others, replace(asking, ranges={**asking.ranges, name: wanted})])
        space = Space.infer(today, self._usages, self._tables.parameters)
        outcomes = self._outcomes(others, space)
        try:
            if self._mirror is None or not self._mirror.fits(space, outcomes):
                self.close()
                # With no seed, each process that works on the study draws its own.
                seed = secrets.randbits(63) if self._options["seed"] is None else self._options["seed"]
                settings = {**self._tables.settings, **self._options, "seed": seed}
                self._mirror = Mirror(space, outcomes, self._past, self._sources, others, self.proposals, settings)
            self._mirror.follow(others, self.proposals)
            self.proposals[trial.number] = self._mirror.propose(trial.number)
        except BaseException:
            self.close()  # It may be dead, or halfway through a trial.
            raise

    def close(self) -> None:
        mirror, self._mirror = self._mirror, None
        if mirror is not None:
            mirror.close()

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_mirror": None}

    def _record(self, trial: FrozenTrial) -> Record:
        record = self._finished.get(trial.number) or Record.of(trial)
        if record.state.is_finished():
            self._finished[trial.number] = record
        return record

    def _outcomes(self, today: Sequence[Record], space: Space) -> Outcomes:
        """Until a trial is complete, the constraints are taken to be those of the latest past study."""
        names = self._tables.objectives or ["objective value" if "value" in space.parameters else "value"]
        complete = [record for record in today if record.values]
        keys = sorted({key for record in complete for key in record.constraints})
        return Outcomes(dict(zip(names, self._goals)), keys if complete else self._past_constraints)
