"""What a cluster's tasks run: a copy of this package, and the user's code as it was submitted."""

import os
import pickle
import shutil
import sys
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import _modules, _registry
from ._imports import PickledCode, Source, WorkerSettings
from ._workers import Host

_FILE = "snapshot.pickle"
_MAIN = "from smtwt import __main__, _snapshot\n\n__main__.main(_snapshot.load(__file__))\n"
_MOST_BYTES_OF_A_SOURCE_FILE = 1 << 20


@dataclass(frozen=True)
class Snapshot:
    """Everything that a worker might ask of the submitting process."""

    functions: list[_registry.Function]
    settings: WorkerSettings
    search_path: list[str]
    pickles: dict[Source, tuple[PickledCode, PickledCode] | str]
    """Two pickles of each source: for a run that holds no helper yet, and for one that does.
    If the source cannot be copied, the reason takes their place."""


def _source_files(folder: Path) -> Iterator[Path]:
    """The modules in a folder of the search path, and those of its packages."""
    yield from folder.glob("*.py")
    for marker in folder.glob("*/__init__.py"):
        if _modules.is_users_path(str(marker)) and not marker.parent.is_symlink():
            yield from _source_files(marker.parent)


def _importable_files(search_path: list[str]) -> dict[str, bytes]:
    files = {}
    for folder in filter(_modules.is_users_path, search_path):
        for file in _source_files(Path(folder)):
            if file.is_file() and file.stat().st_size <= _MOST_BYTES_OF_A_SOURCE_FILE:
                files[str(file)] = file.read_bytes()
    return files


def take(host: Host, functions: list[_registry.Function]) -> Snapshot:
    search_path = [os.path.abspath(folder) for folder in sys.path]
    settings = host.settings()._replace(
        files=_importable_files(search_path), submitted_at=time.time()
    )
    sources = [Source(*key) for key in settings.functions]
    sources += [Source("module", name) for name in settings.helpers]
    pickles: dict[Source, tuple[PickledCode, PickledCode] | str] = {}
    with warnings.catch_warnings():
        # Most of these will never be asked for.
        warnings.simplefilter("ignore")
        for source in sources:
            others = frozenset(name for name in settings.helpers if ("module", name) != source)
            try:
                pickles[source] = host.pickled(source, frozenset()), host.pickled(source, others)
            except Exception as error:  # noqa: BLE001
                pickles[source] = f"{source} cannot be copied: {error}"
    return Snapshot(functions, settings, search_path, pickles)


def install(folder: Path, snapshot: Snapshot | None = None) -> list[Path]:
    """Makes `folder` a program that Python can run. Returns the words that start it."""
    package = folder / "smtwt"
    shutil.rmtree(package, ignore_errors=True)
    shutil.copytree(Path(__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "__main__.py").write_text(_MAIN)
    (folder / _FILE).write_bytes(pickle.dumps(snapshot))
    return [Path(sys.executable), folder]


def load(main_file: str) -> Snapshot | None:
    """The snapshot that `install` saved beside `main_file`."""
    snapshot: Snapshot | None = pickle.loads(Path(main_file).with_name(_FILE).read_bytes())
    return snapshot


class SnapshotHost(Host):
    """Answers as the submitting process would have."""

    def __init__(self, snapshot: Snapshot) -> None:
        # The copy of this package stays first.
        sys.path[1:] = snapshot.search_path
        super().__init__()
        self._snapshot = snapshot

    def settings(self) -> WorkerSettings:
        return self._snapshot.settings

    def pickled(self, source: Source, held: frozenset[str]) -> PickledCode:
        pickles = self._snapshot.pickles[source]
        if isinstance(pickles, str):
            raise ValueError(pickles)  # noqa: TRY004
        return pickles[1] if held else pickles[0]
