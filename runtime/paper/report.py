"""Runs experiments, and writes their figures, their data and the page that compares them."""

import csv
from collections.abc import Iterable
from importlib import import_module
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

import jinja2

from . import EXPERIMENTS
from .findings import Findings, Table
from .plotting import save_plot


def reproduce(names: Iterable[str], folder: Path) -> dict[str, Findings]:
    """Run the named experiments. The page is brought up to date after each."""
    folder.mkdir(parents=True, exist_ok=True)
    template = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined).from_string(
        files(__package__).joinpath("index.html.j2").read_text("utf-8")
    )
    results = {}
    for name in names:
        results[name] = findings = import_module(f"{__package__}.{EXPERIMENTS[name]}").run()
        for plot in findings.plots:
            save_plot(plot, folder)
        for table in findings.tables:
            _save_table(table, folder)
        page = template.render(results=results, version=version("rdec"))
        (folder / "index.html").write_text(page, encoding="utf-8")
    return results


def _save_table(table: Table, folder: Path) -> None:
    with (folder / f"{table.name}.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([table.header, *table.rows])
