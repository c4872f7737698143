"""What a Python function sees of a real-valued instance."""

import warnings

import numpy as np
import pytest
import smtwt

pytestmark = pytest.mark.filterwarnings("error")

REAL = smtwt.Instance([0.85, 1.5, 0.25, 2], [1.5, 0.5, 2, 1], [0.5, 1, 0.1, 3])
ORDER = [0, 1, 2, 3]
SMALL_GA = {"population": 4, "generations": 3, "mutation_rate": 1.0}


def register(units):
    return smtwt.solver("fixed", units=units)(lambda instance, context: ORDER)


def dispatch(instance):
    p, w, d = instance.processing_times, instance.weights, instance.due_dates
    now, left, sequence = 0, np.ones(len(p), bool), []
    for _ in p:
        job = np.where(left, w / p * np.exp(-np.maximum(d - p - now, 0)), -1).argmax()
        sequence.append(job)
        left[job] = False
        now += p[job]
    return sequence


def test_a_rule_in_given_units_does_what_it_does_outside_a_run():
    times, weights, due_dates = np.random.default_rng(0).random((3, 4, 50), dtype=np.float32)
    batch = [smtwt.Instance(*row) for row in zip(times, weights, due_dates * 25)]
    rule = smtwt.solver("dispatch", units="given")(lambda instance, context: dispatch(instance))
    costs = [result.cost for result in smtwt.solve_many(batch, rule)]
    assert costs == [instance.cost(dispatch(instance)) for instance in batch]


@pytest.mark.parametrize(
    ("units", "time", "weight", "cost"), [("given", 0.85, 1.5, 7.8), ("scaled", 85, 15, 7800)]
)
def test_an_operator_sees_every_value_in_the_units_that_it_chose(units, time, weight, cost):
    @smtwt.mutation("checks", units=units)
    class Checks:
        def __call__(self, sequence, context):
            instance = context.instance
            assert (instance.processing_times[0], instance.weights[0]) == (time, weight)
            assert context.evaluate(ORDER) == instance.cost(ORDER) == cost
            assert context.parent_costs == [instance.cost(sequence)]
            assert context.population.costs[0] == instance.cost(context.population[0])
            return ORDER

        def learn(self, offspring):
            assert offspring.cost == cost

    assert smtwt.solve(REAL, "ga", mutation=Checks, **SMALL_GA).cost <= 7.8


def test_only_a_function_that_meets_scaled_values_unasked_is_warned():
    for solve, given in ((smtwt.solve, REAL), (smtwt.solve_many, [REAL] * 3)):
        with pytest.warns(UserWarning, match='the solver saw .* units="given"') as caught:
            solve(given, register(None))
        assert [warning.filename for warning in caught] == [__file__]
    smtwt.solve(smtwt.generate(4, 0.4, 0.6), register(None))
    smtwt.solve(REAL, register("scaled"))

    blind = smtwt.mutation("blind")(lambda sequence, context: sequence[::-1])
    smtwt.solve(REAL, "ga", mutation=blind, **SMALL_GA)
    seeing = smtwt.mutation("seeing")(lambda _, context: context.instance.due_dates.argsort())
    with pytest.warns(UserWarning, match="the mutation saw"):
        smtwt.solve(REAL, "ga", mutation=seeing, **SMALL_GA)
    with pytest.raises(ValueError, match='"given" or "scaled"'):
        smtwt.solver("wrong", units="hours")


def test_an_experiment_warns_of_reused_runs_too_and_solves_again_for_other_units(tmp_path):
    REAL.write(tmp_path / "real.csv")
    lab = {"name": "units", "instances": [{"file": tmp_path / "real.csv"}], "algorithms": ["order"]}

    def cost_with(units):
        @smtwt.solver("order", units=units)
        def order(instance, context):
            return ORDER if instance.processing_times[0] == 0.85 else ORDER[::-1]

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            cost = smtwt.run(lab, tmp_path / "out", threads=1).runs["cost"][0]
        return cost, sum("the solver saw" in str(warning.message) for warning in caught)

    reversed_cost = REAL.cost(ORDER[::-1])
    assert cost_with(None) == cost_with(None) == (reversed_cost, 1)
    assert cost_with("given") == (7.8, 0)
    assert cost_with("scaled") == (reversed_cost, 0)


def test_instances_with_the_same_integers_in_other_units_do_not_share_runs(tmp_path):
    smtwt.Instance([0.4, 0.3], [2, 1], [0.4, 0.5]).write(tmp_path / "a.csv")
    smtwt.Instance([4, 3], [0.2, 0.1], [4, 5]).write(tmp_path / "b.csv")

    @smtwt.solver("by_size", units="given")
    def by_size(instance, context):
        return [0, 1] if instance.processing_times[0] < 1 else [1, 0]

    lab = {"name": "twins", "instances": [{"file": tmp_path / "*.csv"}], "algorithms": ["by_size"]}
    assert list(smtwt.run(lab, tmp_path / "out", threads=1).runs["cost"]) == [0.2, 0.6]
