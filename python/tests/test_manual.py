"""The code in the manual runs."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import smtwt


@pytest.mark.parametrize(
    ("page", "result"),
    [
        ("docs/python.md", "significantly"),
        ("docs/python-batches.md", "gap of means"),
        ("docs/python-solvers.md", "of swaps"),
        ("README.md", "proved optimal"),
    ],
)
def test_the_python_blocks_run_as_one_script(page, result, tmp_path):
    text = (Path(__file__).parents[2] / page).read_text(encoding="utf-8")
    (tmp_path / "page.py").write_text(
        "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), encoding="utf-8"
    )
    ran = subprocess.run(
        [sys.executable, "page.py"],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert ran.returncode == 0 and result in ran.stdout, ran.stdout + ran.stderr


def test_the_reference_lists_every_public_name():
    text = (Path(__file__).parents[2] / "docs/python-reference.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"<!-- ::: smtwt\.(\w+)", text)) == sorted(smtwt.__all__)
