"""What a Python solver builds on, and the GA's further hooks."""

import runpy
import time
from pathlib import Path

import numpy as np
import pytest
import smtwt

EXAMPLES = Path(__file__).parents[2] / "examples"
PLAIN = smtwt.generate(12, 0.4, 0.6)
TIMED = smtwt.generate(12, 0.4, 0.6, setup_times=(0, 40), families=3, release_spread=0.5)
REAL = smtwt.Instance(PLAIN.processing_times / 100, PLAIN.weights / 10, PLAIN.due_dates / 100)
solver = smtwt.solver("mine", units="given", handles="setups, release_dates")


def moved(sequence, source, length, to):
    rest = np.delete(sequence, np.s_[source : source + length])
    return np.insert(rest, to, sequence[source : source + length])


@pytest.mark.parametrize("instance", [PLAIN, TIMED, REAL])
def test_arrays_of_moves_cost_what_their_sequences_do_and_are_counted(instance):
    @solver
    def mine(instance, context):
        order = context.rng.permutation(12)
        schedule = context.schedule(order)
        first, second = np.indices((12, 12))
        swapped = np.tile(order, (12, 12, 1))
        swapped[first, second, first] = order[second]
        swapped[first, second, second] = order[first]
        costs = context.evaluate(swapped.reshape(144, 12)).reshape(12, 12)
        assert (schedule.price_swaps(first, second) == costs).all()
        better = schedule.price_swaps(first, second, only_better=True)
        assert (better == np.minimum(costs, schedule.cost)).all()
        inserted = context.evaluate([moved(order, 5, 1, to) for to in range(12)])
        assert (schedule.price_insertions(5, np.arange(12)) == inserted).all()
        assert schedule.price_blocks(2, 3, 9) == context.evaluate(moved(order, 2, 3, 9))
        kept = schedule.copy()
        schedule.apply_blocks([1, 0], [3, 2], [9, 4])
        assert (schedule.sequence == moved(moved(order, 1, 3, 9), 0, 2, 4)).all()
        assert (kept.sequence == order).all()
        assert schedule.cost == context.evaluate(schedule.sequence)

    assert smtwt.solve(instance, mine).evaluations == 1 + 3 * 144 + 2 * 12 + 2 + 2 + 1


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda schedule: schedule.price_swaps([0, 12], 1), r"move 1, \[12, 1\], does not fit"),
        (lambda schedule: schedule.apply_insertions(-1, 1), "does not fit the positions 0 to 11"),
        (lambda schedule: schedule.apply_blocks(0, 3, 10), "does not fit"),
        (lambda schedule: schedule.price_blocks(0, 0, 1), "does not fit"),
        (lambda schedule: schedule.price_swaps(0.5, 1), "whole numbers"),
    ],
)
def test_a_move_that_does_not_fit_is_named(misuse, cause):
    mine = solver(lambda instance, context: misuse(context.schedule(range(12))))
    with pytest.raises(RuntimeError, match=cause):
        smtwt.solve(PLAIN, mine)


@pytest.mark.parametrize("limit", [1, 50, 3000])
@pytest.mark.parametrize("step", ["rows", "moves", "des", "sa", "ga"])
def test_no_building_block_passes_the_budget(step, limit):
    @solver
    def mine(instance, context):
        while True:
            orders = context.rng.permuted(np.tile(np.arange(12), (7, 1)), axis=1)
            if step == "rows":
                context.evaluate(orders)
            elif step == "moves":
                context.schedule(orders[0]).price_swaps(orders[1], orders[2])
            else:
                context.solve(step, start=orders[0])

    result = smtwt.solve(TIMED, mine, evaluations=limit)
    assert (result.evaluations, result.stop) == (limit, "evaluations")
    assert not any("without being counted" in note for note in result.notes)


def test_a_built_in_gives_the_same_inside_a_run():
    start = np.arange(12)[::-1]

    @solver
    def mine(instance, context):
        assert context.solve("des", start=start).cost == alone.cost

    alone = smtwt.solve(REAL, "des", start=start)
    inside = smtwt.solve(REAL, mine)
    assert (inside.cost, inside.evaluations) == (alone.cost, alone.evaluations)
    proof = solver(lambda _, context: context.solve("exact").sequence)
    assert smtwt.solve(TIMED, proof, time_limit=60).optimal
    with pytest.raises(RuntimeError, match="dynasearch: the instance has setups"):
        smtwt.solve(TIMED, solver(lambda _, context: context.solve("dynasearch")))


def test_the_shipped_local_search_is_short_and_reaches_the_optimum():
    source = (EXAMPLES / "iterated_search.py").read_text()
    assert len(source.splitlines()) <= 30
    search = runpy.run_path(str(EXAMPLES / "iterated_search.py"))["iterated_search"]
    for instance in (PLAIN, TIMED):
        assert smtwt.solve(instance, search).cost == smtwt.solve(instance, "exact").cost


def test_the_report_knows_what_a_python_solver_counts(tmp_path):
    @solver
    def mine(instance, context):
        schedule = context.schedule(range(12))
        while True:
            schedule.apply_swaps(*context.rng.integers(12, size=2))

    def report(rival, limit):
        algorithms = {"mine": {"name": "mine"} | limit, "rival": {"name": rival} | limit}
        return smtwt.compare(PLAIN, algorithms, out=tmp_path).text

    assert "Warning" not in report("sa", {"evaluations": 500})
    assert "“mine” counts moves; “rival” counts sequences" in report("ga", {"evaluations": 500})
    assert "Both count moves, so equal evaluations" in report("sa", {"seconds": 0.01})
    assert "equal evaluations" not in report("ga", {"seconds": 0.01})


def test_python_hooks_steer_the_ga(tmp_path):
    @smtwt.initialisation
    def in_order(instance, context):
        return np.arange(len(instance))

    @smtwt.selection
    def best_two(population, context):
        context.record("members", len(population))
        return [0, 1]

    @smtwt.replacement
    class Dearest:
        chosen = None

        def __call__(self, candidates, size, context):
            assert self.chosen is None or (candidates.costs[:size] == self.chosen).all()
            indices = np.argsort(candidates.costs)[-size:]
            self.chosen = candidates.costs[indices]
            return indices

    for hook in (in_order, best_two, Dearest):
        smtwt.check(hook)
    unmoved = smtwt.solve(
        PLAIN, "ga", initialisation=in_order, seed_with_rules=False, evaluations=200
    )
    assert unmoved.sequence.tolist() == list(range(12))
    small = {"population": 10, "generations": 20}
    elitist = smtwt.solve(TIMED, "ga", **small)
    assert smtwt.solve(TIMED, "ga", replacement=Dearest, **small).cost >= elitist.cost
    results = smtwt.compare(PLAIN, {"best two": best_two}, out=tmp_path)
    assert set(results.table("series")["value"]) == {200}
    with pytest.raises(RuntimeError, match="indices from 0 to 9"):
        smtwt.solve(PLAIN, "ga", selection=smtwt.selection("bad")(lambda *_: [10]), **small)


def test_a_warm_up_takes_none_of_the_runs_time(tmp_path):
    cache = {}

    def compiled(instance):
        if not cache:
            time.sleep(0.5)
            cache["order"] = np.arange(len(instance))
        return cache["order"]

    @smtwt.solver("slow-start", warm_up=compiled)
    def slow_start(instance, context):
        assert cache, "it was not warmed up"
        return compiled(instance)

    # Without the warm-up it would be ended long before its first sequence.
    entry = {"name": "slow-start", "seconds": 0.2, "grace": 0.1}
    cost = PLAIN.cost(range(12))
    assert smtwt.compare(PLAIN, {"mine": entry}, out=tmp_path).runs["cost"][0] == cost
    assert smtwt.solve(PLAIN, slow_start).cost == cost


def test_the_optuna_example_tunes_on_some_instances_and_reports_on_others(tmp_path, monkeypatch):
    pytest.importorskip("optuna")
    monkeypatch.chdir(tmp_path)
    names = runpy.run_path(str(EXAMPLES / "tune_with_optuna.py"), run_name="__main__")
    assert not set(names["tuning_set"]) & set(names["test_set"])
    summary = smtwt.report("out/tuned").summary.head(2)
    assert summary["algorithm"].to_list() == ["tuned", "untuned"]
    assert summary["cost"][0] < summary["cost"][1]
