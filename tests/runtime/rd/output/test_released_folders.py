"""Folders that a release wrote for `mine.toml`, and what it got when it went on with them.

Those in `HALF_WAY` are from commit e214979, and the others from commit fd644be.
"""

import json
import re
import shutil
import zipfile
from dataclasses import asdict, replace

import meshio
import numpy as np
import pytest
import riemann
from paths import STORED_RUNS

from rdec.runtime import rd
from rdec.runtime.rd.case import defaults
from rdec.runtime.rd.output.checkpoint import read_checkpoint

CASE_FILES = pytest.mark.parametrize("file", ["mine.toml", "results/case.toml"])
#: Runs that stopped half-way. Their folder `later` has the release's summary and frame at the end.
#: The captured shock was written by two ranks, and the scalar one starts at t = 1.
#: Each is listed with the fields that its checkpoint holds.
HALF_WAY = {
    "v1_flood": ("h", "hu", "hv", "max_depth"),
    "v1_captured_shock": ("rho", "rho_u", "E"),
    "v1_scalar_shock": ("u",),
}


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


def frame_values(files):
    """Return the fields of a frame by position, without the nodes that its pieces repeat."""
    pieces = [meshio.read(file) for file in files]
    _, once = np.unique(np.concatenate([x.points for x in pieces]), axis=0, return_index=True)
    return {
        name: np.concatenate([x.point_data[name] for x in pieces])[once]
        for name in pieces[0].point_data
    }


def probes(folder):
    if not (folder / "probes.csv").exists():
        return {}
    table = np.genfromtxt(folder / "probes.csv", delimiter=",", names=True, deletechars="")
    return {name: table[name] for name in table.dtype.names}


def header(folder):
    with zipfile.ZipFile(folder / "checkpoint.zip") as archive:
        return json.loads(archive.read("header.json"))


@CASE_FILES
@pytest.mark.parametrize("name", HALF_WAY)
def test_a_run_is_restored_exactly(name, file, tmp_path):
    """It resumes at its own end, and takes no step. Only what is computed anew may be rounded."""
    shutil.copytree(STORED_RUNS / name, tmp_path, dirs_exist_ok=True)
    folder, old = tmp_path / "results", STORED_RUNS / name / "results"
    solution = rd.solve(rd.read_case(tmp_path / file), folder, resume=True)
    released = rd.read_case(old / "case.toml")
    assert (solution.case.space, solution.case.time) == (released.space, released.time)
    assert header(old)["progress"].items() <= asdict(read_checkpoint(folder).progress).items()

    frame = frame_values(old.glob("solution_00001*.vtu"))
    _, order = np.unique(solution.points, axis=0, return_index=True)
    for key in frame.keys() - {"limiter", "velocity"}:
        rounding = 0 if key in HALF_WAY[name] else 1e-13
        assert solution.values[key][order] == pytest.approx(frame[key], abs=rounding), key

    assert (folder / "history.csv").read_text() == (old / "history.csv").read_text()
    summary = json.loads((old / "summary.json").read_text())
    figures = {key: x for key, x in summary.items() if type(x) in (int, float)}
    restored = {key: solution.summary[key] for key in figures}
    assert restored == pytest.approx(figures, rel=1e-12, abs=1e-13)
    for key, released_values in probes(old).items():
        assert solution.probes[key] == pytest.approx(released_values, abs=1e-13), key


@CASE_FILES
@pytest.mark.parametrize(
    ("name", "tolerances"),
    [
        ("v1_flood", {"h": 0.007, "hu": 0.017, "max_depth": 0.008}),
        ("v1_captured_shock", {"rho": 0.014, "rho_u": 0.026, "E": 0.012}),
        ("v1_scalar_shock", {"u": 0.006}),
    ],
)
def test_a_run_goes_on_to_the_result_of_the_release(name, tolerances, file, tmp_path):
    """A later release may limit its steps in another way, but should be about as accurate.

    So each tolerance is twice the release's own error, measured against a mesh 8 or 16 times as
    fine. It bounds the mean difference over the variable's range. The second half of the run
    changes each variable by 6 times as much or more.
    """
    shutil.copytree(STORED_RUNS / name, tmp_path, dirs_exist_ok=True)
    folder, old = tmp_path / "results", STORED_RUNS / name / "results"
    summary = json.loads((tmp_path / "later/summary.json").read_text())
    case = rd.read_case(tmp_path / file)
    text = (tmp_path / file).read_text()
    (tmp_path / file).write_text(re.sub(r"(?m)^end = .*", f"end = {summary['time']}", text))
    solution = rd.solve(rd.read_case(tmp_path / file), folder, resume=True)
    assert solution.success and set(summary) <= set(solution.summary)
    assert solution.summary["time"] == summary["time"]

    times = [frame.t for frame in read_checkpoint(folder).frames]
    assert times == [case.time.start, case.time.end, summary["time"]]
    assert all((folder / x.name).read_bytes() == x.read_bytes() for x in old.glob("*vtu"))
    assert (folder / "history.csv").read_text().startswith((old / "history.csv").read_text())
    written = probes(folder)
    for key, earlier in probes(old).items():
        assert len(written[key]) == len(solution.history["t"])
        assert written[key][: len(earlier)] == pytest.approx(earlier, abs=1e-13), key

    ours, theirs = (frame_values([x / "solution_00002.vtu"]) for x in (folder, tmp_path / "later"))
    for key, tolerance in tolerances.items():
        assert abs(ours[key] - theirs[key]).mean() < tolerance * np.ptp(theirs[key]), key
