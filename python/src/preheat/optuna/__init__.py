"""A sampler that warms an Optuna study up from earlier ones.

    optuna.create_study(sampler=PreheatSampler(history=[last_week, the_week_before], seed=1))
"""

from ._sampler import PreheatSampler

__all__ = ["PreheatSampler"]
