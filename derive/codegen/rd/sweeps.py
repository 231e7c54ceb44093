"""In: a DeC scheme. Out: its sweeps as the nearest doubles, for the prebuilt step loop.

Their rows are those of the scheme's tableau. RD never inverts its mass matrix, so it improves a
guess for each stage, which comes from the stages of the sweep before.
"""

from typing import Any

import sympy
from flint import arb, arb_mat

from ...errors import InputError
from ...exact.balls import ball
from ...exact.polynomials import lagrange, values
from ...exact.rounding import rounded_tables, to_double
from ...schemes.assembly import START, Block, integrate
from ...schemes.dec import DeCScheme
from ...schemes.weights import Row

_END = (sympy.S.One,)


def planned_sweeps(scheme: DeCScheme) -> list[dict[str, Any]]:
    """Return the fields of the runtime's `Sweep` for each.

    Residual 0 is that at the start of the step, and residual m that of stage m of the last sweep.
    """
    if any(sweep.matrix for sweep in scheme.sweeps):
        raise InputError(f"the variant {scheme.variant} has no residual distribution scheme")
    plans, previous, known = [], START, _END
    for k, sweep in enumerate(scheme.sweeps, start=1):
        is_last = k == scheme.iterations
        nodes = _END if is_last else tuple(x for x in sweep.nodes.values if x != 0)
        # The first sweep is linear in the node, so one row at the end of the step serves all.
        rows = integrate(previous, _END if k == 1 else nodes, sweep.interpolated and not is_last)
        slots = range(max(previous.stages) + 1)
        plans.append(
            {
                "nodes": list(map(to_double, nodes)),
                "rows": [[to_double(row[j]) if j in row else 0.0 for j in slots] for row in rows],
                "guesses": _interpolation(known, nodes),
            }
        )
        first = int(sweep.nodes.values[0] != 0)
        previous, known = Block(sweep.nodes, tuple(range(first, first + len(sweep.nodes)))), nodes
    return plans


def _interpolation(known: Row, wanted: Row) -> list[list[float]]:
    """Return the matrix that interpolates an increment, which is zero at the start."""
    if wanted == known:
        return [[float(x == y) for y in known] for x in wanted]

    def enclose() -> dict[str, arb_mat]:
        basis = lagrange([arb(0), *map(ball, known)])
        return {"weights": values(basis, list(map(ball, wanted)))}

    return [row[1:] for row in rounded_tables(enclose)["weights"]]
