import csv
import re
from importlib import import_module
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner

from rdec.runtime.cli import main
from rdec.runtime.paper import EXPERIMENTS
from rdec.runtime.paper.findings import at_round_off, near
from rdec.runtime.paper.refinement import superconvergence


def paper(*arguments):
    return CliRunner().invoke(main, ["paper", *map(str, arguments)], catch_exceptions=False)


def test_a_subset_writes_its_page_figures_and_data(tmp_path):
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
    claims = import_module(f"rdec.runtime.paper.{name}").run().claims
    assert {x.subject: x.verdict for x in claims if not x.agrees} == {
        subject: "close" if subject in CLOSE else "differs" for subject in DIFFERING[name]
    }
    assert all(claim.agrees or claim.why for claim in claims)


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
