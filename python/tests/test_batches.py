"""Instances from arrays, in memory all the way to a report."""

import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
import smtwt

RNG = np.random.default_rng(3)
P, W, D = RNG.integers(1, 100, (3, 12, 8)) / 100
S = RNG.integers(0, 50, (12, 8, 8)) / 100
ORDERS = RNG.permuted(np.tile(np.arange(8), (12, 1)), axis=1)


class Tensor:
    """As PyTorch's, which gives no array while it records gradients."""

    def __init__(self, values, has_gradients=True):
        self.values = values
        self.has_gradients = has_gradients

    def detach(self):
        return Tensor(self.values, False)

    def __array__(self, dtype=None, copy=None):
        assert not self.has_gradients
        return self.values


def test_each_row_is_an_instance_and_a_missing_dimension_is_shared():
    batch = smtwt.instances(Tensor(P), W[0], Tensor(D, False), setup_times=S, release_dates=W)
    assert batch == [
        smtwt.Instance(p, W[0], d, setup_times=s, release_dates=r) for p, d, s, r in zip(P, D, S, W)
    ]
    assert batch[7].name == "instance-7"
    with pytest.raises(ValueError, match=r"`due_dates` has the shape \(11, 8\)"):
        smtwt.instances(P, W, D[1:])
    with pytest.raises(ValueError, match="instance 4: job 2"):
        smtwt.instances(P, W, np.where(np.arange(96).reshape(12, 8) == 34, np.nan, D))


@pytest.mark.parametrize(
    "names",
    [
        ("p", "w", "d"),
        ("processing_times", "weights", "due_dates"),
        ("job_process_time", "job_weight", "job_due_time"),
    ],
)
def test_an_npz_file_is_read_by_its_names_in_any_order(names, tmp_path):
    np.savez(tmp_path / "set.npz", **{names[2]: D, names[0]: P, names[1]: W, "setup_times": S})
    assert smtwt.read(tmp_path / "set.npz") == smtwt.instances(P, W, D, setup_times=S)


def test_an_npz_file_loses_nothing_unseen(tmp_path):
    file = tmp_path / "set.npz"
    p, w, d = np.pad([P, W, D], ((0, 0), (0, 0), (1, 0)))
    np.savez(file, p=p, w=w, d=d)
    with pytest.warns(smtwt.ReadingNote, match="dummy job"):
        assert smtwt.read(file) == smtwt.instances(P, W, D)
    np.savez(file, D, P, W)
    with pytest.raises(ValueError, match="its arrays are arr_0, arr_1, arr_2"):
        smtwt.read(file)
    assert smtwt.read(file, columns="arr_1,arr_2,arr_0") == smtwt.instances(P, W, D)
    for extra, cause in [({"x": S}, "each pair of jobs"), ({"predecessors": P}, "precedence")]:
        np.savez(file, p=P, w=W, d=D, **extra)
        with pytest.raises(ValueError, match=cause):
            smtwt.read(file)
    file.write_bytes(file.read_bytes()[:300])
    with pytest.raises(ValueError, match="set.npz"):
        smtwt.read(file)


@pytest.mark.parametrize("setups", [None, S])
def test_compare_gives_the_gaps_and_the_optimal_labels(setups, tmp_path):
    batch = smtwt.instances(P, W, D, setup_times=setups)

    @smtwt.rule
    def shortest(state):
        return -state.processing_times

    algorithms = {"learned": ORDERS, "mine": shortest, "SPT": "spt"}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        results = smtwt.compare(batch, algorithms, references="exact", out=tmp_path)
    optima = np.array([result.cost for result in smtwt.solve_many(batch, "exact")])
    labels = results.reference_sequences
    assert [each.cost(order) for each, order in zip(batch, labels)] == optima.tolist()
    assert results.references["optimal"].all()

    costs = np.array([each.cost(order) for each, order in zip(batch, ORDERS)])
    learned, mine, spt = results.summary.head(3).to_dicts()
    assert learned["cost"] == pytest.approx(costs.mean())
    assert learned["gap"] == pytest.approx(100 * (costs / optima - 1).mean(), abs=1e-4)
    assert learned["gap_of_means"] == pytest.approx(
        100 * (costs.sum() / optima.sum() - 1), abs=1e-4
    )
    assert mine["cost"] == spt["cost"]
    assert "gap of means" in results.latex()


def test_wrong_sequences_are_refused_with_their_place(tmp_path):
    batch = smtwt.instances(P, W, D)
    with pytest.raises(ValueError, match="`learned` on instance 0: there is no job 8"):
        smtwt.compare(batch, {"learned": ORDERS + 1}, out=tmp_path)
    with pytest.raises(ValueError, match="11 sequences, for 12 instances"):
        smtwt.compare(batch, {"learned": ORDERS[1:]}, out=tmp_path)
    assert not list(tmp_path.iterdir())


def test_new_arrays_never_get_the_runs_of_the_old_ones(tmp_path):
    for times, orders in [(P, ORDERS), (P, ORDERS[::-1]), (P[::-1], ORDERS[::-1])]:
        batch = [smtwt.Instance(*row) for row in zip(times, W, D)]
        runs = smtwt.compare(batch, {"learned": orders}, out=tmp_path).runs
        assert runs["cost"].to_list() == [each.cost(row) for each, row in zip(batch, orders)]


def test_a_generated_instance_keeps_its_tightness_in_an_experiment(tmp_path):
    batch = [smtwt.generate(30, 1.0, tf, seed) for tf in (0.2, 0.4) for seed in range(15)]
    runs = smtwt.compare(batch, {"AU": "au"}, out=tmp_path).runs
    assert runs["cost"].to_list() == [smtwt.solve(each, "au").cost for each in batch]


def test_the_folder_resumes_and_reports_without_the_arrays(tmp_path):
    out = tmp_path / "out"
    algorithms = {"learned": ORDERS, "GA": {"name": "ga", "generations": 3}}
    smtwt.compare(smtwt.instances(P, W, D, setup_times=S), algorithms, out=out)
    runs = (out / "runs.csv").read_bytes()
    journal = out / "journal" / "1-of-1.runs"
    journal.write_bytes(b"".join(journal.read_bytes().splitlines(keepends=True)[:-5]))
    command = [sys.executable, "-m", "smtwt", "run", "journal/inputs/experiment.toml", "--out", "."]
    resumed = subprocess.run(command, cwd=out, capture_output=True, encoding="utf-8", check=True)
    assert "19 reused, 5 to do" in resumed.stderr
    assert (out / "runs.csv").read_bytes() == runs
    shown = smtwt.report(out, algorithms=["GA"], rename={"GA": "GA (2005)"})
    assert set(shown.summary["algorithm"]) == {"GA (2005)"}


def test_solve_many_shows_progress_only_if_asked_or_slow(capsys):
    batch = smtwt.instances(P, W, D)
    smtwt.solve_many(batch, "edd")
    assert capsys.readouterr().err == ""
    smtwt.solve_many(batch, "edd", progress=True)
    assert "12/12" in capsys.readouterr().err

    @smtwt.solver(units="given")
    def rolled(instance, context, progress=0):
        return np.roll(np.arange(len(instance)), progress)

    assert smtwt.solve_many(batch, rolled, progress=1)[0].sequence[0] == 7


def test_the_shipped_notebook_runs_in_a_kernel(tmp_path):
    nbclient = pytest.importorskip("nbclient")
    nbformat = pytest.importorskip("nbformat")
    notebook = nbformat.read(Path(__file__).parents[2] / "examples" / "batch.ipynb", 4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert sum(bool(line) for cell in cells for line in cell.source.splitlines()) <= 15
    assert "\\label{tab:compare-summary}" in cells[-1].outputs[0].text
    assert smtwt.report(tmp_path / "out" / "compare").references["optimal"].sum() == 200
