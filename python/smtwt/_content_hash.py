"""A hash of what a worker is sent, so that stored runs of an edited function are not reused.

A pickle's own bytes would not do: they depend on line numbers, on the order of sets, and on which
equal texts happen to be one object.
"""

import hashlib
import itertools
import marshal
import types
from collections.abc import Iterable, Iterator
from typing import Any

import cloudpickle

from ._copying import SCALARS, Copy, Label, Scope

# Later versions mark objects that occur twice, so equal values could give different bytes.
_MARSHAL_VERSION = 2
_VALUES_IN_A_SORT_KEY = 200
_END = object()


def _code_parts(code: types.CodeType) -> list[Any]:
    """Line numbers and the names of local variables play no part."""
    counts = (code.co_argcount, code.co_posonlyargcount, code.co_kwonlyargcount)
    arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    handlers = getattr(code, "co_exceptiontable", b"")
    return [code.co_code, code.co_consts, code.co_names, code.co_flags, counts, arguments, handlers]


def _is_flat(values: Iterable[object]) -> bool:
    return set(map(type, values)) <= SCALARS


def _reduced(value: Any, copy: Copy) -> list[Any]:
    """What pickle would store for an object."""
    reduced = copy.reduce(value)
    if reduced is NotImplemented:
        if isinstance(value, types.FunctionType | type):
            return [value.__module__, value.__qualname__]
        reducer = cloudpickle.Pickler.dispatch_table.get(type(value))
        reduced = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(reduced, str):
        return [getattr(value, "__module__", None), reduced]
    return [list(part) if isinstance(part, Iterator) else part for part in reduced]


def _parts(value: Any, copy: Copy) -> Iterable[Any]:
    """What `value` consists of. A set's members come in any order."""
    kind = type(value)
    if kind is Label:
        return []
    if kind in (list, tuple):
        return [marshal.dumps(value, _MARSHAL_VERSION)] if _is_flat(value) else list(value)
    if kind is dict:
        return [list(value), list(value.values())]
    if kind is bytearray:
        return [bytes(value)]
    if kind is types.CodeType:
        return _code_parts(value)
    if str(kind.__module__).startswith("numba.") and hasattr(value, "py_func"):
        # Its pickle holds a random id.
        return [value.py_func, getattr(value, "targetoptions", None)]
    return _reduced(value, copy)


def _sort_key(member: object, scope: Scope) -> bytes:
    """A key that orders a set's members, made from the first values in `member`.

    If two keys tie, equal sets may get different hashes. That only costs a repeated run.
    """
    copy = Copy(scope)
    values = [member]
    digest = hashlib.sha256()
    # The list grows as it is read.
    for value in itertools.islice(values, _VALUES_IN_A_SORT_KEY):
        if type(value) in SCALARS:
            digest.update(marshal.dumps(value, _MARSHAL_VERSION))  # type: ignore[arg-type]
        elif isinstance(value, types.FunctionType | type):
            digest.update(value.__qualname__.encode())
        elif isinstance(value, set | frozenset):
            values += _sorted_scalars(each for each in value if type(each) in SCALARS)
        else:
            values += itertools.islice(_parts(value, copy), _VALUES_IN_A_SORT_KEY)
    return digest.digest()


def _sorted_scalars(values: Iterable[Any]) -> list[bytes]:
    return sorted(marshal.dumps(value, _MARSHAL_VERSION) for value in values)


class _Hasher:
    """Each object is visited once, and deep ones need no recursion."""

    def __init__(self, scope: Scope) -> None:
        self.copy = Copy(scope)
        # By id, the bytes that stand for an object seen before. Holding the object keeps Python
        # from reusing its id.
        self._known: dict[int, tuple[bytes, object]] = {}
        self._count = 0

    def digest(self, root: object) -> bytes:
        stack: list[tuple[Any, Iterator[Any], object]] = [(hashlib.sha256(), iter([root]), None)]
        while True:
            digest, parts, owner = stack[-1]
            value = next(parts, _END)
            if value is _END:
                stack.pop()
                finished: bytes = digest.digest()
                if not stack:
                    return finished
                if type(owner) in (tuple, frozenset, types.CodeType):
                    self._known[id(owner)] = finished, owner
                stack[-1][0].update(finished)
            elif id(value) in self._known:
                digest.update(self._known[id(value)][0])
            elif type(value) in SCALARS:
                digest.update(self._scalar(value))
            else:
                stack.append(self._begin(value))

    def _scalar(self, value: Any) -> bytes:
        marshalled = marshal.dumps(value, _MARSHAL_VERSION)
        if len(marshalled) < 100:
            return marshalled
        self._known[id(value)] = hashlib.sha256(marshalled).digest(), value
        return self._known[id(value)][0]

    def _begin(self, value: Any) -> tuple[Any, Iterator[Any], object]:
        # Whether two equal tuples are one object makes no difference to a run. For lists it does.
        if type(value) not in (tuple, frozenset, types.CodeType):
            self._count += 1
            self._known[id(value)] = b"again %d;" % self._count, value
        return hashlib.sha256(type(value).__name__.encode()), iter(self._ordered(value)), value

    def _ordered(self, value: Any) -> Iterable[Any]:
        if not isinstance(value, set | frozenset):
            return _parts(value, self.copy)
        if _is_flat(value):
            members: list[Any] = _sorted_scalars(value)
        else:
            members = sorted(value, key=lambda member: _sort_key(member, self.copy.scope))
        return [type(value), getattr(value, "__dict__", None), members]


def content_hash(value: object, scope: Scope) -> int:
    """The same in every process for the same code and data. Comments play no part."""
    hasher = _Hasher(scope)
    digest = hashlib.sha256(hasher.digest(value))
    for step in hasher.copy.steps():
        if step.is_hashed:
            digest.update(hasher.digest((step.action, step.arguments)))
    return int.from_bytes(digest.digest()[:8], "big")
