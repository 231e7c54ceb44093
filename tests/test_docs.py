"""The manual's snippets work, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
from contextlib import suppress
from functools import cache
from importlib.metadata import version

import click
import pytest
import tomli_w
from commands import BIN
from markdown_it import MarkdownIt
from mesh_files import gmsh_2
from paths import EXAMPLES, ROOT
from runs import finished

from rdec.derive import cli as derive_cli
from rdec.derive import dec, export, read_tableau
from rdec.runtime import cli as rdec_cli
from rdec.runtime import rd

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]
PAGES = [page for page in PAGES if page.name != "gallery.md"]  # which the site makes

#: The blocks of a page in one of these languages run as one script.
INTERPRETERS = {"python": [sys.executable, "-c"], "sh": ["sh", "-ec"]}
#: Blocks of `console` install things or need a cluster. Those of `text` show output and data.
LANGUAGES = {*INTERPRETERS, "toml", "console", "text", "{math}"}
#: Sphinx finds their files, or fails.
DIRECTIVES = {"{include}", "{literalinclude}", "{toctree}"}
COMMANDS = {"derive": derive_cli.main, "rdec": rdec_cli.main}


@cache
def all_blocks(page):
    """Return the language and the text of each block. One that is only indented is `text`."""
    return [
        (token.info.split(" ")[0] if token.type == "fence" else "text", token.content)
        for token in MarkdownIt().parse(page.read_text())
        if token.type in ("fence", "code_block")
    ]


def blocks(page, language):
    return [text for label, text in all_blocks(page) if label == language]


def each_block(*languages):
    return [
        pytest.param(text, id=f"{page.name}-{language}-{k}")
        for page in PAGES
        for language in languages
        for k, text in enumerate(blocks(page, language))
    ]


def is_toml(text):
    with suppress(tomllib.TOMLDecodeError):
        return text.startswith("[") and bool(tomllib.loads(text))
    return False


SCRIPTS = [
    pytest.param(language, "\n".join(blocks(page, language)), id=f"{page.name}-{language}")
    for page in PAGES
    for language in INTERPRETERS
    if blocks(page, language)
]
CASES = each_block("toml") + [x for x in each_block("text") if is_toml(*x.values)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_snippet_is_passed_over(page):
    assert {language for language, _ in all_blocks(page)} <= LANGUAGES | DIRECTIVES
    for text in blocks(page, "text") + blocks(page, "console"):
        assert not re.search(r"^(>>> |import \w|from [\w.]+ import )", text, re.MULTILINE)
    for text in blocks(page, "text"):
        assert not re.search(r"^(\$ )?(derive|rdec) \w+ .*--", text, re.MULTILINE)


@pytest.mark.parametrize(("language", "script"), SCRIPTS)
def test_snippets_run(language, script, tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    done = subprocess.run(
        [*INTERPRETERS[language], script],
        cwd=tmp_path,
        env=os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("block", each_block("console"))
def test_commands_that_do_not_run_here_have_real_targets_extras_and_options(block):
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for line in block.splitlines():
        words = shlex.split(line, comments=True)
        match words[3:] if words[:2] == ["mpiexec", "-n"] else words:
            case ["make", target, *_]:
                assert target in targets
            case ["pip", "install", *_]:
                extras = re.findall(r"\w+", "".join(re.findall(r"\.\[.*?\]", line)))
                assert set(extras) <= set(project["optional-dependencies"])
            case [program, name, *arguments] if program in COMMANDS:
                command = COMMANDS[program].commands[name]
                command.parse_args(click.Context(command), arguments)


def square():
    """Return a Gmsh file that stands for the reader's own."""
    mesh = rd.rectangle(cells=(3, 3))
    sides = {1: "left", 2: "right", 3: "bottom"}
    text = gmsh_2(mesh.points, [mesh.cells], {k: mesh.boundaries[x] for k, x in sides.items()})
    return text.replace("side1", "left").replace("side2", "right").replace("side3", "inlet")


#: What stands for the tables that a snippet leaves out.
GAS = {
    "equation": {"name": "euler"},
    "mesh": {"shape": "rectangle", "bounds": [[0, 6], [0, 2]], "cells": [6, 2]},
    "time": {"end": 0.01},
    "initial": {"rho": 1, "u": 0, "v": 0, "p": 1},
}


@pytest.mark.parametrize("snippet", CASES)
def test_cases_and_parts_of_cases_run(snippet, tmp_path):
    if not GAS.keys() <= (tables := tomllib.loads(snippet)).keys():
        snippet = tomli_w.dumps(GAS | {"space": {"shock_capturing": True}} | tables)
    (tmp_path / "case.toml").write_text(snippet)
    (tmp_path / "domain.msh").write_text(square())
    (tmp_path / "bed.asc").symlink_to(EXAMPLES / "bay.asc")
    (tmp_path / "gauges.csv").write_text("t,quay\n0,0\n1,1\n")
    finished(rd.solve(rd.read_case(tmp_path / "case.toml")))


def test_the_manual_has_snippets_of_each_kind():
    assert all(each_block(language) for language in (*INTERPRETERS, "toml", "console"))


def test_the_tutorials_tableau_is_the_commands():
    [tableau] = blocks(DOCS / "first-scheme.md", "text")
    assert tableau in export(dec(3))


def test_the_manuals_typed_tableaux_are_one_method(tmp_path):
    block = blocks(DOCS / "tableau-files.md", "text")[0]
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
