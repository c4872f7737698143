"""An experiment with its options, as the native module takes it."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from . import _registry
from ._instance import Instance
from ._workers import Host


@dataclass(frozen=True)
class Request:
    path: Path
    text: str | None
    out: Path | None
    threads: int | None
    fresh: bool
    overwrite: bool
    rerun: str
    functions: list[_registry.Function]
    host: Host | None

    def located(self, message: str) -> str:
        """A dict is read as a file that the user never saw, so its line is quoted, not numbered."""
        if self.text is None:
            return message
        lines = self.text.splitlines()
        return re.sub(
            rf"^{re.escape(str(self.path))}, line (\d+)",
            lambda place: f"at `{lines[min(int(place[1]), len(lines)) - 1].strip(' ,'):.100}`",
            message,
        )


def _plain(value: object) -> Any:
    if isinstance(value, Instance):
        raise TypeError(
            'an experiment reads files: save each instance with instance.write("batch/1.csv"), '
            'and give "instances": [{"file": "batch"}]'
        )
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple | range | np.ndarray):
        return [_plain(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else _registry.setting(value)


def request(
    experiment: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None,
    threads: int | None,
    fresh: bool,
    overwrite: bool,
) -> Request:
    text: str | None = None
    if isinstance(experiment, Mapping):
        path = Path("experiment.toml")
        plain = _plain(experiment)
        if isinstance(plain.get("algorithms"), list):
            plain["algorithms"] = [
                {"name": each} if isinstance(each, str) else each for each in plain["algorithms"]
            ]
        text = words = tomli_w.dumps(plain)
    else:
        path = Path(experiment)
        content = path.read_bytes()
        is_wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        words = content.decode("utf-16" if is_wide else "utf-8", "ignore").replace("\0", "")
    mentioned = _registry.mentioned_in(words)
    host = Host() if mentioned else None
    functions = [host.function(*key) for key in mentioned] if host else []
    rerun = f"smtwt.run({path.name!r})  # in Python"
    if functions:
        rerun += ", with your functions registered"
    return Request(
        path,
        text,
        None if out is None else Path(out),
        threads,
        fresh,
        overwrite,
        rerun,
        functions,
        host,
    )
