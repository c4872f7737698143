"""Instances and sequences in memory, as files that an experiment can name."""

import collections
import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

from . import _arrays, _native
from ._instance import Instance


def _sections(given: object) -> list[Any]:
    """The sections as a list, even if one was given alone."""
    return list(given) if isinstance(given, list | tuple) else [given]


def _batch(given: Any) -> list[Instance]:
    batch = list(given) if isinstance(given, Iterable) else [given]
    if not batch:
        raise ValueError("`data` holds no instance")
    if not all(isinstance(each, Instance) for each in batch):
        raise TypeError("`data` takes a list of smtwt.Instance, such as smtwt.instances(P, W, D)")
    return batch


def _unique_names(instances: list[Instance]) -> list[str]:
    """The instances' names. If one is empty or occurs twice, all get their index appended."""
    counts = collections.Counter(instance.name.strip().lower() for instance in instances)
    if len(counts) == len(instances) and "" not in counts:
        return [instance.name.strip() for instance in instances]
    return [f"{instance.name.strip()}-{index}" for index, instance in enumerate(instances)]


def _sequence_table(label: str, given: Any, instances: list[Instance], names: list[str]) -> bytes:
    """For each instance there is one sequence, or a 2-D array of its runs."""
    if not hasattr(given, "__len__"):
        raise TypeError(f"`{label}` is no algorithm, and no array of sequences: {given!r:.60}")
    rows = given if isinstance(given, list | tuple) else _arrays.array(given)
    if len(rows) != len(instances):
        raise ValueError(f"`{label}` has {len(rows)} sequences, for {len(instances)} instances")
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(["instance", "run", "sequence"])
    for index, (instance, name, row) in enumerate(zip(instances, names, rows)):
        try:
            # `cost` raises an error that says what is wrong with a bad sequence.
            instance.cost(row)
        except ValueError as error:
            raise ValueError(f"`{label}` on instance {index}: {error}") from None
        runs = _arrays.job_numbers(row).reshape(-1, len(instance)) + 1
        for run, sequence in enumerate(runs.tolist(), 1):
            writer.writerow([name, run, " ".join(map(str, sequence))])
    return table.getvalue().encode()


def with_data_as_files(experiment: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The experiment with the names of files in place of its data, and those files."""
    rewritten = dict(experiment)
    files: dict[str, bytes] = {}
    sections = _sections(rewritten.get("instances", []))
    if sections and all(isinstance(section, Instance) for section in sections):
        sections = [{"data": sections}]
    batches = {
        index: _batch(section["data"])
        for index, section in enumerate(sections)
        if isinstance(section, Mapping) and not isinstance(section.get("data", ""), str)
    }
    instances = [instance for batch in batches.values() for instance in batch]
    names = _unique_names(instances)
    unused_names = iter(names)
    for index, batch in batches.items():
        file = f"data-{index + 1}.json"
        named = [(each._jobs, next(unused_names), each.rounded) for each in batch]
        files[file] = _native.as_data(named)
        sections[index] = {**sections[index], "data": file}
        rewritten["instances"] = sections

    algorithms = _sections(rewritten.get("algorithms", []))
    for index, section in enumerate(algorithms):
        if not isinstance(section, Mapping) or "sequences" not in section:
            continue
        if section.get("name", "recorded") != "recorded":
            continue
        if len(batches) < len(sections):
            raise ValueError("`sequences` go only with instances that are all given as `data`")
        section = {"name": "recorded", **section, "file": f"sequences-{index + 1}.csv"}
        label = section.get("label", "sequences")
        files[section["file"]] = _sequence_table(label, section.pop("sequences"), instances, names)
        algorithms[index] = section
        rewritten["algorithms"] = algorithms
    return rewritten, files
