"""How a worker gets the user's code: from the experiment's memory if it is there, else from files.

Whatever a run gets in either way is reported, to be checked before the run is reused.
"""

import base64
import importlib.abc
import importlib.machinery
import importlib.util
import json
import os
import pickle
import sys
import types
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from . import _modules, _native, _registry, _unpickling


class Source(NamedTuple):
    """Something that a run may load."""

    kind: str
    """`module`, `file`, or the kind of a registered function, such as `solver`."""
    name: str

    def __str__(self) -> str:
        return f"the {self.kind} `{self.name}`"

    @classmethod
    def parse(cls, text: str) -> "Source":
        _, kind, quoted = text.split(" ", 2)
        return cls(kind, quoted[1:-1])


class PickledCode(NamedTuple):
    """A function or a module as it is in the experiment's memory."""

    stream: bytes
    digest: str
    from_files: frozenset[str]
    """The helpers that could not be copied into it."""


class WorkerSettings(NamedTuple):
    """What a worker is told first."""

    helpers: list[str]
    functions: list[tuple[str, str]]
    recursion_limit: int
    files: dict[str, bytes]
    """In a cluster's task, the user's source files as they were submitted, by their full paths."""
    submitted_at: float | None

    def read(self, path: str) -> bytes:
        """The content of one of the user's files of code."""
        if (content := self.files.get(os.path.abspath(path))) is not None:
            return content
        if self.submitted_at is not None and os.path.getmtime(path) > self.submitted_at:
            raise ImportError(f"{path} has changed since this task was submitted; submit it again")
        return Path(path).read_bytes()


class Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Stands first among the finders of a worker."""

    def __init__(self, worker: _native.Worker) -> None:
        self._worker = worker
        self._settings: WorkerSettings = self._ask("settings", "", [])
        sys.setrecursionlimit(self._settings.recursion_limit)
        self._in_memory = frozenset(self._settings.helpers)
        # The helpers in memory, less those that have turned out to be uncopyable.
        self._helpers = set(self._settings.helpers)
        self.functions = self._settings.functions
        self._folder = os.getcwd()
        self._search_path = [os.path.abspath(folder) for folder in sys.path]
        self._pickles: dict[tuple[Source, tuple[str, ...]], PickledCode] = {}
        self._lasting_modules = set(sys.modules)
        self._originals: dict[str, types.ModuleType] = {}
        # The digests of what this run has loaded, and of what stays loaded between runs.
        self._sources: dict[Source, str] = {}
        self._lasting_sources: dict[Source, str] = {}
        self._files_loaded: set[str] = set()

    def start(self) -> None:
        sys.meta_path.insert(0, self)
        # Unlike a finder, the loaders also see `spec_from_file_location`.
        source_loader: Any = importlib.machinery.SourceFileLoader
        extension_loader: Any = importlib.machinery.ExtensionFileLoader
        get_code = source_loader.get_code
        create_module = extension_loader.create_module

        def get_reported_code(loader: Any, name: str) -> Any:
            if not _modules.is_users_path(loader.path):
                return get_code(loader, name)
            # A cached .pyc misses an edit that keeps the file's size within one second.
            content = self._read(loader.name, loader.path)
            return compile(content, loader.path, "exec", dont_inherit=True)

        def create_reported_module(loader: Any, spec: Any) -> Any:
            if _modules.is_users_path(loader.path):
                self._read(loader.name, loader.path)
            return create_module(loader, spec)

        source_loader.get_code = get_reported_code
        extension_loader.create_module = create_reported_module

    def begin_run(self) -> None:
        """Forgets the user's modules, so that no run sees what another left in them."""
        new = sys.modules.keys() - self._lasting_modules
        users = {name for name in new if _modules.is_users(name)}
        # Compiled code cannot be loaded twice. So in a package that has any, the modules that came
        # from files stay loaded.
        compiled = {name.partition(".")[0] for name in users if _modules.is_compiled(name)}
        lasting = {
            name for name in users & self._files_loaded if name.partition(".")[0] in compiled
        }
        if lasting:
            self._lasting_sources |= self._sources
        self._lasting_modules |= (new - users) | lasting
        for name in users - lasting:
            del sys.modules[name]
        self._sources = {}
        for source, digest in self._lasting_sources.items():
            self._report(source, digest)

    def load(self, source: Source, is_in_fingerprint: bool = False) -> Any:
        """A new copy of a registered function or a helper."""
        pickled = self._pickled(source)
        if not is_in_fingerprint:
            self._report(source, pickled.digest)
        return _unpickling.load(pickled.stream)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: types.ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if name in self._helpers:
            # If it cannot be copied, asking for it takes it off the helpers.
            self._pickled(Source("module", name))
        return importlib.machinery.ModuleSpec(name, self) if name in self._helpers else None

    def exec_module(self, module: types.ModuleType) -> None:
        """The copy takes the place of `module` in `sys.modules`, where the import looks for it."""
        del sys.modules[module.__name__]
        self.load(Source("module", module.__name__))

    def original(self, copy: types.ModuleType) -> types.ModuleType:
        """A helper as its file makes it, once for each worker."""
        name = copy.__name__
        if name not in self._originals:
            spec = copy.__spec__
            if spec is None or spec.loader is None:
                raise ImportError(f"the module `{name}` cannot be copied, and has no file")
            original = importlib.util.module_from_spec(spec)
            sys.modules[name] = original
            registered = dict(_registry.registered)
            try:
                spec.loader.exec_module(original)
            finally:
                sys.modules[name] = copy
                # Its decorators have registered the file's functions in place of those in memory.
                _registry.registered.clear()
                _registry.registered.update(registered)
            self._originals[name] = original
            self._lasting_sources |= self._sources
        return self._originals[name]

    def _ask(self, kind: str, name: str, held: Sequence[str]) -> Any:
        answer = self._worker.ask(json.dumps([kind, name, held]))
        if answer is None:
            # The experiment has ended.
            os._exit(1)
        return pickle.loads(base64.b64decode(answer))

    def _pickled(self, source: Source) -> PickledCode:
        loaded = self._helpers & sys.modules.keys()
        held = tuple(sorted(loaded - self._lasting_modules))
        if (source, held) not in self._pickles:
            self._pickles[source, held] = self._ask(*source, held)
        pickled = self._pickles[source, held]
        self._helpers -= pickled.from_files
        return pickled

    def _read(self, module: str, path: str) -> bytes:
        content = self._settings.read(path)
        self._files_loaded.add(module)
        self._report(self._source_of(module, path), _modules.digest_of(content))
        return content

    def _source_of(self, module: str, path: str) -> Source:
        """A name that still fits when the user's folder has been copied elsewhere."""
        is_in_memory = module in self._in_memory
        if not is_in_memory and _modules.locate(module, self._search_path) == path:
            return Source("module", module)
        try:
            return Source("file", os.path.relpath(path, self._folder))
        except ValueError:
            # It is on another drive.
            return Source("file", os.path.abspath(path))

    def _report(self, source: Source, digest: str) -> None:
        self._sources[source] = digest
        self._worker.report_source(str(source), digest)


def take_from_file(copy: types.ModuleType, name: str) -> None:
    """Gives the copy of a helper a global that could not be copied."""
    importer = next(finder for finder in sys.meta_path if isinstance(finder, Importer))
    original = vars(importer.original(copy))
    if name in original:
        vars(copy)[name] = original[name]
