"""Solving one instance, or many at once."""

# Otherwise `help` spells out each array type over many lines.
from __future__ import annotations

import contextlib
import functools
import warnings
from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from . import _arrays, _native, _registry, _seeding, _units
from ._instance import Instance, in_units
from ._progress import Progress
from ._result import Result

# A quick call in a search loop should show no progress bar.
_SECONDS_BEFORE_A_BAR = 1.0


@functools.cache
def cores() -> int:
    """The number of cores that this process may use, within its cgroup's quota."""
    return _native.cores()


@functools.lru_cache(maxsize=64, typed=True)
def _built_in(name: str, /, **settings: Any) -> _native.Algorithm:
    return _native.Algorithm(name, settings, [])


def _configured(name: str, settings: dict[str, Any], own_names: list[object]) -> _native.Algorithm:
    functions = _registry.named([*own_names, *settings.values()])
    return (
        _native.Algorithm(name, settings, functions) if functions else _built_in(name, **settings)
    )


def _algorithms(
    instances: list[Instance],
    algorithm: object,
    seed: int,
    time_limit: float | None,
    threads: int | None,
    given: dict[str, Any],
) -> list[_native.Algorithm]:
    """The configured algorithm for each instance."""
    if seed is None or not 0 <= seed < 2**64 or (threads is not None and threads < 1):
        raise ValueError("`seed` must be a whole number from 0, and `threads` one from 1")
    if time_limit is not None:
        given["seconds"] = time_limit
    settings = _registry.settings(given)
    if algorithm is None:
        choices = (_native.default_algorithm(each._jobs, settings) for each in instances)
        return [_configured(*choice, []) for choice in choices]
    chosen = _registry.setting(algorithm)
    _registry.warm_up([chosen, *settings.values()], instances)
    return [_configured(str(chosen), settings, [chosen])] * len(instances)


def _start(instance: Instance, start: ArrayLike | None) -> list[int] | None:
    return None if start is None else _arrays.permutation(start, len(instance))


def solve_within(
    run: _native.Run,
    instance: Instance,
    algorithm: object,
    start: ArrayLike | None,
    settings: dict[str, Any],
) -> Result:
    """Solves `instance` as a step of `run`, on that run's budget."""
    time_limit = settings.pop("time_limit", None)
    [configured] = _algorithms([instance], algorithm, 0, time_limit, None, settings)
    solved = run.solve(configured, _start(instance, start))
    # No bound is deferred, since finding it would be work outside the run's budget.
    return _result_as_solved(instance, configured, solved)


def _result_as_solved(
    instance: Instance, algorithm: _native.Algorithm, solved: _native._Solved
) -> Result:
    cost, sequence, bound, stop, seconds, evaluations, notes = solved
    decimals = instance._cost_decimals
    return Result(
        instance,
        in_units(cost, decimals),
        sequence,
        None if bound is None else in_units(bound, decimals),
        cost in (bound, 0),
        stop,
        seconds,
        evaluations,
        notes + instance.notes if instance.rounded else notes,
        algorithm.name,
    )


def _result(instance: Instance, algorithm: _native.Algorithm, solved: _native._Solved) -> Result:
    result = _result_as_solved(instance, algorithm, solved)
    cost, _, bound, stop, *_ = solved
    if cost > 0 and bound is None and stop != "interrupted":
        steps = algorithm.steps_for_a_bound(instance._jobs)
        if steps is not None:
            result._defer_bound(steps, cost)
    return result


def _restoring_generators(calls_python: bool) -> contextlib.AbstractContextManager[None]:
    """Only for Python functions, since saving the states takes longer than a small built-in run."""
    return _seeding.restoring_states() if calls_python else contextlib.nullcontext()


def _warn_of_interruption() -> None:
    warnings.warn("interrupted; this is the best found so far", RuntimeWarning, stacklevel=3)


def solve(
    instance: Instance,
    algorithm: object = None,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    start: ArrayLike | None = None,
    threads: int | None = None,
    **settings: Any,
) -> Result:
    """Run one algorithm: a name from `smtwt list`, or a solver of your own.

    Without one it is chosen as `smtwt solve` does, and the result's `algorithm` says which.
    Ctrl-C returns the best schedule so far, with `stop` "interrupted".

    - `seed` decides the run's random numbers. For a Python function it also seeds `random` and
      `np.random`, whose states are put back afterwards.
    - `time_limit` is in seconds.
    - `start` is a sequence to begin from.
    - `threads` is the number of cores that a proof may use, all by default.
    - `settings` are the algorithm's parameters and limits, such as `population=50`.
    """
    if not isinstance(instance, Instance):
        advice = "pick one, or use solve_many" if isinstance(instance, list) else "make one first"
        raise TypeError(f"solve takes a smtwt.Instance, not {type(instance).__name__}; {advice}")
    [configured] = _algorithms([instance], algorithm, seed, time_limit, threads, settings)
    first = _start(instance, start)
    with _restoring_generators(configured.calls_python):
        solved = configured.solve(instance._jobs, instance.name, seed, threads or cores(), first)
    result = _result(instance, configured, solved)
    if configured.calls_python:
        _units.warn_of_missing_units(result.notes)
    if result.stop == "interrupted":
        _warn_of_interruption()
    return result


def solve_many(
    instances: Iterable[Instance],
    algorithm: object = None,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Any = None,
    **settings: Any,
) -> list[Result]:
    """What `solve` gives for each instance, in order, on all cores unless `threads` says otherwise.

    Python functions take the instances in turn, on the calling thread; `run` gives them all cores.
    After Ctrl-C every unfinished result has `stop` "interrupted". In a terminal or a notebook, a
    call that takes over a second shows a bar, unless `progress` is true or false.
    """
    # A function of the user's may have a setting of this name.
    if progress is not None and _registry.has_setting("progress", [algorithm, *settings.values()]):
        settings["progress"] = progress
        progress = None
    listed = list(instances)
    if not all(isinstance(instance, Instance) for instance in listed):
        raise TypeError("solve_many takes a list of smtwt.Instance")
    algorithms = _algorithms(listed, algorithm, seed, time_limit, threads, settings)
    calls_python = any(each.calls_python for each in algorithms)
    tasks = [(configured, each._jobs, each.name) for configured, each in zip(algorithms, listed)]
    bar = Progress(progress, "instance", _SECONDS_BEFORE_A_BAR)
    with _restoring_generators(calls_python), contextlib.closing(bar):
        solved = _native.solve_many(tasks, seed, threads or cores(), bar.poll)
    results = [_result(*parts) for parts in zip(listed, algorithms, solved)]
    if calls_python:
        _units.warn_of_missing_units(note for result in results for note in result.notes)
    if any(result.stop == "interrupted" for result in results):
        _warn_of_interruption()
    return results
