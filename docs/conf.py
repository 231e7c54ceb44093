"""The settings of the manual's site, and its page of the examples."""

from importlib.metadata import version as installed
from itertools import takewhile
from pathlib import Path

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


(DOCS / "gallery.md").write_text(gallery())
