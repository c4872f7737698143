"""A hash of a function and of all that it uses, so that stored runs of an edited one are not reused."""

import functools
import hashlib
import os
import sys
import sysconfig
import types
from collections.abc import Iterator
from typing import Any

import cloudpickle
import numpy as np

_LIBRARIES = tuple(
    os.path.realpath(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")
)


def is_users_module(name: object) -> bool:
    """Installed packages are taken not to change."""
    module = sys.modules.get(str(name))
    file = getattr(module, "__file__", None)
    if module is None or name == "__main__":
        return True
    is_ours = str(name).partition(".")[0] == "smtwt"
    return (
        bool(file)
        and not is_ours
        and "site-packages" not in str(file)
        and not os.path.realpath(str(file)).startswith(_LIBRARIES)
    )


def _names(code: types.CodeType) -> set[str]:
    inner = [_names(value) for value in code.co_consts if isinstance(value, types.CodeType)]
    return set(code.co_names).union(*inner)


def _parts(value: Any, names: set[str]) -> list[Any]:
    """What `value` consists of. Of a module, only the `names` that the code mentions count."""
    if isinstance(value, types.CodeType):
        return [
            value.co_code,
            value.co_consts,
            value.co_names,
            value.co_varnames[: value.co_argcount + value.co_kwonlyargcount],
        ]
    if isinstance(value, types.ModuleType):
        used = names & vars(value).keys() if is_users_module(value.__name__) else set()
        return [value.__name__, *((name, vars(value)[name]) for name in sorted(used))]
    if isinstance(value, types.FunctionType | type) and not is_users_module(value.__module__):
        return [value.__module__, value.__qualname__, getattr(value, "__wrapped__", None)]
    if isinstance(value, types.FunctionType):
        used = _names(value.__code__) & value.__globals__.keys()
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return [
            value.__code__,
            value.__defaults__,
            value.__kwdefaults__,
            cells,
            *((name, value.__globals__[name]) for name in sorted(used)),
        ]
    if isinstance(value, type):
        places = (
            "__module__",
            "__dict__",
            "__weakref__",
            "__doc__",
            "__firstlineno__",
            "__slotnames__",
            "_abc_impl",
            "__dataclass_fields__",
            "__dataclass_params__",
        )
        return [value.__bases__, *(item for item in vars(value).items() if item[0] not in places)]
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    if isinstance(value, np.ndarray) and value.dtype != object:
        return [str(value.dtype), value.shape, value.tobytes()]
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, types.MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget, value.fset]
    # Decorators such as functools.cache and numba.njit keep the function that they wrap.
    wrapped = getattr(value, "__wrapped__", None) or getattr(value, "py_func", None)
    if isinstance(wrapped, types.FunctionType):
        return [wrapped]
    if is_users_module(type(value).__module__) and hasattr(value, "__dict__"):
        return [type(value), vars(value)]
    return [cloudpickle.dumps(value)]


def _pieces(value: Any, names: set[str], seen: dict[object, Any]) -> Iterator[bytes]:
    if value is None or isinstance(value, int | float | complex | str | bytes):
        yield value if isinstance(value, bytes) else repr(value).encode()
        return
    key = (id(value), frozenset(names)) if isinstance(value, types.ModuleType) else id(value)
    if key in seen and not isinstance(value, tuple):
        yield b"again %d" % list(seen).index(key)
        return
    if not isinstance(value, tuple):
        # Holding it keeps its address from being used again.
        seen[key] = value
    if isinstance(value, types.FunctionType):
        names = _names(value.__code__)
    parts = _parts(value, names)
    yield f"{type(value).__name__} {len(parts)}".encode()
    for part in parts:
        yield from _pieces(part, names, seen)


def content_hash(value: object) -> int:
    """Of its code, defaults and closure, and the globals and helpers that it names. Line numbers
    and comments play no part."""
    digest = hashlib.sha256()
    for piece in _pieces(value, set(), {}):
        digest.update(b"%d:%b" % (len(piece), piece))
    return int.from_bytes(digest.digest()[:8], "big")
