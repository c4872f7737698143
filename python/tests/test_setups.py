"""Instances with setups and release dates."""

import itertools
import pickle
import subprocess
import sys

import numpy as np
import pandas
import polars
import pytest
import smtwt

P, W, D, R = [7, 4, 9, 5, 6], [3, 1, 0, 4, 2], [14, 9, 30, 12, 21], [0, 3, 0, 8, 15]
COLOURS = ["white", "blue", "black"]
CHANGES = np.array([[0, 4, 7], [2, 0, 9], [6, 3, 0]])
FAMILIES = [1, 0, 1, 2, 0]
LABELS = [COLOURS[family] for family in FAMILIES]
MATRIX = CHANGES[np.ix_(FAMILIES, FAMILIES)]
ORDERS = np.array(list(itertools.permutations(range(5))))
BOTH = "setups, release_dates"


def cost_by_hand(order, p, w, d, r, setup, initial):
    now = cost = 0
    for place, job in enumerate(order):
        now += setup(order[place - 1], job) if place else initial[job]
        now = max(now, r[job]) + p[job]
        cost += w[job] * max(now - d[job], 0)
    return cost


def cost_by_properties(instance, order):
    families = instance.families
    return cost_by_hand(
        order,
        instance.processing_times,
        instance.weights,
        instance.due_dates,
        instance.release_dates,
        lambda before, job: instance.setup_times[families[before], families[job]],
        instance.initial_setups,
    )


def orders(**given):
    return smtwt.Instance(P, W, D, release_dates=R, **given)


@pytest.fixture
def shop():
    return orders(setup_times=CHANGES, families=FAMILIES, initial_setups=[1, 2, 3])


def test_costs_follow_the_model(shop):
    initial = [[1, 2, 3][family] for family in FAMILIES]
    expected = [cost_by_hand(each, P, W, D, R, MATRIX.item, initial) for each in ORDERS]
    assert shop.cost(ORDERS).tolist() == expected
    assert [cost_by_properties(shop, each) for each in ORDERS] == expected
    assert smtwt.solve(shop, "exact").cost == min(expected)


LABELLED = pandas.DataFrame(CHANGES, COLOURS, COLOURS)
JOBS = list("abcde")


@pytest.mark.filterwarnings("error", "ignore::smtwt.ReadingNote")
@pytest.mark.parametrize(
    "given",
    [
        {"setup_times": MATRIX},
        {"setup_times": np.where(np.eye(5), np.inf, MATRIX)},
        {"setup_times": np.vstack([np.zeros(5), MATRIX]).tolist()},
        {"setup_times": pandas.DataFrame(MATRIX).iloc[::-1, [2, 0, 1, 4, 3]]},
        {"setup_times": pandas.DataFrame(MATRIX, range(1, 6), range(1, 6)).iloc[:, ::-1]},
        {"setup_times": pandas.DataFrame(MATRIX, JOBS, JOBS)},
        {"setup_times": CHANGES, "families": np.array(FAMILIES) + 1.0},
        {"setup_times": LABELLED.iloc[[2, 0, 1], ::-1], "families": LABELS},
        {"setup_times": LABELLED.iloc[::-1].reset_index(), "families": np.array(LABELS)},
        {"setup_times": LABELLED.replace(0, np.nan).to_dict("index"), "families": LABELS},
        {
            "setup_times": polars.DataFrame({"from": COLOURS} | LABELLED.to_dict("list")),
            "families": polars.Series(LABELS),
        },
    ],
)
def test_every_way_to_give_setups_gives_the_same_costs(given):
    expected = [cost_by_hand(each, P, W, D, R, MATRIX.item, [0] * 5) for each in ORDERS]
    assert orders(**given).cost(ORDERS).tolist() == expected


@pytest.mark.filterwarnings("ignore::smtwt.ReadingNote")
def test_initial_setups_come_by_job_by_family_or_on_top(shop):
    by_label = dict(zip(COLOURS, [1, 2, 3]))
    for given in ([2, 1, 2, 3, 1], [1, 2, 3], by_label, pandas.Series(by_label)[::-1]):
        assert orders(setup_times=LABELLED, families=LABELS, initial_setups=given) == shop
    assert orders(setup_times=np.vstack([[1, 2, 3], CHANGES]), families=FAMILIES) == shop
    with_row = pandas.concat([LABELLED, pandas.DataFrame(by_label, ["Start"])])
    assert orders(setup_times=with_row, families=LABELS) == shop
    assert orders(initial_setups=[9, 0, 0, 0, 0]).timeline()["start"][0] == 9


def test_a_guessed_order_of_labels_is_stated():
    with pytest.warns(UserWarning, match="for `blue`, `white`, `black`, in that order"):
        guessed = orders(setup_times=CHANGES[np.ix_([1, 0, 2], [1, 0, 2])], families=LABELS)
    assert guessed == orders(setup_times=LABELLED, families=LABELS)


@pytest.mark.parametrize(("families", "first"), [([1, 2, 3, 1, 1], 1), ([1, 2, 2, 1, 1], 0)])
def test_a_guess_of_how_families_count_is_stated(families, first):
    with pytest.warns(smtwt.ReadingNote, match=f"to count from {first}"):
        guessed = orders(setup_times=CHANGES, families=families)
    rows = np.array(families) - first
    assert (
        guessed.cost(ORDERS) == orders(setup_times=CHANGES[np.ix_(rows, rows)]).cost(ORDERS)
    ).all()


@pytest.mark.parametrize(
    "given", [{"setup_times": MATRIX}, {"setup_times": LABELLED, "families": LABELS}]
)
def test_a_frame_with_setups_takes_release_dates_beside_it(given, tmp_path):
    smtwt.Instance(P, W, D, initial_setups=P, **given).write(tmp_path / "jobs.csv")
    joined = smtwt.Instance(pandas.read_csv(tmp_path / "jobs.csv"), release_dates=R)
    expected = orders(initial_setups=P, **given)
    assert (joined, joined.family_names) == (expected, expected.family_names)


@pytest.mark.filterwarnings("ignore::smtwt.ReadingNote")
@pytest.mark.parametrize("library", [pandas, polars])
def test_a_frame_of_jobs_takes_a_matrix_beside_it(library):
    columns = {"job": JOBS, "duration": P, "weight": W, "due": D, "release": R}
    with_families = library.DataFrame(columns | {"colour": LABELS})
    expected = orders(setup_times=LABELLED, families=LABELS)
    assert smtwt.Instance(library.DataFrame(columns)) == orders()
    assert smtwt.Instance(with_families, setup_times=LABELLED) == expected
    assert smtwt.Instance(with_families, setup_times=LABELLED, families="colour") == expected
    between_jobs = pandas.DataFrame(MATRIX, JOBS, JOBS).iloc[::-1, ::-1]
    named = smtwt.Instance(library.DataFrame(columns), setup_times=between_jobs)
    assert (named, named.job_names) == (orders(setup_times=MATRIX), JOBS)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"release_dates": [0, -1, 0, 0, 0]}, "job 1: the release date must not be negative"),
        ({"release_dates": [0, 1]}, "2 release dates for 5 jobs"),
        ({"setup_times": CHANGES}, "3 columns for 5 jobs"),
        ({"setup_times": MATRIX[:3]}, "3 rows of 5"),
        ({"setup_times": [[0, 1], [1]]}, r"setup_times\[1\] has 1 times"),
        ({"setup_times": P}, "must be a matrix"),
        ({"setup_times": -MATRIX}, r"setup_times\[0\]\[1\] must not be negative"),
        ({"setup_times": np.broadcast_to(1, (10**6, 10**6))}, "past the limit of 2500"),
        ({"setup_times": CHANGES, "families": [0, 1, 2, 3, 0]}, "job 3: its family is 3"),
        ({"setup_times": CHANGES, "families": [0, None, 2, 1, 0]}, "job 1: the family is missing"),
        ({"setup_times": CHANGES, "families": [0, 1]}, "2 families for 5 jobs"),
        ({"setup_times": LABELLED, "families": [*LABELS[:4], "red"]}, "job 4: .* family `red`"),
        ({"setup_times": LABELLED.replace(9, np.nan), "families": LABELS}, "`blue` to `black` is"),
        ({"setup_times": LABELLED[1:], "families": LABELS}, "no row for the family `white`"),
        ({"families": FAMILIES}, "no `setup_times`"),
        ({"initial_setups": [0, 0, -2, 0, 0]}, "job 2: the initial setup must not be negative"),
        ({"setup_times": np.ones((6, 5)), "initial_setups": P}, "one too many"),
    ],
)
def test_bad_values_name_their_place(given, message):
    with pytest.raises(ValueError, match=message):
        smtwt.Instance(P, W, D, **given)


def test_read_takes_the_setups_from_a_file_of_their_own(tmp_path):
    jobs, matrix = tmp_path / "jobs.csv", tmp_path / "changeovers.csv"
    pandas.DataFrame({"p": P, "w": W, "d": D, "r": R, "family": LABELS}).to_csv(jobs, index=False)
    pandas.DataFrame(CHANGES, COLOURS, COLOURS).to_csv(matrix)
    with pytest.warns(smtwt.ReadingNote) as notes:
        (instance,) = smtwt.read(jobs, setups=matrix)
    assert instance == orders(setup_times=CHANGES, families=FAMILIES)
    assert any('rows are "from"' in str(note.message) for note in notes)
    with pytest.raises(ValueError, match="no such file or sheet"):
        smtwt.read(jobs, setups="typo.csv")


def test_a_frame_with_families_alone_asks_for_their_setups():
    frame = pandas.DataFrame({"p": P, "w": W, "d": D, "family": LABELS})
    with pytest.warns(UserWarning, match="have no setups; give .* as `setup_times`$"):
        smtwt.Instance(frame)


def test_decimals_are_kept():
    instance = smtwt.Instance(
        [1, 2], [1, 1], [0, 0], release_dates=[0.1, 0], setup_times=[[0, 0.25], [0.5, 0]]
    )
    assert (instance.cost([0, 1]), instance.rounded) == (4.45, False)
    assert instance.setup_times.tolist() == [[0, 0.25], [0.5, 0]]
    assert instance.release_dates.tolist() == [0.1, 0]


def test_zeros_leave_an_instance_plain():
    plain = smtwt.Instance(P, W, D)
    assert smtwt.Instance(P, W, D, release_dates=[0] * 5, setup_times=np.zeros((5, 5))) == plain
    assert plain.features == "" and cost_by_properties(plain, ORDERS[7]) == plain.cost(ORDERS[7])


def test_copies_keep_every_part(shop, tmp_path):
    labelled = orders(setup_times=LABELLED, families=LABELS)
    instances = [shop, labelled, orders(setup_times=MATRIX), orders(), smtwt.Instance(P, W, D)]
    assert len(set(instances)) == len(instances)
    for instance in instances:
        instance.write(tmp_path / "copy.csv")
        frame = smtwt.Instance(pandas.read_csv(tmp_path / "copy.csv"))
        for copy in (
            pickle.loads(pickle.dumps(instance)),
            *smtwt.read(tmp_path / "copy.csv"),
            frame,
        ):
            assert copy == instance and hash(copy) == hash(instance)
            assert copy.family_names == instance.family_names
    assert labelled.family_names == ["blue", "white", "black"]


def test_a_family_whose_jobs_differ_in_their_setups_is_split(tmp_path):
    header = "job,processing_time,weight,due_date,family,setup_after_x,setup_after_y"
    (tmp_path / "jobs.csv").write_text(f"{header}\n1,4,2,3,x,1,6\n2,3,1,2,y,3,0\n3,2,5,1,x,2,8\n")
    [instance] = smtwt.read(tmp_path / "jobs.csv")
    assert instance.family_names == ["x", "y", "x"]
    assert pickle.loads(pickle.dumps(instance)) == instance
    for order in itertools.permutations(range(3)):
        assert cost_by_properties(instance, order) == instance.cost(order)


def test_the_timeline_and_the_chart_show_setups_and_waiting():
    instance = orders(setup_times=LABELLED, families=LABELS)
    rows = instance.timeline([1, 4, 0, 2, 3]).rows()
    assert rows[:3] == [
        (1, 3, 7, 9, 0, 0, 3, 3),
        (4, 15, 21, 21, 0, 0, 15, 8),
        (0, 25, 32, 14, 54, 4, 0, 0),
    ]
    assert all(word in instance.gantt() for word in [*COLOURS, "setup", "release date"])
    with pytest.raises(ValueError, match="occurs twice"):
        instance.timeline([0, 0, 1, 2, 3])


def test_generating_and_the_default_algorithm_match_the_command(tmp_path):
    def command(arguments):
        words = [sys.executable, "-m", "smtwt", *arguments.split()]
        return subprocess.check_output(words, cwd=tmp_path, encoding="utf-8")

    flags = "--setup-times 0-50 --families 3 --release-spread 0.5"
    (tmp_path / "made.csv").write_text(command(f"generate --jobs 9 --rdd 0.4 --tf 0.6 {flags}"))
    made = smtwt.generate(9, 0.4, 0.6, setup_times=(0, 50), families=3, release_spread=0.5)
    assert [made] == smtwt.read(tmp_path / "made.csv")
    result = smtwt.solve(made)
    printed = command("solve made.csv")
    assert f"solved by {result.algorithm}" in printed and f"cost {result.cost}" in printed
    many = smtwt.solve_many([smtwt.Instance(P, W, D), made])
    assert [each.algorithm for each in many] == ["dynasearch", result.algorithm]
    assert pickle.loads(pickle.dumps(result)).algorithm == result.algorithm


def experiment(instance, folder, *algorithms):
    instance.write(folder / "jobs.csv")
    instances = [{"file": folder / "jobs.csv"}]
    return smtwt.run({"instances": instances, "algorithms": algorithms}, folder / "out", threads=1)


def test_a_function_that_has_not_opted_in_is_refused(shop, tmp_path):
    smtwt.solver("blind", handles="setups")(lambda instance, context: range(len(instance)))
    smtwt.local_search("blind-search")(lambda sequence, context: sequence)
    line = rf'@smtwt.solver\("blind", handles="{BOTH}"\)'
    with pytest.raises(ValueError, match=f"has release dates.*{line}"):
        smtwt.solve(shop, "blind")
    with pytest.raises(ValueError, match=f"instance 1: .*{line}"):
        smtwt.solve_many([smtwt.Instance(P, W, D), shop], "blind")
    with pytest.raises(ValueError, match=line):
        experiment(shop, tmp_path, "blind")
    with pytest.raises(ValueError, match=rf'@smtwt.local_search\("blind-search", handles="{BOTH}"'):
        smtwt.solve(shop, "ga", local_search="blind-search")
    with pytest.raises(ValueError, match="`setup` is no feature"):
        smtwt.solver("misspelt", handles="setup")


def test_operators_need_not_opt_in(shop):
    backwards = smtwt.mutation("backwards")(lambda sequence, context: sequence[::-1])
    result = smtwt.solve(shop, "ga", mutation=backwards, evaluations=200)
    assert result.cost == shop.cost(result.sequence)


@pytest.mark.parametrize(("units", "scale"), [("given", 1), ("scaled", 100)])
def test_a_function_sees_every_part_in_its_units(units, scale, tmp_path):
    @smtwt.solver("looking", units=units, handles=BOTH)
    def looking(instance, context):
        order = [3, 1, 0, 4, 2]
        assert instance.features == BOTH and instance.setup_times.max() == 2.25 * scale
        assert context.evaluate(order) == cost_by_properties(instance, order)

    instance = orders(setup_times=CHANGES / 4, families=FAMILIES, initial_setups=[1, 2, 3])
    expected = instance.cost([3, 1, 0, 4, 2])
    assert smtwt.solve(instance, looking).cost == expected
    assert set(experiment(instance, tmp_path, looking).runs["cost"]) == {expected}


def test_check_tries_what_a_function_says_it_handles():
    def plain_only(instance, context):
        assert not instance.features, "it met setups"
        context.evaluate(range(len(instance)))

    smtwt.check(smtwt.solver("modest")(plain_only))
    smtwt.solver("modest", handles="setups")(plain_only)
    with pytest.raises(AssertionError, match="it met setups"):
        smtwt.check("modest")


@pytest.mark.parametrize("name", ["atcs", "blocks"])
def test_a_later_built_in_name_gives_way(name, tmp_path, monkeypatch):
    monkeypatch.setattr(smtwt._registry, "registered", {})
    instance = smtwt.Instance(P, W, D)
    smtwt.solver(name)(lambda instance, context: [2, 4, 3, 1, 0])
    assert smtwt.solve(instance, name).sequence.tolist() == [2, 4, 3, 1, 0]
    assert set(experiment(instance, tmp_path, name).runs["cost"]) == {
        instance.cost([2, 4, 3, 1, 0])
    }
    smtwt.local_search(name)(lambda sequence, context: 1 / 0)
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        smtwt.solve(instance, "ga", local_search=name)
