"""Optuna's sampler interface."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any, Union

from optuna import Study
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.trial import FrozenTrial, TrialState

from .. import _history
from . import _past, _ranges
from ._search import Search
from ._trials import CONSTRAINTS

Source = Union[Study, _history.Source]


class PreheatSampler(BaseSampler):
    """Samples with Preheat, warm from the first trial.

    All of a trial's parameters are chosen together when it asks for the first. They are handed out through
    `sample_independent`, since Optuna refuses a relative space whose categories or scales are not exactly today's, and
    before the first trial only the history's are known.

    Args:
        history: Earlier Optuna studies in any order, and paths, globs and pandas frames of old trials.
        seed: Makes a study that runs one trial at a time repeatable.
        objective: The column of the result in files and frames, or a list for several, where it is not plain.
        constraints_func: As for Optuna's samplers: a trial is feasible if every value returned is at most zero.
        method: As in a study file.
        engine: As for `preheat --engine`.
    """

    def __init__(
        self,
        history: Source | Iterable[Source] | None = None,
        *,
        seed: int | None = None,
        objective: str | Sequence[str] | None = None,
        constraints_func: Callable[[FrozenTrial], Sequence[float]] | None = None,
        method: str | None = None,
        engine: str | None = None,
    ) -> None:
        self._studies, self._sources = _past.divide(_history.listed(history))
        self._objectives: list[str] = _history.listed(objective)
        self._constraints_func = constraints_func
        self._options = {"seed": seed, "method": method, "engine": engine}
        self._random = RandomSampler(seed=None if seed is None else seed % 2**32)
        self._searches: dict[tuple[datetime, str], Search] = {}
        self._current: tuple[tuple[str, int, datetime | None], Search] | None = None
        self._lock = threading.Lock()

    def infer_relative_search_space(self, study: Study, trial: FrozenTrial) -> dict[str, BaseDistribution]:
        return {}

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        return {}

    def sample_independent(
        self, study: Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution
    ) -> Any:
        wanted = _ranges.of_distribution(param_distribution)
        with self._lock:
            key = (study.study_name, trial.number, trial.datetime_start)
            if self._current is None or self._current[0] != key:
                # Hyperband shows a sampler the trials of one bracket, and the model needs them all.
                trials = getattr(study, "_study", study).get_trials(deepcopy=False)
                search = self._search(study, trials)
                if trial.number not in search.proposals:
                    search.propose(trials, trial, param_name, wanted)
                self._current = key, search
            proposed = self._current[1].proposals[trial.number].get(param_name)
            cell = None if proposed is None else wanted.nearest(proposed)
            if cell is None:  # No trial has used the parameter here before, or the space is used up.
                return self._random.sample_independent(study, trial, param_name, param_distribution)
            return _ranges.to_value(param_distribution, cell)

    def after_trial(self, study: Study, trial: FrozenTrial, state: TrialState, values: Sequence[float] | None) -> None:
        if self._constraints_func is not None and state in (TrialState.COMPLETE, TrialState.PRUNED):
            constraints = [float(value) for value in self._constraints_func(trial)]
            if any(map(math.isnan, constraints)):
                raise ValueError(f"constraints_func returned {constraints} for trial {trial.number}; expected numbers")
            study._storage.set_trial_system_attr(trial._trial_id, CONSTRAINTS, constraints)

    def reseed_rng(self) -> None:
        """Threads get different points without this, since each proposal allows for the trials that are running."""
        self._random.reseed_rng()

    def close(self) -> None:
        """Ends the Java process now, and not when the sampler is collected. A later trial starts another."""
        with self._lock:
            for search in self._searches.values():
                search.close()

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.Lock())

    def _search(self, study: Study, trials: Sequence[FrozenTrial]) -> Search:
        identity = _past.identity(study, trials)
        if identity not in self._searches:
            for search in self._searches.values():
                search.close()
            others = [past for past in self._studies if past.identity != identity and past.records]
            self._searches[identity] = Search(
                _past.goals(study), self._objectives, others, self._sources, self._options
            )
        return self._searches[identity]
