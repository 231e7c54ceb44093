import math
import subprocess
import sys

import pytest
from laws import TRANSPORT
from paths import EXAMPLES

from rdec.runtime import rd
from rdec.runtime.kernels.derived import remembered


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("RDEC_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def third():
    def third(x):
        third.calls += 1
        return [x / 3]

    third.calls = 0
    return third


def test_each_question_is_answered_once_and_to_the_last_bit(folder, third):
    assert [remembered(third, x) for x in (1, 2, 1, 2)] == [[1 / 3], [2 / 3]] * 2
    assert third.calls == 2
    assert remembered(third, 1, context="another machine") == [1 / 3] and third.calls == 3


@pytest.mark.parametrize("damage", [lambda x: b"", lambda x: x[:-3], lambda x: x[:-3] + b"77]"])
def test_a_damaged_answer_is_derived_again(folder, third, damage):
    remembered(third, 1)
    [path] = folder.rglob("*.json")
    path.write_bytes(damage(path.read_bytes()))
    assert remembered(third, 1) == remembered(third, 1) == [1 / 3] and third.calls == 2


def test_a_cache_that_cannot_be_written_is_done_without(folder, third):
    folder.write_text("not a folder")
    assert remembered(third, 1) == [1 / 3]


def test_a_second_run_loads_only_what_it_needs(tmp_path):
    script = (
        "import atexit, sys; from rdec.runtime.cli import main; "
        "atexit.register(lambda: print(*sys.modules)); main()"
    )
    case = tmp_path / "sod.toml"
    text = (EXAMPLES / "sod.toml").read_text().split("[output]")[0]
    case.write_text(text + "[output]\npicture = false\n")
    line = [sys.executable, "-c", script, "run", case, "--out", tmp_path / "out", "--overwrite"]
    _, loaded = (set(subprocess.check_output(line, text=True).split()) for _ in range(2))
    assert "rdec.runtime.rd" in loaded
    assert not {"sympy", "jinja2", "Cython", "matplotlib", "scipy.optimize"} & loaded
    assert {x.suffix for x in (tmp_path / "out").iterdir()} & {".png", ".vtu"} == {".vtu"}


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("erf(x) + pi*e", lambda x: math.erf(x) + math.pi * math.e),
        ("min(x, 0.4, 1 - x) + max(x, 0.6)", lambda x: min(x, 0.4, 1 - x) + max(x, 0.6)),
        (
            "where(x < 0.45, abs(x - 0.2), floor(3*x))",
            lambda x: abs(x - 0.2) if x < 0.45 else 3 * x // 1,
        ),
        ("mod(x, 0.33) + atan2(x, 2)*sign(x + 1)", lambda x: x % 0.33 + math.atan2(x, 2)),
        ("heaviside(x - 0.45)*tanh(x)", lambda x: (x > 0.45) * math.tanh(x)),
    ],
)
def test_formulas_work_from_their_listing(text, function):
    found = rd.solve(rd.Case(TRANSPORT, rd.interval(cells=10), text, rd.Time(0)))
    assert found.values["u"] == pytest.approx(list(map(function, found.points[:, 0])))
