"""What runs is what is in memory, and stored runs are reused only while that is unchanged."""

import importlib
import os
import subprocess
import sys
import textwrap

import numpy as np
import pytest
import smtwt

RECIPE = {"jobs": 12, "rdd": 0.4, "tf": 0.8}
INSTANCE = smtwt.generate(**RECIPE)
FORWARD = INSTANCE.cost(range(12))
BACKWARD = INSTANCE.cost(range(12)[::-1])
POLICY = "STEP = [{step}]\ndef order(jobs):\n    return list(range(jobs))[::STEP[0]]\n"


class Lab:
    """A user's folder, with a notebook whose solvers are all called `mine`."""

    def __init__(self, folder):
        self.folder = folder
        self.cells = {"__name__": "__main__", "smtwt": smtwt, "np": np}

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(textwrap.dedent(text))
        importlib.invalidate_caches()

    def cell(self, text):
        exec(textwrap.dedent(text), self.cells)  # noqa: S102

    def solver(self, body):
        self.cell(f"@smtwt.solver('mine')\ndef mine(instance, context):\n    n = 12; {body}")

    def solve(self):
        return smtwt.solve(INSTANCE, "mine").cost

    def run(self, algorithm="mine", runs=1):
        instances = [{"generate": RECIPE}]
        lab = {"name": "lab", "runs": runs, "instances": instances, "algorithms": [algorithm]}
        (cost,) = set(smtwt.run(lab, threads=1).runs["cost"])
        return cost

    def computed(self):
        journal = self.folder / "out/lab/journal"
        return sum(len(file.read_text().splitlines()) for file in journal.glob("*.runs"))


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    made = Lab(tmp_path)
    made.write("policy.py", POLICY.format(step=1))
    yield made
    for name, module in list(sys.modules.items()):
        if str(tmp_path) in repr(module):
            del sys.modules[name]


@pytest.mark.parametrize(
    ("cell", "body"),
    [
        ("", "return policy.order(n)"),
        ("from policy import order", "return order(n)"),
        ("", "from policy import order; return order(n)"),
        ("import importlib", "return importlib.import_module('pol' + 'icy').order(n)"),
        ("", "import unloaded; return unloaded.policy.order(n)"),
        ("def apply(module): return module.order(12)", "return apply(policy)"),
        ("import types; kept = types.SimpleNamespace(own=policy)", "return kept.own.order(n)"),
        ("import package.inner", "return package.inner.order(n)"),
    ],
)
def test_a_helper_counts_as_it_is_in_memory(lab, cell, body):
    lab.write("unloaded.py", "import policy")
    lab.write("package/__init__.py", "from policy import order")
    lab.write("package/inner.py", "def order(n):\n    from . import order\n    return order(n)")
    lab.cell(f"import policy\n{cell}")
    lab.solver(body)
    assert lab.run() == FORWARD
    lab.write("policy.py", POLICY.format(step=-1))
    assert lab.run() == FORWARD and lab.computed() == 1
    lab.write("policy.py", POLICY.format(step=1))
    lab.cell("policy.STEP[0] = -1")
    assert lab.run() == lab.solve() == BACKWARD != FORWARD


@pytest.mark.parametrize(
    ("source", "body"),
    [
        ("the module `policy`", "from policy import order; return order(n)"),
        ("the module `policy`", "import unloaded; return unloaded.policy.order(n)"),
        (
            "the file `policy.py`",
            (
                "from importlib import util; spec = util.spec_from_file_location('x', 'policy.py');"
                "x = util.module_from_spec(spec); spec.loader.exec_module(x); return x.order(n)"
            ),
        ),
    ],
)
def test_an_edit_to_a_file_that_only_runs_import_is_recomputed(lab, capsys, source, body):
    lab.write("unloaded.py", "import policy")
    lab.solver(body)
    for step, cost, computed in [(1, FORWARD, 1), (1, FORWARD, 1), (-1, BACKWARD, 2)]:
        lab.write("policy.py", POLICY.format(step=step))
        assert lab.run() == cost and lab.computed() == computed
        assert (source in capsys.readouterr().err) == (computed == 2)
    lab.write("policy.py", POLICY.format(step=1))
    assert lab.run() == FORWARD and lab.computed() == 2


@pytest.mark.parametrize("cell", ["", "import policy"])
def test_no_run_sees_what_another_left_in_a_helper(lab, cell):
    lab.cell(cell)
    lab.solver("import policy; policy.STEP[0] *= -1; return policy.order(n)")
    assert lab.run(runs=3) == BACKWARD


def test_a_function_and_its_helper_see_one_object(lab):
    lab.cell("from policy import STEP, order")
    lab.solver("STEP[0] = -1; return order(n)")
    assert lab.run() == lab.solve() == BACKWARD


def test_the_operators_of_one_run_share_their_helper(lab):
    lab.cell("""
        import policy
        @smtwt.crossover
        def writes(first, second, context):
            policy.STEP[0] = -1
            return first
        @smtwt.mutation
        def reads(sequence, context):
            assert policy.STEP == [-1]
    """)
    ga = {"name": "ga", "crossover": "writes", "mutation": "reads", "generations": 3}
    assert lab.run(ga) > 0 and lab.cells["policy"].STEP == [1]


@pytest.mark.parametrize("crossover", ["prefix", "'pre' + name"])
def test_a_solver_may_use_ones_own_crossover(lab, crossover):
    source = """
        name = "fix"
        @smtwt.crossover
        def prefix(first, second, context):
            return np.concatenate([first[:{cut}], second[~np.isin(second, first[:{cut}])]])
    """
    lab.solver(
        f"return smtwt.solve(instance, 'ga', crossover={crossover}, population=10, "
        "evaluations=60).sequence"
    )
    for cut, computed in [(3, 1), (3, 1), (7, 2)]:
        lab.cell(source.format(cut=cut))
        assert lab.run() == lab.solve() and lab.computed() == computed


def test_solving_leaves_the_users_classes_as_they_were(lab):
    lab.cell("STEP = 1\nclass Rule:\n    def order(self): return range(12)[::STEP]")
    lab.solver("return Rule().order()")
    assert lab.solve() == FORWARD
    lab.cell("STEP = -1")
    assert lab.solve() == BACKWARD


def test_classes_that_a_library_makes_at_run_time_are_sent(lab):
    creator = pytest.importorskip("deap.creator")
    lab.cell("from deap import base, creator, tools; toolbox = base.Toolbox()")
    lab.solver("return toolbox.make(range(n))[:: creator.Order.step]")
    for step, cost in [(1, FORWARD), (-1, BACKWARD)]:
        creator.create("Order", list, step=step)
        lab.cell("toolbox.register('make', creator.Order)")
        assert lab.run() == lab.solve() == cost
        del creator.Order


def test_what_cannot_be_copied_comes_from_the_file_with_a_warning(lab):
    lab.write("policy.py", POLICY.format(step=1) + "numbers = (n for n in [7] * 9)")
    lab.cell("import policy; policy.STEP[0] = -1")
    lab.solver("assert next(policy.numbers) == 7; return policy.order(n)")
    with pytest.warns(UserWarning, match="`policy.numbers` cannot be copied"):
        assert lab.run() == BACKWARD


ZOO = """
import abc, collections, dataclasses, enum, functools, logging, re, threading, typing
import numpy as np

T = typing.TypeVar("T")
Job = typing.NewType("Job", int)
LOCK, LOG, PATTERN = threading.Lock(), logging.getLogger("zoo"), re.compile("a+")
KINDS, WORDS, WEIGHTS = [], {"a", "b", "c", "d"}, np.arange(4.0)

class Rule(abc.ABC, typing.Generic[T]):
    scale: float = 1.0
    def __init_subclass__(cls, key):
        KINDS.append((key, cls))
    @abc.abstractmethod
    def score(self) -> T: ...
    @functools.cached_property
    def twice(self): return 2 * self.score()

class Three(Rule[int], key="three"):
    def score(self) -> int:
        super().score()
        return TABLE[Point(1, 2)]

@dataclasses.dataclass(frozen=True)
class Point:
    x: Job
    y: int = 0
    tags: tuple[str, ...] = dataclasses.field(default_factory=tuple)

@dataclasses.dataclass(slots=True)
class Slim:
    size: int

class Private:
    __slots__ = ("__secret",)
    def __init__(self): self.__secret = 2
    def secret(self): return self.__secret

class Pair(typing.NamedTuple):
    left: int
    right: "Point | None" = None

class Planet(enum.Enum):
    EARTH = (5, 6)
    def __init__(self, mass, radius): self.mass = mass

def counter():
    count = 0
    def add():
        nonlocal count
        count += 1
    return add, lambda: count

@functools.singledispatch
def show(value): return "any"
@show.register
def _(value: int): return "int"

@functools.cache
def fibonacci(n): return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

TABLE, POINTS, SLIM, PAIR = {Point(1, 2): 3}, {Point(n) for n in range(9)}, Slim(4), Pair(1)
PRIVATE, COUNTS = Private(), collections.defaultdict(lambda: 8)
add, count = counter()

def check():
    with LOCK:
        add()
    assert count() == 1 and KINDS == [("three", Three)] and Three().twice == 6
    assert Point(3) in POINTS and dataclasses.replace(SLIM, size=5).size == 5 and PAIR.left == 1
    assert PRIVATE.secret() == 2
    assert Planet.EARTH.mass == 5 and (show(1), show("")) == ("int", "any") and COUNTS[0] == 8
    assert globals()["fibonacci"](30) == 832040 and WEIGHTS.sum() == 6 and PATTERN.match("a")
"""
STUDY = f"""
import dataclasses, smtwt, zoo

@dataclasses.dataclass
class Settings:
    step: int = -1

@smtwt.solver
def mine(instance, context):
    zoo.check()
    return range(12)[:: Settings().step]

instances = [{{"generate": {RECIPE}}}]
smtwt.run({{"name": "lab", "runs": 2, "instances": instances, "algorithms": ["mine"]}}, threads=1)
"""


def test_all_sorts_of_code_are_copied_and_have_one_hash_in_every_process(lab):
    for seed in (1, 2):
        lab.write("zoo.py", "# A comment.\n" * seed + ZOO)
        lab.write("study.py", "\n" * seed + STUDY)
        environment = os.environ | {"PYTHONHASHSEED": str(seed)}
        subprocess.run([sys.executable, "-Werror", "study.py"], env=environment, check=True)
        assert lab.computed() == 2


def test_an_object_that_many_share_is_visited_once(lab):
    lab.cell("""
        visits = []
        class Shared:
            def __reduce__(self):
                visits.append(1)
                return int, ()
        layers = (Shared(),)
        for _ in range(60):
            layers = (layers, layers)
    """)
    lab.solver("return range(n) if layers else None")
    assert lab.run() == FORWARD
    # Once to send it, and once to hash it.
    assert len(lab.cells["visits"]) == 2
