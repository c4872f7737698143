"""Python functions under names that algorithms and experiments can use."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, overload

import numpy as np

from . import _native, _units
from ._content_hash import content_hash
from ._pickling import by_value
from ._units import Units

Setting = bool | int | float | str
_F = TypeVar("_F", bound=Callable[..., Any])

# By kind and name, the function, the number of its parents and the units that it chose.
_registered: dict[tuple[str, str], tuple[Callable[..., Any], int, Units | None]] = {}


@dataclass(frozen=True)
class Function:
    """A registered function, frozen as it is now with all that it uses."""

    kind: str
    name: str
    pickled: bytes
    content_hash: int
    parents: int
    defaults: dict[str, Setting]


def _parameters(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(
        function.__call__ if isinstance(function, type) else function
    ).parameters


def _frozen(kind: str, name: str) -> Function:
    function, parents, units = _registered[kind, name]
    # What `Call` unpickles.
    sent = (function, units)
    defaults = {
        each.name: each.default
        for each in _parameters(function).values()
        if isinstance(each.default, Setting)
    }
    try:
        return Function(
            kind, name, by_value(sent), content_hash((sent, parents)), parents, defaults
        )
    except Exception as error:
        raise ValueError(
            f"the {kind} `{name}` uses something that cannot be copied for each run: {error}"
        ) from error


def named(names: Iterable[object]) -> list[Function]:
    """The functions that go by any of `names`."""
    return [_frozen(*key) for key in _registered if key[1] in names]


def mentioned_in(text: str) -> list[Function]:
    """The functions whose names stand in quotes in an experiment."""
    return named([name for _, name in _registered if f'"{name}"' in text or f"'{name}'" in text])


def setting(value: object) -> Setting:
    """A registered function stands for its name."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, Setting):
        return value
    for (_, name), (function, *_) in _registered.items():
        if function is value:
            return name
    if callable(value):
        raise TypeError(
            f"{value!r:.60} needs a decorator such as @smtwt.solver, and a name that no later function has taken"
        )
    raise ValueError(f"{value!r:.60} is no number, text or function")


def settings(given: Mapping[str, object]) -> dict[str, Setting]:
    return {key: setting(value) for key, value in given.items() if value is not None}


def _is_built_in(kind: str, name: str) -> bool:
    try:
        if kind == "solver":
            _native.Algorithm(name, {}, [])
        else:
            _native.Algorithm("ga", {kind: name}, [])
    except ValueError:
        return False
    return True


def _register(kind: str, name: Any, units: Units | None, parents: int = 2) -> Any:
    _units.check(units)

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
        _registered[kind, own] = function, parents, units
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
def local_search(name: str | None = None, *, units: Units | None = None) -> Callable[[_F], _F]: ...
def local_search(name: Any = None, *, units: Units | None = None) -> Any:
    """Register `function(sequence, context)`, which returns a better one or improves it in place."""
    return _register("local_search", name, units)


@overload
def solver(name: _F) -> _F: ...
@overload
def solver(name: str | None = None, *, units: Units | None = None) -> Callable[[_F], _F]: ...
def solver(name: Any = None, *, units: Units | None = None) -> Any:
    """Register `function(instance, context)`. Its result is the best sequence that it evaluates
    or returns.

    With `units="given"` it sees a real-valued instance and its costs in your own units, and with
    `units="scaled"` as whole numbers. The other decorators take `units` too.
    """
    return _register("solver", name, units)


def check(function: object, **given: Any) -> None:
    """Try a registered function on many sizes and seeds, as `smtwt check` does.

    Raises `AssertionError` with the smallest case that shows a fault.
    """
    name = str(setting(function))
    warning = _native.check(name, settings(given), named([name]))
    if warning:
        warnings.warn(f"`{name}`: {warning}", stacklevel=2)
