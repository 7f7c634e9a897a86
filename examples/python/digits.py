#!/usr/bin/env python3
"""Tunes a digit classifier that is retrained each week on fresh scans, from a scanner that grows noisier.

Three weeks were tuned with Optuna's TPE. The fourth gets only a few trials, with and without that history.
"""

from __future__ import annotations

import argparse
import statistics
import warnings
from collections.abc import Callable

import numpy as np
import optuna
from sklearn.datasets import load_digits
from sklearn.decomposition import PCA
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

from preheat.optuna import PreheatSampler

SCANS = 450


def week(number: int, seed: int) -> Callable[[optuna.Trial], float]:
    """Returns the objective for one week's scans: the percentage that cross-validation gets wrong."""
    random = np.random.default_rng([seed, number])
    images, digits = load_digits(return_X_y=True)
    rows = random.choice(len(digits), SCANS, replace=False)
    scans = images[rows] + random.normal(0, 2 + number / 2, images[rows].shape)

    def error(trial: optuna.Trial) -> float:
        kernel = trial.suggest_categorical("kernel", ["rbf", "poly"])
        classifier = SVC(
            kernel=kernel,
            C=trial.suggest_float("C", 1e-2, 1e3, log=True),
            gamma=trial.suggest_float("gamma", 1e-6, 1e-1, log=True),
            degree=trial.suggest_int("degree", 2, 5) if kernel == "poly" else 3,
            max_iter=100_000,  # Some settings barely converge.
        )
        model = make_pipeline(PCA(trial.suggest_int("components", 4, 64, step=4), svd_solver="full"), classifier)
        return float(100 * (1 - cross_val_score(model, scans, digits[rows], cv=3).mean()))

    return error


def compare(seed: int, past_trials: int, trials: int) -> dict[str, list[float]]:
    """Returns each sampler's errors in the fourth week, trial by trial."""
    history = [optuna.create_study(sampler=optuna.samplers.TPESampler(seed=10 * seed + n)) for n in (1, 2, 3)]
    for number, past in enumerate(history, 1):
        past.optimize(week(number, seed), n_trials=past_trials)

    studies = {
        "Preheat": optuna.create_study(sampler=PreheatSampler(history=history, seed=seed)),
        "TPE": optuna.create_study(sampler=optuna.samplers.TPESampler(seed=10 * seed)),
        "TPE after past bests": optuna.create_study(
            sampler=optuna.samplers.TPESampler(seed=10 * seed, n_startup_trials=len(history))
        ),
    }
    for past in reversed(history):
        studies["TPE after past bests"].enqueue_trial(past.best_params)
    for study in studies.values():
        study.optimize(week(4, seed), n_trials=trials)
    return {name: [trial.values[0] for trial in study.trials[:trials]] for name, study in studies.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--trials", type=int, default=10, help="in the fourth week")
    parser.add_argument("--past-trials", type=int, default=30, help="in each earlier week")
    options = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    warnings.simplefilter("ignore", ConvergenceWarning)

    print(f"Lowest error in % after {options.trials} trials")
    runs = []
    for seed in range(options.seeds):
        runs.append(compare(seed, options.past_trials, options.trials))
        print(f"seed {seed}: " + ", ".join(f"{name} {min(errors):.2f}" for name, errors in runs[-1].items()))
    for label, count in ((f"{options.trials} trials", options.trials), ("the first trial", 1)):
        means = {name: statistics.mean(min(run[name][:count]) for run in runs) for name in runs[0]}
        print(f"mean after {label}: " + ", ".join(f"{name} {mean:.2f}" for name, mean in means.items()))


if __name__ == "__main__":
    main()
