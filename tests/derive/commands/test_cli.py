import csv
import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from rdec.derive.cli import main


@pytest.fixture
def derive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.fixture
def as_json(derive):
    return lambda line: json.loads(derive(f"{line} --format json").stdout)


def test_json_has_the_documented_keys(as_json):
    weights = as_json("weights --order 3")
    assert weights["beta"] == ["0", "1/2", "1"]
    assert weights["theta"][:2] == [["0", "0", "0"], ["5/24", "1/3", "-1/24"]]
    tableau = as_json("tableau --method ssprk22")
    assert [tableau[key] for key in "Abc"] == [[["0", "0"], ["1", "0"]], ["1/2", "1/2"], ["0", "1"]]
    form = as_json("shu-osher --order 2")
    assert form["alpha"] == [["0", "0"], ["1", "0"], ["1", "0"]]
    assert form["beta"] == [["0", "0"], ["1", "0"], ["1/2", "1/2"]]
    proof = as_json("verify --order 8 --nodes lobatto")
    assert [proof[key] for key in ("order", "conditions", "exact", "sum_b_a")] == [
        8,
        200,
        True,
        "1/2",
    ]
    assert proof["first_failure"]["order"] == 9
    analysis = as_json("analyze --order 2")
    assert analysis["stability_polynomial"] == ["1", "1", "1/2"]
    assert (analysis["real_stability_interval"], analysis["ssp_coefficient"]) == (2, 1)


def test_digits(as_json):
    beta = as_json("weights --order 6 --nodes lobatto --digits 25")["beta"]
    assert beta[1] == "0.2763932022500210303590826"


def test_an_infinite_interval_is_a_number(as_json, tmp_path):
    (tmp_path / "euler.txt").write_text("1\n1\n")
    assert as_json("analyze euler.txt")["real_stability_interval"] == float("inf")


def test_exit_status_is_1_if_the_order_falls_short(derive):
    assert derive("verify --order 4").exit_code == 0
    assert derive("verify --method rk44 --order 5").exit_code == 1
    short = derive("verify --order 6 --subintervals 2")
    assert short.exit_code == 1 and "sum b_i c_i^4 = 1/5" in short.stdout


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("tableau", "choose a scheme"),
        ("tableau --order 0", "at least 1"),
        ("tableau --order 1000000", "limit is 64"),
        ("tableau --order 3 --iterations 0", "iterations"),
        ("tableau --method rk44 --nodes lobatto", "--nodes describes a DeC"),
        ("tableau --method rk45", "did you mean 'rk44'"),
        ("tableau missing.json", "missing.json: cannot read"),
        ("tableau --order 2 -o missing/out.json", "cannot write"),
        ("tableau --order 2 --format c --digits 3", "nearest doubles"),
        ("weights --method rk44", "only a DeC scheme"),
        ("verify --order 2 -o out.f90", "does not write fortran"),
        ("analyze --order 2 --plot out.txt", ".png"),
        ("compare --order 8..2", "rising range"),
        ("compare --order 2..999", "limit is 64"),
    ],
)
def test_bad_input_exits_with_2(derive, line, cause):
    result = derive(line)
    assert result.exit_code == 2 and cause in result.stderr


def test_output_files(derive, tmp_path):
    assert derive("tableau --order 3 -o dec3.json").stdout == ""
    saved = (tmp_path / "dec3.json").read_text()
    assert "3 (proved exactly)" in derive("verify dec3.json").stdout
    assert derive("verify dec3.json -o dec3.json").exit_code == 2
    assert derive("tableau --order 0 -o dec3.json").exit_code == 2
    assert (tmp_path / "dec3.json").read_text() == saved


def test_compare(derive, tmp_path):
    line = "compare --order 2..4 --nodes equispaced,lobatto --method rk44"
    rows = list(csv.DictReader(derive(f"{line} --format csv --plot all.png").stdout.splitlines()))
    assert [int(row["stages"]) for row in rows] == [2, 5, 10, 2, 5, 7, 4]
    assert (tmp_path / "all.png").read_bytes().startswith(b"\x89PNG")
    assert "bDeC Lobatto & 4 & 7 & 4 & 2.78529" in derive(f"{line} --format latex").stdout
    assert derive(line).stdout.splitlines()[7].split()[:3] == ["RK(4,4)", "4", "4"]


def test_stability_plot(derive, tmp_path):
    derive("analyze --order 4 --plot region.svg")
    assert "real interval 2.7853" in (tmp_path / "region.svg").read_text()


def test_emit_shows_exact_values_and_no_name_of_the_users(derive, tmp_path):
    assert "0.20833333333333334 * f0[i]  # 5/24" in derive("emit --order 3").stdout
    (tmp_path / "mine.txt").write_text("Private title\n1\n1/2 1/2\n")
    source = derive("emit mine.txt").stdout
    assert "cdef" in source and "Private" not in source


def test_help_does_not_load_sympy():
    code = "import sys, rdec.derive.cli; print('sympy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
