import json
import shutil
import signal
import time
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from commands import RDEC, finish, start, wait_for_step
from hypothesis import given, settings
from hypothesis import strategies as st
from laws import BURGERS, TRANSPORT
from parallel_cases import CASES
from paths import STORED_RUNS

from rdec.runtime import rd
from rdec.runtime.rd import run
from rdec.runtime.rd.output.checkpoint import read_checkpoint
from rdec.runtime.rd.stepping.simulation import Simulation

WAVE = rd.Case(
    BURGERS,
    rd.interval(cells=40, periodic=True),
    "1 + sin(2*pi*x)/2",
    rd.Time(0.5, relaxation="auto"),
    output=rd.Output(every=0.2),
)


def contents(folder):
    return {x.name: x.read_bytes() for x in folder.iterdir() if x.name != "checkpoint.zip"}


def interrupt(case, folder, steps, monkeypatch):
    advance = Simulation.advance

    def signalling(simulation, *times):
        if simulation.progress.steps == steps - 1:
            signal.raise_signal(signal.SIGINT)
        advance(simulation, *times)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Simulation, "advance", signalling)
        patch.setattr("rdec.runtime.rd.stepping.simulation.BURST", 0)
        rd.solve(case, folder)
    assert signal.signal(signal.SIGINT, earlier) is signal.default_int_handler
    assert read_checkpoint(folder).progress.steps == steps


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    rd.solve(WAVE, folder := tmp_path_factory.mktemp("finished"))
    return folder


@pytest.mark.parametrize(
    ("case", "steps"),
    [(WAVE, 30), (WAVE, 50), (CASES["inflow"], 40), (CASES["blast"], 4)],
    ids=["before a shock", "after it", "inflow", "Euler"],
)
def test_a_resumed_run_equals_an_unbroken_one_bit_for_bit(case, steps, tmp_path, monkeypatch):
    rd.solve(case, tmp_path / "unbroken")
    interrupt(case, tmp_path / "broken", steps, monkeypatch)
    rd.solve(case, tmp_path / "broken", resume=True)
    assert contents(tmp_path / "broken") == contents(tmp_path / "unbroken")


def test_a_run_survives_being_killed_again_and_again(tmp_path):
    case = replace(
        WAVE, time=replace(WAVE.time, end=4), output=rd.Output(0.5, checkpoint_every=1e-9)
    )
    unbroken, folder = tmp_path / "unbroken", tmp_path / "killed"
    rd.solve(case, unbroken)
    for k, options in enumerate([(), ("--resume",), ("--resume",)]):
        process = start(RDEC, "run", unbroken / "case.toml", "--out", folder, *options)
        wait_for_step(folder, 100 * k + 10, process)
        time.sleep(0.0007 * k)
        process.kill()
        assert finish(process)[0] == -signal.SIGKILL
    assert finish(start(RDEC, "run", folder / "case.toml", "--out", folder, "--resume"))[0] == 0
    assert contents(folder) == contents(unbroken)


def test_a_full_disk_leaves_the_last_checkpoint_whole(tmp_path, monkeypatch):
    interrupt(WAVE, tmp_path, 10, monkeypatch)
    before = (tmp_path / "checkpoint.zip").read_bytes()
    (tmp_path / "checkpoint.zip.part").symlink_to("/dev/full")
    with pytest.raises(OSError, match=r"No space left.*last checkpoint is whole"):
        rd.solve(WAVE, tmp_path, resume=True)
    assert (tmp_path / "checkpoint.zip").read_bytes() == before
    assert rd.solve(WAVE, tmp_path, resume=True).success


def test_the_clock_brings_checkpoints_too(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "_CHECKPOINT_PERIOD", 0)
    monkeypatch.setattr("rdec.runtime.rd.stepping.simulation.BURST", 0)
    solution = rd.solve(replace(WAVE, time=rd.Time(50, cfl=4, relaxation="none")), tmp_path)
    assert not solution.success
    assert read_checkpoint(tmp_path).progress.steps == solution.summary["steps"] > 0


def test_a_finished_run_can_be_extended(finished, tmp_path):
    shutil.copytree(finished, tmp_path, dirs_exist_ok=True)
    history = rd.solve(
        replace(WAVE, time=replace(WAVE.time, end=0.7)), tmp_path, resume=True
    ).history
    assert (history["t"][0], history["t"][-1]) == (0, 0.7) and 0.5 in history["t"]
    assert [frame.t for frame in read_checkpoint(tmp_path).frames] == [0, 0.2, 0.4, 0.5, 0.6, 0.7]


@settings(max_examples=300)
@given(st.floats(0, 1, exclude_max=True), st.integers(0, 255))
def test_damage_is_found_or_does_no_harm(finished, tmp_path_factory, where, change):
    folder, data = (
        tmp_path_factory.getbasetemp(),
        bytearray((finished / "checkpoint.zip").read_bytes()),
    )
    data[place := int(where * len(data))] ^= change
    (folder / "checkpoint.zip").write_bytes(data if change else data[:place])
    try:
        found = read_checkpoint(folder)
    except rd.CaseError as error:
        assert "is damaged" in str(error)
    else:
        np.testing.assert_equal(vars(found), vars(read_checkpoint(finished)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"space": rd.Space(degree=2)}, r"\[space\] degree was 1, and is 2"),
        ({"equation": TRANSPORT}, r"\[equation\] flux was"),
        ({"initial": "1"}, r"\[initial\] u was"),
        ({"time": rd.Time(1, cfl=0.1, relaxation="auto")}, r"\[time\] cfl was 0.37"),
        ({"time": rd.Time(0.1, relaxation="auto")}, r"t = 0.5, which is past \[time\] end"),
        ({"mesh": rd.interval(cells=41, periodic=True)}, "has 40 cells, not 41"),
        ({"mesh": rd.interval(cells=40)}, "other nodes"),
        ({"mesh": rd.interval((0, 1.001), cells=40, periodic=True)}, "other nodes"),
    ],
)
def test_the_checkpoint_of_another_case_is_refused_and_nothing_is_lost(finished, change, cause):
    before = contents(finished)
    with pytest.raises(rd.CaseError, match=cause):
        rd.solve(replace(WAVE, **change), finished, resume=True)
    assert contents(finished) == before


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "no .*checkpoint.zip to resume from"),
        ({"overwrite": True}, "do not ask to overwrite"),
        ({"threads": 0}, "threads must be"),
    ],
)
def test_bad_requests_name_their_cause(tmp_path, options, cause):
    with pytest.raises(rd.CaseError, match=cause):
        rd.solve(WAVE, tmp_path, resume=True, **options)


def test_a_later_format_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "checkpoint.zip", "w") as archive:
        archive.writestr("header.json", json.dumps({"format": "rdec checkpoint", "version": 2}))
    with pytest.raises(rd.CaseError, match="format version 2; this rdec reads up to 1"):
        rd.solve(WAVE, tmp_path, resume=True)


def test_a_checkpoint_of_format_version_1_resumes(tmp_path):
    # It was written by two ranks, half-way through the run.
    shutil.copy(STORED_RUNS / "v1_checkpoint.zip", tmp_path / "checkpoint.zip")
    case = rd.read_case(STORED_RUNS / "v1_euler_case.toml")
    earlier = read_checkpoint(tmp_path).history
    resumed, unbroken = rd.solve(case, tmp_path, resume=True), rd.solve(case)
    # That release captured shocks in another way, so the two agree as two schemes do.
    assert (
        resumed.success and resumed.history["t"][: len(earlier)].tolist() == earlier[:, 0].tolist()
    )
    assert abs(resumed.values["p"] - unbroken.values["p"]).mean() < 0.08  # of a range of 3
