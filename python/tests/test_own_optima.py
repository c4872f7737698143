"""Instances and optima that the package has written are good input for it."""

import numpy as np
import pytest
import smtwt


def real_instances():
    times, weights, due_dates = np.random.default_rng(1).random((3, 20, 20), dtype=np.float32)
    return [smtwt.Instance(*row) for row in zip(times, weights, due_dates * 3)]


@pytest.mark.filterwarnings("ignore::smtwt.ReadingNote")
def test_a_written_instance_is_read_back_with_its_rounding_flag(tmp_path):
    exact = [smtwt.generate(5, 0.4, 0.6), smtwt.Instance([1.5, 2], [0.25, 1], [-1, 2])]
    thirds = smtwt.Instance([1 / 3, 2], [1, 1], [0, 1])
    assert thirds.rounded and not any(instance.rounded for instance in exact)
    for instance in [*exact, thirds, *real_instances()]:
        instance.write(tmp_path / "a.csv")
        [copy] = smtwt.read(tmp_path / "a.csv")
        assert copy == instance
        assert copy.rounded == instance.rounded


@pytest.mark.filterwarnings("error")
def test_proved_optima_are_hit_as_references(tmp_path):
    batch = real_instances()
    lines = ["instance,optimum"]
    for number, result in enumerate(smtwt.solve_many(batch, "exact")):
        result.instance.write(tmp_path / "own" / f"i{number}.csv")
        lines.append(f"i{number},{result.cost!r}")
    (tmp_path / "optima.csv").write_text("\n".join(lines))
    instances = {"file": tmp_path / "own", "reference": tmp_path / "optima.csv"}
    lab = {"name": "own", "metric": "gap", "instances": [instances], "algorithms": ["exact"]}
    results = smtwt.run(lab, tmp_path / "out")
    assert results.table("by-instance")["hits"].to_list() == [1] * 20
    assert "Warning" not in results.text
