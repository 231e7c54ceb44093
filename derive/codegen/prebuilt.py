"""The contents of `generated/`. Run `python -m rdec.derive.codegen.prebuilt generated`."""

import sys
from pathlib import Path

from ..rendering import render
from ..schemes.dec import DeCScheme, Scheme, dec
from ..schemes.families import FAMILIES
from ..schemes.methods import METHODS, method
from .ode.collocation import NODES, RADAU_NODES, gauss_tables, radau_tables
from .ode.plan import is_looped
from .ode.stages import stage_library
from .rd.loops import LOOPS

#: The paper takes M = P - 1 on Lobatto nodes too, and the adaptive solver uses Legendre nodes.
SUBINTERVALS = {"equispaced": range(1, 8), "lobatto": range(1, 8), "legendre": range(8)}


def sources() -> dict[str, str]:
    """Return the text of each file, by name."""
    files = {
        "codes.py": render("ode/core/codes.py.j2"),
        "loop.pxd": render("ode/driver/loop.pxd.j2"),
        "loop.pyx": render("ode/driver/loop.pyx.j2"),
        "gauss.py": render(
            "ode/driver/gauss.py.j2",
            families={
                "TABLES": {s: gauss_tables(s) for s in NODES},
                "RADAU": {s: radau_tables(s) for s in RADAU_NODES},
            },
        ),
        "rd_loops.pxd": render("rd/caller/loops.pxd.j2", loops=LOOPS),
        "rd_loops.pyx": render("rd/caller/loops.pyx.j2", loops=LOOPS),
        "methods.pyx": stage_library({name: method(name) for name in METHODS}),
    }
    for family, counts in SUBINTERVALS.items():
        schemes = {f"m{M}": dec(2, family, subintervals=M) for M in counts}
        chosen = {order: FAMILIES[family].subintervals(order) for order in range(2, 17)}
        orders = {order: f"m{M}" for order, M in chosen.items() if M in counts}
        files[f"{family}.pyx"] = stage_library(schemes, orders)
    return files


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
