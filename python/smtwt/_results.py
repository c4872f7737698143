"""The tables of an output folder, as data frames."""

import functools
import json
import mmap
import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native

if TYPE_CHECKING:
    import polars

_TEXT_COLUMNS = [
    "instance",
    "algorithm",
    "a",
    "b",
    "group",
    "level",
    "series",
    "sequence",
    "stop",
    "parameter",
]
_MOST_BYTES_IN_MEMORY = 16 << 20


def _copy_of(path: Path) -> bytes | mmap.mmap:
    """A large file's copy is on disk, without a name, so it goes when its owner does."""
    if path.stat().st_size <= _MOST_BYTES_IN_MEMORY:
        return path.read_bytes()
    try:
        with path.open("rb") as source, tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(source, copy)
            copy.flush()
            return mmap.mmap(copy.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError:
        # A full temporary folder must not cost the results of a long experiment.
        return path.read_bytes()


def _written_tables(folder: Path) -> list[str]:
    """The CSV and LaTeX files that the folder's last report wrote, as against any that the user put there."""
    listing = folder / "journal" / "outputs.json"
    names = json.loads(listing.read_bytes()) if listing.exists() else []
    return [name for name in names if name.endswith((".csv", ".tex")) and (folder / name).exists()]


class Results:
    """An output folder, whose CSV files are polars data frames here. Printing it shows the report.

    It keeps the tables as they were when it was made, whatever becomes of the folder.
    Jobs count from 1 in these files.
    """

    def __init__(self, folder: Path, text: str) -> None:
        self.folder = folder
        """The output folder."""
        self.text = text
        """The report, as the command prints it."""
        self._keep_tables()

    def _keep_tables(self) -> None:
        self._tables = {name: _copy_of(self.folder / name) for name in _written_tables(self.folder)}

    def _content(self, file: str) -> bytes:
        if file in self._tables:
            return self._tables[file][:]
        if file in _written_tables(self.folder):
            raise FileNotFoundError(f"these results have no {file}; the folder's is of a later run")
        return (self.folder / file).read_bytes()

    def table(self, name: str) -> "polars.DataFrame":
        """Any CSV file of the folder, such as `timings` or `by-instance`."""
        # It takes a while to load, and solving does not need it.
        import polars

        columns = _native.table(self._content(Path(f"{name}.csv").as_posix()), _TEXT_COLUMNS)
        return polars.DataFrame(
            [
                polars.Series(heading, values, getattr(polars, kind))
                for heading, kind, values in columns
            ]
        )

    @functools.cached_property
    def runs(self) -> "polars.DataFrame":
        """A row for each run."""
        return self.table("runs")

    @functools.cached_property
    def summary(self) -> "polars.DataFrame":
        """Each algorithm's means, overall and by size, group and due dates."""
        return self.table("summary")

    @functools.cached_property
    def comparisons(self) -> "polars.DataFrame":
        """A test for each pair of algorithms. It is empty where there is one algorithm."""
        import polars

        try:
            return self.table("comparisons")
        except FileNotFoundError:
            return polars.DataFrame()

    @functools.cached_property
    def references(self) -> "polars.DataFrame":
        """For each instance, the cost and the sequence of its reference, and whether it is optimal."""
        try:
            return self.table("reference-schedules")
        except FileNotFoundError:
            advice = 'the experiment computed no references; give it references="exact"'
            raise FileNotFoundError(advice) from None

    @property
    def reference_sequences(self) -> Any:
        """The sequences of `references`, with jobs from 0: a 2-D array, or a list if the sizes differ."""
        rows = [np.array(text.split(), np.int64) - 1 for text in self.references["sequence"]]
        return np.array(rows) if len({len(row) for row in rows}) == 1 else rows

    def latex(self, name: str = "summary") -> str:
        """The LaTeX code of a table, such as `comparisons` or `tables/by-size`."""
        return self._content(Path(f"{name}.tex").as_posix()).decode()

    def __getstate__(self) -> dict[str, Any]:
        tables = {name: content[:] for name, content in self._tables.items()}
        return vars(self) | {"_tables": tables}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A pickle of an earlier release holds only the folder's path.
        if "_tables" not in state:
            self._keep_tables()

    def __repr__(self) -> str:
        return f"{self.text}See {self.folder / 'report.html'}"
