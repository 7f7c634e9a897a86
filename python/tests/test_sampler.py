import math
import os
import pickle
import signal

import optuna
import pytest
import sqlalchemy
from optuna.trial import TrialState

import preheat
from preheat.optuna import PreheatSampler

pytestmark = pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")


def bowl(trial):
    return (trial.suggest_float("x", 0, 1) - 0.8) ** 2


def mixed(trial, activations=("relu", None)):
    loss = (math.log10(trial.suggest_float("rate", 1e-5, 1, log=True)) + 4) ** 2 / 4
    loss += ((trial.suggest_int("state", 8, 64, step=8) - 48) / 24) ** 2
    if trial.suggest_categorical("activation", activations) is None:
        return loss + 10 * (trial.suggest_float("drop", 0, 0.5, step=0.1) - 0.3) ** 2
    return loss + 2


def past(objective, trials=40, seed=0, **options):
    study = optuna.create_study(sampler=optuna.samplers.RandomSampler(seed), **options)
    study.optimize(objective, n_trials=trials)
    return study


def database():
    """Optuna commits every parameter, so waiting for the disk would take most of a test."""
    storage = optuna.storages.RDBStorage("sqlite:///old.db")
    sqlalchemy.event.listen(storage.engine, "connect", lambda link, _: link.execute("PRAGMA synchronous = OFF"))
    return storage


def run(objective, trials, sampler, **options):
    study = optuna.create_study(sampler=sampler, **options)
    study.optimize(objective, n_trials=trials)
    return study


def mirror(sampler):
    [search] = sampler._searches.values()
    return search._mirror._study


def counts(sampler):
    [task] = mirror(sampler).status()["tasks"]
    return task["complete"], task["failed"], task["pending"]


@pytest.mark.parametrize("form", ["study", "database", "frame"])
def test_the_first_trial_is_warm_though_the_categories_have_changed(form):
    old = past(mixed, 80, storage=database() if form == "database" else None)
    history = {"study": old, "database": "sqlite:///old.db", "frame": old.trials_dataframe()}[form]
    study = run(lambda trial: mixed(trial, (None, "gelu", "relu")), 3, PreheatSampler([history], seed=1))
    # A random trial is this good one time in forty.
    assert study.trials[0].value < 0.45
    assert study.trials[0].params["drop"] in (0.2, 0.3, 0.4)


def test_studies_and_tables_mix_and_a_past_study_may_have_had_the_other_goal(caplog):
    table = past(bowl, 12).trials_dataframe().assign(week=[1, 2] * 6)[["week", "params_x", "value"]]
    table.set_axis(["week", "x", "loss"], axis=1).to_csv("old.csv", index=False)
    gain = past(lambda trial: -bowl(trial), direction="maximize")
    sampler = PreheatSampler(["old.csv", gain], seed=1)
    assert run(bowl, 1, sampler).best_params["x"] == pytest.approx(0.8, abs=0.1)
    assert len(mirror(sampler).best().trust) == 3
    assert "optuna-study" not in caplog.text


def test_with_no_history_a_seed_repeats_and_a_pickled_study_goes_on():
    study = run(bowl, 4, PreheatSampler(seed=3))
    copy = pickle.loads(pickle.dumps(study))
    for each in (study, copy):
        each.optimize(bowl, n_trials=6)
    assert [trial.params for trial in copy.trials] == [trial.params for trial in study.trials]
    assert study.best_value < 1e-3


def test_a_space_that_the_trial_defines_as_it_runs_gives_only_allowed_values():
    def objective(trial):
        layers = trial.suggest_int("layers", 1, 2)
        widths = [trial.suggest_int(f"width{layer}", 1, 20) for layer in range(layers)]
        kept = trial.suggest_int("kept", 0, widths[0])
        assert kept <= widths[0] and trial.suggest_float("value", 2, 2) == 2
        return abs(sum(widths) - 25) - kept

    sampler = PreheatSampler(seed=1, method="random")
    study = optuna.create_study(sampler=sampler)
    for layers in (1, 2):
        study.enqueue_trial({"layers": layers})
    study.optimize(objective, n_trials=5)
    assert counts(sampler)[1:] == (0, 1)
    assert all(("width1" in trial.params) == (trial.params["layers"] == 2) for trial in mirror(sampler).ask(12))


def test_pruned_failed_infinite_and_enqueued_trials_all_reach_the_model():
    def objective(trial):
        loss = bowl(trial)
        trial.report(-100, 1)
        trial.should_prune()
        if trial.number in (1, 2):
            raise (optuna.TrialPruned, ArithmeticError)[trial.number - 1]
        return math.inf if trial.number == 3 else loss

    sampler = PreheatSampler(seed=1, method="random")
    study = optuna.create_study(sampler=sampler, pruner=optuna.pruners.HyperbandPruner(max_resource=27))
    study.optimize(objective, n_trials=4, catch=(ArithmeticError,))
    study.enqueue_trial({"x": 0.5})
    study.optimize(objective, n_trials=2)
    assert counts(sampler) == (2, 3, 1)


def test_threads_and_other_workers_get_different_points():
    sampler = PreheatSampler(past(bowl), seed=1)
    study = optuna.create_study(sampler=sampler, storage="sqlite:///today.db")
    other = optuna.load_study(study_name=None, storage="sqlite:///today.db")
    other.ask({"x": optuna.distributions.FloatDistribution(0, 1)})
    study.optimize(bowl, n_trials=6, n_jobs=3)
    assert len({trial.params["x"] for trial in study.trials}) == 7
    bowl(study.ask())
    assert counts(sampler) == (6, 0, 2)


def test_a_space_that_is_used_up_repeats_as_with_other_samplers():
    study = run(lambda trial: trial.suggest_int("n", 1, 3), 5, PreheatSampler(seed=1, method="random"))
    assert {trial.params["n"] for trial in study.trials[:3]} == {1, 2, 3}
    assert [trial.state for trial in study.trials] == [TrialState.COMPLETE] * 5


def test_constraints_are_stored_for_optuna_and_keep_the_next_study_inside_them():
    def constraints(trial):
        return [trial.params["x"] - 0.4]

    old = run(bowl, 15, PreheatSampler(seed=1, method="random", constraints_func=constraints))
    assert old.trials[0].system_attrs["constraints"] == constraints(old.trials[0])
    study = run(bowl, 4, PreheatSampler(old, seed=1, constraints_func=constraints))
    assert any(0.33 < trial.params["x"] <= 0.4 for trial in study.trials)
    assert sum(trial.params["x"] > 0.5 for trial in study.trials) <= 1


@pytest.mark.parametrize("form", ["study", "database"])
def test_several_objectives_are_sampled_along_their_front(form):
    def objective(trial):
        x = trial.suggest_float("x", 0, 1)
        return (x - 0.6) ** 2, -((x - 0.8) ** 2)

    goals = {"directions": ["minimize", "maximize"]}
    old = past(objective, 20, storage=database(), **goals)
    study = run(objective, 4, PreheatSampler(old if form == "study" else "old.db", seed=1), **goals)
    assert sum(0.55 < trial.params["x"] < 0.85 for trial in study.trials) >= 3


def test_a_killed_java_fails_one_trial_and_the_next_starts_another():
    sampler = PreheatSampler(seed=1, method="random")
    study = run(bowl, 2, sampler)
    os.kill(mirror(sampler)._pipe.pid, signal.SIGKILL)
    with pytest.raises(preheat.ProcessError, match="killed"):
        study.optimize(bowl, n_trials=1)
    study.optimize(bowl, n_trials=1)
    assert [trial.state.name for trial in study.trials] == ["COMPLETE", "COMPLETE", "FAIL", "COMPLETE"]


def test_history_that_cannot_serve_is_refused():
    with pytest.raises(TypeError, match="history has a dict"):
        PreheatSampler([{"x": 1}])
    with pytest.raises(ValueError, match="has 1 objectives, and this one has 2"):
        run(bowl, 1, PreheatSampler(past(bowl, 2)), directions=["minimize"] * 2)
    with pytest.raises(preheat.RequestError, match="absent.csv"):
        run(bowl, 1, PreheatSampler("absent.csv"))
