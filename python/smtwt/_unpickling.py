"""The steps that build a copy of a user's function. `_copying` chooses them."""

import contextlib
import dataclasses
import functools
import importlib
import importlib.util
import io
import linecache
import marshal
import os
import pickle
import random
import sys
import types
from collections.abc import Callable
from typing import Any

import numpy as np


def load(stream: bytes) -> Any:
    """The stream holds the value, then each step that completes it, then `None`."""
    unpickler = pickle.Unpickler(io.BytesIO(stream))
    value = unpickler.load()
    last_steps = []
    for action, arguments, is_last in iter(unpickler.load, None):
        if is_last:
            last_steps.append((action, arguments))
        else:
            action(*arguments)
    for action, arguments in last_steps:
        action(*arguments)
    return value


def last(*values: Any) -> Any:
    return values[-1]


def singletons() -> tuple[object, ...]:
    """What must not be copied. After `from random import shuffle`, a copy of the generator would
    give every run the same numbers."""
    methods: Any = (random.random, np.random.random_sample)
    return (*(method.__self__ for method in methods), os.environ, dataclasses.MISSING)


def singleton(index: int) -> object:
    return singletons()[index]


def attribute(module: str, name: str) -> Any:
    return getattr(importlib.import_module(module), name)


def preload(module: str) -> None:
    """Imports a module early. An error is left for the function's own import to raise or handle."""
    with contextlib.suppress(ImportError):
        importlib.import_module(module)


def module(header: dict[str, Any]) -> types.ModuleType:
    made = types.ModuleType(header.get("__name__", "?"))
    vars(made).update(header, __builtins__=vars(sys.modules["builtins"]))
    # With these set to None, Python 3.15 warns at each look at a function's source.
    del made.__spec__, made.__loader__
    return made


def install(copy: types.ModuleType) -> None:
    file = vars(copy).get("__file__")
    copy.__spec__ = None
    if file:
        copy.__spec__ = importlib.util.spec_from_file_location(
            copy.__name__, file, submodule_search_locations=vars(copy).get("__path__")
        )
    copy.__loader__ = copy.__spec__.loader if copy.__spec__ else None
    sys.modules[copy.__name__] = copy


def assign(target: types.ModuleType, name: str, value: object) -> None:
    vars(target)[name] = value


def code(marshalled: bytes, lines: list[str]) -> types.CodeType:
    made: types.CodeType = marshal.loads(marshalled)
    if lines:
        linecache.cache[made.co_filename] = (0, None, lines, made.co_filename)
    return made


def cell() -> types.CellType:
    return types.CellType()


def function(
    body: types.CodeType, home: types.ModuleType, cells: tuple[types.CellType, ...]
) -> types.FunctionType:
    return types.FunctionType(body, vars(home), None, None, cells)


def fill_function(made: types.FunctionType, state: tuple[Any, ...]) -> None:
    attributes, labels, contents, used_globals = state
    for name, value in (attributes | labels).items():
        setattr(made, name, value)
    for index, value in contents.items():
        (made.__closure__ or ())[index].cell_contents = value
    made.__globals__.update(used_globals)


def fill_class(made: type, state: tuple[Any, ...]) -> None:
    set_attributes, attributes, labels, members = state
    set_attributes(made, (attributes | labels, {}))
    for name, own in members.items():
        vars(getattr(made, name)).update(own)


def cached(wrapped: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    wrapper: Callable[..., Any] = functools.lru_cache(**parameters)(wrapped)
    return wrapper
