"""Copying a user's function for a run, with what a traceback needs."""

import io
import linecache
import marshal
import os
import random
import sys
import threading
import types
from typing import Any

import cloudpickle
import numpy as np

from ._content_hash import is_users_module

_lock = threading.Lock()


def _code(marshalled: bytes, lines: list[str]) -> types.CodeType:
    code: types.CodeType = marshal.loads(marshalled)
    if lines:
        linecache.cache[code.co_filename] = (0, None, lines, code.co_filename)
    return code


def _global_generator(index: int) -> object:
    """What the functions of `random` or of `numpy.random` are methods of."""
    method: Any = (random.random, np.random.random_sample)[index]
    return method.__self__


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        # After `from random import shuffle`, a copy would give every run the same numbers.
        for index in range(2):
            if value is _global_generator(index):
                return _global_generator, (index,)
        if not isinstance(value, types.CodeType):
            return super().reducer_override(value)
        # cloudpickle drops the file's name, and a notebook's cell is in no file.
        lines = [] if os.path.exists(value.co_filename) else linecache.getlines(value.co_filename)
        return _code, (marshal.dumps(value), lines)


def by_value(function: object) -> bytes:
    """So that a run gets what is in memory now, and globals of its own."""
    name, pickled = getattr(function, "__module__", ""), io.BytesIO()
    with _lock:
        is_new = name not in cloudpickle.list_registry_pickle_by_value()
        module = sys.modules.get(name) if is_new and is_users_module(name) else None
        if module:
            cloudpickle.register_pickle_by_value(module)
        try:
            _Pickler(pickled).dump(function)
        finally:
            if module:
                cloudpickle.unregister_pickle_by_value(module)
    return pickled.getvalue()
