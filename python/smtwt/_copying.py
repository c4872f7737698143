"""What a copy of a user's function consists of. Pickling and hashing both follow it, so the key of a
run covers exactly what is sent.

The function's own file is copied as far as the function uses it. Its helpers, the user's other
modules, are shared within one process and copied whole for a worker. Libraries are imported.
"""

import collections
import copyreg
import enum
import functools
import importlib
import importlib.util
import linecache
import marshal
import os
import sys
import threading
import types
import typing
import weakref
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

# cloudpickle has no public way to copy one chosen class. This function is the same in all of 3.x.
from cloudpickle.cloudpickle import _dynamic_class_reduce

from . import _modules, _unpickling
from ._bytecode import names_in

SCALARS = frozenset({type(None), bool, int, float, complex, str, bytes})
_DEFINITIONS = (types.ModuleType, types.FunctionType, type)
_LOCKS = {type(make()): make for make in (threading.Lock, threading.RLock)}
_CACHED_FUNCTION = type(functools.cache(len))
_MODULE_HEADER = ("__name__", "__doc__", "__package__", "__file__", "__path__")
_MODULE_MACHINERY = {
    *_MODULE_HEADER,
    *("__builtins__", "__spec__", "__loader__", "__cached__", "__warningregistry__"),
    *("__annotations__", "__annotate__", "__conditional_annotations__", "__lazy_modules__"),
}
# Class attributes that are not hashed: they say where the class was written, or appear only once
# it has been inspected.
_CLASS_LABELS = {
    *("__module__", "__doc__", "__firstlineno__", "__static_attributes__", "__slotnames__"),
    *(
        "__annotations__",
        "__annotations_cache__",
        "__annotate__",
        "__annotate_func__",
        "__classdictcell__",
    ),
}


class Recipe:
    """Is unpickled as `action(*arguments)`, once however often it is met."""

    def __init__(self, action: Callable[..., Any], *arguments: Any, rest: tuple[Any, ...] = ()):
        self._reduced = (action, arguments, *rest)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._reduced


class Label(Recipe):
    """A value that is sent but decides no result, such as a name for tracebacks."""

    def __init__(self, value: object) -> None:
        super().__init__(_unpickling.last, value)


class Step(NamedTuple):
    """A call that completes a copy."""

    action: Callable[..., Any]
    arguments: tuple[Any, ...]
    is_last: bool = False
    is_hashed: bool = True
    helper_global: tuple[str, str] | None = None
    """The module and the name that it fills."""


@dataclass
class Scope:
    """Which modules and globals are copied, and which are referred to by name."""

    home: str | None = None
    """The module of the function."""
    extra_steps: Mapping[int, Step] = field(default_factory=dict)
    """By the id of an object, a step to take if that is copied."""
    take_from_file: Callable[[types.ModuleType, str], None] | None = None
    """Fills a global that cannot be copied. Only a copy for a worker has it, and copies helpers."""
    imported: frozenset[str] = frozenset()
    """Helpers that the worker has, or must import from their files."""
    uncopyable: frozenset[tuple[str, str]] = frozenset()
    shared: Mapping[int, tuple[str, str]] = field(default_factory=dict)
    """By id, the module and the name of globals that are not to be copied."""

    @property
    def is_for_worker(self) -> bool:
        return self.take_from_file is not None


def _is_importable(value: Any) -> bool:
    found: Any = sys.modules.get(value.__module__)
    for name in value.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is value


def _name_of_loaded(names: dict[str, Any]) -> str | None:
    """The name of the importable module whose globals are `names`, if there is one."""
    name = str(names.get("__name__"))
    is_loaded = _modules.namespace(sys.modules.get(name)) is names
    return name if is_loaded and name != "__main__" else None


def _pickles_by_name(value: Any, module: str) -> bool:
    """Whether `value` is pickled as a name in `module`, which a copy of that module cannot resolve."""
    if isinstance(value, (*_DEFINITIONS, _CACHED_FUNCTION)) or _is_type_variable(value):
        return False
    if getattr(value, "__module__", None) != module:
        return False
    try:
        return isinstance(value.__reduce_ex__(4), str)
    except TypeError:
        return False


def _is_type_variable(value: object) -> bool:
    kinds = ("TypeVar", "ParamSpec", "TypeVarTuple", "NewType", "TypeAliasType")
    is_typing = type(value).__module__ in ("typing", "typing_extensions")
    return is_typing and type(value).__name__ in kinds


class Copy:
    """One walk over a function and all that it uses."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.last_helper: str | None = None
        """The helper module whose function or class was visited last."""
        self._steps: collections.deque[Step] = collections.deque()
        self._planned: set[object] = set()
        # Holding each original keeps its id from being used again.
        self._recipes: dict[int, tuple[object, Recipe]] = {}
        self._singletons = {id(each): at for at, each in enumerate(_unpickling.singletons())}

    def steps(self) -> Iterator[Step]:
        """What is left to do. Walking one step may add more."""
        while self._steps:
            yield self._steps.popleft()

    def reduce(self, value: Any) -> Any:
        """As `pickle.Pickler.reducer_override`."""
        kind = type(value)
        if id(value) in self.scope.extra_steps:
            self._plan(id(value), self.scope.extra_steps[id(value)])
        if id(value) in self._singletons:
            return _unpickling.singleton, (self._singletons[id(value)],)
        if kind is types.FunctionType:
            return self._function(value)
        if issubclass(kind, type):
            return self._class(value)
        if issubclass(kind, types.ModuleType):
            return self._module(value)
        if kind is types.CodeType:
            # A notebook's cell is in no file, and a traceback needs its lines.
            file = value.co_filename
            lines = [] if os.path.exists(file) else linecache.getlines(file)
            return _unpickling.code, (marshal.dumps(value), lines)
        if kind in _LOCKS:
            return _LOCKS[kind], ()
        if kind is weakref.WeakKeyDictionary:
            return kind, (), None, None, iter(list(value.items()))
        if kind is _CACHED_FUNCTION and not self._is_imported(value):
            return _unpickling.cached, (value.__wrapped__, value.cache_parameters())
        if _is_type_variable(value):
            return self._type_variable(value)
        return NotImplemented

    def _plan(self, key: object, step: Step) -> None:
        if key not in self._planned:
            self._planned.add(key)
            self._steps.append(step)

    def _once(self, original: object, make: Callable[[], Recipe]) -> Recipe:
        if id(original) not in self._recipes:
            self._recipes[id(original)] = original, make()
        return self._recipes[id(original)][1]

    def _is_copied_helper(self, module: str) -> bool:
        is_wanted = self.scope.is_for_worker and module not in self.scope.imported
        return is_wanted and _modules.is_helper(module)

    def _is_copied(self, module: str) -> bool:
        is_home = module == self.scope.home and _modules.is_helper(module)
        return module == "__main__" or is_home or self._is_copied_helper(module)

    def _is_imported(self, value: Any) -> bool:
        self._visit_module(value.__module__)
        return not self._is_copied(value.__module__) and _is_importable(value)

    def _visit_module(self, module: str) -> None:
        """A helper is copied whole, since there is no telling which of its globals a run will use."""
        if module == self.scope.home or module in self.scope.imported:
            return
        if _modules.is_helper(module):
            self.last_helper = module
            if self.scope.is_for_worker:
                self._copy_whole(sys.modules[module])

    def _empty_copy(self, names: dict[str, Any]) -> Recipe:
        def make() -> Recipe:
            header = {name: names[name] for name in _MODULE_HEADER if name in names}
            if "__path__" in header:
                header["__path__"] = list(header["__path__"])
            return Recipe(_unpickling.module, Label(header))

        return self._once(names, make)

    def _copy_whole(self, module: types.ModuleType) -> None:
        names = vars(module)
        if ("whole", id(names)) in self._planned:
            return
        self._planned.add(("whole", id(names)))
        if _name_of_loaded(names):
            self._steps.append(Step(_unpickling.install, (self._empty_copy(names),)))
        for name in [name for name in names if name not in _MODULE_MACHINERY]:
            self._copy_global(names, name)

    def _copy_global(self, names: dict[str, Any], name: str) -> None:
        module = _name_of_loaded(names)
        place = (module, name) if module and ("whole", id(names)) in self._planned else None
        target = self._empty_copy(names)
        is_uncopyable = place in self.scope.uncopyable
        if place and (is_uncopyable or _pickles_by_name(names[name], place[0])):
            assert self.scope.take_from_file
            step = Step(self.scope.take_from_file, (target, name), is_last=True)
        else:
            arguments = (target, name, self._global(names, name))
            step = Step(_unpickling.assign, arguments, helper_global=place)
        self._plan((id(names), name), step)

    def _global(self, names: dict[str, Any], name: str) -> object:
        place = self.scope.shared.get(id(names[name]))
        return Recipe(_unpickling.attribute, *place) if place else names[name]

    def _module(self, module: types.ModuleType) -> Any:
        names = _modules.namespace(module)
        name = str(names.get("__name__"))
        self._visit_module(name)
        if sys.modules.get(name) is not module or self._is_copied_helper(name):
            self._copy_whole(module)
            return _unpickling.last, (self._empty_copy(names),)
        self._copy_classes_made_in(module)
        return importlib.import_module, (name,)

    def _function(self, function: types.FunctionType) -> Any:
        if self._is_imported(function):
            return NotImplemented
        module = _name_of_loaded(function.__globals__)
        home: object
        used_globals = {}
        if module:
            self._visit_module(module)
        if module and not self._is_copied(module):
            home = sys.modules[module]
        else:
            home = self._empty_copy(function.__globals__)
            used_globals = self._globals_of(function)
        cells = function.__closure__ or ()
        contents = _contents(cells)
        if self.scope.is_for_worker and isinstance(home, Recipe):
            self._follow_modules(function, [*used_globals.values(), *contents.values()])
        attributes = {
            "__defaults__": function.__defaults__,
            "__kwdefaults__": function.__kwdefaults__,
            **vars(function),
        }
        # Functions that share a variable must share its copy.
        copied_cells = tuple(self._once(cell, lambda: Recipe(_unpickling.cell)) for cell in cells)
        arguments = (function.__code__, home, copied_cells)
        state = (attributes, Label(_labels_of(function)), contents, used_globals)
        return _unpickling.function, arguments, state, None, None, _unpickling.fill_function

    def _globals_of(self, function: types.FunctionType) -> dict[str, Any]:
        """The globals that are pickled together with `function`.

        Data is left to a later step, when the classes that it needs are complete. The exception is
        a method such as `__setstate__`, which unpickling itself may call.
        """
        names = function.__globals__
        is_special = function.__name__.startswith("__")
        used = {}
        for name in names_in(function.__code__).globals:
            if name not in names or name == "__builtins__":
                continue
            is_simple = type(names[name]) in SCALARS or isinstance(names[name], _DEFINITIONS)
            is_uncopyable = (names.get("__name__"), name) in self.scope.uncopyable
            if (is_simple or is_special) and not is_uncopyable:
                used[name] = self._global(names, name)
            else:
                self._copy_global(names, name)
        return used

    def _follow_modules(self, function: types.FunctionType, values: list[Any]) -> None:
        """Adds the loaded modules that it imports, and what it reads of libraries."""
        names = names_in(function.__code__)
        modules = [value for value in values if issubclass(type(value), types.ModuleType)]
        for name in names.imports:
            try:
                name = importlib.util.resolve_name(name, function.__globals__.get("__package__"))
            except ImportError:
                continue
            if self._is_copied_helper(name):
                self._copy_whole(sys.modules[name])
            elif _modules.namespace(sys.modules.get(name)):
                modules.append(sys.modules[name])
        seen: set[int] = set()
        while modules:
            module = modules.pop()
            name = _name_of_loaded(_modules.namespace(module)) or ""
            if name and id(module) not in seen and not _modules.is_users(name):
                seen.add(id(module))
                modules += self._read_library(name, names.all)

    def _read_library(self, library: str, wanted: Collection[str]) -> list[types.ModuleType]:
        """Copies those of `wanted` that the user may have set in it, and returns its submodules."""
        module = sys.modules[library]
        self._plan(library, Step(_unpickling.preload, (library,), is_hashed=False))
        self._copy_classes_made_in(module)
        names = _modules.namespace(module)
        submodules = []
        for name in [name for name in wanted if name in names and not name.startswith("__")]:
            value = names[name]
            is_function = isinstance(value, types.FunctionType)
            if isinstance(value, types.ModuleType):
                submodules.append(value)
            elif type(value) in SCALARS or (is_function and self._is_copied(value.__module__)):
                self._plan((library, name), Step(_unpickling.assign, (module, name, value)))
        return submodules

    def _copy_classes_made_in(self, library: types.ModuleType) -> None:
        if not self.scope.is_for_worker or ("classes", id(library)) in self._planned:
            return
        self._planned.add(("classes", id(library)))
        names = _modules.namespace(library)
        for name, value in list(names.items()):
            if not issubclass(type(value), type):
                continue
            is_own = vars(value).get("__module__") == names["__name__"]
            if is_own and self._is_made_in_library(value):
                self._steps.append(Step(_unpickling.assign, (library, name, value)))

    def _is_made_in_library(self, kind: Any) -> bool:
        if not self.scope.is_for_worker or _modules.is_users(kind.__module__):
            return False
        return _modules.is_made_at_run_time(kind)

    def _class(self, kind: Any) -> Any:
        for name, known in vars(types).items():
            if kind is known and kind.__module__ == "builtins" and not _is_importable(kind):
                return getattr, (types, name)
        if self._is_imported(kind):
            if not self._is_made_in_library(kind):
                return NotImplemented
            self._copy_classes_made_in(sys.modules[kind.__module__])
        if type(kind) in copyreg.dispatch_table:
            return copyreg.dispatch_table[type(kind)](kind)
        # A base may name this class, which must not be made twice for that.
        return _unpickling.last, (
            kind.__bases__,
            self._once(kind, lambda: self._class_recipe(kind)),
        )

    def _class_recipe(self, kind: Any) -> Recipe:
        make, arguments, (attributes, _), _, _, set_attributes = _dynamic_class_reduce(kind)
        # With its random id, cloudpickle would overwrite the user's own class in place of copying it.
        arguments = [*arguments[:-2], None, arguments[-1]]
        if not issubclass(kind, enum.Enum):
            arguments[3] = Label(arguments[3] | _take_slots(kind, attributes))
        # These hooks already ran for the original classes. They are set last, so that they do not
        # run again as the copies are made.
        hooks = ["__init_subclass__", *(["__new__", "__init__"] if issubclass(kind, type) else [])]
        for hook in [hook for hook in hooks if hook in attributes]:
            self._steps.append(Step(setattr, (kind, hook, attributes.pop(hook)), is_last=True))
        labels = {name: attributes.pop(name) for name in _CLASS_LABELS if name in attributes}
        labels["__qualname__"] = kind.__qualname__
        members = {}
        if issubclass(kind, enum.Enum):
            for member in kind:
                own = vars(member).items()
                members[member.name] = {key: value for key, value in own if key[-1] != "_"}
        state = (set_attributes, attributes, Label(labels), members)
        return Recipe(make, *arguments, rest=(state, None, None, _unpickling.fill_class))

    def _type_variable(self, value: Any) -> Any:
        """Copies a type variable without its bounds, which play no part at run time."""
        kind: Any = type(value)
        is_global = getattr(sys.modules.get(value.__module__), value.__name__, None) is value
        if is_global and not self._is_copied(value.__module__):
            return _unpickling.attribute, (value.__module__, value.__name__)
        if kind.__name__ == "NewType":
            return kind, (value.__name__, value.__supertype__)
        if kind.__name__ == "TypeAliasType":
            make = functools.partial(kind, type_params=value.__type_params__)
            return make, (value.__name__, typing.Any)
        return kind, (value.__name__,)


def _take_slots(kind: type, attributes: dict[str, Any]) -> dict[str, Any]:
    """Removes the slots' descriptors from `attributes`, since making the class makes them anew."""
    for name, value in list(attributes.items()):
        if isinstance(value, types.MemberDescriptorType) and value.__objclass__ is kind:
            del attributes[name]
    # NamedTuple sets them itself.
    if "__slots__" not in attributes or issubclass(kind, tuple):
        return {}
    return {"__slots__": attributes["__slots__"]}


def _contents(cells: tuple[types.CellType, ...]) -> dict[int, Any]:
    contents = {}
    for index, cell in enumerate(cells):
        try:
            contents[index] = cell.cell_contents
        except ValueError:
            # The variable has no value yet.
            continue
    return contents


def _labels_of(function: types.FunctionType) -> dict[str, Any]:
    names = ("__name__", "__qualname__", "__module__", "__doc__")
    labels = {name: getattr(function, name) for name in names}
    try:
        labels["__annotations__"] = function.__annotations__
    except NameError:
        # Python 3.14 evaluates them only now, and they may name what only a type checker imports.
        pass
    return labels
