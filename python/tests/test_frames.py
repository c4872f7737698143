"""Frames and arrays give the jobs that they hold, or say why not."""

import datetime
import warnings

import numpy as np
import pandas
import polars
import pytest
import smtwt

HOURS = [datetime.timedelta(hours=5), datetime.timedelta(days=3)]
DATES = [datetime.date(2024, 1, 2), datetime.date(2024, 1, 3)]
TIMES = [datetime.time(5), datetime.time(3)]


def table_of(instance):
    return np.c_[instance.processing_times, instance.weights, instance.due_dates]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("jobs", [5, 8, 20, 50])
def test_column_labels_never_become_a_job(jobs):
    for seed in range(10):
        made = smtwt.generate(jobs, 0.4, 0.6, seed)
        table = table_of(made)
        numbered = np.c_[np.arange(1, jobs + 1), table]
        for frame in (
            pandas.DataFrame(numbered),
            pandas.DataFrame(numbered, columns=[1, 2, 3, 4]),
            pandas.DataFrame(table, columns=["1", "2", "3"]),
            polars.DataFrame(numbered),
            pandas.DataFrame(table, columns=list("pwd")).T.reset_index(),
        ):
            assert smtwt.Instance(frame) == made
        for labels in ([12, 4, 160], ["12", "4", "160.5"], [3, 1, 2]):
            with pytest.raises(ValueError, match="rename its columns"):
                smtwt.Instance(pandas.DataFrame(table, columns=labels))


def test_a_number_may_label_a_column_that_is_ignored():
    frame = pandas.DataFrame({"p": [6, 2], "w": [1, 3], "d": [5, 3], 2024: [7, 7]})
    with pytest.warns(smtwt.ReadingNote, match="ignored `2024`"):
        assert smtwt.Instance(frame) == smtwt.Instance([6, 2], [1, 3], [5, 3])


@pytest.mark.parametrize("library", [pandas, polars])
@pytest.mark.parametrize("values", [HOURS, DATES, TIMES])
def test_durations_and_dates_are_refused_where_they_count(library, values):
    columns = {"p": [6, 2], "w": [1, 3]}
    with pytest.raises(ValueError, match="row 0: the due date"):
        smtwt.Instance(library.DataFrame(columns | {"due": values}))
    with pytest.raises(ValueError, match="due date"):
        smtwt.Instance([6, 2], [1, 3], library.Series(values))
    with pytest.warns(smtwt.ReadingNote, match="ignored `ordered`"):
        instance = smtwt.Instance(library.DataFrame(columns | {"due": [5, 3], "ordered": values}))
    assert instance == smtwt.Instance([6, 2], [1, 3], [5, 3])


def test_the_refusal_names_the_column_of_durations_or_dates():
    columns = {"p": [6, 2], "w": [1, 3]}
    years = pandas.period_range("2024", periods=2, freq="Y")
    for frame in (
        polars.DataFrame(columns | {"due": HOURS}),
        pandas.DataFrame(columns | {"due": HOURS}),
        pandas.DataFrame(columns | {"due": years}),
    ):
        with pytest.raises(ValueError, match="as in `due`"):
            smtwt.Instance(frame)
    with pytest.raises(ValueError, match="as in `2`"):
        smtwt.Instance(pandas.DataFrame({0: [6, 2], 1: [1, 3], 2: HOURS}))
    with pytest.raises(ValueError, match="job 0: the due date must be a plain number"):
        smtwt.Instance([6], [1], np.array([np.timedelta64(5, "ns")], object))


def test_a_frame_of_float32_gives_what_its_columns_give():
    columns = np.random.default_rng(1).random((3, 30), np.float32)
    for library in (pandas, polars):
        with pytest.warns(smtwt.ReadingNote, match="rounded"):
            instance = smtwt.Instance(library.DataFrame(dict(zip("pwd", columns))))
        assert instance == smtwt.Instance(*columns)


def test_too_many_jobs_are_refused_before_they_are_copied():
    for values in (np.broadcast_to(1.5, 10**11), range(1, 10**11)):
        with pytest.raises(ValueError, match="jobs are more than the limit of 1000000"):
            smtwt.Instance(values, None, values)
    with pytest.raises(ValueError, match="^2000000 jobs are more than the limit"):
        smtwt.Instance(pandas.DataFrame(np.ones((2_000_000, 3), np.int8), columns=list("pwd")))


def test_notes_and_warnings_are_told_at_the_callers_line(tmp_path):
    (tmp_path / "a.csv").write_text("p,d\n3,100\n4,100\n")
    for read in (smtwt.read, lambda path: smtwt.Instance(pandas.read_csv(path))):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            read(tmp_path / "a.csv")
        note, doubt = caught
        assert note.category is smtwt.ReadingNote and "every weight is 1" in str(note.message)
        assert doubt.category is UserWarning and "no job can ever be late" in str(doubt.message)
        assert note.filename == doubt.filename == __file__


def test_a_guess_about_a_frame_advises_no_flag():
    frame = pandas.DataFrame(table_of(smtwt.generate(20, 0.4, 0.6)))
    with pytest.warns(smtwt.ReadingNote, match="read as p,w,d[^-]*rename its columns[^-]*$"):
        smtwt.Instance(frame)
