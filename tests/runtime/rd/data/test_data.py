from dataclasses import replace

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from laws import ALONG_X, TRANSPORT
from meshes import rough, uneven

from rdec.runtime import rd
from rdec.runtime.rd.data.entries import entry


def plane(x, y):
    return 1 + 2 * x - 3 * y


def read(tmp_path, name, text, **keys):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return entry("[data] f", {"file": tmp_path / name, **keys})


@given(
    st.lists(st.floats(-900, 900).map(lambda x: round(x, 4)), min_size=2, max_size=9),
    st.sampled_from(
        [(",", "."), (", ", "."), (";", ","), ("\t", ","), ("\t", "."), ("   ", ","), (" ", ".")]
    ),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["", "t|level\n", "Gauge 5 at the quay\n\ntime(s)|level(m)\n", "# t|level\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_series_reads_however_it_was_saved(tmp_path_factory, values, signs, end, head, encoding):
    rows = "".join(f"{k / 2:.1f}|{x:.4f}\n" for k, x in enumerate(values)).replace(".", signs[1])
    text = (head + rows).replace("|", signs[0]).replace("\n", end)
    f = read(tmp_path_factory.mktemp("data"), "gauge.csv", text.encode(encoding))
    assert f(np.arange(len(values)) / 2).tolist() == values
    assert f(0.25) == pytest.approx((values[0] + values[1]) / 2)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("time\tch5(cm)\tch7(cm)\n0\t9\t1\n2\t9\t5\n", "ch7"),
        ("0 9 1\n2 9 5\n", 3),
        (",t,h\n0,0,1\n1,2,5\n", None),
        ("t,flag,value\n0,7,1\n2,7,5\n", None),
        ("h,t\n1,0\n5,2\n", None),
        ('t,station,h\n"0",quay,"1,0"\n"2",quay,"5,0"\n', None),
        ("t,h\ns,m\n2,5\n0,1\nend of record\n", "h"),
        ("t,h,flag\n0,1\n2,5,x\n", None),
    ],
)
def test_the_right_column_is_taken(tmp_path, text, column):
    assert read(tmp_path, "f.txt", text, column=column)(0.5) == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("t,h\n0,1\n1,2.o\n2,3\n", "line 3 has '2.o'"),
        ("t,h\n0,1\n2,2\n1,3\n3,1\n", "out of order at 2 and 1"),
        ("t;h\n0;950\n1;1,250\n", "decimals or thousands"),
        ("t,h\n0,1,5\n1,2,5\n", "line 2 has 3 columns"),
        ("t,h\n2020-01-01 00:00,1\n2020-01-01 01:00,2\n", "not dates"),
        ("t h\n0 1\n1\n2 3\n", "line 3 has 1 column"),
        (
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n",
            "3 values, and announces 2 by 2",
        ),
        ("t,h\n0,1\n#DIV/0!,2\n2,3\n", "line 3 has '#DIV/0!'"),
        ("", "no rows"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, text, words):
    with pytest.raises(rd.CaseError, match=words):
        read(tmp_path, "f.csv", text)(0.5)


@pytest.mark.parametrize(("key", "origin"), [("corner", "9,5"), ("center", "10")])
def test_a_rasters_values_are_at_the_centres_from_north_to_south(tmp_path, key, origin):
    head = f"NCOLS 3\r\nNROWS 2\r\nxll{key} {origin}\r\nyll{key} {origin}\r\n"
    head += "cellsize 1\r\nNODATA_value -1\r\n"
    f = read(tmp_path, "bed.asc", head + "1 2,5 -1\r\n3 4 5\r\n")
    x, y = np.array(
        [[10, 10], [11, 11], [10.5, 10.5], [9.5, 9.5], [12, 10], [11.5, 10.5], [9.4, 10]]
    ).T
    assert f(x, y) == pytest.approx([3, 2.5, 2.625, 3, 5, np.nan, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    "form", ["xyz", "named", "vtu", "arrays", "grid", "meshgrid", "function", "scalar"]
)
def test_each_kind_of_data_gives_a_plane_exactly(tmp_path, form):
    source, axis = rough(5, False, seed=3), np.linspace(0, 1, 4)
    (x, y), grid = source.points.T, np.meshgrid(axis, axis**2)
    np.savetxt(tmp_path / "f.xyz", np.c_[x, y, plane(x, y)])
    np.savetxt(
        tmp_path / "f.csv",
        np.c_[y, x, plane(x, y)],
        delimiter=",",
        header="Northing,Easting,z",
        comments="",
    )
    fields = {"z": plane(x, y), "other": x}
    meshio.Mesh(np.c_[x, y, 0 * x], [("triangle", source.cells)], fields).write(tmp_path / "f.vtu")
    given = {
        "xyz": tmp_path / "f.xyz",
        "named": str(tmp_path / "f.csv"),
        "vtu": {"file": tmp_path / "f.vtu", "column": "z"},
        "arrays": (x, y, plane(x, y)),
        "grid": (axis, axis**2, plane(*grid).T),
        "meshgrid": (*grid, plane(*grid)),
        "function": plane,
        "scalar": lambda x, y: float(plane(x, y)),
    }[form]
    case = rd.Case(ALONG_X, rough(7, False), "Plane(x, y)", rd.Time(0), data={"Plane": given})
    run = rd.solve(replace(case, output=rd.Output(picture=False)), tmp_path / "out")
    assert run.values["u"] == pytest.approx(plane(*run.points.T), abs=1e-12)
    if not callable(given):
        assert (
            rd.solve(rd.read_case(tmp_path / "out/case.toml")).values["u"] == run.values["u"]
        ).all()


def inflow(values, formula="tide(t)", end=1):
    return rd.Case(
        TRANSPORT,
        uneven(40, False),
        0,
        rd.Time(end),
        space=rd.Space(degree=2),
        boundary={"left": rd.Dirichlet(formula), "right": rd.Outflow()},
        output=rd.Output(picture=False),
        data={"tide": values},
    )


def test_a_series_enters_at_the_boundary():
    t = np.linspace(0, 1, 500)
    run = rd.solve(inflow((t, t**3)))
    assert run.values["u"] == pytest.approx((1 - run.points[:, 0]) ** 3, abs=1e-4)


def test_data_that_end_too_early_are_refused_before_the_run():
    with pytest.raises(rd.CaseError, match=r"left: .data. tide is needed at 2, .* in \[0, 1\]"):
        rd.solve(inflow(([0, 1], [0, 1]), end=2))
    assert rd.solve(inflow(([0, 1], [0, 1]), "where(t < 1, tide(t), 1)", end=2)).success


def test_a_missing_value_ends_the_run_with_its_place():
    run = rd.solve(inflow(([0, 0.5, 0.6, 1], [0, 1, np.nan, 1])))
    assert not run.success and "tide has a missing value at or beside 0.5" in run.message


@pytest.mark.parametrize(
    "formula", ["f(x)", "f(x) > 0", "max(f(x), 5)", "where(abs(f(x)) < 1, 1, 2)"]
)
def test_a_point_outside_the_data_cannot_hide_in_a_formula(formula):
    case = rd.Case(
        TRANSPORT,
        rd.interval(cells=4, periodic=True),
        formula,
        rd.Time(0),
        data={"f": ([0, 0.6], [1, 2])},
    )
    with pytest.raises(
        rd.CaseError, match=r"\[initial\]: .data. f is needed at 1, which is outside"
    ):
        rd.solve(case)


@pytest.mark.parametrize(
    ("first", "second"),
    [(([0, 2], [0, 2]), ([0, 2], [0, 2.001])), (lambda t: t, lambda t: t * (1 + t / 100))],
)
def test_a_checkpoint_notices_changed_data(tmp_path, first, second):
    rd.solve(inflow(first), tmp_path)
    with pytest.raises(rd.CaseError, match="tide has changed"):
        rd.solve(inflow(second, end=2), tmp_path, resume=True)
    assert rd.solve(inflow(first, end=2), tmp_path, resume=True).success


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"initial": "tide"}, r"as in tide\(t\)"),
        ({"data": {"sin": ([0, 1], [0, 1])}}, "'sin', which is taken"),
        ({"data": {"tide": ([0, 1], [0, 1, 2])}}, "must be a file, a function, or arrays"),
        ({"data": {"tide": "absent.csv"}}, "absent.csv: cannot read the file"),
        ({"data": {"a b": "absent.csv"}}, "letters, digits and underscores"),
        ({"equation": rd.Equation("tide(x)*u")}, "cannot be part of a flux"),
    ],
)
def test_bad_data(change, words):
    with pytest.raises(rd.CaseError, match=words):
        rd.solve(replace(inflow(([0, 1], [0, 1])), **change))
