"""The experiment's side of its worker processes: it starts them, and gives them what is in memory.

A worker asks for each function and helper module by name, and `_serving` is its side.
"""

import base64
import dataclasses
import importlib
import json
import os
import pickle
import sys
import threading

from . import _imports, _modules, _pickling, _registry
from ._content_hash import content_hash
from ._copying import Scope
from ._imports import PickledCode, Source, WorkerSettings
from ._warnings import warn

_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv.pop());"
    "from smtwt._serving import serve; serve()"
)
# A library's own threads would take the other workers' cores, and the order of a set of texts must
# not differ between workers.
_DEFAULT_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "PYTHONHASHSEED": "0",
}


class Host:
    """The native module calls `answer` and `digest`, from any thread."""

    def __init__(self) -> None:
        self.command = [sys.executable, "-c", _START, json.dumps([str(each) for each in sys.path])]
        self.environment = {
            name: value for name, value in _DEFAULT_ENVIRONMENT.items() if name not in os.environ
        }
        self._helpers = [name for name in list(sys.modules) if _modules.is_helper(name)]
        self._pickles: dict[Source, tuple[PickledCode, Scope]] = {}
        self._lock = threading.Lock()
        # A file may have been written since its folder was last listed.
        importlib.invalidate_caches()

    def function(self, kind: str, name: str) -> _registry.Function:
        """Describes a function for the plan, which needs its hash but not its code."""
        try:
            pickled = self._pickled_with_scope(Source(kind, name))[0]
        except Warning:
            raise
        except Exception as error:
            raise _registry.uncopyable(kind, name, error) from error
        return _registry.described(kind, name, b"", int(pickled.digest))

    def settings(self) -> WorkerSettings:
        return WorkerSettings(
            self._helpers, list(_registry.registered), sys.getrecursionlimit(), {}, None
        )

    def answer(self, question: str) -> str:
        kind, name, held = json.loads(question)
        reply: object
        if kind == "settings":
            reply = self.settings()
        else:
            with self._lock:
                reply = self.pickled(Source(kind, name), frozenset(held))
        return base64.b64encode(pickle.dumps(reply)).decode()

    def digest(self, text: str) -> str:
        source = Source.parse(text)
        settings = self.settings()
        is_helper = source.kind == "module" and source.name in settings.helpers
        if is_helper or source in settings.functions:
            with self._lock:
                return self.pickled(source, frozenset()).digest
        file = source.name if source.kind == "file" else _modules.locate(source.name, sys.path)
        return _modules.digest_of(settings.read(file)) if file else "gone"

    def _pickled_with_scope(self, source: Source) -> tuple[PickledCode, Scope]:
        if source not in self._pickles:
            value, home = _content(source)
            scope = Scope(home, _registry.extra_steps(), _imports.take_from_file)
            stream, scope, omissions = _pickling.for_worker(value, scope)
            for omission in omissions:
                warn(omission)
            pickled = PickledCode(stream, str(content_hash(value, scope)), scope.imported)
            self._pickles[source] = pickled, scope
        return self._pickles[source]

    def pickled(self, source: Source, held: frozenset[str]) -> PickledCode:
        """A run must not get a second copy of the helpers that it holds."""
        pickled, scope = self._pickled_with_scope(source)
        if not held:
            return pickled
        scope = dataclasses.replace(scope, imported=scope.imported | held)
        return pickled._replace(stream=_pickling.for_worker(_content(source)[0], scope).stream)


def _content(source: Source) -> tuple[object, str | None]:
    """What to send, and the module of which only the part in use is needed."""
    if source.kind == "module":
        return sys.modules[source.name], None
    registration = _registry.registered[source]
    return registration, getattr(registration[0], "__module__", None)
