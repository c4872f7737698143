"""A worker process. It makes one run at a time, on its main thread."""

import faulthandler
import functools
import os
import pickle
import sys
from collections.abc import Iterator
from typing import Any

from . import _native, _registry
from ._context import Call, describe
from ._copying import Recipe
from ._imports import Importer, Source
from ._instance import Instance, of_jobs


def _redirect_standard_streams() -> None:
    """What the user's code reads or prints must not mix with the experiment's messages."""
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    stdout: Any = sys.stdout
    # A worker that is killed would lose what it has not flushed.
    stdout.reconfigure(line_buffering=True)


def _prepared(kind: str, name: str) -> tuple[object, ...]:
    """What `Call` unpickles."""
    return _registry.function_and_units(_registry.registered[kind, name])


def _function(importer: Importer, kind: str, name: str) -> _registry.Function:
    """Copies a registered function before the run's clock starts."""
    _registry.registered[kind, name] = importer.load(Source(kind, name), is_in_fingerprint=True)
    return _registry.described(kind, name, pickle.dumps(Recipe(_prepared, kind, name)), 0)


def _fetch(importer: Importer, name: object) -> None:
    """Registers the experiment's functions of that name, for a solver that calls `solve`."""
    for key in importer.functions:
        if key[1] == name and key not in _registry.registered:
            _registry.registered[key] = importer.load(Source(*key))


def _run(worker: _native.Worker, functions: list[_registry.Function]) -> None:
    def instance() -> Iterator[Instance]:
        """Builds the instance only when it is asked for, since most functions have no warm-up."""
        yield of_jobs(*worker.jobs())

    try:
        for function in functions:
            _registry.warm_up([function.name], instance())
    except Exception as error:  # noqa: BLE001
        worker.fail(f"its warm-up failed:\n{describe(error, error.__traceback__)}")
    else:
        worker.run(functions)


def serve() -> None:
    worker = _native.Worker()
    _redirect_standard_streams()
    faulthandler.enable()
    Call.owns_process = True
    importer = None
    while (wanted := worker.next_run()) is not None:
        if importer is None:
            importer = Importer(worker)
            importer.start()
            _registry.fetch = functools.partial(_fetch, importer)
        importer.begin_run()
        _registry.registered.clear()
        try:
            functions = [_function(importer, *each.split(" ", 1)) for each in wanted]
        except Exception as error:  # noqa: BLE001
            cause = describe(error, error.__traceback__)
            worker.fail(
                "a worker process could not rebuild the function or what it uses; make that object "
                f"inside the function, or in a module that only the function imports:\n{cause}"
            )
        else:
            _run(worker, functions)
