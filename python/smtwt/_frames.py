"""A pandas or polars frame as the CSV file that it would be, so that the same headings are understood."""

import csv
import io
import re
from collections.abc import Callable
from typing import Any

_OTHER_DIGITS = str.maketrans("0123456789", "1234567890")


def _is_polars(frame: Any) -> bool:
    return hasattr(frame, "get_columns")


def check(frame: Any) -> None:
    if not (_is_polars(frame) or hasattr(frame, "to_csv")):
        raise TypeError(
            f"a data frame must be a DataFrame of pandas or polars, not a {type(frame).__name__}"
        )


def has_default_labels(frame: Any) -> bool:
    """Whether the columns are merely numbered, as in a frame made from an array."""
    labels = [str(label).removeprefix("column_") for label in frame.columns]
    return any(labels == [str(first + place) for place in range(len(labels))] for first in (0, 1))


def with_digits_changed(label: Any) -> Any:
    """Changes a label that could be read as a value, and no other."""
    return str(label).translate(_OTHER_DIGITS) if re.match(r"\W*\d", str(label)) else label


def temporal_columns(frame: Any) -> list[str]:
    """The labels of the columns of durations, dates or clock times."""
    if _is_polars(frame):
        return [label for label, kind in frame.schema.items() if kind.is_temporal()]
    return [
        str(label) for label, kind in frame.dtypes.items() if kind.kind in "mM" or _is_period(kind)
    ]


def _is_period(kind: Any) -> bool:
    return str(kind).startswith("period")


def _polars_cells(column: Any) -> Any:
    # A float32 needs polars' own shortest digits, and some types cannot be cast to text.
    return (column.cast(str) if column.dtype.is_numeric() else column).to_list()


def as_csv(frame: Any, relabel: Callable[[Any], Any] = lambda label: label) -> bytes:
    """The frame as CSV. It gets no header if its columns are merely numbered."""
    has_header = not has_default_labels(frame)
    if _is_polars(frame):
        # Its own `write_csv` refuses durations, and hangs in a forked child.
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        if has_header:
            writer.writerow(map(relabel, frame.columns))
        writer.writerows(zip(*map(_polars_cells, frame.get_columns())))
        return text.getvalue().encode()
    shown = frame.rename(columns=relabel)
    for place, kind in enumerate(frame.dtypes):
        if _is_period(kind):
            # As text, a period such as 2024 would be read as a number.
            shown.isetitem(place, frame.iloc[:, place].dt.to_timestamp())
    # A named index is a column that was set aside, most often the jobs' names.
    return str(shown.to_csv(index=any(frame.index.names), header=has_header)).encode()


def reworded(frame: Any, message: str) -> str:
    """The reader's message for a frame, which has rows from 0 and no command line."""
    first_line = 1
    if not has_default_labels(frame):
        first_line = 2
        message = message.replace("line 1: ", "", 1)
    message = re.sub(r"\bline (\d+)", lambda line: f"row {int(line[1]) - first_line}", message)
    message = re.sub(r"with --setups( FILE)?", "as `setup_times`", message)
    advice = "; rename its columns, or give three of them"
    message = re.sub(r" \([^()]*--\w.*", advice, message)
    return re.sub(r"; [^;]*--\w.*", advice, message)
