import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("derive", "generated", "runtime", "templates")
CODE = (".py", ".pyx", ".pxd", ".pxi")
SYMBOLIC = {"sympy", "flint"}
#: From low to high. Each file or folder may import from those before it alone.
ROOMS = {
    "derive": "errors progress rendering exact formulas schemes analysis writing reading spatial "
    "laws codegen commands cli __init__",
    "runtime": "protocols progress bridge kernels ode rd paper demo cli __init__",
    "runtime/rd": "arrays checks mesh data case parallel space stepping output solution run solve "
    "__init__",
}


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


def modules_named(path, root=ROOT):
    """Yield the parts of each name of ours that a file imports, except to show in a notebook."""
    tree, package = ast.parse(path.read_text()), path.relative_to(root).parts[:-1]
    shows = (x for x in ast.walk(tree) if re.fullmatch(r"_repr_\w+_", str(getattr(x, "name", ""))))
    exempt = {node for method in shows for node in ast.walk(method)}
    for node in set(ast.walk(tree)) - exempt:
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            parts = [*filter(None, [getattr(node, "module", None), alias.name])]
            first, *rest = ".".join(parts).split(".")
            if level := getattr(node, "level", 0):
                yield (*package[: len(package) - level + 1], first, *rest)
            elif first == "rdec":
                yield tuple(rest)


def upward_imports(folder, rooms, root=ROOT):
    here = tuple(folder.split("/"))
    for path in (root / folder).rglob("*.py"):
        room = path.with_suffix("").relative_to(root / folder).parts[0]
        for name in (x[len(here)] for x in modules_named(path, root) if x[: len(here)] == here):
            # A name that is no room comes from the package's __init__.
            if name not in rooms[: rooms.index(room) + 1]:
                yield path.name, name


@pytest.mark.parametrize("folder", ROOMS)
def test_folders_import_one_way(folder):
    assert sorted(upward_imports(folder, ROOMS[folder].split())) == []


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("from ..high.x import y", True),
        ("def f():\n    from .. import high", True),
        ("if TYPE_CHECKING:\n    import rdec.top.high.x", True),
        ("def _repr_latex_():\n    from ..high import x", False),
    ],
)
def test_an_upward_import_is_noticed(tmp_path, code, found):
    (tmp_path / "top/low").mkdir(parents=True)
    (tmp_path / "top/low/a.py").write_text(code)
    assert list(upward_imports("top", ["low", "high"], tmp_path)) == [("a.py", "high")] * found


def test_no_template_of_the_rd_kernels_is_long():
    lengths = {x: x.read_text().count("\n") for x in (ROOT / "templates/rd").rglob("*.j2")}
    assert len(lengths) > 20 and [x.name for x in lengths if lengths[x] > 100] == []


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


def test_every_folder_of_code_is_a_package():
    """For `setup.py` installs those alone."""
    files = (x for name in FOLDERS for x in (ROOT / name).rglob("*") if x.suffix in CODE)
    assert {x.parent for x in files if not x.with_name("__init__.py").exists()} == set()
