"""What the user sees of long work."""

import sys
import time
import warnings
from typing import Any

from ._warnings import ReadingNote, warn


class Progress:
    """A bar in a terminal or a notebook, and the notes above it."""

    def __init__(self, is_shown: bool | None, unit: str = "run", delay: float = 0.0) -> None:
        """With `is_shown=None`, a terminal or a notebook gets the bar after `delay` seconds."""
        is_watched = bool(sys.stderr and sys.stderr.isatty()) or "ipykernel" in sys.modules
        self._is_shown = is_watched if is_shown is None else is_shown
        self._shown_from = time.monotonic() + (delay if is_shown is None else 0.0)
        self._unit = unit
        self._bar: Any = None
        self._reading_remarks = 0

    def expect_reading_remarks(self, count: int) -> None:
        self._reading_remarks = count

    def remark(self, text: str, is_warning: bool) -> None:
        if self._reading_remarks > 0:
            self._reading_remarks -= 1
            warn(text.removeprefix("note: "), UserWarning if is_warning else ReadingNote)
        elif is_warning:
            warn(text)
        elif text.startswith("note:"):
            print(text, file=sys.stderr)

    def poll(self, progress: tuple[int, int] | None) -> None:
        if not (progress and progress[1] and self._is_shown):
            return
        if self._bar is None:
            if time.monotonic() < self._shown_from:
                return
            with warnings.catch_warnings():
                # Without ipywidgets a notebook gets a bar of text, which needs no warning.
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm

            self._bar = tqdm(total=progress[1], initial=progress[0], unit=self._unit)
        self._bar.total = progress[1]
        self._bar.update(progress[0] - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
