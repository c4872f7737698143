"""A Results object holds the numbers of its own experiment."""

import pickle
import shutil

import polars
import polars.testing
import pytest
import smtwt

INSTANCES = [{"generate": {"jobs": [8, 20], "rdd": 0.4, "tf": 0.6, "replicates": 2}}]


def run(folder, *algorithms):
    return smtwt.run({"name": "lab", "instances": INSTANCES, "algorithms": algorithms}, folder)


def tables_in(folder):
    files = {path.relative_to(folder).as_posix()[:-4]: path for path in folder.rglob("*.csv")}
    return {name: polars.read_csv(path, infer_schema_length=None) for name, path in files.items()}


@pytest.mark.parametrize("most_bytes_in_memory", [100, 10**9])
def test_every_table_outlasts_the_folder(tmp_path, monkeypatch, most_bytes_in_memory):
    monkeypatch.setattr("smtwt._results._MOST_BYTES_IN_MEMORY", most_bytes_in_memory)
    folder = tmp_path / "out"
    results = run(folder, "edd", "exact", {"name": "ga", "evaluations": 500})
    tables = tables_in(folder)
    assert {"runs", "summary", "comparisons", "timings", "schedules"} < set(tables)
    run(folder, {"name": "wspt", "label": "edd"})
    copy = pickle.loads(pickle.dumps(results))
    shutil.rmtree(folder)
    for name, table in tables.items():
        labels = polars.selectors.by_name("level", require_all=False)
        expected = table.with_columns(labels.cast(polars.String))
        polars.testing.assert_frame_equal(results.table(name), expected, check_exact=True)
        assert copy.table(name).equals(results.table(name))


def test_a_later_run_adds_no_table_but_the_user_may(tmp_path):
    alone = run(tmp_path, "edd")
    assert len(run(tmp_path, "edd", "wspt").comparisons) > 0
    assert alone.comparisons.is_empty()
    larger = [{"generate": {"jobs": 30, "rdd": 0.4, "tf": 0.6}}]
    smtwt.run({"name": "lab", "instances": larger, "algorithms": ["edd"]}, tmp_path)
    [later] = (tmp_path / "instances").glob("*.csv")
    with pytest.raises(FileNotFoundError, match="later run"):
        alone.table(f"instances/{later.stem}")
    (tmp_path / "mine.csv").write_text("w,x,y,z\n,1,1,true\n,2.5,007a,\n")
    assert alone.table("mine").rows() == [(None, 1.0, "1", True), (None, 2.5, "007a", None)]


def test_labels_stay_the_text_that_they_were(tmp_path):
    labels = ["007", "=1+1", "'=x", 'a,"b"']
    results = run(tmp_path, *({"name": "edd", "label": label} for label in labels))
    assert set(results.runs["algorithm"]) == set(labels)
