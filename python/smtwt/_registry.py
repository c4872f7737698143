"""Python functions under names that algorithms and experiments can use."""

import contextlib
import functools
import inspect
import warnings
import weakref
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, overload

import numpy as np

from . import _native, _units
from ._copying import Step
from ._pickling import for_this_process
from ._units import Units

Setting = bool | int | float | str
_F = TypeVar("_F", bound=Callable[..., Any])

# Built-in names of the first Python release. Any later one gives way to a user's own.
_RESERVED_NAMES = {
    "solver": "edd wspt spt bwf au des deso ga atc descent dynasearch exact wmdd covert sa tabu ils aco",
    "crossover": "position ox obx pmx cycle edge",
    "mutation": "swap insertion inversion scramble",
    "local_search": "none des descent dynasearch",
}

# The function, the number of its parents, the units that it chose and the features that it handles.
Registration = tuple[Callable[..., Any], int, Units | None, str]
# By kind and name.
registered: dict[tuple[str, str], Registration] = {}
# By id, the copies that runs hold, each with its kind, its name and the rest of its registration.
_copies: dict[int, tuple[Callable[[], Any], str, str, list[Any]]] = {}
# In a worker, it registers the experiment's functions of a name.
fetch: Callable[[object], None] | None = None


@dataclass(frozen=True)
class Function:
    """A registered function, frozen as it is now with all that it uses."""

    kind: str
    name: str
    pickled: bytes
    content_hash: int
    parents: int
    handles: str
    defaults: dict[str, Setting]


def _parameters(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(
        function.__call__ if isinstance(function, type) else function
    ).parameters


def described(kind: str, name: str, pickled: bytes, content_hash: int) -> Function:
    return _described(kind, name, registered[kind, name], pickled, content_hash)


def _described(
    kind: str, name: str, registration: Registration, pickled: bytes, content_hash: int
) -> Function:
    defaults = {
        each.name: each.default
        for each in _parameters(registration[0]).values()
        if isinstance(each.default, Setting)
    }
    _, parents, _, handles = registration
    return Function(kind, name, pickled, content_hash, parents, handles, defaults)


def sent(registration: Registration) -> tuple[object, ...]:
    """What `Call` unpickles."""
    function, _, units, _ = registration
    return function, units


def uncopyable(kind: str, name: str, error: Exception) -> ValueError:
    return ValueError(
        f"the {kind} `{name}` uses something that cannot be copied for each run: {error}"
    )


class _NameOfCopy(str):
    """The name of a registered function, where a run's own copy of it was given."""

    kind: str
    registration: Registration


def _note_copy(kind: str, name: str, registration: Registration) -> None:
    function, *rest = registration
    # What cannot be referred to weakly is still found by its name.
    with contextlib.suppress(TypeError):
        reference = weakref.ref(function, functools.partial(_copies.pop, id(function)))
        _copies[id(function)] = reference, kind, name, rest


def _all_known() -> Iterator[tuple[str, str, Registration]]:
    for (kind, name), registration in list(registered.items()):
        yield kind, name, registration
    for reference, kind, name, rest in list(_copies.values()):
        function = reference()
        if function is not None:
            yield kind, name, (function, *rest)


def companions() -> dict[int, Step]:
    """So that a solver can pass its copy of a registered crossover to `solve`."""
    return {id(known[2][0]): Step(_note_copy, known) for known in _all_known()}


def _frozen(kind: str, name: str, registration: Registration) -> Function:
    home = getattr(registration[0], "__module__", None)
    try:
        pickled = for_this_process(sent(registration), home, companions())
    except Exception as error:
        raise uncopyable(kind, name, error) from error
    # Nothing is stored, so nothing needs a hash.
    return _described(kind, name, registration, pickled, 0)


def named(names: Collection[object]) -> list[Function]:
    """The functions that go by any of `names`, for runs in this process."""
    if fetch:
        for name in names:
            if not isinstance(name, _NameOfCopy):
                fetch(name)
    found = {key: registration for key, registration in registered.items() if key[1] in names}
    for name in names:
        if isinstance(name, _NameOfCopy):
            found[name.kind, str(name)] = name.registration
    return [_frozen(*key, registration) for key, registration in found.items()]


def mentioned_in(text: str) -> list[tuple[str, str]]:
    """The kinds and names of the functions whose names stand in quotes in an experiment."""
    return [(kind, name) for kind, name in registered if f'"{name}"' in text or f"'{name}'" in text]


def setting(value: object) -> Setting:
    """A registered function stands for its name."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, Setting):
        return value
    for kind, name, registration in _all_known():
        if registration[0] is value:
            own = _NameOfCopy(name)
            own.kind = kind
            own.registration = registration
            return name if registered.get((kind, name)) is registration else own
    if callable(value):
        raise TypeError(
            f"{value!r:.60} needs a decorator such as @smtwt.solver, and a name that no later function has taken"
        )
    raise ValueError(f"{value!r:.60} is no number, text or function")


def settings(given: Mapping[str, object]) -> dict[str, Setting]:
    return {key: setting(value) for key, value in given.items() if value is not None}


def _is_built_in(kind: str, name: str) -> bool:
    return name in _RESERVED_NAMES[kind].split()


def _register(
    kind: str, name: Any, units: Units | None, parents: int = 2, handles: str = ""
) -> Any:
    _units.check(units)
    if not isinstance(handles, str):
        raise TypeError(f'`handles` must be text, as in "setups, release_dates", not {handles!r}')
    features = _native.features(handles)

    def decorate(function: _F) -> _F:
        own = name if isinstance(name, str) else function.__name__
        # It would stand in for the built-in one, also as its own rival.
        if _is_built_in(kind, own):
            raise ValueError(
                f'`{own}` is a built-in {kind}; give yours another name, as in @smtwt.{kind}("my-{own}")'
            )
        if "seed" in _parameters(function):
            warnings.warn(
                f"`{own}`: its parameter `seed` is not the run's seed; draw from context.rng",
                stacklevel=3 if callable(name) else 2,
            )
        registered[kind, own] = function, parents, units, features
        return function

    return decorate(name) if callable(name) else decorate


@overload
def crossover(name: _F) -> _F: ...
@overload
def crossover(
    name: str | None = None, *, parents: int = 2, units: Units | None = None
) -> Callable[[_F], _F]: ...
def crossover(name: Any = None, *, parents: int = 2, units: Units | None = None) -> Any:
    """Register `function(first, second, context)`, which returns a child or a pair of children.

    One that returns a single child is called again with the parents reversed. Further parameters
    with defaults are settings that an experiment can give. A class with `__call__` is made once for
    each run, and its `learn(offspring)`, if it has one, hears what became of each child.
    """
    return _register("crossover", name, units, parents)


@overload
def mutation(name: _F) -> _F: ...
@overload
def mutation(name: str | None = None, *, units: Units | None = None) -> Callable[[_F], _F]: ...
def mutation(name: Any = None, *, units: Units | None = None) -> Any:
    """Register `function(sequence, context)`, which returns the mutant or changes it in place."""
    return _register("mutation", name, units)


@overload
def local_search(name: _F) -> _F: ...
@overload
def local_search(
    name: str | None = None, *, units: Units | None = None, handles: str = ""
) -> Callable[[_F], _F]: ...
def local_search(name: Any = None, *, units: Units | None = None, handles: str = "") -> Any:
    """Register `function(sequence, context)`, which returns a better one or improves it in place.

    `handles` is as for `solver`.
    """
    return _register("local_search", name, units, handles=handles)


@overload
def solver(name: _F) -> _F: ...
@overload
def solver(
    name: str | None = None, *, units: Units | None = None, handles: str = ""
) -> Callable[[_F], _F]: ...
def solver(name: Any = None, *, units: Units | None = None, handles: str = "") -> Any:
    """Register `function(instance, context)`. Its result is the best sequence that it evaluates
    or returns.

    With `units="given"` it sees a real-valued instance and its costs in your own units, and with
    `units="scaled"` as whole numbers. The other decorators take `units` too.

    It is refused on an instance with setups or release dates, unless `handles` names them, as in
    `handles="setups, release_dates"`.
    """
    return _register("solver", name, units, handles=handles)


def check(function: object, **given: Any) -> None:
    """Try a registered function on many sizes and seeds, as `smtwt check` does.

    Raises `AssertionError` with the smallest case that shows a fault.
    """
    name = setting(function)
    warning = _native.check(str(name), settings(given), named([name]))
    if warning:
        warnings.warn(f"`{name}`: {warning}", stacklevel=2)
