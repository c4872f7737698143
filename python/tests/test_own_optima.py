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
