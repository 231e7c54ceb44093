"""The laws and elements that the tests share.

Compiling kernels takes most of the suite's time, so a new test should use one that another builds.
A kernel depends on the flux, the entropy and their parameters, the element, the lanes and OpenMP,
and on the `Request` in `derive/codegen/rd/analysis.py`: shock capturing, the norm, and whether
there is a source, a bed or a jump term. It does not depend on the mesh, the time scheme, the size
of the jump factor, or the formulas of the data, the boundary, the source and the bed.
"""

from rdec.runtime import rd

TRANSPORT = rd.Equation("u")
ALONG_X = rd.Equation(["u", "0"])
DIAGONAL = rd.Equation(["u", "u"])
OBLIQUE = rd.Equation(["u", "u/2"])
BURGERS = rd.Equation("u^2/2")
BURGERS_2D = rd.Equation(["u^2/2", "u"])
LOG_BURGERS = rd.Equation("u^2/2", "u*log(u)")
#: Kurganov, Petrova and Popov's flux, which is not convex.
KPP = rd.Equation(["sin(u)", "cos(u)"])
EULER = rd.Equation(name="euler")
SHALLOW_WATER = rd.Equation(name="shallow_water")
#: Euler's equations, as a user would state them.
OWN_GAS = rd.Equation(
    ["m", "m*u + p", "(E + p)*u"],
    "-rho*log(p/rho^k)/(k - 1)",
    variables=["rho", "m", "E"],
    parameters={"k": 1.4},
    primitive={"u": "m/rho", "p": "(k - 1)*(E - m*u/2)"},
    positive=["rho", "p"],
    momentum=["m"],
)

ELEMENTS = [(name, degree) for name in ("bernstein", "cubature") for degree in (1, 2, 3)]
WALLS = {"default": rd.Wall()}
