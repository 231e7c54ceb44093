"""The cases of the finite element benchmarks, with the solver's defaults."""

from rdec.runtime import rd

BUMP = "exp(-40*((x - 0.5)^2 + (y - 0.5)^2))"


def burgers(side: int, degree: int, end: float = 1.0) -> rd.Case:
    """Return the paper's Burgers equation on the unit square."""
    mesh, equation = rd.rectangle(cells=(side, side)), rd.Equation(["u^2/2", "u"])
    return rd.Case(equation, mesh, BUMP, rd.Time(end), space=rd.Space(degree=degree))


def euler(side: int, degree: int, end: float = 1.0, shock: bool = False) -> rd.Case:
    """Return a pulse of pressure in a stream; or a blast, with shock capturing."""
    bump = f"9*({BUMP} > 0.2)" if shock else f"{BUMP}/2"
    return rd.Case(
        rd.Equation(name="euler"),
        rd.rectangle(cells=(side, side)),
        {"rho": f"1 + {BUMP}/2", "u": "1/2", "v": "1/4", "p": f"1 + {bump}"},
        rd.Time(end),
        space=rd.Space(degree=degree, shock_capturing=shock),
    )
