"""Python functions under names that algorithms and experiments can use."""

import contextlib
import functools
import inspect
import weakref
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._copying import Step
from ._instance import Instance, in_units_of
from ._pickling import for_this_process
from ._units import Units

Setting = bool | int | float | str
WarmUp = Callable[[Instance], object]

# Each is also the GA's key that chooses one.
OPERATOR_KINDS = (
    "crossover",
    "mutation",
    "local_search",
    "selection",
    "replacement",
    "initialisation",
)

# The function, the number of its parents, its units, the features that it handles, and its warm-up.
Registration = tuple[Callable[..., Any], int, Units | None, str, WarmUp | None]
# By kind and name.
registered: dict[tuple[str, str], Registration] = {}
# By id, the copies that runs hold, each with its kind, its name and the rest of its registration.
_copies: dict[int, tuple[Callable[[], Any], str, str, list[Any]]] = {}
# Set in a worker. Given a name, it gets the experiment's functions of that name and registers them.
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


def parameters(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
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
        for each in parameters(registration[0]).values()
        if isinstance(each.default, Setting)
    }
    _, parents, _, handles, _ = registration
    return Function(kind, name, pickled, content_hash, parents, handles, defaults)


def function_and_units(registration: Registration) -> tuple[object, ...]:
    """What `Call` unpickles."""
    function, _, units, *_ = registration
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


def extra_steps() -> dict[int, Step]:
    """Steps that record each copy of a registered function, so a solver can pass it to `solve`."""
    return {id(known[2][0]): Step(_note_copy, known) for known in _all_known()}


def _frozen(kind: str, name: str, registration: Registration) -> Function:
    home = getattr(registration[0], "__module__", None)
    try:
        pickled = for_this_process(function_and_units(registration), home, extra_steps())
    except Exception as error:
        raise uncopyable(kind, name, error) from error
    # Nothing is stored, so nothing needs a hash.
    return _described(kind, name, registration, pickled, 0)


def _registrations(names: Collection[object]) -> dict[tuple[str, str], Registration]:
    if fetch:
        for name in names:
            if not isinstance(name, _NameOfCopy):
                fetch(name)
    found = {key: registration for key, registration in registered.items() if key[1] in names}
    for name in names:
        if isinstance(name, _NameOfCopy):
            found[name.kind, str(name)] = name.registration
    return found


def named(names: Collection[object]) -> list[Function]:
    """The functions that go by any of `names`, for runs in this process."""
    return [_frozen(*key, registration) for key, registration in _registrations(names).items()]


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


def kind_of(algorithm: object) -> str | None:
    """The kind of a registered function, such as `solver`, or `None` for anything else."""
    return next((kind for kind, _, known in _all_known() if known[0] is algorithm), None)


def has_setting(key: str, given: Collection[object]) -> bool:
    """Whether a registered function that is among `given`, or is named there, has this parameter."""
    names = [setting(each) for each in given if each is not None]
    return any(key in parameters(each[0]) for each in _registrations(names).values())


def warm_up(names: Collection[object], instances: Iterable[Instance]) -> None:
    """Lets the functions that go by any of `names` compile, before any clock starts."""
    for _, _, units, _, prepare in _registrations(names).values():
        if prepare is not None:
            for instance in instances:
                prepare(in_units_of(instance, units))
