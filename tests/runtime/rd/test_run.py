import json
import re
import tomllib

import meshio
import numpy as np
import pytest
from click.testing import CliRunner
from laws import TRANSPORT
from meshes import uneven
from paths import EXAMPLES, STORED_RUNS

from rdec.runtime import rd
from rdec.runtime.cli import main
from rdec.runtime.rd.stepping.simulation import Simulation

MINIMAL = """
[equation]
flux = ["u"]
[mesh]
shape = "interval"
cells = 20
periodic = true
[time]
end = 0.25
[initial]
u = "sin(2*pi*x)^2"
"""


@pytest.fixture
def run(tmp_path):
    def run(content, *options):
        (tmp_path / "mine.toml").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        line = ["run", str(tmp_path / "mine.toml"), "--out", str(tmp_path / "out"), *options]
        return CliRunner().invoke(main, line, catch_exceptions=False)

    return run


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("advection", "l2_error", 4.51e-8),
        ("rotation", "l2_error", 2.12e-2),
        ("burgers", "entropy_change", -3.48e-3),
        ("inflow", "l2_error", 2.6e-3),
        ("sod", "entropy_change", -6.15e-3),
        ("dam_break", "entropy_change", -19.76),
    ],
)
def test_examples_keep_their_results(name, key, value):
    assert rd.solve(rd.read_case(EXAMPLES / f"{name}.toml")).summary[key] == pytest.approx(
        value, rel=0.02
    )


def test_what_a_run_writes(run, tmp_path):
    result, out = run(MINIMAL + "[output]\nevery = 0.1\n[space]\ndegree = 3\n"), tmp_path / "out"
    summary = json.loads((out / "summary.json").read_text())
    assert result.exit_code == 0 and (summary["time"], summary["cells"], summary["dofs"]) == (
        0.25,
        20,
        60,
    )
    assert summary["measure"] == pytest.approx(1) and "l2_error" not in summary
    frames = re.findall(r'timestep="(.*?)" file="(.*?)"', (out / "solution.pvd").read_text())
    assert [float(t) for t, _ in frames] == [0, 0.1, 0.2, 0.25]
    last = meshio.read(out / frames[-1][1])
    # Values at the points, and not Bernstein's coefficients.
    assert last.point_data["u"] == pytest.approx(
        np.cos(2 * np.pi * last.points[:, 0]) ** 2, abs=1e-3
    )
    assert (summary["min"], summary["max"]) == (
        last.point_data["u"].min(),
        last.point_data["u"].max(),
    )
    history = np.genfromtxt(out / "history.csv", delimiter=",", names=True)
    assert history.dtype.names == ("t", "dt", "gamma", "mass", "entropy")
    assert len(history) == summary["steps"] + 1
    assert history["entropy"][-1] - history["entropy"][0] == pytest.approx(
        summary["entropy_change"], abs=1e-15
    )
    assert (out / "solution.png").read_bytes().startswith(b"\x89PNG")
    filled = tomllib.loads((out / "case.toml").read_text())
    assert (filled["version"], filled["time"]["order"], filled["time"]["mass"]) == (
        1,
        4,
        "iterated",
    )
    assert rd.solve(rd.read_case(out / "case.toml")).summary == summary


def test_a_case_made_in_python_is_written_whole(tmp_path):
    case = rd.Case(
        TRANSPORT,
        uneven(9, periodic=False),
        "x",
        rd.Time(0.1),
        boundary={"right": rd.Outflow()},
    )
    summary = rd.solve(case, tmp_path).summary
    assert rd.solve(rd.read_case(tmp_path / "case.toml")).summary == summary


def test_a_mesh_is_found_beside_the_case(run, tmp_path):
    meshio.vtu.write(
        tmp_path / "a.vtu",
        meshio.Mesh([[0, 0, 0], [1, 0, 0], [0, 1.0, 0]], [("triangle", [[0, 1, 2]])]),
    )
    case = re.sub(r"shape.*true", 'file = "a.vtu"', MINIMAL, flags=re.DOTALL).replace(
        '"u"', '"u", "u/2"'
    )
    assert run(case).exit_code == 0
    assert len(rd.read_case(tmp_path / "out" / "case.toml").mesh.cells) == 1


def test_earlier_results_are_not_overwritten_unasked(run, tmp_path):
    run(MINIMAL + "[output]\nevery = 0.05\n")
    (tmp_path / "out" / "notes.txt").write_text("mine")
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    refused = run(MINIMAL)
    assert refused.exit_code == 2 and "--overwrite" in refused.stderr
    assert run(MINIMAL.replace("sin", "sine"), "--overwrite").exit_code == 2
    assert {path: path.read_bytes() for path in before} == before
    assert run(MINIMAL, "--overwrite").exit_code == 0
    assert (
        len(list((tmp_path / "out").glob("*.vtu"))) == 2
        and (tmp_path / "out" / "notes.txt").exists()
    )


def test_a_breakdown_keeps_the_output_so_far(run, tmp_path):
    result = run(MINIMAL.replace("end = 0.25", 'end = 99\ncfl = 3\nrelaxation = "none"'))
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert result.exit_code == 1 and "Lower [time] cfl" in result.stderr
    assert not summary["success"] and 0 < summary["time"] < 99
    assert len(list((tmp_path / "out").glob("*.vtu"))) == 2


def test_an_interrupt_keeps_the_output_so_far(run, tmp_path, monkeypatch):
    advance = Simulation.advance

    def interrupted(simulation, *times):
        if simulation.progress.steps == 3:
            raise KeyboardInterrupt
        advance(simulation, *times)

    monkeypatch.setattr(Simulation, "advance", interrupted)
    monkeypatch.setattr("rdec.runtime.rd.stepping.simulation.BURST", 0)
    assert run(MINIMAL).exit_code == 1
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["steps"] == 3


@pytest.mark.parametrize(
    "content",
    [
        "\ufeff" + MINIMAL.replace("\n", "\r\n"),
        MINIMAL.encode("utf-16"),
        MINIMAL.replace('"u"', "\u201cu\u201d").replace("0.25", '"1/4"').replace("20", "2e1"),
        MINIMAL.replace('["u"]', '"u"')
        .replace("interval", "Interval")
        .replace("2*pi*x", "2\u03c0 x"),
    ],
    ids=["CRLF", "UTF-16", "quotes and numbers", "spelling"],
)
def test_ordinary_files_read_like_clean_ones(run, content):
    assert run(content).stdout == run(MINIMAL, "--overwrite").stdout != ""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("end", "edn", "did you mean 'end'"),
        ("[time]", "[tim]", "did you mean 'time'"),
        ("cells", "cell", "did you mean 'cells'"),
        ("end = 0.25", "end = 1\ndegree = 2", "a key of [space]"),
        ("end = 0.25", 'end = 1\nrelaxation = "conserv"', "did you mean 'conserve'"),
        ("end = 0.25", "end = -1", "must be positive"),
        ("end = 0.25", "end = 1e30", "steps"),
        ("end = 0.25", "cfl = 0.1", "needs the key 'end'"),
        ("end = 0.25", "end = 1\norder = 1", "order 2"),
        ("end = 0.25", 'end = 1\nnodes = "lobato"', "did you mean 'lobatto'"),
        ("end = 0.25", "end = 1\n[output]\nevery = 1e-9", "frames"),
        ("end = 0.25", "end = 1\n[space]\ndegree = 99", "1 to 12"),
        ("end = 0.25", 'end = 1\n[boundary]\nleft = { type = "outflow" }', "no boundary"),
        ("end = 0.25", 'end = 1\n[boundary]\ndefault = { type = "dirichlet" }', "needs a formula"),
        ("cells = 20", "cells = 10000000000", "limit"),
        ("true", '"yes"', "true or false"),
        ('["u"]', '["u", "u"]', "2 formulas"),
        ('["u"]', '["u*y"]', "unknown name 'y'"),
        ('["u"]', '["u"]\nentropy = "-u^2"', "not convex"),
        ('["u"]', "[u]", "need quotes"),
        ("sin(2*pi*x)^2", "__import__('os').getpid()", "cannot read"),
        ("sin(2*pi*x)^2", "1/(x - 0.5)", "not a finite real number at (0.5)"),
        ("u = ", "v = ", "no key 'v'"),
        ("[equation]", "version = 2\n[equation]", "format version 2"),
    ],
)
def test_bad_cases_name_their_cause(run, tmp_path, old, new, cause):
    result = run(MINIMAL.replace(old, new))
    assert result.exit_code == 2 and cause in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_case_of_format_version_1_opens():
    case = rd.read_case(STORED_RUNS / "v1_case.toml")
    assert (len(case.mesh.cells), case.space.jump, case.time.cfl) == (576, 0.006, 0.19)
    assert case.boundary["default"] == rd.Outflow()


def test_an_empty_name_of_the_equation_is_refused(run):
    result = run(MINIMAL.replace('flux = ["u"]', 'name = ""'))
    assert result.exit_code == 2 and "choose from euler" in result.stderr
