"""Programs written against the second release, the first with a Python package.

They are frozen: if one stops passing, mend the product.
"""

import inspect
import pickle
from pathlib import Path

import numpy as np
import polars
import pytest
import smtwt

REQUIRED = inspect.Parameter.empty
# The positional parameters in order, and then those that are given by name.
SIGNATURES = [
    (
        smtwt.Instance,
        {"processing_times": REQUIRED, "weights": None, "due_dates": None},
        {"name": "instance"},
    ),
    (smtwt.Instance.cost, {"self": REQUIRED, "sequence": REQUIRED}, {}),
    (smtwt.Instance.gantt, {"self": REQUIRED, "sequence": None}, {}),
    (smtwt.Instance.write, {"self": REQUIRED, "path": REQUIRED}, {}),
    (
        smtwt.read,
        {"path": REQUIRED},
        dict.fromkeys(["columns", "jobs", "layout", "decimal", "sheet"]),
    ),
    (
        smtwt.generate,
        {"jobs": REQUIRED, "rdd": REQUIRED, "tf": REQUIRED, "seed": 1},
        {"replicate": 1, "due_dates": "uniform", "processing_times": "1-100", "weights": "1-10"},
    ),
    (
        smtwt.run,
        {"experiment": REQUIRED, "out": None},
        {"threads": None, "fresh": False, "overwrite": False, "progress": None},
    ),
    (smtwt.report, {"folder": REQUIRED}, {}),
    (smtwt.check, {"function": REQUIRED}, {}),
    (smtwt.crossover, {"name": None}, {"parents": 2}),
    (smtwt.mutation, {"name": None}, {}),
    (smtwt.local_search, {"name": None}, {}),
    (smtwt.solver, {"name": None}, {}),
    (smtwt.Results, {"folder": REQUIRED, "text": REQUIRED}, {}),
    (smtwt.RunError, {"folder": REQUIRED, "failures": REQUIRED}, {}),
]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def small():
    return smtwt.Instance([12, 8, 15], [4, 5, 3], [16, 26, 25], name="small")


@pytest.mark.parametrize(("function", "positional", "named"), SIGNATURES)
def test_parameters_keep_their_names_places_and_defaults(function, positional, named):
    found = {name: each.default for name, each in inspect.signature(function).parameters.items()}
    assert list(found.items())[: len(positional)] == list(positional.items())
    assert {name: found[name] for name in named} == named


def test_an_instance_has_the_same_parts(small):
    assert (small.name, small.job_names, small.rounded, small.notes) == ("small", None, False, [])
    columns = [small.processing_times, small.weights, small.due_dates]
    assert np.array(columns).tolist() == [[12, 8, 15], [4, 5, 3], [16, 26, 25]]
    assert (len(small), small.cost([0, 1, 2])) == (3, 30)
    assert small.cost([[0, 1, 2], [2, 1, 0]]).tolist() == [30, 76]
    assert "<svg" in small.gantt([2, 1, 0])
    small.write("batch/small.csv")
    assert Path("batch/small.csv").read_text().startswith("job,processing_time,weight,due_date\n")
    frame = polars.DataFrame({"p": columns[0], "w": columns[1], "d": columns[2]})
    assert {small, smtwt.Instance(frame), *smtwt.read("batch/small.csv")} == {small}


def test_solving_takes_the_same_arguments_and_gives_the_same_result(small):
    result = smtwt.solve(
        instance=small, algorithm="exact", seed=2, time_limit=60, start=[2, 1, 0], threads=1
    )
    assert isinstance(result, smtwt.Result)
    assert (result.instance, result.cost, result.sequence.tolist()) == (small, 30, [0, 1, 2])
    assert (result.lower_bound, result.optimal, result.stop) == (30, True, "optimal")
    assert (result.rounded, result.notes) == (False, [])
    assert result.seconds >= 0
    assert "<svg" in result.gantt()

    made = smtwt.generate(30, 0.4, 0.6, 3, replicate=2, due_dates="orlib", weights=(1, 50))
    many = smtwt.solve_many(
        instances=[made], algorithm="ga", seed=5, time_limit=None, threads=1, generations=3
    )
    assert (many[0].cost, many[0].evaluations) == (96832, 826)
    assert smtwt.solve(made).sequence.tolist() == smtwt.solve(made, "dynasearch").sequence.tolist()
    assert smtwt.solve_many([made])[0].cost == 59200


def test_pickles_load(small):
    instance, real, result, error = pickle.loads(
        Path(__file__).with_name("objects.pickle").read_bytes()
    )
    assert (instance, instance.name) == (small, "small")
    assert (real.processing_times.tolist(), real.cost([1, 0])) == ([1.5, 2.25], 1.5)
    assert (result.instance, result.cost, result.sequence.tolist()) == (small, 30, [0, 1, 2])
    assert (result.optimal, result.stop) == (True, "optimal")
    assert "cost 30" in repr(result)
    assert isinstance(error, smtwt.RunError)
    assert error.failures == [("run", "cause")]


def test_operators_see_the_same_context_and_give_the_same_runs():
    @smtwt.crossover("frozen-three", parents=3)
    class Three:
        def __call__(self, first, second, third, context, turn=1):
            assert isinstance(context, smtwt.Context)
            assert isinstance(context.population, smtwt.Population)
            assert (context.run, len(context.parent_costs), len(context.instance)) == (1, 3, 20)
            assert context.generation >= 1 and 0 <= context.budget_used <= 1
            assert len(context.population) == len(context.population.costs) == 6
            assert len(context.population[0]) == 20
            context.tag(7)
            context.record("turn", turn)
            return np.roll(first, turn), third

        def learn(self, offspring):
            assert isinstance(offspring, smtwt.Offspring)
            cost, parent_cost, survived, tag = offspring
            assert tag == 7
            assert offspring._asdict() == {
                "cost": cost,
                "parent_cost": parent_cost,
                "survived": survived,
                "tag": tag,
            }

    @smtwt.mutation("frozen-shuffle")
    def shuffle(sequence, context):
        context.rng.shuffle(sequence[:4])

    @smtwt.local_search("frozen-swap")
    def swap(sequence, context):
        swapped = np.concatenate([sequence[1::-1], sequence[2:]])
        return min([sequence, swapped], key=context.evaluate)

    result = smtwt.solve(
        smtwt.generate(20, 0.4, 0.6),
        "ga",
        population=6,
        generations=4,
        seed_with_rules=False,
        crossover=Three,
        turn=2,
        mutation="frozen-shuffle",
        local_search=swap,
    )
    assert (result.cost, result.evaluations) == (10349, 118)


@pytest.mark.filterwarnings("ignore")
def test_a_solver_that_chose_no_units_sees_whole_numbers():
    @smtwt.solver("frozen-scaled")
    def scaled(instance, context):
        assert instance.processing_times.tolist() == [150, 225]
        assert context.evaluate([1, 0]) == 150

    assert smtwt.solve(smtwt.Instance([1.5, 2.25], [2, 1], [3, 3]), scaled).cost == 1.5


def test_an_experiment_gives_the_same_results_and_errors():
    @smtwt.solver("frozen-random")
    def at_random(instance, context, fails=False):
        if fails:
            raise KeyError("on purpose")
        try:
            while True:
                context.evaluate(context.rng.permutation(len(instance)))
        except smtwt.Stop:
            return

    smtwt.check(at_random)
    experiment = {
        "name": "frozen",
        "instances": [{"generate": {"jobs": 10, "rdd": 0.4, "tf": 0.6, "replicates": 2}}],
        "algorithms": [{"name": at_random, "evaluations": 20}, "edd"],
    }
    results = smtwt.run(experiment, threads=1, progress=False)
    assert isinstance(results, smtwt.Results)
    assert results.runs["cost"].to_list() == [4538, 5741, 2344, 5711]
    assert (results.summary["algorithm"][0], results.comparisons.height) == ("frozen-random", 1)
    assert results.table("timings").height == 4
    assert "edd" in results.text
    assert smtwt.report(results.folder).runs.equals(results.runs)

    experiment["algorithms"][0]["fails"] = True
    with pytest.raises(smtwt.RunError) as raised:
        smtwt.run(experiment, "failing", threads=1)
    assert (raised.value.folder.name, len(raised.value.failures)) == ("failing", 2)
    assert "on purpose" in raised.value.failures[0][1]
    with pytest.raises(ValueError):
        smtwt.run(experiment | {"algorithms": ["no such algorithm"]})
