"""The contents of `generated/`. Run `python -m rdec.derive.codegen.prebuilt generated`."""

import sys
from pathlib import Path
from typing import Any

from ..exact.rounding import rounded_tables
from ..rendering import render
from ..schemes.dec import DeCScheme, Scheme, dec
from ..schemes.families import FAMILIES
from ..schemes.methods import METHODS, method
from .ode import gauss, radau, refinement
from .ode.plan import is_looped, plan
from .ode.stages import layout, stage_library
from .rd.loops import LOOPS

#: The paper takes M = P - 1 on Lobatto nodes too, and the adaptive solver uses Legendre nodes.
SUBINTERVALS = {"equispaced": range(1, 8), "lobatto": range(1, 8), "legendre": range(8)}


def sources() -> dict[str, str]:
    """Return the text of each file, by name."""
    files = {
        "codes.py": render("ode/core/codes.py.j2"),
        "loop.pxd": render("ode/driver/loop.pxd.j2"),
        "loop.pyx": render("ode/driver/loop.pyx.j2"),
        "roots.pxd": render("common/roots.pxd.j2"),
        "rd_loops.pxd": render("rd/caller/loops.pxd.j2", loops=LOOPS),
        "rd_loops.pyx": render("rd/caller/loops.pyx.j2", loops=LOOPS),
        "methods.pyx": stage_library({name: method(name) for name in METHODS}),
    }
    methods = [layout(plan(method(name))) for name in METHODS]
    dense = [(x["order"], x["seed_nodes"]) for x in methods]
    for family, counts in SUBINTERVALS.items():
        schemes = {f"m{M}": dec(2, family, subintervals=M) for M in counts}
        chosen = {order: FAMILIES[family].subintervals(order) for order in range(2, 17)}
        orders = {order: f"m{M}" for order, M in chosen.items() if M in counts}
        files[f"{family}.pyx"] = stage_library(schemes, orders)
        seeds = {name: layout(plan(x))["seed_nodes"] for name, x in schemes.items()}
        dense += [(order, seeds[name]) for order, name in orders.items()]
    return files | _tables(dense)


def _tables(dense: list[tuple[int, tuple[float, ...]]]) -> dict[str, str]:
    """Return the modules of tables, given the order and the seed nodes of each stage kernel."""
    on_gauss = {s: rounded_tables(gauss.gauss_tables, s) for s in gauss.NODES}
    on_radau = {s: rounded_tables(radau.radau_tables, s) for s in radau.NODES}
    dense = dense + [(2 * s, tuple(x["c"][:-1])) for s, x in on_gauss.items()]
    dense += [(s, tuple(x["c"])) for s, x in on_radau.items()]
    swept = sorted({order for order, seeds in dense if order > len(seeds)})
    modules: dict[str, dict[str, Any]] = {
        "gauss": {"TABLES": on_gauss, "EVENTS": rounded_tables(gauss.event_tables)},
        "radau": {"TABLES": on_radau},
        "refinement": {
            "SEEDS": {key: rounded_tables(refinement.seed_tables, *key) for key in sorted(dense)},
            "SWEEPS": {order: rounded_tables(refinement.sweep_tables, order) for order in swept},
        },
    }
    return {
        f"{name}.py": render("ode/core/tables.py.j2", module=name, tables=tables)
        for name, tables in modules.items()
    }


def location(scheme: Scheme) -> tuple[str | None, str | None]:
    """Return the module that would hold a scheme's kernel, and the kernel's name in it."""
    if isinstance(scheme, DeCScheme):
        return (
            (scheme.nodes.family, f"m{scheme.subintervals}") if is_looped(scheme) else (None, None)
        )
    return "methods", next((name for name in METHODS if method(name) == scheme), None)


if __name__ == "__main__":
    for name, text in sources().items():
        Path(sys.argv[1], name).write_text(text, encoding="utf-8")
