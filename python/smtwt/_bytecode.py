"""The names that compiled code uses."""

import dis
import functools
import types
from typing import NamedTuple

_GLOBAL_ACCESS = ("LOAD_GLOBAL", "DELETE_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")


class Names(NamedTuple):
    globals: list[str]
    all: list[str]
    """The names of globals and of attributes."""
    imports: list[str]
    """What may be a module in an import statement. A relative one starts with dots."""


@functools.lru_cache(maxsize=4096)
def names_in(code: types.CodeType) -> Names:
    """The names that `code` uses, with those of the functions and classes inside it."""
    used: set[str] = set()
    every = set(code.co_names)
    imports: set[str] = set()
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for index, step in enumerate(steps):
        if step.opname in _GLOBAL_ACCESS:
            used.add(step.argval)
        elif step.opname == "IMPORT_NAME":
            level = steps[index - 2].argval
            members = steps[index - 1].argval
            module = "." * level + step.argval
            prefix = module if module.endswith(".") else f"{module}."
            imports.add(module)
            if isinstance(members, tuple):
                imports.update(prefix + member for member in members)
            else:
                imports.add(module.partition(".")[0])
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            inner = names_in(constant)
            used.update(inner.globals)
            every.update(inner.all)
            imports.update(inner.imports)
    return Names(sorted(used), sorted(every), sorted(imports))
