"""Copying a user's function for a run."""

import dataclasses
import io
import pickle
import sys
import types
from collections.abc import Mapping
from typing import Any, NamedTuple

import cloudpickle

from . import _modules, _unpickling
from ._copying import SCALARS, Copy, Recipe, Scope, Step


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, scope: Scope) -> None:
        self._stream = io.BytesIO()
        super().__init__(self._stream)
        self.copy = Copy(scope)
        self.step: Step | None = None
        self.has_met_helper = False

    def reducer_override(self, value: Any) -> Any:
        reduced = self.copy.reduce(value)
        if self.copy.last_helper is not None:
            self.has_met_helper = True
        return reduced

    def stream(self, value: object) -> bytes:
        """As `_unpickling.load` takes it."""
        self.dump(value)
        for step in self.copy.steps():
            self.step = step
            self.copy.last_helper = None
            self.dump((step.action, step.arguments, step.is_last))
        self.dump(None)
        return self._stream.getvalue()


def _globals_of_helpers(home: str | None) -> dict[int, tuple[str, str]]:
    places = {}
    for module in [name for name in list(sys.modules) if name != home and _modules.is_helper(name)]:
        for name, value in list(vars(sys.modules[module]).items()):
            is_definition = isinstance(value, types.ModuleType | types.FunctionType | type)
            if type(value) not in SCALARS and not is_definition:
                places[id(value)] = module, name
    return places


def for_this_process(value: object, home: str | None, extra_steps: Mapping[int, Step]) -> bytes:
    """A pickle that gives each run its own copy of the globals in the module `home`."""
    scope = Scope(home, extra_steps)
    pickler = _Pickler(scope)
    stream = pickler.stream(value)
    if pickler.has_met_helper:
        # After `from helper import TABLE`, the function and the helper must still see one table.
        scope.shared = _globals_of_helpers(home)
        stream = _Pickler(scope).stream(value)
    return pickle.dumps(Recipe(_unpickling.load, stream))


class Packed(NamedTuple):
    stream: bytes
    scope: Scope
    """The scope that was used, which leaves out what could not be copied."""
    omissions: list[str]
    """A sentence for each such thing."""


def for_worker(value: object, scope: Scope) -> Packed:
    """What a helper holds that cannot be copied is left for the worker to get from its file."""
    omissions: list[str] = []
    while True:
        pickler = _Pickler(scope)
        try:
            return Packed(pickler.stream(value), scope, omissions)
        except Exception as error:
            place = pickler.step.helper_global if pickler.step else None
            module = pickler.copy.last_helper
            if place:
                what = f"`{'.'.join(place)}`"
                scope = dataclasses.replace(scope, uncopyable=scope.uncopyable | {place})
            elif module:
                what = f"the module `{module}`"
                scope = dataclasses.replace(scope, imported=scope.imported | {module})
            else:
                raise
            omissions.append(
                f"{what} cannot be copied ({error}), so worker processes make it anew from its "
                "file, and miss any change that you have made to it in memory"
            )
