import pickle
import re
import signal
import sys
from dataclasses import replace

import meshio
import numpy as np
import parallel_cases
import pytest
from commands import RDEC, finish, start, wait_for_step
from hypothesis import given
from hypothesis import strategies as st
from meshes import rough
from parallel_cases import CASES
from scipy.spatial import KDTree

from rdec.runtime import rd
from rdec.runtime.rd.output.checkpoint import read_checkpoint
from rdec.runtime.rd.space.partition import Partition
from rdec.runtime.rd.space.tiles import tiles
from rdec.runtime.rd.stepping.simulation import Simulation

SHOCK = """
[equation]
flux = "u^2/2"
[mesh]
shape = "interval"
cells = 200
[time]
end = 1.5
relaxation = "auto"
[initial]
u = "1 + sin(2*pi*x)/2"
[boundary]
right = { type = "outflow" }
[output]
every = 0.5
checkpoint_every = 0.01
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "case.toml").write_text(SHOCK)
    return tmp_path / "case.toml"


def test_one_two_and_three_ranks_agree(tmp_path):
    alone = {name: rd.solve(case) for name, case in CASES.items()}
    status, _, errors = finish(start(sys.executable, parallel_cases.__file__, tmp_path, ranks=3))
    assert status == 0, errors
    for name, one in alone.items():
        for ranks in 2, 3:
            pieces = pickle.loads((tmp_path / f"{name}-{ranks}").read_bytes())
            cells = [len(piece.case.mesh.cells) for piece in pieces]
            assert sum(cells) == one.summary["cells"] < 1.1 * ranks * min(cells)
            for piece in pieces:
                assert piece.success and piece.summary == pieces[0].summary
                for key in "steps", "dofs", "max", "entropy_change", "l2_error":
                    assert piece.summary.get(key, 0) == pytest.approx(
                        one.summary.get(key, 0), 1e-12, 1e-12
                    )
                same = KDTree(one.points).query(piece.points)[1]
                for key, values in one.values.items():
                    assert abs(piece.values[key] - values[same]).max() < 1e-12, (name, key)
                for key, values in one.probes.items():
                    assert piece.probes[key] == pytest.approx(values, abs=1e-12)


@pytest.mark.parametrize("name", ["quadratic", "vortex", "blast"])
def test_one_and_two_threads_agree_to_the_last_bit(name):
    one, two = (rd.solve(CASES[name], threads=threads) for threads in (1, 2))
    assert one.summary == two.summary
    assert all(np.array_equal(one.values[key], two.values[key]) for key in one.values)


def test_a_compiler_without_openmp_gives_one_thread_and_a_warning(case, tmp_path):
    compiler = tmp_path / "cc"
    compiler.write_text('#!/bin/sh\ncase "$*" in *-fopenmp*) exit 1;; esac\nexec cc "$@" -O0\n')
    compiler.chmod(0o755)
    case.write_text(SHOCK + "picture = false\n")
    line = RDEC, "run", case, "--out", tmp_path / "out", "--threads", 2
    status, output, errors = finish(start(*line, CC=str(compiler)))
    assert status == 0 and "reached the end" in output
    assert errors.startswith("Warning: the C compiler has no OpenMP") and errors.count("\n") == 1


@given(st.integers(0, 10**6), st.integers(1, 3000), st.booleans())
def test_tiles_of_one_colour_share_no_vertex(seed, cells, has_hub):
    vertices = np.random.default_rng(seed).integers(0, 5000, (cells, 3))
    vertices[:, 0] *= not has_hub
    found = tiles(vertices, lanes=4)
    span = 4 * found.size
    assert sorted(found.by_colour) == list(range(-(-cells // span)))
    for colour in np.split(found.by_colour, found.starts[1:-1]):
        touched = np.concatenate([np.unique(vertices[k * span : (k + 1) * span]) for k in colour])
        assert len(touched) == len(set(touched))


@given(st.integers(3, 6), st.booleans(), st.integers(2, 18))
def test_parts_cover_the_mesh_and_agree_on_what_they_share(side, periodic, count):
    whole = Simulation(replace(CASES["quadratic"], mesh=rough(side, periodic))).operators.part
    partition = Partition(whole, count)
    parts = [partition.part(rank) for rank in range(count)]
    assert sum(len(part.mesh.cells) for part in parts) == len(whole.mesh.cells)
    assert sum(len(part.conditions) for part in parts) == len(whole.conditions)
    for rank, part in enumerate(parts):
        for other, theirs in enumerate(parts[:rank]):
            common = np.intersect1d(part.numbers, theirs.numbers).tolist()
            assert part.numbers[part.shared.get(other, [])].tolist() == common
            assert theirs.numbers[theirs.shared.get(rank, [])].tolist() == common
            # The node in the middle of a side tells which facet it is.
            middles = [
                x.numbers[x.unknowns[:, 3:].ravel()[x.facing.get(k, [])]].tolist()
                for x, k in ((part, other), (theirs, rank))
            ]
            assert middles[0] == middles[1]


def test_ranks_build_once_write_their_pieces_and_resume_on_any_number(case, tmp_path):
    compiler = tmp_path / "cc"
    compiler.write_text(f'#!/bin/sh\necho "$*" >> {tmp_path}/calls\nexec cc "$@"\n')
    compiler.chmod(0o755)
    unbroken, broken = tmp_path / "unbroken", tmp_path / "broken"

    def run(folder, *options):
        return start(RDEC, "run", case, "--out", folder, *options, ranks=2, CC=str(compiler))

    status, output, _ = finish(run(unbroken))
    assert status == 0 and output.count("reached the end") == 1
    assert (tmp_path / "calls").read_text().count("-shared") == 2  # one for each scheme
    names = re.findall('Source="(.*?)"', (unbroken / "solution_00003.pvtu").read_text())
    assert [len(meshio.read(unbroken / name).cells[0]) for name in names] == [100, 100]

    process = run(broken)
    wait_for_step(broken, 20, process)
    process.send_signal(signal.SIGTERM)
    _, _, errors = finish(process)
    assert errors.count("--resume continues it") == 1
    saved = (broken / "checkpoint.zip").read_bytes()
    assert finish(run(broken, "--resume"))[0] == 0
    for path in unbroken.iterdir():
        assert (
            path.name == "checkpoint.zip" or path.read_bytes() == (broken / path.name).read_bytes()
        )

    (broken / "checkpoint.zip").write_bytes(saved)
    assert rd.solve(rd.read_case(case), broken, resume=True).success
    assert read_checkpoint(broken).state == pytest.approx(
        read_checkpoint(unbroken).state, rel=0, abs=1e-12
    )
    series = re.findall('file="(.*?)"', (broken / "solution.pvd").read_text())
    assert (series[0], series[-1]) == ("solution_00000.pvtu", "solution_00003.vtu")


@pytest.mark.parametrize(
    ("old", "new", "status", "cause"),
    [
        ("cells", "cell", 2, "did you mean 'cells'"),
        ("1 + sin(2*pi*x)/2", "1/(x - 0.9)", 2, "not a finite real number at (0.9)"),
        ('"outflow"', '"dirichlet", u = "sqrt(0.02 - t)"', 1, "[boundary] right is not a finite"),
    ],
)
def test_an_error_on_one_rank_ends_all_with_one_message(case, tmp_path, old, new, status, cause):
    case.write_text(SHOCK.replace(old, new))
    found, _, errors = finish(start(RDEC, "run", case, "--out", tmp_path / "out", ranks=2))
    assert found == status and cause in errors and len(errors.splitlines()) == 1


def test_a_rank_that_fails_in_the_middle_of_a_step_ends_the_others(case):
    script = f"""
from mpi4py import MPI
from rdec.runtime import rd
from rdec.runtime.rd.space.halo import Halo

def fail(*arguments, fill=Halo.fill_ghosts, calls=iter(range(9))):
    if next(calls, None) is None:
        raise MemoryError("none is left")
    fill(*arguments)

if MPI.COMM_WORLD.rank:
    Halo.fill_ghosts = fail
rd.solve(rd.read_case({str(case)!r}), comm=MPI.COMM_WORLD)
"""
    status, _, errors = finish(start(sys.executable, "-c", script, ranks=2))
    assert status != 0 and errors.count("Error on rank 1: MemoryError: none is left") == 1
