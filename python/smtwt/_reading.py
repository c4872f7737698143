"""Instances from files."""

import os
from pathlib import Path

from . import _native, _npz
from ._instance import Instance, warn_of_remarks


def read(
    path: str | os.PathLike[str],
    *,
    columns: str | None = None,
    jobs: int | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    setups: str | os.PathLike[str] | None = None,
) -> list[Instance]:
    """Every instance in a table, a workbook, JSON, a benchmark file or numpy's `.npz`.

    The options are those of `smtwt solve`:

    - `columns` gives the columns in order, as `"p,w,d"`, or by heading, as `"p=Hours,w=none"`.
    - `jobs` is the number of jobs in each instance of a file that does not say.
    - `layout` is how bare numbers are arranged: `"rows"` or `"vectors"`.
    - `decimal` is the decimal sign: `"point"` or `"comma"`.
    - `sheet` names the workbook's sheet, and `setups` the file or the sheet with the setups.

    What was guessed or left out is told in a `smtwt.ReadingNote` warning, and kept in each
    instance's `notes`. The arrays of an `.npz` file are known by their names, or else
    `columns="P,W,D"` names the three.
    """
    file = Path(path)
    if file.suffix.lower() == ".npz":
        if any(option is not None for option in (jobs, layout, decimal, sheet, setups)):
            raise ValueError(f"{file}: of the options, only `columns` applies to an .npz file")
        return _npz.read(file, columns)
    options = [columns, layout, decimal, sheet]
    source = None if setups is None else _setup_source(Path(setups))
    try:
        found, remarks = _native.read(file.read_bytes(), file.stem, jobs, options, source)
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
    notes = warn_of_remarks(remarks, str(file))
    return [Instance.__new__(Instance)._fill(*details, notes) for details in found]


def _setup_source(path: Path) -> tuple[str, bytes | None]:
    """The name and the file's content. If there is no such file, the name is a sheet's."""
    return str(path), path.read_bytes() if path.exists() else None
