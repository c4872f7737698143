"""Warnings that point at the user's own line."""

import inspect
import os
import warnings


class ReadingNote(UserWarning):
    """A routine remark on how a file or a frame was read, such as a guess or an ignored column.

    A reading that looks wrong gets a plain `UserWarning`, so filtering these out hides none of those.
    """


def warn(text: str, category: type[Warning] = UserWarning) -> None:
    """Warns at the first line outside this package.

    Python shows each text once for each line, so warning at a line of ours would hide repeats.
    """
    package = os.path.dirname(__file__)
    frame = inspect.currentframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame = frame.f_back
        level += 1
    warnings.warn(text, category, stacklevel=level)
