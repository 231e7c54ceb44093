import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from rdec.derive import dec, export, read_tableau
from rdec.runtime import rd

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES = [page for page in PAGES if page.name != "gallery.md"]  # which the site makes


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_run(page, tmp_path):
    """Blocks of `python` and `sh` run. Those of `console` install things, and do not."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for language, command in ("python", [sys.executable, "-c"]), ("sh", ["sh", "-ec"]):
        script = "\n".join(blocks(page, language))
        done = subprocess.run(
            [*command, script], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr


def test_the_tutorials_tableau_is_the_commands():
    [tableau] = blocks(ROOT / "docs/first-scheme.md", "text")
    assert tableau in export(dec(3))


@pytest.mark.parametrize("page", ["conservation-laws.md", "systems.md"])
def test_the_manuals_case_runs(tmp_path, page):
    [case] = blocks(ROOT / "docs" / page, "toml")
    (tmp_path / "case.toml").write_text(case)
    (tmp_path / "domain.msh").write_text(
        '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 "inlet"\n$EndPhysicalNames\n'
        "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
        "$Elements\n2\n1 1 2 1 1 1 2\n2 2 2 2 1 1 2 3\n$EndElements\n"
    )
    assert rd.solve(rd.read_case(tmp_path / "case.toml")).success


def test_the_manuals_typed_tableaux_are_one_method(tmp_path):
    block = blocks(ROOT / "docs" / "tableau-files.md", "text")[0]
    lines = block.splitlines()
    for columns, rows in (
        (slice(0, 25), lines),
        (slice(25, 44), lines),
        (slice(44, None), lines[:2]),
        (slice(44, None), lines[3:]),
    ):
        (tmp_path / "typed").write_text("\n".join(line[columns] for line in rows))
        assert list(read_tableau(tmp_path / "typed").A[2, :]) == [-1, 2, 0]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^):#]+)[#)]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_citation_has_the_version():
    assert f"\nversion: {version('rdec')}\n" in (ROOT / "CITATION.cff").read_text()
