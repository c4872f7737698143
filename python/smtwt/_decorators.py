"""The decorators that register a user's function, and `check`."""

import warnings
from collections.abc import Callable
from typing import Any, TypeVar, overload

from . import _native, _registry, _units
from ._registry import WarmUp
from ._units import Units

_F = TypeVar("_F", bound=Callable[..., Any])

_ALGORITHMS = (
    "edd wspt spt bwf au des deso ga atc descent dynasearch exact wmdd covert sa tabu ils aco"
)
# Names that a user's function may not take. The list never grows, since that would break users'
# code: for any other built-in name, the user's function wins.
_RESERVED_NAMES = {
    "solver": _ALGORITHMS,
    "rule": _ALGORITHMS,
    "crossover": "position ox obx pmx cycle edge",
    "mutation": "swap insertion inversion scramble",
    "local_search": "none des descent dynasearch",
    "selection": "uniform rank tournament roulette",
    "replacement": "elitist generational crowding",
    "initialisation": "random",
}
# Rules and solvers share their names.
_KIND_WITH_THE_SAME_NAMES = {"rule": "solver", "solver": "rule"}


def _register(
    kind: str,
    name: Any,
    units: Units | None,
    warm_up: WarmUp | None,
    parents: int = 2,
    handles: str = "",
) -> Any:
    _units.check(units)
    if not isinstance(handles, str):
        raise TypeError(f'`handles` must be text, as in "setups, release_dates", not {handles!r}')
    if warm_up is not None and not callable(warm_up):
        raise TypeError(f"`warm_up` must be a function of the instance, not {warm_up!r}")
    features = _native.features(handles)

    def decorate(function: _F) -> _F:
        own = name if isinstance(name, str) else function.__name__
        # It would replace the built-in one, even in an experiment meant to compare the two.
        if own in _RESERVED_NAMES[kind].split():
            raise ValueError(
                f'`{own}` is a built-in {kind}; give yours another name, as in @smtwt.{kind}("my-{own}")'
            )
        if "seed" in _registry.parameters(function):
            warnings.warn(
                f"`{own}`: its parameter `seed` is not the run's seed; draw from context.rng",
                stacklevel=3 if callable(name) else 2,
            )
        _registry.registered.pop((_KIND_WITH_THE_SAME_NAMES.get(kind, kind), own), None)
        _registry.registered[kind, own] = function, parents, units, features, warm_up
        return function

    return decorate(name) if callable(name) else decorate


@overload
def rule(name: _F) -> _F: ...
@overload
def rule(name: str | None = None, *, warm_up: WarmUp | None = None) -> Callable[[_F], _F]: ...
def rule(name: Any = None, *, warm_up: WarmUp | None = None) -> Any:
    """Register `function(state)`, a dispatching rule, which returns a score for each job that is left.

    The highest score goes next, and of equal ones the lowest job. `State` says what the function
    sees. Like a built-in rule, it runs once on each instance, also with setups or release dates.
    """
    return _register("rule", name, "given", warm_up, handles="setups, release_dates")


@overload
def solver(name: _F) -> _F: ...
@overload
def solver(
    name: str | None = None,
    *,
    units: Units | None = None,
    handles: str = "",
    warm_up: WarmUp | None = None,
) -> Callable[[_F], _F]: ...
def solver(
    name: Any = None,
    *,
    units: Units | None = None,
    handles: str = "",
    warm_up: WarmUp | None = None,
) -> Any:
    """Register `function(instance, context)`. Its result is the best sequence that it evaluates
    or returns.

    `name` is what `solve` and experiments call it, by default the function's own name.

    With `units="given"` it sees a real-valued instance and its costs in your own units, and with
    `units="scaled"` as whole numbers. `warm_up(instance)` is called before each run's clock starts,
    so that numba or the like can compile. Every decorator takes `warm_up`, and all but `rule` take
    `units`.

    It is refused on an instance with setups or release dates, unless `handles` names them, as in
    `handles="setups, release_dates"`.
    """
    return _register("solver", name, units, warm_up, handles=handles)


@overload
def crossover(name: _F) -> _F: ...
@overload
def crossover(
    name: str | None = None,
    *,
    parents: int = 2,
    units: Units | None = None,
    warm_up: WarmUp | None = None,
) -> Callable[[_F], _F]: ...
def crossover(
    name: Any = None, *, parents: int = 2, units: Units | None = None, warm_up: WarmUp | None = None
) -> Any:
    """Register `function(first, second, context)`, which returns a child or a pair of children.

    One that returns a single child is called again with the parents reversed. With `parents=3`
    it gets three parents before `context`. Further parameters with defaults are settings that an
    experiment can give.

    A class with `__call__` is made once for each run. If it has a method `learn(offspring)`, that
    is called with an `Offspring` for each child.
    """
    return _register("crossover", name, units, warm_up, parents)


@overload
def mutation(name: _F) -> _F: ...
@overload
def mutation(
    name: str | None = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Callable[[_F], _F]: ...
def mutation(name: Any = None, *, units: Units | None = None, warm_up: WarmUp | None = None) -> Any:
    """Register `function(sequence, context)`, which returns the mutant or changes it in place."""
    return _register("mutation", name, units, warm_up)


@overload
def local_search(name: _F) -> _F: ...
@overload
def local_search(
    name: str | None = None,
    *,
    units: Units | None = None,
    handles: str = "",
    warm_up: WarmUp | None = None,
) -> Callable[[_F], _F]: ...
def local_search(
    name: Any = None,
    *,
    units: Units | None = None,
    handles: str = "",
    warm_up: WarmUp | None = None,
) -> Any:
    """Register `function(sequence, context)`, which returns a better one or improves it in place.

    `handles` is as for `solver`.
    """
    return _register("local_search", name, units, warm_up, handles=handles)


@overload
def selection(name: _F) -> _F: ...
@overload
def selection(
    name: str | None = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Callable[[_F], _F]: ...
def selection(
    name: Any = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Any:
    """Register `function(population, context)`, which returns the indices of a generation's parents.

    They are paired in order, so a generation takes as many as there are members. An index that
    repeats within a pair is skipped, and a list that runs out is begun again.
    """
    return _register("selection", name, units, warm_up)


@overload
def replacement(name: _F) -> _F: ...
@overload
def replacement(
    name: str | None = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Callable[[_F], _F]: ...
def replacement(
    name: Any = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Any:
    """Register `function(candidates, size, context)`, which returns `size` different indices.

    Those make the next population. `candidates` is a `Population` of the members, and then their offspring.
    """
    return _register("replacement", name, units, warm_up)


@overload
def initialisation(name: _F) -> _F: ...
@overload
def initialisation(
    name: str | None = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Callable[[_F], _F]: ...
def initialisation(
    name: Any = None, *, units: Units | None = None, warm_up: WarmUp | None = None
) -> Any:
    """Register `function(instance, context)`, which returns one member of the first population."""
    return _register("initialisation", name, units, warm_up)


def check(function: object, **given: Any) -> None:
    """Try a registered function on many sizes and seeds, as `smtwt check` does.

    Keywords set the function's settings. Raises `AssertionError` with the smallest case that shows a fault.
    """
    name = _registry.setting(function)
    warning = _native.check(str(name), _registry.settings(given), _registry.named([name]))
    if warning:
        warnings.warn(f"`{name}`: {warning}", stacklevel=2)
