import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("derive", "generated", "runtime", "templates")
SYMBOLIC = {"sympy", "flint"}


def imports(folder):
    """Yield each file with another top-level package that it names, and whether it does at load."""
    for path in (ROOT / folder).rglob("*"):
        for name, at_load in python_imports(path) if path.suffix == ".py" else cython_imports(path):
            package = name.removeprefix("rdec.").split(".")[0]
            if package != folder and (name.split(".")[0] == "rdec" or package in SYMBOLIC):
                yield path.relative_to(ROOT).as_posix(), package, at_load


def python_imports(path):
    tree = ast.parse(path.read_text())
    functions = (x for x in ast.walk(tree) if isinstance(x, ast.FunctionDef))
    lazy = {node for function in functions for node in ast.walk(function)}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            assert node.level < len(path.relative_to(ROOT).parts), path
        elif isinstance(node, ast.Import | ast.ImportFrom):
            yield from ((getattr(node, "module", x.name), node not in lazy) for x in node.names)
        elif isinstance(node, ast.Constant) and re.fullmatch(r"rdec\.[\w.]+", str(node.value)):
            yield node.value, node not in lazy  # for importlib


def cython_imports(path):
    text = path.read_text() if path.suffix in (".pyx", ".pxi", ".j2") else ""
    return [(x, True) for x in re.findall(r"^\s*(?:from|c?import) +([\w.]+)", text, re.MULTILINE)]


def test_derive_uses_the_templates_alone():
    assert {package for _, package, _ in imports("derive")} == SYMBOLIC | {"templates"}


@pytest.mark.parametrize("folder", ["templates", "generated"])
def test_templates_and_generated_code_import_nothing_of_ours(folder):
    assert list(imports(folder)) == []


def test_the_runtime_reaches_symbolic_work_through_one_module_lazily():
    found = {entry for entry in imports("runtime") if entry[1] != "generated"}
    assert found == {("runtime/bridge.py", "derive", False)}


def test_importing_the_solvers_loads_neither_sympy_nor_mpi():
    script = "import sys, rdec.runtime.cli, rdec.runtime.rd; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "rdec.runtime.rd" in loaded
    assert not {"rdec.derive", "mpi4py", "pymetis", *SYMBOLIC} & set(loaded)


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = (x.parent for name in FOLDERS for x in (ROOT / name).rglob("__init__.py"))
    assert sorted(listed) == sorted(".".join(["rdec", *x.relative_to(ROOT).parts]) for x in folders)
