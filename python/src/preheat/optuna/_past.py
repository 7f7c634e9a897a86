"""The sampler's history: earlier studies, files and frames."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import optuna
from optuna.trial import FrozenTrial, TrialState

from .. import _history, _launcher, _study_file
from . import _ranges
from ._space import Parameter, Usage
from ._trials import Record


def identity(study: optuna.Study, trials: Sequence[FrozenTrial]) -> tuple[datetime, str]:
    """Tells studies apart, though two storages may use one name, and orders them by their start."""
    return next((trial.datetime_start for trial in trials if trial.datetime_start), datetime.min), study.study_name


def goals(study: optuna.Study) -> list[str]:
    return [direction.name.lower() for direction in study.directions]


class PastStudy:
    """An earlier study's complete trials, as they were when the sampler was made."""

    def __init__(self, study: optuna.Study) -> None:
        trials = study.get_trials(deepcopy=False)
        self.identity = identity(study, trials)
        self.goals = goals(study)
        self.records = [Record.of(trial) for trial in trials if trial.state == TrialState.COMPLETE]
        self.usage = Usage(self.records)

    def facing(self, today: Sequence[str]) -> list[Record]:
        """Returns the trials with each objective negated if it had the other goal, so that better stays better."""
        if len(today) != len(self.goals):
            raise ValueError(
                f"the past study {self.identity[1]!r} has {len(self.goals)} objectives, and this one has {len(today)}"
            )
        signs = [1 if then == now else -1 for then, now in zip(self.goals, today)]
        return [replace(record, values=[s * v for s, v in zip(signs, record.values)]) for record in self.records]


@dataclass(frozen=True)
class Tables:
    """What `preheat init` finds in files and frames."""

    objectives: Sequence[str] = ()
    parameters: dict[str, Parameter] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    @staticmethod
    def survey(sources: Sequence[_history.Source], objectives: Sequence[str], goal: str) -> Tables:
        if not sources:
            return Tables(objectives)
        with tempfile.TemporaryDirectory(prefix="preheat-") as folder:
            out = Path(folder, "study.toml")
            named = [f"--objective={name}" for name in objectives[:1]]
            _launcher.run(["init", *_history.paths(sources, Path(folder)), f"--out={out}", f"--goal={goal}", *named])
            found = _study_file.read_generated(out)
        parameters = {}
        for name, table in found["parameters"].items():
            parent, when = next(iter(table.get("when", {}).items()), (None, []))
            cells = [str(value) for value in _history.listed(when)]
            parameters[name] = Parameter(_ranges.of_declaration(table), parent, tuple(cells))
        return Tables(
            objectives or list(found.get("objectives") or [found["objective"]]),
            {name: parameter for name, parameter in parameters.items() if name not in objectives},
            {key: found[key] for key in ("columns", "history_only") if key in found},
        )


def divide(history: Iterable[Any]) -> tuple[list[PastStudy], list[_history.Source]]:
    """Returns the studies, oldest first, and the rest."""
    studies: list[PastStudy] = []
    tables: list[_history.Source] = []
    for source in history:
        if isinstance(source, optuna.Study):
            studies.append(PastStudy(source))
        elif isinstance(source, (str, os.PathLike)):
            tables.append(_history.absolute(os.fspath(source).removeprefix("sqlite:///")))
        elif hasattr(source, "to_csv"):
            tables.append(source)
        else:
            raise TypeError(f"history has a {type(source).__name__}; expected an Optuna study, a path or a frame")
    return sorted(studies, key=lambda study: study.identity[0]), tables
