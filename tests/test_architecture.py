import ast
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
FOLDERS = ("derive", "generated", "runtime", "templates")


def imports(folder):
    """Yield each file that imports another top-level package, and whether it does so at load."""
    for path in (ROOT / folder).rglob("*.py"):
        tree = ast.parse(path.read_text())
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert node.level < len(path.relative_to(ROOT).parts), path
            elif isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", alias.name) for alias in node.names]
                for name in names:
                    if name.split(".")[0] in ("rdec", "sympy", "flint"):
                        package = name.removeprefix("rdec.").split(".")[0]
                        yield path.relative_to(ROOT).as_posix(), package, node in tree.body


def test_derive_does_not_know_the_runtime():
    assert {package for _, package, _ in imports("derive")} <= {"sympy", "flint", "templates"}


def test_the_runtime_reaches_symbolic_work_through_one_module_lazily():
    found = {entry for entry in imports("runtime") if entry[1] != "generated"}
    assert found == {("runtime/bridge.py", "derive", False)}


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = (x.parent for name in FOLDERS for x in (ROOT / name).rglob("__init__.py"))
    assert sorted(listed) == sorted(".".join(["rdec", *x.relative_to(ROOT).parts]) for x in folders)
