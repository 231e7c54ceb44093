"""The settings of the manual's site, and its page of the examples."""

from importlib.metadata import version as installed
from inspect import signature
from itertools import takewhile
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

project, release = "rdec", installed("rdec")
copyright = "2026, the rdec developers"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_click"]
html_theme, html_title = "furo", f"rdec {release}"
myst_heading_anchors = 3
smartquotes = False  # which would turn the two hyphens of an option into a dash
autodoc_typehints, autodoc_member_order = "none", "bysource"
default_role = "literal"
napoleon_use_ivar = True

DOCS = Path(__file__).parent


def gallery() -> str:
    """Return a page with each example's comment, its picture and its text."""
    parts = [
        "# Gallery",
        "These are the cases in `examples/`. `rdec run examples/sod.toml` runs one, and draws the "
        "picture that you see here.",
    ]
    for path in sorted((DOCS.parent / "examples").glob("*.toml")):
        comment = takewhile(lambda line: line.startswith("#"), path.read_text().splitlines())
        parts += [
            f"## {path.name}",
            " ".join(line[2:] for line in comment),
            f"![The result of {path.name}](gallery/{path.stem}.png)",
            "<details><summary>The case file</summary>",
            f"```{{literalinclude}} ../examples/{path.name}\n:language: toml\n```",
            "</details>",
        ]
    return "\n\n".join(parts) + "\n"


def by_init(_: Sphinx, what: str, name: str, cls: Any, options: Any, shown: str, __: str) -> Any:
    """Return the signature of `__init__` for a table whose `__new__` takes anything."""
    if what != "class" or "**named" not in (shown or ""):
        return None
    found = signature(cls.__init__)
    bare = [x.replace(annotation=x.empty) for x in found.parameters.values()][1:]
    return str(found.replace(parameters=bare, return_annotation=found.empty)), None


def setup(app: Sphinx) -> None:
    """Write the gallery, and mend the signatures."""
    (DOCS / "gallery.md").write_text(gallery())
    app.connect("autodoc-process-signature", by_init)
