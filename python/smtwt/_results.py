"""The tables of an output folder, as data frames."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars

_TEXT_COLUMNS = ("instance", "algorithm", "a", "b", "group", "level", "series", "sequence", "stop")


class Results:
    """An output folder, whose CSV files are polars data frames here. Printing it shows the report.

    Jobs count from 1 in these files.
    """

    def __init__(self, folder: Path, text: str) -> None:
        self.folder = folder
        self.text = text

    def table(self, name: str) -> "polars.DataFrame":
        """Any CSV file of the folder, such as `timings` or `by-instance`."""
        # It takes a while to load, and solving does not need it.
        import polars

        path = self.folder / f"{name}.csv"
        with path.open(encoding="utf-8") as file:
            texts = [
                column for column in file.readline().strip().split(",") if column in _TEXT_COLUMNS
            ]
        frame = polars.read_csv(
            path.read_bytes(),
            schema_overrides=dict.fromkeys(texts, polars.String),
            infer_schema_length=None,
        )
        # The files guard a name that a spreadsheet would take for a formula.
        return frame.with_columns(polars.col(texts).str.replace(r"^'([=+\-@\t\r])", "$1"))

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

        return (
            self.table("comparisons")
            if (self.folder / "comparisons.csv").exists()
            else polars.DataFrame()
        )

    def __repr__(self) -> str:
        return f"{self.text}See {self.folder / 'report.html'}"
