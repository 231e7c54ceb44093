import json
import re
import runpy
import shutil
import subprocess

import mpmath
import numpy as np
import pytest
import sympy
from reference import precise

from rdec.derive import dec, export, method, tableau

SCHEME = dec(10, "lobatto")
HOSTILE_NAME = "a_b 5% & $x^2$ #{\\input{x}} */ #error \\\nimport os \u00e9\u03b1\u4e2d ~ [<|>]"
NAMED = tableau(SCHEME.tableau.A[:6, :6], [1, 0, 0, 0, 0, 0], name=HOSTILE_NAME)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=True).stdout


def nearest_doubles(matrix):
    with mpmath.workdps(60):
        return [float(x) for x in precise(matrix).ravel()]


def in_python(folder):
    module = runpy.run_path(str(folder / "source"))
    return [*module["A"].ravel(), *module["b"]]


def in_c(folder):
    (folder / "main.c").write_text(
        '#include <stdio.h>\n#include "source"\nint main(void) { int s = sizeof c / sizeof *c;\n'
        'for (int i = 0; i < s * s; i++) printf("%.17g ", A[i / s][i % s]);\n'
        'for (int i = 0; i < s; i++) printf("%.17g ", b[i]);\nreturn 0; }\n'
    )
    run("cc", "-std=c99", "-Wall", "-Werror", "main.c", cwd=folder)
    return run("./a.out", cwd=folder).split()


def in_fortran(folder):
    program = "use coefficients\nprint '(es26.17e3)', transpose(A), b\nend\n"
    (folder / "main.f90").write_text((folder / "source").read_text() + program)
    run("gfortran", "-std=f2008", "main.f90", cwd=folder)
    return run("./a.out", cwd=folder).split()


def in_julia(folder):
    program = 'include("source"); foreach(println, permutedims(A)); foreach(println, b)'
    return run("julia", "-e", program, cwd=folder).split()


@pytest.mark.parametrize("scheme", [SCHEME.tableau, NAMED], ids=["lobatto", "named"])
@pytest.mark.parametrize(
    ("language", "execute"),
    [
        ("python", in_python),
        pytest.param("c", in_c, marks=needs("cc")),
        pytest.param("fortran", in_fortran, marks=needs("gfortran")),
        pytest.param("julia", in_julia, marks=needs("julia")),
    ],
)
def test_source_code_has_the_nearest_doubles(tmp_path, scheme, language, execute):
    (tmp_path / "source").write_text(export(scheme, language))
    expected = nearest_doubles(scheme.A) + nearest_doubles(scheme.b)
    assert [float(x) for x in execute(tmp_path)] == expected


def test_julia_rows_hold_the_nearest_doubles():
    rows = re.search(r"const A = reshape\(\[(.*?)\]", export(SCHEME, "julia"), re.DOTALL)[1]
    assert [float(x) for x in rows.split()] == nearest_doubles(SCHEME.tableau.A)


def test_csv_is_butchers_layout_in_the_nearest_doubles():
    table = np.genfromtxt(export(SCHEME, "csv").splitlines(), delimiter=",")
    assert list(table[:-1, 1:].ravel()) == nearest_doubles(SCHEME.tableau.A)
    assert list(table[:-1, 0]) == nearest_doubles(SCHEME.tableau.c)
    assert list(table[-1, 1:]) == nearest_doubles(SCHEME.tableau.b)


def test_json_defines_its_named_numbers():
    document = json.loads(export(SCHEME, "json", content="weights"))
    x, y = sympy.symbols("x y")
    where = document["where"]
    names = {"Theta": sympy.Lambda((x, y), sympy.sympify(where.pop("Theta(x, y)")))}
    for name, root in where.items():
        names[name] = sympy.nsolve(sympy.sympify(root["root_of"]), x, root["near"], prec=50)
    for text, weight in zip(document["theta"][2], SCHEME.theta[2, :], strict=True):
        assert abs(sympy.sympify(text, names) - weight.evalf(50)) < 1e-40


def test_panels_of_a_wide_tableau_hold_every_entry():
    scheme, found = dec(7), sympy.zeros(37, 37)
    text = export(scheme, width=100)
    assert max(map(len, text.splitlines())) <= 101
    for column, row, body in re.findall(r"columns? (\d+).*, rows? (\d+).*\n((?:.+\n)+)", text):
        for i, line in enumerate(body.split("-+-")[0].splitlines()):
            for j, entry in enumerate(line.partition("|")[2].split()):
                found[int(row) - 1 + i, int(column) - 1 + j] = sympy.Rational(entry)
    assert found == scheme.tableau.A


def test_a_name_stays_text_in_latex():
    named = tableau([[0]], [1], name="a_b 5% & c")
    assert r"a\_b 5\% \& c" in export(named, "latex", standalone=True)


@needs("pdflatex")
@pytest.mark.parametrize(
    ("scheme", "options"),
    [
        (dec(8), {}),
        (dec(8, "lobatto"), {}),
        (dec(14, "legendre"), {"content": "weights"}),
        (dec(30), {"content": "weights"}),
        (dec(5), {"content": "shu-osher", "digits": 20}),
        (method("rk44"), {"standalone": False}),
        (NAMED, {}),
    ],
)
def test_latex_compiles_and_fits_the_page(tmp_path, scheme, options):
    text = export(scheme, "latex", **{"standalone": True} | options)
    if "documentclass" not in text:
        preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
        text = f"{preamble}\n{text}\\end{{document}}"
    (tmp_path / "scheme.tex").write_text(text)
    log = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "scheme.tex", cwd=tmp_path)
    assert "Output written" in log and "Overfull" not in log
