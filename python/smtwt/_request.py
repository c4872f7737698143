"""An experiment with its options, as the native module takes it."""

import contextlib
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from . import _attachments, _registry
from ._instance import Instance
from ._workers import Host

Experiment = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Request:
    path: Path
    text: str | None
    attachments: dict[str, bytes]
    shard: tuple[int, int] | None
    out: Path | None
    threads: int | None
    fresh: bool
    overwrite: bool
    rerun: str
    functions: list[_registry.Function]
    host: Host | None

    @contextlib.contextmanager
    def locating_errors(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise ValueError(self._located(str(error))) from None

    def _located(self, message: str) -> str:
        """A dict is read as a file that the user never saw, so its line is quoted, not numbered."""
        if self.text is None:
            return message
        lines = self.text.splitlines()
        return re.sub(
            rf"^{re.escape(str(self.path))}, line (\d+)",
            lambda place: f"at `{lines[min(int(place[1]), len(lines)) - 1].strip(' ,'):.100}`",
            message,
        )


def _toml_value(value: object) -> Any:
    if isinstance(value, Instance):
        raise TypeError('instances in memory go under "instances": [{"data": batch}]')
    if isinstance(value, Mapping):
        return {key: _toml_value(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple | range | np.ndarray):
        return [_toml_value(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else _registry.setting(value)


def _shard(given: tuple[int, int] | str) -> tuple[int, int]:
    try:
        index, count = map(int, given.split("/") if isinstance(given, str) else given)
    except (TypeError, ValueError):
        index = count = 0
    if not 1 <= index <= count:
        raise ValueError(f"`shard` is a part from 1 and their number, as in (2, 8), not {given!r}")
    return index, count


def request(
    experiment: Experiment,
    out: str | os.PathLike[str] | None,
    threads: int | None,
    fresh: bool,
    overwrite: bool,
    shard: tuple[int, int] | str | None = None,
) -> Request:
    if threads is not None and threads < 1:
        raise ValueError("`threads` must be at least 1")
    attachments: dict[str, bytes] = {}
    text: str | None = None
    if isinstance(experiment, Mapping):
        path = Path("experiment.toml")
        table, attachments = _attachments.with_data_as_files(experiment)
        table = _toml_value(table)
        if isinstance(table.get("algorithms"), list):
            table["algorithms"] = [
                {"name": each} if isinstance(each, str) else each for each in table["algorithms"]
            ]
        text = tomli_w.dumps(table)
        words = text
    else:
        path = Path(experiment)
        content = path.read_bytes()
        is_utf16 = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        words = content.decode("utf-16" if is_utf16 else "utf-8", "ignore").replace("\0", "")
    mentioned = _registry.mentioned_in(words)
    host = Host() if mentioned else None
    functions = [host.function(*key) for key in mentioned] if host else []
    rerun = f"smtwt.run({path.name!r})  # in Python"
    if attachments:
        rerun = "smtwt.run('journal/inputs/experiment.toml', out='.')  # in Python, in this folder"
    if functions:
        rerun += ", with your functions registered"
    return Request(
        path,
        text,
        attachments,
        None if shard is None else _shard(shard),
        None if out is None else Path(out),
        threads,
        fresh,
        overwrite,
        rerun,
        functions,
        host,
    )
