"""Dispatching rules as numpy functions."""

import numpy as np
import pytest
import smtwt


def score(p, w, d, r, s, now):
    wait = np.maximum(r - now, 0)
    return w / p * np.exp(-np.maximum(d - p - now, 0) - 3 * s - 5 * wait)


def by_plain_loop(p, w, d, r, s):
    left = list(range(len(p)))
    setups = np.zeros(len(p))
    now = cost = 0.0
    while left:
        job = left.pop(score(p[left], w[left], d[left], r[left], setups[left], now).argmax())
        now = max(now + setups[job], r[job]) + p[job]
        cost += w[job] * max(0.0, now - d[job])
        setups = s[job]
    return cost


@pytest.mark.parametrize("has_setups", [False, True])
@pytest.mark.parametrize("has_release_dates", [False, True])
def test_a_rule_costs_what_it_does_in_a_plain_loop(has_setups, has_release_dates, tmp_path):
    rng = np.random.default_rng(5)
    p, w, d, r = rng.integers(1, 1000, (4, 20, 25)) / 1000
    d = (d * 8).round(3)
    r = (r * 5).round(3) if has_release_dates else np.zeros_like(r)
    s = rng.integers(0, 300 if has_setups else 1, (20, 25, 25)) / 1000

    @smtwt.rule
    def urgent(state):
        assert (state.slack == state.due_dates - state.processing_times - state.now).all()
        columns = state.processing_times, state.weights, state.due_dates, state.release_dates
        scores = score(*columns, state.setups, state.now)
        state.weights[:] = state.setups[:] = state.jobs[:] = 0
        return scores

    batch = smtwt.instances(p, w, d, release_dates=r, setup_times=s)
    expected = pytest.approx([by_plain_loop(*row) for row in zip(p, w, d, r, s)])
    assert [result.cost for result in smtwt.solve_many(batch, urgent)] == expected
    runs = smtwt.compare(batch, {"mine": urgent}, runs=5, out=tmp_path).runs
    assert runs["cost"].to_list() == expected


def test_a_rule_works_where_a_built_in_one_does(tmp_path):
    @smtwt.rule("earliest")
    def earliest(state, sign=-1.0):
        return sign * state.due_dates

    @smtwt.solver("from-earliest", handles="setups")
    def from_earliest(instance, context):
        return context.solve(earliest).sequence

    with pytest.warns(UserWarning, match="meant to ignore them"):
        smtwt.check(earliest)
    instance = smtwt.generate(20, 0.4, 0.6, setup_times=(0, 30), families=3)
    edd = smtwt.solve(instance, "edd").cost
    assert (
        smtwt.solve(instance, "earliest").cost == smtwt.solve(instance, from_earliest).cost == edd
    )
    assert smtwt.solve(instance, earliest, sign=1.0).cost > edd
    results = smtwt.compare(instance, {"SPT": "spt"}, references="earliest", out=tmp_path)
    assert results.table("bounds")["cost"].to_list() == [edd]


@pytest.mark.parametrize(
    ("scores", "cause"),
    [
        (lambda state: np.where(state.jobs == 3, np.nan, 1.0), "the score of job 3 is NaN"),
        (
            lambda state: state.weights[1:],
            r"each of the 6 jobs that are left, not the shape \(5,\)",
        ),
        (lambda state: state.weights[:, None], r"not the shape \(6, 1\)"),
        (lambda state: 1.0, r"not the shape \(\)"),
        (lambda state: None, "an array of numbers, not None"),
    ],
)
def test_a_bad_score_fails_that_run_with_the_cause(scores, cause, tmp_path):
    bad = smtwt.rule("bad")(scores)
    instance = smtwt.generate(6, 0.4, 0.6)
    with pytest.raises(RuntimeError, match=cause):
        smtwt.solve(instance, bad)
    with pytest.raises(smtwt.RunError, match=cause) as raised:
        smtwt.compare(instance, {"bad": bad, "EDD": "edd"}, out=tmp_path)
    assert len(raised.value.failures) == 1
