"""Telling the user's own modules from installed libraries, which are taken not to change."""

import functools
import glob
import hashlib
import importlib.machinery
import inspect
import os
import subprocess
import sys
import sysconfig
import types
import warnings
from pathlib import Path

_LIBRARY_FOLDERS = tuple(
    os.path.join(os.path.realpath(folder), "")
    for folder in (
        *(sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")),
        os.path.join(sys.base_prefix, "DLLs"),
        os.path.dirname(__file__),
    )
)
# Compiled libraries share their state through modules of these names, which have no file.
_RUNTIME_PREFIXES = ("_", "cython_runtime", "swig_runtime")
_IS_HEAP_TYPE = 1 << 9
_LIST_NAMES = (
    "import importlib, sys; sys.path[:] = sys.argv[2:];"
    "print(*vars(importlib.import_module(sys.argv[1])))"
)


@functools.cache
def _installed_in(folder: str) -> frozenset[str]:
    """What `pip install --target` has put there."""
    records = glob.glob(os.path.join(glob.escape(folder), "*.dist-info", "RECORD"))
    lines = (line for record in records for line in Path(record).read_bytes().splitlines())
    return frozenset(os.fsdecode(line.split(b",")[0].split(b"/")[0]) for line in lines)


@functools.cache
def is_users_path(path: str) -> bool:
    real = Path(os.path.realpath(path))
    if os.path.join(real, "").startswith(_LIBRARY_FOLDERS):
        return False
    if {"site-packages", "dist-packages"} & set(Path(path).parts):
        return False
    return not any(part.name in _installed_in(str(part.parent)) for part in (real, *real.parents))


def namespace(module: object) -> dict[str, object]:
    """The module's globals, read without making a lazy module load."""
    if not issubclass(type(module), types.ModuleType):
        return {}
    names: dict[str, object] = object.__getattribute__(module, "__dict__")
    return names


def is_users(name: str) -> bool:
    """Whether the loaded module `name` is the user's. `__main__` is not, as it cannot be imported."""
    names = namespace(sys.modules.get(name))
    if not names or names is namespace(sys.modules.get("__main__")):
        return False
    file = names.get("__file__")
    if isinstance(file, str):
        return is_users_path(file)
    spec = names.get("__spec__")
    if spec is not None:
        return any(map(is_users_path, getattr(spec, "submodule_search_locations", None) or ()))
    # It was made at run time, by the user unless a library holds it.
    package = name.rpartition(".")[0]
    return is_users(package) if package else not name.startswith(_RUNTIME_PREFIXES)


def is_compiled(name: str) -> bool:
    file = namespace(sys.modules.get(name)).get("__file__")
    return str(file).endswith(tuple(importlib.machinery.EXTENSION_SUFFIXES))


def is_helper(name: str) -> bool:
    """Whether it is a loaded module of the user's that can be copied."""
    return is_users(name) and not is_compiled(name)


def locate(name: str, search_path: list[str]) -> str | None:
    """The file that `import name` would load. Nothing is imported."""
    origin = None
    folders = search_path
    for part in name.split("."):
        spec = importlib.machinery.PathFinder.find_spec(part, folders)
        if spec is None:
            return None
        origin = spec.origin
        folders = list(spec.submodule_search_locations or ())
    return origin


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@functools.cache
def _written_names(module: types.ModuleType) -> frozenset[str] | None:
    """The names in the module's top-level code, or `None` if it cannot add others at run time."""
    try:
        source = inspect.getsource(module)
    except (OSError, TypeError):
        return None
    if "globals()" not in source and "sys.modules" not in source:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        code = compile(source, module.__name__, "exec")
    return frozenset([*code.co_names, *getattr(module, "__all__", ())])


@functools.cache
def _names_after_import(module: str) -> frozenset[str] | None:
    command = [sys.executable, "-c", _LIST_NAMES, module, *map(str, sys.path)]
    listing = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if listing.returncode != 0:
        return None
    return frozenset(listing.stdout.decode(errors="replace").split())


def is_made_at_run_time(kind: type) -> bool:
    """Whether a library holds this class only since it was asked to make it, as DEAP's `creator`."""
    module = sys.modules.get(kind.__module__)
    if module is None or namespace(module).get(kind.__name__) is not kind:
        return False
    if not kind.__flags__ & _IS_HEAP_TYPE:
        return False
    # Only a new interpreter can tell for sure, and starting one is slow.
    written = _written_names(module)
    if written is None or kind.__name__ in written:
        return False
    pristine = _names_after_import(kind.__module__)
    return pristine is not None and kind.__name__ not in pristine
