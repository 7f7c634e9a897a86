"""How trials become a space. No Java runs here."""

from pathlib import Path

import pytest
from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import TrialState, create_trial

from preheat._study_file import read_generated
from preheat.optuna import _ranges
from preheat.optuna._ranges import Categories, Numbers
from preheat.optuna._space import Parameter, Space, Usage
from preheat.optuna._trials import Outcomes, Record

UNIT = FloatDistribution(0, 1)
KNOWN = {"kernel": CategoricalDistribution(["linear", "rbf", "poly"]), "layers": IntDistribution(1, 3)}


def record(params, state=TrialState.COMPLETE, system_attrs=None, value=1.0, **distributions):
    distributions = {name: {**KNOWN, **distributions}.get(name, UNIT) for name in params}
    value = value if state == TrialState.COMPLETE else None
    return Record.of(
        create_trial(state=state, value=value, params=params, distributions=distributions, system_attrs=system_attrs)
    )


def infer(today, *past, declared=None):
    return Space.infer(Usage(today), [Usage(records) for records in past], declared or {})


def conditions(space):
    return {name: (p.parent, p.when) for name, p in space.parameters.items() if p.parent}


def test_conditions_follow_from_which_trials_use_a_parameter():
    space = infer([
        record({"kernel": "linear"}),
        record({"kernel": "rbf", "layers": 1}),
        record({"kernel": "rbf", "layers": 2, "width": 0.5}),
        record({"kernel": "rbf"}, TrialState.FAIL),
    ])
    assert conditions(space) == {"layers": ("kernel", ("rbf", "poly")), "width": ("layers", (2, 3))}
    assert space.point(record({"kernel": "linear"}), {"layers": 3}) == {"kernel": "linear"}


def test_a_dropped_parameter_goes_once_a_trial_has_done_without_it_and_an_added_one_is_unconditional():
    past = [record({"kernel": "rbf", "old": 0.1}), record({"kernel": "linear", "old": 0.2})]
    assert set(infer([], past).parameters) == {"kernel", "old"}
    space = infer([record({"kernel": "rbf", "new": 0.3})], past)
    assert set(space.parameters) == {"kernel", "new"} and not conditions(space)


def test_a_condition_from_files_holds_until_a_trial_contradicts_it():
    declared = {
        "kernel": Parameter(Categories(("linear", "rbf"))),
        "gamma": Parameter(Numbers(0, 1, False), "kernel", ("rbf",)),
    }
    assert conditions(infer([record({"kernel": "linear"})], declared=declared)) == {"gamma": ("kernel", ("rbf",))}
    assert not conditions(infer([record({"kernel": "linear", "gamma": 0.5})], declared=declared))


def test_todays_ranges_replace_the_past_ones_and_grow_to_hold_every_trial():
    today = [record({"n": 4}, n=IntDistribution(0, 4, step=2)), record({"n": 8}, n=IntDistribution(2, 8, step=2))]
    past = [record({"n": 50}, n=IntDistribution(1, 99))]
    assert infer(today, past).parameters["n"].range == Numbers(0, 8, True, step=2)
    assert _ranges.hull(Numbers(0, 4, True, step=2), Numbers(1, 5, True, step=2)) == Numbers(0, 5, True)


def test_a_trial_counts_at_a_proposal_that_it_was_clipped_from_or_had_no_use_for():
    narrow = record({"x": 0.2}, x=FloatDistribution(0, 0.2))
    space = infer([narrow, record({"x": 0.9, "y": 0.1})])
    assert space.point(narrow, {"x": 0.7, "y": 0.4}) == {"x": 0.7, "y": 0.4}
    assert space.point(record({"x": 0.3}), {"x": 0.7}) == {"x": 0.3, "y": 0.5}
    assert space.point(record({"x": 0.3}, TrialState.FAIL), {}) is None


@pytest.mark.parametrize("value", [None, "None", True, 1.5, "1.5", "", " a", float("inf")])
def test_every_category_comes_back_as_itself(value):
    distribution = CategoricalDistribution([None, "None", True, 1.5, "1.5", "", " a", float("inf")])
    assert repr(_ranges.to_value(distribution, _ranges.to_cell(distribution, value))) == repr(value)


def test_a_proposal_for_another_range_goes_to_the_nearest_value():
    assert Numbers(0, 0.5, False, step=0.1).nearest(0.3) == 0.3
    assert Numbers(4, 64, True, step=4).nearest(9.7) == 8
    assert Numbers(1, 2, False).nearest("16") == 2.0
    assert Categories(("None", "16", "64")).nearest(50) == "64"
    assert Categories(("False", "True")).nearest("true") == "True"
    assert Categories(("a", "b")).nearest("c") is None


def test_constraints_are_read_as_every_optuna_stores_them_and_infinity_is_no_result():
    trial = record({"x": 0.5}, system_attrs={"constraints": [0.5], "constraints:size": -2.0})
    assert trial.constraints == {"0": 0.5, "size": -2.0}
    outcomes = Outcomes({"value": "minimize"}, ["size"])
    assert outcomes.measured(trial) == {"value": 1.0, "optuna_constraint_0": -2.0}
    assert outcomes.measured(record({"x": 0.5}, value=float("inf"))) == {}


def test_a_generated_study_file_is_read_with_its_text_whole():
    Path("s.toml").write_text('# a = 1\n[parameters]\n"a = \\"#" = { values = ["b = #", 1e-7], log = true }  # "c\n')
    assert read_generated(Path("s.toml")) == {"parameters": {'a = "#': {"values": ["b = #", 1e-7], "log": True}}}
