import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import preheat

X = {"x": preheat.real(0, 1)}
FILE = 'objective = "y"\ngoal = "minimize"\n[parameters]\nx = { type = "real", min = 0.0, max = 1.0 }\n'


def bowl(centre):
    x = np.linspace(0, 1, 21)
    return pd.DataFrame({"x": x, "y": (x - centre) ** 2})


def test_a_study_file_keeps_its_trials_and_takes_more_history():
    Path("study.toml").write_text(FILE)
    with preheat.Study("study.toml", task="größe", seed=1, history=bowl(0.8)) as study:
        trial = study.ask()
        study.tell(trial, np.float32(0.5), variance=1e-4)
        study.tell(trial, (trial.params["x"] - 0.8) ** 2, replace=True)
        assert study.best().params["x"] == pytest.approx(0.8, abs=0.1)
        study.fail(study.ask())
        study.forget(study.track({"x": 0.25}))
    with preheat.Study(Path("study.toml")) as study:
        [task] = [task for task in study.status()["tasks"] if task["task"] == "größe"]
    assert [task[count] for count in ("complete", "failed", "pending", "forgotten")] == [1, 1, 0, 1]


def test_frames_and_paths_warm_a_study_given_in_code(caplog):
    bowl(0.3).to_csv("may.csv", index=False)
    frame = bowl(0.32).assign(task="june").set_index("task")
    frame.iloc[0, 1] = math.nan
    with preheat.Study(parameters=X, objective="y", goal="minimize", history=["m*.csv", frame]) as study:
        best = study.best()
    assert best.params["x"] == pytest.approx(0.31, abs=0.05)
    assert set(best.trust) == {"may", "june"}
    assert "1 row skipped" in caplog.text


def test_every_kind_of_parameter_and_name_survives_the_study_file():
    odd = 'a "b"\\\n\x7f😀 = #'
    parameters = {
        odd: preheat.choice([odd, "plain"]),
        "rate": preheat.real(1e-5, 1, log=True, when={odd: "plain"}),
        "drop": preheat.real(0, 0.5, step=0.1),
        "n": preheat.integer(np.int64(2), 8, step=3),
        "batch": preheat.ordinal(np.array([16, 64])),
    }
    with preheat.Study("s.toml", parameters=parameters, goal="maximize", method="random", constraints="n <= 5") as s:
        with ThreadPoolExecutor(4) as threads:
            trials = [trial for batch in threads.map(s.ask, [10] * 4) for trial in batch]
    assert len({trial.id for trial in trials}) == 40
    seen = {name: {trial.params.get(name) for trial in trials} for name in parameters}
    assert (seen[odd], seen["n"], seen["batch"]) == ({odd, "plain"}, {2, 5}, {16, 64})
    assert seen["drop"] <= {0, 0.1, 0.2, 0.3, 0.4, 0.5}
    assert all(("rate" in trial.params) == (trial.params[odd] == "plain") for trial in trials)


def test_a_limit_moves_the_best_setting():
    with preheat.Study(parameters=X, objective="gain", goal="maximize", limits=["load <= 0.5"]) as study:
        for x in np.linspace(0, 1, 9):
            study.tell({"x": x}, {"gain": x, "load": x}, {"gain": 1e-6})
        best = study.best()
    assert 0.35 < best.params["x"] <= 0.51
    assert best.means["load"] == pytest.approx(best.params["x"], abs=0.02)


def test_several_objectives_have_a_front():
    with preheat.Study(parameters=X, objectives={"a": "minimize", "b": "minimize"}) as study:
        for x in np.linspace(0, 1, 11):
            study.tell({"x": x}, {"a": (x - 0.3) ** 2, "b": (x - 0.6) ** 2})
        front = [point.params["x"] for point in study.front()]
        with pytest.raises(preheat.RequestError, match="front"):
            study.best()
    assert len(front) > 2 and all(0.25 < x < 0.65 for x in front)


def test_a_refusal_is_an_exception_and_the_study_goes_on():
    with preheat.Study(parameters={"c": preheat.choice(["a", "b"])}, goal="minimize", method="random") as study:
        first, second = study.ask(5)
        with pytest.raises(preheat.RequestError, match="nan.*expected a number"):
            study.tell(first, math.nan)
        with pytest.raises(ValueError, match="99"):
            study.tell(99, 1.0)
        with pytest.raises(preheat.SpaceUsedUpError):
            study.ask()
        study.tell(first, 1.0)
        assert [trial["id"] for trial in study.status()["pending"]] == [second.id]
    with pytest.raises(preheat.ProcessError, match="closed"):
        study.ask()


def test_bad_history_is_refused_at_once_with_its_line():
    Path("old.csv").write_text("x,value\n0.1,1\n0.2,high\n")
    with pytest.raises(preheat.RequestError, match='old.csv line 3: "value" is "high"'):
        preheat.Study(parameters=X, goal="minimize", history="old.csv")


def test_a_file_that_a_person_wrote_is_neither_replaced_nor_overruled():
    Path("study.toml").write_text(FILE)
    with pytest.raises(preheat.RequestError, match="exists already"):
        preheat.Study("study.toml", parameters=X, goal="minimize")
    with pytest.raises(TypeError, match="either a file"):
        preheat.Study("study.toml", goal="maximize")
    assert Path("study.toml").read_text() == FILE
