import csv
import re

import numpy as np
import pytest
from click.testing import CliRunner

from rdec.runtime.cli import main
from rdec.runtime.paper import damped, pendulum, rotation, shock, transport
from rdec.runtime.paper.findings import at_round_off, near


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


@pytest.mark.parametrize(
    ("experiment", "differing"),
    [(damped, 1), (pendulum, 0), (transport, 1), (rotation, 1), (shock, 9)],
)
def test_each_difference_from_the_paper_has_its_reason(experiment, differing):
    reasons = [claim.why for claim in experiment.run().claims if not claim.agrees]
    assert len(reasons) == differing and all(reasons)


def test_verdicts_follow_the_numbers():
    assert [near("", -1, ours, 0.15).agrees for ours in (-1.1, -1.2, 1)] == [True, False, False]
    assert [at_round_off("", "", change, 0.01).agrees for change in (-1e-16, -1e-14)] == [
        True,
        False,
    ]
