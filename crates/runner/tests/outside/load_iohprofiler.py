"""Loads a folder with iohinspector, and prints each run as CSV."""

import sys

import iohinspector
import polars as pl

manager = iohinspector.DataManager()
manager.add_folder(sys.argv[1])
runs = manager.load(monotonic=False, include_meta_data=True).group_by("data_id")
columns = runs.agg(
    pl.col("function_name").first(),
    pl.col("algorithm_name").first(),
    pl.col("raw_y").min(),
    pl.col("evaluations").max(),
)
print(columns.write_csv(), end="")
