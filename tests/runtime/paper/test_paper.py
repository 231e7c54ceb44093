import csv
import re
from functools import cache
from importlib import import_module
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner

from rdec.runtime import rd
from rdec.runtime.cli import main
from rdec.runtime.paper import EXPERIMENTS
from rdec.runtime.paper.findings import at_round_off, near
from rdec.runtime.paper.refinement import superconvergence

RUNS = {name: import_module(f"rdec.runtime.paper.{name}").run for name in EXPERIMENTS.values()}


@cache
def experiment(name):
    """Return the findings of an experiment, and the solution of each case that it has run."""
    solve, solutions = rd.solve, []

    def recording(case):
        solutions.append(solve(case))
        return solutions[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rd, "solve", recording)
        return RUNS[name](), solutions


def on_the_disk(name, end, relaxation, jump):
    """Return a run of an experiment, with Bernstein's elements on the mesh of `rd.disk`."""
    points = rd.disk(cells=3576).points
    [found] = (
        x
        for x in experiment(name)[1]
        if (x.case.time.end, x.case.time.relaxation) == (end, relaxation)
        and (x.case.space.element, x.case.space.jump) == ("bernstein", jump)
        and np.array_equal(x.case.mesh.points, points)
    )
    return found


def paper(*arguments):
    return CliRunner().invoke(main, ["paper", *map(str, arguments)], catch_exceptions=False)


def test_a_subset_writes_its_page_figures_and_data(tmp_path, monkeypatch):
    for name in RUNS:
        monkeypatch.setattr(f"rdec.runtime.paper.{name}.run", lambda x=name: experiment(x)[0])
    result = paper("burgers-fv", "oscillator", "--out", tmp_path)
    page = (tmp_path / "index.html").read_text()
    assert result.exit_code == 0 and "[2/2] burgers-fv" in result.stderr
    assert re.findall(r'<h2 id="(.*?)"', page) == ["oscillator", "burgers-fv"]
    assert all(
        (tmp_path / name).stat().st_size for name in re.findall(r'(?:src|href)="(\w+\.\w+)"', page)
    )
    assert 'class="differs"' in page and "not known" not in page
    rows = csv.DictReader((tmp_path / "finite_volumes.csv").read_text().splitlines())
    relaxed = [float(row["y"]) for row in rows if row["panel"] == "c"]
    assert len(relaxed) > 200 and np.abs(relaxed).max() < 1e-15
    refused = paper("burgers-fv", "--out", tmp_path)
    assert refused.exit_code == 2 and "--overwrite" in refused.stderr


def test_an_unknown_experiment_lists_the_known_ones(tmp_path):
    result = paper("pendulm", "--out", tmp_path)
    assert result.exit_code == 2 and "pendulum" in result.stderr


#: The claims that do not agree.
DIFFERING = {
    "oscillator": {
        "Energy without relaxation",
        "Relaxed over plain error at t = 10, at worst",
        "Steps to T = 1000 with relaxation",
    },
    "damped": {
        "Error of the energy by order, N = 50",
        "Plain over relaxed error of the energy, N = 50",
        "Observed orders with relaxation, equispaced nodes",
    },
    "pendulum": set(),
    "finite_volumes": {"Drift of DeC3 and DeC4 without relaxation"},
    "transport": {"Sign of γ − 1"},
    "rotation": {
        "Table 1: change of the energy at t = ½, plain",
        "Table 1: change of the energy at t = 1, plain",
        "Change of the energy without the jump term, plain",
    },
    "shock": {
        "The time of the shock",
        *(
            f"Table {table}, “{name}”, t = {t}"
            for table, name, t in product(
                (2, 3), ("Correction only", "Jump", "Relaxation"), (0.22, 0.5)
            )
        ),
    },
}
CLOSE = {
    "Table 3, “Correction only”, t = 0.22",
    "Table 3, “Correction only”, t = 0.5",
    "Table 3, “Jump”, t = 0.5",
}


@pytest.mark.parametrize("name", EXPERIMENTS.values())
def test_which_claims_differ_and_that_each_has_its_reason(name):
    claims = experiment(name)[0].claims
    assert {x.subject: x.verdict for x in claims if not x.agrees} == {
        subject: "close" if subject in CLOSE else "differs" for subject in DIFFERING[name]
    }
    assert all(claim.agrees or claim.why for claim in claims)


# The paper's Table 1.
@pytest.mark.parametrize(("end", "change"), [(0.5, -5.59e-4), (1, -1.03e-3)])
def test_the_papers_rotation(end, change):
    plain, relaxed = (on_the_disk("rotation", end, x, 0.05).summary for x in ("none", "conserve"))
    assert plain["entropy_change"] == pytest.approx(change, rel=0.15)
    assert abs(relaxed["entropy_change"]) < 1e-15
    assert [plain["steps"] / end, relaxed["steps"] / end] == pytest.approx([544, 505], rel=0.03)


def test_the_papers_burgers():
    early, plain = (on_the_disk("shock", end, "none", 0.1).summary for end in (0.22, 0.5))
    assert (plain["entropy_change"], plain["max"]) == pytest.approx((-3.64e-3, 0.83), rel=0.15)
    # The paper has -1.51e-3 at t = 0.22. This figure is from an independent implementation.
    assert early["entropy_change"] == pytest.approx(-1.09e-3, rel=0.05)
    conserving = on_the_disk("shock", 0.5, "conserve", 0.1).summary
    assert abs(conserving["entropy_change"]) < 1e-15 and conserving["steps"] < plain["steps"] / 2
    assert conserving["max"] == pytest.approx(1.1, rel=0.15)


def test_a_gamma_that_collapses_stops_the_run():
    stalled = on_the_disk("shock", 0.5, "conserve", 0)
    assert not stalled.success and "gamma" in stalled.message and '"balance"' in stalled.message
    assert 0.184 < stalled.summary["time"] == stalled.history["t"][-1] < 0.3


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("1.1", [1.14], "agrees"),
        ("1.1", [1.19], "close"),
        ("1.1", [1.25], "differs"),
        ("1.10", [1.14], "differs"),
        ("1.10", [1.14, 1.2], "agrees"),
        ("1.10", [1.4, 9], "differs"),
        ("-1.5e-3", [1.5e-3], "differs"),
    ],
)
def test_a_number_is_judged_by_its_digits_and_the_effect_of_the_mesh(printed, ours, verdict):
    assert near("", printed, ours).verdict == verdict


def test_an_order_of_zero_does_not_agree():
    orders = {2: 0, 3: 4, 4: 6, 5: 6, 6: 8}
    claims = superconvergence({"equispaced": orders | {4: 4, 6: 6}, "Lobatto": orders})
    assert [claim.verdict for claim in claims] == ["differs"] * 2


def test_round_off_is_relative():
    assert [at_round_off("", "", change, 0.01).agrees for change in (-1e-16, -1e-14)] == [
        True,
        False,
    ]
