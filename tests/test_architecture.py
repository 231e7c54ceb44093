import ast
import math
import re
import subprocess
import sys
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("derive", "generated", "runtime", "templates")
CODE = (".py", ".pyx", ".pxd", ".pxi")
SYMBOLIC = {"sympy", "flint"}
#: From low to high. Each file or folder may use those before it alone, and not those that a "|"
#: joins it to.
LAYERS = {
    "derive": "errors progress rendering exact formulas schemes analysis writing reading spatial "
    "laws codegen commands cli __init__",
    "derive/reading": "names parts unpacking lines assignments arranging formats files __init__",
    "derive/codegen": "common ode|rd prebuilt __init__",
    "runtime": "protocols progress memory bridge kernels ode|rd paper demo cli __init__",
    "runtime/ode": "checks tables problem linear dense stepping scipy_solver scipy_methods solve "
    "ensemble __init__",
    "runtime/rd": "arrays checks mesh data case parallel space edges stepping output solution run "
    "solve __init__",
    "runtime/rd/stepping": "base forcing shocks sweeping|relaxing stepper start equilibrium "
    "simulation __init__",
    "templates": "common ode|rd|exports __init__",
    "templates/rd": "core ground entropy jump_scaling correction_damping water terms "
    "boundary detection shocks step caller module",
    "templates/ode": "core holding control methods output driver",
    "templates/ode/methods": "tableau|gauss|radau",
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
    text = path.read_text() if path.suffix in (*CODE, ".j2") else ""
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


def cython_modules_named(path, root):
    """Yield the same for a Cython file, with its cimports and includes."""
    text, package = path.read_text(), path.relative_to(root).parts[:-1]
    for dots, module, names in re.findall(r"^\s*(?:from (\.*)([\w.]*) )?c?import (.*)", text, re.M):
        for name in re.findall(r"[\w.*]+", names)[: 1 if module else None]:
            first, *rest = ".".join(filter(None, [module, name])).split(".")
            if dots:
                yield (*package[: len(package) - len(dots) + 1], first, *rest)
            elif first == "rdec":
                yield tuple(rest)
    for name in re.findall(r'^include "(.*)"', text, re.M):
        yield (path.parent / name).resolve().with_suffix("").relative_to(root.resolve()).parts


def code_of(template):
    """Return its text without comments, docstrings, and the names of its own macros."""
    text = template.read_text()
    macros = "".join(rf"|\b{name}(?=\()" for name in re.findall(r"macro (\w+)", text))
    return re.sub(r'(?s:\{#.*?#\})|(?<=:\n)    """(?!\n)(?s:.*?)"""|#.*' + macros, "", text)


@cache
def definitions(folder):
    """Return, for each function and struct of the templates in a folder, those that define it."""
    found = defaultdict(list)
    for path in folder.rglob("*.j2"):
        pattern = r"^cdef (?:struct (\w+):|[^(\n=]*?(\w+)\((?!.*nogil$))"
        for names in re.findall(pattern, code_of(path), re.M):
            found["".join(names)].append(path)
    return found


def templates_named(path, root):
    """Yield the parts of each template that one includes, or whose functions or structs it uses."""
    code, (top, solver, *_) = code_of(path), path.relative_to(root).parts
    for name in re.findall(r'\{% (?:include|from) "([\w/]+)[\w.]*"', code):
        yield top, *name.split("/")
    known = definitions(root / top / solver)
    for name in {*re.findall(r"(?<![\w.*])(\w+)(?=\(|\*)|&(\w+)\b(?![.[])", code)}:
        places = known.get("".join(name), [])
        # Alternatives define the same name. The one beside the caller is meant, or else the core's.
        places = [x for x in places if x.parent.name in (path.parent.name, "core")] or places
        if places and not any(x.parent == path.parent for x in places):
            yield from (x.relative_to(root).parts for x in places)


def upward_uses(folder, layers, root=ROOT):
    """Yield each file of a folder with a name beside or above its own that it uses."""
    here = tuple(folder.split("/"))
    height = {name: k for k, layer in enumerate(layers.split()) for name in layer.split("|")}
    readers = {".py": modules_named, ".j2": templates_named}
    for path in (x for x in (root / folder).rglob("*") if x.suffix in (*CODE, ".j2")):
        own = path.relative_to(root / folder).parts[0].partition(".")[0]
        for parts in readers.get(path.suffix, cython_modules_named)(path, root):
            name = parts[len(here)].partition(".")[0] if parts[: len(here)] == here else own
            # A name that is in no layer comes from the package's __init__.
            if name != own and height.get(name, math.inf) >= height[own]:
                yield path.name, name


@pytest.mark.parametrize("folder", LAYERS)
def test_folders_use_each_other_one_way(folder):
    assert sorted(upward_uses(folder, LAYERS[folder])) == []


@pytest.mark.parametrize("layers", ["low high", "low|high"])
@pytest.mark.parametrize(
    ("file", "code", "found"),
    [
        ("a.py", "from ..high.x import y", True),
        ("a.py", "def f():\n    from .. import high", True),
        ("a.py", "if TYPE_CHECKING:\n    import rdec.top.part.high.x", True),
        ("a.py", "def _repr_latex_():\n    from ..high import x", False),
        ("a.pxd", "from rdec.top.part.high.x cimport Y", True),
        ("a.pxi", "cdef f():\n    from .. import low, high", True),
        ("a.pyx", "cimport rdec.top.part.high.x", True),
        ("a.pyx", 'include "../high/x.pxi"', True),
        ("a.pyx", "from numpy cimport high", False),
        ("a.j2", '{% include "part/high/x.j2" %}', True),
        ("a.j2", "cdef int f():\n    return 2 * lift(1)", True),
        ("a.j2", "cdef void f():\n    run.up = &lift", True),
        ("a.j2", "cdef void f(Lifted* x):\n    pass", True),
        ("a.j2", "cdef int f():\n    return run.lift(1)  # not lift(1)", False),
    ],
)
def test_an_upward_use_is_noticed(tmp_path, layers, file, code, found):
    high = "cdef struct Lifted:\n    int x\ncdef inline int lift(int x) noexcept nogil:\n    pass"
    for name, text in {f"low/{file}": code, "high/x.j2": high}.items():
        (tmp_path / "top/part" / name).parent.mkdir(parents=True)
        (tmp_path / "top/part" / name).write_text(text)
    assert list(upward_uses("top/part", layers, tmp_path)) == [(file, "high")] * found


def test_only_a_method_knows_its_own_state():
    templates = [x for x in (ROOT / "templates/ode").rglob("*.j2") if "methods" not in x.parts]
    assert len(templates) > 20
    assert [x for x in templates if re.search("Collocation|Implicit|Tableau", code_of(x))] == []


@pytest.mark.parametrize(("folder", "most"), [("common", 100), ("ode", 150), ("rd", 100)])
def test_no_template_is_long(folder, most):
    lengths = {x: x.read_text().count("\n") for x in (ROOT / "templates" / folder).rglob("*.j2")}
    assert len(lengths) > 5 and [x.name for x in lengths if lengths[x] > most] == []


def test_no_folder_is_crowded():
    """The files of a module count once."""
    files = (x for name in FOLDERS for x in (ROOT / name).rglob("*") if x.suffix in (*CODE, ".j2"))
    counts = Counter(x.parent for x in {x.with_suffix("") for x in files})
    assert [x for x in counts if counts[x] > 20] == []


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
