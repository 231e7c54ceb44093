"""Folders that commit fd644be wrote for `mine.toml`, and its summary when it went on with them."""

import json
import shutil
from dataclasses import replace

import meshio
import numpy as np
import pytest
import riemann
from paths import STORED_RUNS

from rdec.runtime import rd
from rdec.runtime.rd.case import defaults
from rdec.runtime.rd.output.checkpoint import read_checkpoint

CASE_FILES = pytest.mark.parametrize("file", ["mine.toml", "results/case.toml"])


def extended(name, file, tmp_path):
    """Resume to t = 0.2, check that all that was there is kept, and return both summaries."""
    shutil.copytree(STORED_RUNS / name, tmp_path, dirs_exist_ok=True)
    folder, old = tmp_path / "results", STORED_RUNS / name / "results"
    text = (tmp_path / file).read_text()
    (tmp_path / file).write_text(text.replace("end = 0.1", "end = 0.2"))
    solution = rd.solve(rd.read_case(tmp_path / file), folder, resume=True)
    released = rd.read_case(old / "case.toml")
    assert solution.success and solution.case.space == released.space
    assert solution.case.time == replace(released.time, end=0.2, variant="bDeC")
    assert (folder / "history.csv").read_text().startswith((old / "history.csv").read_text())
    assert all((folder / x.name).read_bytes() == x.read_bytes() for x in old.glob("*.vtu"))
    assert [frame.t for frame in read_checkpoint(folder).frames] == [0, 0.1, 0.2]
    return solution, json.loads((tmp_path / "summary_at_0.2.json").read_text())


@pytest.fixture(autouse=True)
def other_defaults(monkeypatch):
    monkeypatch.setattr(defaults, "element_constants", lambda _: (0.123, 1, 1))


@CASE_FILES
def test_a_shock_tube_goes_on(file, tmp_path):
    solution, released = extended("v1_shock_tube", file, tmp_path)
    assert set(released) <= set(solution.summary) and solution.summary["shock_time"] == 0
    assert abs(solution.summary["mass_change"]) < 1e-14
    # The release itself ends with an error of 8.08e-3.
    assert riemann.l1_error(solution, riemann.SOD) < 8.1e-3


@CASE_FILES
def test_a_smooth_wave_goes_on_as_it_did_in_the_release(file, tmp_path):
    solution, released = extended("v1_wave_2d", file, tmp_path)
    figures = {key: x for key, x in released.items() if key != "message"}
    assert {key: solution.summary[key] for key in figures} == pytest.approx(figures, rel=1e-10)


def test_every_open_setting_comes_from_the_checkpoint(tmp_path):
    plain = rd.Case(rd.Equation("u"), rd.interval(cells=12), "sin(x)", rd.Time(0.2))
    special = replace(
        plain,
        space=rd.Space("cubature", 2, jump=0.01),
        time=rd.Time(0.1, cfl=0.1, order=4, nodes="lobatto", relaxation="none"),
        boundary={"default": rd.Dirichlet("sin(x - t)")},
        output=rd.Output(0.1),
    )
    folder, twin = tmp_path / "a", tmp_path / "b"
    rd.solve(special, folder)
    shutil.copytree(folder, twin)
    with pytest.raises(rd.CaseError, match="degree was 2, and is 1"):
        rd.solve(replace(plain, space=rd.Space(degree=1)), folder, resume=True)
    resumed = rd.solve(replace(plain, output=special.output), folder, resume=True)
    stated = rd.solve(replace(special, time=replace(special.time, end=0.2)), twin, resume=True)
    assert np.array_equal(resumed.values["u"], stated.values["u"])


def test_a_run_on_points_in_single_precision_goes_on(tmp_path):
    shutil.copytree(STORED_RUNS / "v1_medit", tmp_path / "again")
    folder = tmp_path / "again/results"
    frame = meshio.read(folder / "solution_00001.vtu")
    resumed = rd.solve(rd.read_case(folder / "case.toml"), folder, resume=True)
    then, now = (np.lexsort(x.points[:, :2].round(5).T) for x in (frame, resumed))
    assert np.array_equal(resumed.values["u"][now], frame.point_data["u"][then])
    assert extended("v1_medit", "mine.toml", tmp_path)[0].summary["time"] == pytest.approx(0.2)


@pytest.mark.filterwarnings("ignore:.*doubled nodes were joined")
@pytest.mark.parametrize(("name", "gained"), [("v1_seam", -5), ("v1_inner_wall", 5)])
def test_a_run_on_a_mesh_that_the_release_misread_goes_on_with_a_warning(name, gained, tmp_path):
    shutil.copytree(STORED_RUNS / name, tmp_path, dirs_exist_ok=True)
    folder, case = tmp_path / "results", rd.read_case(tmp_path / "mine.toml")
    old, history = read_checkpoint(folder), (folder / "history.csv").read_text()
    with pytest.warns(
        UserWarning, match=r"from rdec 0.1, .* at \(1, .* up to t = 0.1 may be wrong"
    ):
        rd.solve(case, folder, resume=True)
    new = read_checkpoint(folder)
    assert len(new.state) == len(old.state) + gained
    for position, state in zip(new.positions, new.state, strict=True):
        there = np.isclose(old.positions, position).all(axis=1)
        assert state == pytest.approx(old.state[there].mean(axis=0), abs=1e-15)
    later = rd.solve(replace(case, time=rd.Time(0.2)), folder, resume=True)
    assert later.success and (folder / "history.csv").read_text().startswith(history)


@pytest.mark.filterwarnings("ignore:.*doubled nodes were joined")
def test_such_a_run_does_not_go_on_if_its_mesh_has_moved(tmp_path):
    shutil.copytree(STORED_RUNS / "v1_seam", tmp_path, dirs_exist_ok=True)
    case = rd.read_case(tmp_path / "mine.toml")
    moved = rd.Mesh(1.01 * case.mesh.points, case.mesh.cells)
    with pytest.raises(rd.CaseError, match="other nodes"):
        rd.solve(replace(case, mesh=moved), tmp_path / "results", resume=True)
