"""Tunes a rule's two parameters with Optuna, and judges it on instances that the tuner never saw."""

from typing import Any

import numpy as np
import optuna
import smtwt

TRIALS = 40


def instances(seed: int) -> list[smtwt.Instance]:
    return [
        smtwt.generate(40, 0.4, 0.6, seed, replicate=replicate, setup_times=(0, 50))
        for replicate in range(1, 31)
    ]


tuning_set = instances(seed=1)
test_set = instances(seed=2)


@smtwt.rule("urgency")
def urgency(state: smtwt.State, slack_scale: float = 100.0, setup_scale: float = 100.0) -> Any:
    density = np.log(state.weights / state.processing_times)
    return density - np.maximum(state.slack, 0) / slack_scale - state.setups / setup_scale


def mean_cost(trial: optuna.Trial) -> float:
    results = smtwt.solve_many(
        tuning_set,
        urgency,
        slack_scale=trial.suggest_float("slack_scale", 1, 10_000, log=True),
        setup_scale=trial.suggest_float("setup_scale", 1, 10_000, log=True),
    )
    return float(np.mean([result.cost for result in results]))


if __name__ == "__main__":
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=1))
    study.optimize(mean_cost, n_trials=TRIALS)
    algorithms = {
        "tuned": {"name": urgency, **study.best_params},
        "untuned": urgency,
        "ATCS": "atcs",
    }
    print(smtwt.compare(test_set, algorithms, references="blocks", name="tuned"))
