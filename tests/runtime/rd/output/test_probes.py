from dataclasses import replace

import meshio
import numpy as np
import pytest
from laws import ALONG_X
from meshes import rough
from paths import EXAMPLES

from rdec.runtime import rd


def bay(end, **output):
    case = rd.read_case(EXAMPLES / "bay.toml")
    mesh = rd.rectangle([[0, 1000], [0, 600]], cells=(20, 12))
    return replace(case, mesh=mesh, time=rd.Time(end), output=replace(case.output, **output))


def test_a_probe_has_the_elements_value_after_each_step():
    wave, point = "sin(2*pi*(x - t))*cos(2*pi*y)", (0.313, 0.57)
    output = rd.Output(probes={"a": point, "corner": (1, 1)}, fields={"twice": "2*u + t*y"})
    case = rd.Case(
        ALONG_X,
        rough(12),
        wave,
        rd.Time(0.3),
        space=rd.Space(degree=3),
        output=output,
    )
    run = rd.solve(case)
    t, u = run.probes["t"], run.probes["a.u"]
    assert (t == run.history["t"]).all() and run.probes["a.twice"] == pytest.approx(
        2 * u + t * 0.57
    )
    assert u == pytest.approx(
        np.sin(2 * np.pi * (point[0] - t)) * np.cos(2 * np.pi * point[1]), abs=5e-4
    )
    assert run.probes["corner.u"] == pytest.approx(np.sin(-2 * np.pi * t), abs=1e-3)
    assert run.values["twice"] == pytest.approx(2 * run.values["u"] + 0.3 * run.points[:, 1])
    with pytest.raises(rd.CaseError, match=r"probes far is outside the mesh, at \(2, 0\)"):
        rd.solve(replace(case, output=rd.Output(probes={"far": (2, 0)})))


def test_the_files_of_a_flood(tmp_path):
    run = rd.solve(bay(150), tmp_path)
    table = np.genfromtxt(tmp_path / "probes.csv", delimiter=",", names=True, deletechars="")
    assert (
        table.dtype.names[:2] == ("t", "quay.h")
        and (table["quay.level"] == run.probes["quay.level"]).all()
    )
    fields = meshio.read(max(tmp_path.glob("*.vtu"))).point_data
    assert (fields["velocity"] == np.c_[fields["u"], fields["v"], 0 * fields["u"]]).all()
    assert (fields["max_depth"] >= fields["h"]).all() and fields["max_depth"].min() == 0
    assert (
        fields["max_depth"][fields["bed"] > 0.2].max() > 0.5
        and (tmp_path / "solution.png").exists()
    )


def test_a_resumed_run_has_the_same_files(tmp_path):
    options = {"every": 150, "picture": False}
    rd.solve(bay(300, **options), tmp_path / "whole")
    rd.solve(bay(150, **options), tmp_path / "parts")
    rd.solve(bay(300, **options), tmp_path / "parts", resume=True, threads=2)
    for name in "probes.csv", "solution_00002.vtu", "history.csv":
        assert (tmp_path / "whole" / name).read_bytes() == (tmp_path / "parts" / name).read_bytes()


def test_a_probe_that_is_added_later_has_no_past(tmp_path):
    first = rd.solve(bay(20, picture=False), tmp_path)
    probes = {"new": (500, 100), "renamed": first.case.output.probes["quay"]}
    run, steps = rd.solve(bay(40, probes=probes), tmp_path, resume=True), first.summary["steps"]
    assert (run.probes["renamed.h"][: steps + 1] == first.probes["quay.h"]).all()
    assert np.isnan(run.probes["new.h"]).tolist() == [
        k < steps for k in range(len(run.history["t"]))
    ]


@pytest.mark.parametrize(
    "output", [{"probes": {"a,b": (1, 1)}}, {"fields": {'a"': 1}}, {"fields": {"h": 1}}]
)
def test_a_name_cannot_spoil_a_file(output):
    with pytest.raises(rd.CaseError, match="cannot have the name"):
        bay(1, **output)
