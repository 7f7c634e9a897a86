"""Bayesian optimization that starts from your past runs. The models run in a Java process, which this package drives.

    with preheat.Study("study.toml", task="week-12") as study:
        trial = study.ask()
        study.tell(trial, simulate(**trial.params))

For Optuna, see `preheat.optuna`.
"""

from ._errors import NotInstalledError, PreheatError, ProcessError, RequestError, SpaceUsedUpError
from ._parameters import choice, integer, ordinal, real
from ._replies import Best, FrontPoint, Trial
from ._study import Study

__all__ = [
    "Best",
    "FrontPoint",
    "NotInstalledError",
    "PreheatError",
    "ProcessError",
    "RequestError",
    "SpaceUsedUpError",
    "Study",
    "Trial",
    "choice",
    "integer",
    "ordinal",
    "real",
]
