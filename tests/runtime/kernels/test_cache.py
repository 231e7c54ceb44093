import errno
import fcntl
import gc
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from Cython.Compiler import Options

from rdec.runtime import KernelError
from rdec.runtime.kernels import cache, compiler, machine
from rdec.runtime.kernels.workspace import workspace

SOURCE = "ANSWER = 42\n"
LOAD = f"from rdec.runtime.kernels.cache import load; print(load({SOURCE!r}).ANSWER)"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("RDEC_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def spy(tmp_path, monkeypatch):
    """Make CC a compiler that notes each build in a file, and hangs while `slow` exists."""
    script, real = tmp_path / "spy", " ".join(compiler.find_compiler().command)
    script.write_text(
        f'#!/bin/sh\n[ "$1" = --version ] || echo >> "{tmp_path}/builds"\n'
        f'[ "$1" != --version ] && [ -e "{tmp_path}/slow" ] && sleep 600\nexec {real} "$@"\n'
    )
    script.chmod(0o755)
    (tmp_path / "builds").touch()
    monkeypatch.setenv("CC", str(script))
    return lambda: len((tmp_path / "builds").read_text())


def start(**options):
    return subprocess.Popen(
        [sys.executable, "-c", LOAD], stdout=subprocess.PIPE, text=True, **options
    )


def answer(process):
    return process.communicate(timeout=200)[0].strip()


def test_eight_processes_share_one_build(folder, spy):
    assert [answer(process) for process in [start() for _ in range(8)]] == ["42"] * 8
    assert spy() == 1
    assert len(list(folder.glob("*/build.log"))) == 1


def test_a_killed_build_does_not_block_later_ones(folder, spy, tmp_path):
    (tmp_path / "slow").touch()
    with start(start_new_session=True) as doomed:
        while not spy() and doomed.poll() is None:
            time.sleep(0.02)
        os.killpg(doomed.pid, signal.SIGKILL)
    (tmp_path / "slow").unlink()
    assert answer(start()) == "42"
    assert not list(folder.glob("*/build-*"))


def test_a_truncated_binary_is_rebuilt_and_a_warm_cache_needs_no_compiler(folder, spy, monkeypatch):
    assert answer(start()) == "42"
    [binary] = folder.glob("*/*.so")
    binary.write_bytes(binary.read_bytes()[:5000])
    assert (answer(start()), spy()) == ("42", 2)
    for broken in "no-such-compiler", shutil.which("false"):
        monkeypatch.setenv("CC", broken)
        assert answer(start()) == "42"


def test_another_processor_compiler_or_flag_gets_its_own_binary(folder, spy, monkeypatch):
    cache.load(SOURCE)
    cache.load(SOURCE, ["-O1"])
    monkeypatch.setenv("CC", os.environ["CC"] + " -g0")
    cache.load(SOURCE)
    features = machine.cpu_features() | {"something_new"}
    monkeypatch.setattr(machine, "cpu_features", lambda: features)
    cache.load(SOURCE)
    assert len(list(folder.glob("*/*.so"))) == 4


def test_the_real_features_are_known():
    assert len(machine.cpu_features()) > 3


def test_an_unwritable_home_falls_back_to_a_private_folder(tmp_path, monkeypatch):
    # Below a plain file nobody can write, not even root.
    (tmp_path / "home").touch()
    for name in "RDEC_CACHE_DIR", "XDG_CACHE_HOME":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    module = cache.load(SOURCE)
    assert module.ANSWER == 42
    assert cache._private_folder().stat().st_mode & 0o777 == 0o700
    assert module.__file__.startswith(str(cache._private_folder()))


def test_without_a_compiler_the_message_says_what_to_install(folder, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(KernelError, match="apt install build-essential"):
        cache.load(SOURCE)


def test_a_failed_build_shows_the_compilers_words(folder):
    with pytest.raises(KernelError, match="no-such-flag"):
        cache.load(SOURCE, ["--no-such-flag"])


def test_cythons_words_go_to_the_error_and_do_not_spoil_the_next_build(folder, capfd):
    with pytest.raises(KernelError, match="undeclared name not builtin: question"):
        cache.load("ANSWER = question\n")
    assert gc.isenabled() and cache.load(SOURCE).ANSWER == 42
    assert capfd.readouterr() == ("", "")


def test_threads_build_side_by_side(folder):
    with ThreadPoolExecutor(3) as pool:
        modules = pool.map(cache.load, [f"ANSWER = {k}\n" for k in range(3)])
    assert [module.ANSWER for module in modules] == [0, 1, 2]


def test_a_program_that_profiles_its_own_cython_does_not_slow_the_kernels(folder, monkeypatch):
    monkeypatch.setitem(Options.get_directive_defaults(), "profile", True)
    module, events = cache.load("def answer():\n    return 42\n"), []
    sys.setprofile(lambda frame, event, _: events.append(event))
    module.answer()
    sys.setprofile(None)
    assert "call" not in events


def test_a_working_folder_that_is_gone_is_named_as_the_cause(folder, tmp_path, monkeypatch):
    (gone := tmp_path / "gone").mkdir()
    monkeypatch.chdir(gone)
    gone.rmdir()
    with pytest.raises(KernelError, match="working folder"):
        cache.load(SOURCE)


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_without_locks_a_live_build_is_left_alone(folder, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    def overtaken(source, *arguments):
        monkeypatch.setattr(compiler, "build", build)
        assert cache.load(SOURCE).ANSWER == 42
        return build(source, *arguments)

    build = compiler.build
    monkeypatch.setattr(fcntl, "flock", refuse)
    monkeypatch.setattr(compiler, "build", overtaken)
    assert cache.load(SOURCE).__file__.startswith(str(folder))


def test_the_build_of_another_machine_is_removed_only_when_it_is_old(tmp_path):
    live, old = tmp_path / "build-other-999999999-a", tmp_path / "build-other-1-b"
    live.mkdir()
    old.mkdir()
    os.utime(old, (0, 0))
    with workspace(tmp_path) as mine:
        assert set(tmp_path.iterdir()) == {live, mine}
