"""Tableaux as papers and other programs write them."""

import io
import json
import re
from datetime import date

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from nodepy import rk
from sympy import Matrix

from rdec.derive import InputError, dec, export, method, tableau, verify

RK4 = method("rk44")
A4, B4 = np.array(RK4.A, float), np.array(RK4.b, float).ravel()

RK4_TEXTS = {
    "blanks": "0   |\n1/2 | 1/2\n1/2 |      1/2\n1   |           1\n"
    "----+--------------------\n    | 1/6  1/3  1/3  1/6\n",
    "blanks, flush right": "  0 |\n1/2 | 1/2\n1/2 |      1/2\n  1 |             1\n"
    "    | 1/6  1/3  1/3  1/6\n",
    "blanks, ragged bars": "0 |\n1/2 | 1/2\n1/2 |     1/2\n1 |         1\n | 1/6 1/3 1/3 1/6\n",
    "blanks, no bars": "0\n1/2  1/2\n1/2       1/2\n1              1\n     1/6  1/3  1/3  1/6\n",
    "blanks, no c": "1/2\n     1/2\n          1\n1/6  1/3  1/3  1/6\n",
    "blanks, tabs": "0\t|\n1/2\t|\t1/2\n1/2\t|\t\t1/2\n1\t|\t\t\t1\n\t|\t1/6\t1/3\t1/3\t1/6\n",
    "blanks, CSV": "0\n1/2,1/2\n1/2,,1/2\n1,,,1\n,1/6,1/3,1/3,1/6\n",
    "blanks, CSV without c": ",,,\n1/2,,,\n,1/2,,\n,,1,\n1/6,1/3,1/3,1/6\n",
    "blanks, labels": "A =\n0\n1/2\n    1/2\n        1\nb = 1/6 1/3 1/3 1/6\n",
    "blanks, box": "0 \u2502\n\u00bd \u2502 \u00bd\n\u00bd \u2502   \u00bd\n1 \u2502     1\n"
    "\u2500\u2500\u253c\u2500\u2500\u2500\n  \u2502 \u2159 \u2153 \u2153 \u2159\n",
    "order in the corner": "0 0 0 0 0\n1/2 1/2 0 0 0\n1/2 0 1/2 0 0\n1 0 0 1 0\n4 1/6 1/3 1/3 1/6",
    "c below b": "0 0 0 0\n1/2 0 0 0\n0 1/2 0 0\n0 0 1 0\n1/6 1/3 1/3 1/6\n0 1/2 1/2 1\n",
    "c above b": "0 0 0 0\n1/2 0 0 0\n0 1/2 0 0\n0 0 1 0\n0 1/2 1/2 1\n1/6 1/3 1/3 1/6\n",
    "pandas": ",0,1,2,3\n0,0,0,0,0\n1,1/2,0,0,0\n2,0,1/2,0,0\n3,0,0,1,0\n4,1/6,1/3,1/3,1/6\n",
    "pandas, no index": "0,1,2,3\n0,0,0,0\n1/2,0,0,0\n0,1/2,0,0\n0,0,1,0\n1/6,1/3,1/3,1/6\n",
    "pandas, with points": "0.,1.,2.,3.\n0,0,0,0\n1/2,0,0,0\n0,1/2,0,0\n0,0,1,0\n1/6,1/3,1/3,1/6",
    "Markdown, no c": "|1|2|3|4|\n|-|-|-|-|\n|0|0|0|0|\n|1/2||||\n||1/2|||\n|||1||\n"
    "|1/6|1/3|1/3|1/6|",
    "list": "c[2]=1/2, c[3]=1/2, c[4]=1,\na[2,1]=1/2,\na[3,2]=1/2,\na[4,3]=1,\n"
    "b[1]=1/6,\nb[2]=1/3,\nb[3]=b[2],\nb[4]=1/6.\n",
    "list, wrapped": "a[2,1] := 100\\\n0/2000:\na[3,2] := 500/\n 1000:\na[4,3] := 7\n /7:\n"
    "b[1] := 1/6; b[2] := 1/3; b[3] := 1/3; b[4] := 1/6;\n",
    "list, with remarks": "A method for y' = f (of order 4)\n\n*********\n4 is the order, and\n"
    "for it (see below) we have:\n  a[2,1] =  1/2\n  a[3,2] =  1/2\n  a[4,3] = 1\n\nWeights\n"
    "b[1] = 1/6\nb[2] = 1/3\nb[3] = 1/3\nb[4] = 1/6\n(2) the interpolant is\nbi[1,1] = 1\n",
    "list, from 0": "A[1][0] = 1/2;\nA[2][1] = 1/2;\nA[3][2] = 1;\n"
    "b[0] = 1/6; b[1] = 1/3; b[2] = 1/3; b[3] = 1/6;",
    "subscripts": "a21 = 1/2\na32 = 1/2\na43 = 1\nb1 = 1/6  b2 = 1/3  b3 = 1/3  b4 = 1/6\nc4 = 1",
    "Fehlberg's notation": " k a[k]\n1 1/2\n2 1/2\n3 1\n\n k c[k]\n0 1/6\n1 1/3\n2 1/3\n3 1/6\n\n"
    " k j beta[k,j]\n1 0 1/2\n2 1 1/2\n3 2 1\n",
    "index tables": "i,j,a_ij\n2,1,1/2\n3,2,1/2\n4,3,1\n"
    "i,c_i,b_i\n1,0,1/6\n2,1/2,1/3\n3,1/2,1/3\n4,1,1/6\n",
    "LaTeX": r"""\[ \begin{array}{c|cccc} 0 \\ \tfrac12 & \frac{1}{2} \\[2pt]
        \frac12 & & \dfrac 1 2 \\ 1 & & & 1\\ \hline & 1/6 & \frac13 & \frac13 & \frac16
        \end{array} \]""",
    "LaTeX tabular": r"""\begin{table}\centering\caption{RK4, of 1901}
        \begin{tabular}{@{}l|rrrr@{}} \toprule
        $0$ & & & & \\ $1/2$ & $h$ & & & \\ $h$ & $0$ & $h$ & & \\ $1$ & 0 & 0 & $2h$ & \\ \midrule
        $b^T$ & $\frac{1}{6}$ & $\frac{1}{3}$ & $\frac{1}{3}$ & $\frac{1}{6}$ \\ \bottomrule
        \end{tabular} where $h = \frac{1}{\sqrt{4}}$.\end{table}""",
    "LaTeX matrices": r"""$A = \frac{1}{2}\begin{pmatrix} 0&0&0&0\\ 1&0&0&0\\
        0&1&0&0\\ 0&0&2&0 \end{pmatrix}, \quad
        b = \left(\begin{array}{c} 1/6\\ 1/3\\ 1/3\\ 1/6 \end{array}\right)$""",
    "LaTeX list": r"""\begin{align} a_{21} &= \frac12, & a_{32} &= \frac12, & a_{43} &= 1, \\
        b_1 &= \frac16, & b_2 &= \frac13, & b_3 &= \frac13, & b_4 &= \frac16. \end{align}""",
    "MATLAB": "function [A,b,c] = rk4()\nh = 1/2; %half\nA = [0 0 0 0\n  h 0 0 0\n  0 h ...\n 0 0\n"
    "  0, 0, 1 0];\nb = 1/6*[1 2 2 1]';\nc = sum(A,2);\nend\n",
    "MATLAB, by entries": "s = 4;\nA = zeros(s,s);\nA(2,1) = 1/2; A(3,1:2) = [0 1/2];\n"
    "A(end,:) = [0 0 1 0];\nb = [1;2;2;1]./6;\n",
    "MATLAB, a struct": "rk.A = [0 0 0 0; 1 0 0 0; 0 1 0 0; 0 0 2 0];\nrk.A = rk.A/2;\n"
    "rk.b = [1 2 2 1].'/6;",
    "MATLAB, one array": "T = [0 0 0 0 0; 1 1 0 0 0; 1 0 1 0 0; 2 0 0 2 0; 0 1/3 2/3 2/3 1/3]/2",
    "NumPy": "import numpy as np\nh = np.sqrt(1 / 4)\nA = np.array(\n  [[0, 0, 0, 0],\n"
    "   [h, 0, 0, 0],\n   [0, h, 0, 0],\n   [0, 0, 1., 0]], dtype=float)\n"
    "b = np.array([1, 2, 2, 1]) / 6  # weights\nc = A.sum(axis=1)\n",
    "NumPy, by entries": "A = np.zeros((4, 4))\nA[1, 0] = A[2, 1] = 1/2\nA[-1, :3] = [0, 0, 1]\n"
    "b = np.array([1, 2, 2, 1])\nb /= 6\n",
    "SymPy": "A = Matrix([[0, 0, 0, 0], [Rational(1, 2), 0, 0, 0], [0, S(1)/2, 0, 0], "
    "[0, 0, 1, 0]])\nb = (Fraction(1, 6), sp.Rational(1, 3), '1/3', 1/6)",
    "no names": "[[0 0 0 0]\n [1/2 0 0 0]\n [0 1/2 0 0]\n [0 0 1 0]]\n[1/6 1/3 1/3 1/6]\n",
    "Sage": "A =\n[  0 0 0 0]\n[1/2 0 0 0]\n[0 1/2 0 0]\n[0 0 1 0]\nb = (1/6, 1/3, 1/3, 1/6)\n",
    "Mathematica": "(* RK4 *)\nrk4amat = {{1/2}, {0, 1/Sqrt[4]}, {0, 0, 1}};\n"
    "rk4bvec = 1/6 {1, 2, 2, 1};\nrk4cvec = {1/2, 1/2, 1};\n",
    "Mathematica's output": "Out[3]= {{{1/2}, {0, 1/2}, {0, 0, 1}}, {1/6, 1/3, 1/3, \n"
    "  1/6}, {1/2, 1/2, 1}}",
    "Julia": "A = Rational{Int}[0 0 0 0; 1//2 0 0 0; 0 1//2 0 0; 0 0 1 0]\nb = [1, 2, 2, 1] .// 6",
    "other keys": '{"amat": [["1/2"], [0, "1/2"], [0,0,1]], "weights": ["1/6","1/3","1/3","1/6"]}',
    "a title, and b alone labelled": "RK4\n1/2\n0 1/2\n0 0 1\nb = 1/6, sqrt(1/9), 1/3, 1/6",
}


@pytest.mark.parametrize("text", RK4_TEXTS.values(), ids=RK4_TEXTS)
def test_each_form_gives_the_classical_method(reading, text):
    read = reading(text).scheme
    assert (read.A, read.b, read.c, read.b_hat, read.tolerance) == (RK4.A, RK4.b, RK4.c, None, None)


def rk_opt(**fields):
    blocks = (
        f"\n{name}\n" + "".join("".join(f"{x:5.16E}\t" for x in row) + "\n" for row in rows)
        for name, rows in fields.items()
    )
    return "#stage\t\t order\n4\t \t\t4\n\n" + "".join(blocks) + "\n" + "=" * 62 + "\r\n\n"


def saved(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def matlab_73(stream):
    with h5py.File(stream, "w", userblock_size=512) as file:
        file["rk/A"], file["rk/b"] = A4.T, B4[None]
    stream.seek(0)
    stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


SHEET = [["RK4"], [], [None, 0], [None, 0.5, "=1/2"], [None, 0.5, None, 0.5], [None, 1, 0, 0, 1]]
IN_DOUBLES = {
    "RK-Opt": rk_opt(A=A4, b=B4[:, None], c=A4.sum(1)[:, None], r=[[0]], v_opt=np.ones((5, 1))),
    "print": f"A = {A4}\nb = {B4}\n",
    "repr": f"A = {A4!r}\nb = {B4!r}\n",
    "savetxt": saved(lambda x: np.savetxt(x, np.vstack([A4, B4]))),
    "MATLAB's display": ">> A\n\nA =\n\n   1.0e-03 *\n\n  Columns 1 through 3\n\n 0 0 0\n"
    " 500.0000 0 0\n 0 500.0000 0\n 0 0 1000.0000\n\n  Column 4\n\n 0\n 0\n 0\n 0\n\n"
    ">> b\n\nb =\n\n    0.1667    0.3333    0.3333    0.1667\n",
    "Octave": "# Created by Octave\n# name: A\n# type: matrix\n# rows: 4\n 0 0 0 0\n 0.5 0 0 0\n"
    " 0 0.5 0 0\n 0 0 1 0\n\n\n# name: b\n# type: matrix\n 0.1667 0.3333 0.3333 0.1667\n",
    "Mathematica": "A = {{5.`20.*^-1}, {0, 0.5`}, {0, 0, 1.}}; b = N[{1/6, 1/3, 1/3, 1/6}, 20]",
    "mat": saved(lambda x: scipy.io.savemat(x, {"A": A4, "b": B4}, do_compression=True)),
    "mat, a struct": saved(lambda x: scipy.io.savemat(x, {"rk": {"A": A4, "b": B4, "name": "x"}})),
    "mat 4": saved(lambda x: scipy.io.savemat(x, {"A": A4, "b": B4}, format="4")),
    "mat 7.3": saved(matlab_73),
    "npz": saved(lambda x: np.savez_compressed(x, A=A4, b=B4.astype("f4"))),
    "npz, no names": saved(lambda x: np.savez(x, A4, B4, A4.sum(1))),
    "npy": saved(lambda x: np.save(x, np.vstack([A4, B4]))),
    "xlsx": workbook(rk=[*SHEET, [None, None, *B4]]),
    "xlsx, two sheets": workbook(A=A4.tolist(), b=[["=1/6"], ["=1/3"], ["1/3"], [1 / 6]]),
}


@pytest.mark.parametrize("content", IN_DOUBLES.values(), ids=IN_DOUBLES)
def test_each_file_of_doubles_gives_the_classical_method(reading, content):
    read = reading(content, "tableau.mat").scheme
    assert np.array_equal(np.array(read.A, float), A4) and read.b_hat is None
    assert np.allclose(np.array(read.b, float).ravel(), B4, atol=1e-4) and verify(read).order == 4


HEUN = "A = [0 0; 1 0]\nb = [1/2 1/2]\n"


@pytest.mark.parametrize(
    "text",
    [
        *(f"{HEUN}{name} = [1 0]" for name in ("b*", "b2", "b_embedded", "bh", "b'", "b\u0302")),
        HEUN + "E = [-1/2 1/2]",
        HEUN + "b*: 1 0",
        "A = [0 0; 1 0]\nb1 = [1/2 1/2]\nb2 = [1 0]",
        "A = [0 0; 1 0]\nb = [1/2 1/2; 1 0]",
        "0 0 0\n1 1 0\n0 1/2 1/2\n0 1 0",
        "0 0 0\n1 1 0\n2 1/2 1/2\n1 1 0",
        "0 |\n1 | 1\n--+--\nb | 1/2 1/2\nb* | 1",
        "0 |\n1 | 1\n  | 1/2 1/2\nbhat = 1 0",
        "a[2,1]=1\nb[1]=1/2\nb[2]=1/2\nb*[1]=1",
        '{"A": [[1]], "b": [0.5, 0.5], "b_star": [1, 0]}',
        "{{{1}}, {1/2, 1/2}, {1}, {-1/2, 1/2}}",
        r"\begin{array}{c|cc} 0\\ 1&1\\ \hline b&1/2&1/2\\ \hline \hat{b}&1&\end{array}",
    ],
)
def test_embedded_weights_are_never_dropped(reading, text):
    read = reading(text).scheme
    assert (list(read.A), list(read.b_hat)) == ([0, 0, 1, 0], [1, 0])


def test_longer_embedded_weights_use_the_new_state(reading):
    text = "A = [0 0 0; 1/2 0 0; 0 3/4 0]; b = [2/9 1/3 4/9]; bhat = [7/24 1/4 1/3 1/8]"
    result = verify(reading(text).scheme)
    assert (result.order, result.embedded_order) == (3, 2)


@pytest.mark.parametrize(
    ("content", "report"),
    [
        (HEUN + "d = [0 1]", "taken for c"),
        (HEUN + "q = [3 4]", r"not used: q \(line 3\)"),
        (HEUN + "np.fill_diagonal(A, g)", "text in line 3"),
        (HEUN + "order = 2", "order = 2"),
        (HEUN + "err 1 7", "text in line 3"),
        ("0 0\n1 0\n1/2 1/2\n\nsee 0.25 0.5", "text in line 5"),
        ("0,1\n0,0\n1,0\n0.5,0.5", "header"),
        ('{"A": [[1]], "b": [0.5, 0.5], "gamma": [1, 2]}', "not used: gamma"),
        (IN_DOUBLES["RK-Opt"], "v_opt.*order = 4"),
        (saved(lambda x: np.savez(x, A=A4, b=B4, z=np.ones((2, 2, 2)))), "not used: z"),
        ("0|\n1/2|1/2\n1/2|1/2\n1|1\n|1/6,1/3,1/3,1/6", "short rows"),
    ],
    ids=lambda x: x[-24:] if isinstance(x, str) else "binary",
)
def test_what_is_not_used_is_reported(reading, content, report):
    assert re.search(report, " ".join(reading(content).notes))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEUN + HEUN.replace("1 0]", "1/2 0]"), "line 3.*one method"),
        ("A\n0 0\n1 0\nb\n.5 .5\nA\n0 0\n.5 0\nb\n0 1", "one method"),
        ("0 |\n1 | 1\n | .5 .5\n\n0 |\n.5 | .5\n | 0 1", "one method"),
        ("a[2,1] = 1\nb[2] = 1\na[2,1] = 1/2", "one method"),
        (HEUN + "A2 = [1 0; 0 1]", "A2.*second matrix"),
        (HEUN + "A = A + 1", "line 3"),
        (HEUN + "A = inv(A)", "line 3"),
        (HEUN + "b(2) = rand()", "line 3"),
        (HEUN + "for i = 1:2\n  b(1) = 1/2\nend", "loop"),
        (HEUN + "1 0", "line 3.*no name"),
        ("A = [0 0; g 0]\nb = [1/2 1/2]", "unknown name 'g'"),
        ("g = 1\ng = exp(1)\nA = [0 0; g 0]\nb = [1/2 1/2]", "line 2"),
        ("A = [0 0; 1 0\nb = [1/2 1/2]", "not closed"),
        ("a[999999999,1] = 1", "limit"),
        ("A = np.zeros((99999, 99999))", "limit"),
        ("g = 1/3\n" + "g = g*g\n" * 40 + "A = [g]", "limit"),
        ("A = " + "[" * 99 + "1" + "]" * 99, "nested"),
        ("0 |\n1/3 | 3333333333333/10000000000000\n | -1/2 3/2", "3.3e-14.*--tolerance 1e-13"),
        ("0 |\n1/2 | 1/2\n1 | -1 3\n | 1/6 2/3 1/6", r"mistake is a\[3,2\] = 3: with 2"),
        ("0 |\n1/2 | 1/2\n2 | -1 2\n | 1/6 2/3 1/6", r"mistake is c\[3\]"),
        ("1/4\n1/4 3/4\n3/4 1/4", "two readings"),
        (workbook(a=[[0], [date(2020, 1, 2), 0.5], [None, 0, 1]]), "A2 is a date"),
        (workbook(one=[[1], [1]], two=[[0], [1]]), "one, two"),
        (workbook(a=[[0], ["=A1+1"]]), "without a saved value"),
        (saved(lambda x: np.savez(x, A=np.array([{}]), b=B4)), "pickle"),
        (saved(lambda x: np.savez(x, A=A4 * 1j, b=B4)), "complex"),
        (IN_DOUBLES["mat"][:200], "cannot read"),
    ],
    ids=lambda x: x[-24:] if isinstance(x, str) else "binary",
)
def test_what_cannot_be_sure_is_refused(reading, content, cause):
    with pytest.raises(InputError, match=cause):
        reading(content)


def test_an_inaccurate_c_gives_way_to_the_row_sums(reading):
    read = reading(
        "c = [0 0.5 1.0000000003000001]\nA = [0 0 0; 0.5 0 0; -1 2 0]\n"
        + "b = [0.1666666666666667 0.6666666666666667 0.1666666666666667]"
    )
    assert read.scheme.c[2] == 1 and "3.0e-10" in read.notes[0]


METHODS = rk.loadRKM("All")


@pytest.mark.parametrize("name", METHODS)
def test_nodepy_as_it_prints(reading, name):
    true = tableau(METHODS[name])
    order = verify(true).order
    for text in str(METHODS[name]), METHODS[name].latex():
        read = reading(text).scheme
        assert abs(np.array(read.A - true.A, float)).max() < 5.1e-4
        assert (read.b_hat is None) == (true.b_hat is None)
        result = verify(read)
        # Three places may be too few to decide the true order, but never suggest another.
        assert result.order == order if result.first_failure else 2 <= result.order <= order


SCHEMES = [
    dec(1),
    dec(5),
    dec(6, "legendre", variant="bDeCu"),
    dec(7, "radau"),
    dec(3, "radau", variant="classical"),
    dec(nodes="0,cos(pi/7),1"),
    *(tableau(METHODS[name]) for name in ("GL3", "SDIRK34", "Tsit5", "DP5", "SSP104")),
    tableau([["1/2", 0], ["1/2", 0]], ["1/2", "1/2"], [0, 1], name="Lobatto IIIB & 100% x_1"),
]
LAYOUTS = [("text", {"width": 40}), ("text", {}), ("latex", {}), ("latex", {"standalone": True})]


@pytest.mark.parametrize(("format", "options"), [*LAYOUTS, ("csv", {})], ids=str)
@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
def test_every_export_reads_back(reading, scheme, format, options):
    true = scheme.tableau
    contents = [
        "tableau",
        *["shu-osher"] * true.row_sums,
        *["embedded", "dense"] * (true is not scheme),
    ]
    for content in contents:
        for digits in None, 20:
            text = export(scheme, format, content=content, digits=digits, **options)
            read = reading(text).scheme.tableau
            s = true.stages
            errors = [
                *(read.A[:s, :s] - true.A),
                *(read.b[:s, :] - true.b),
                *(read.c[:s, :] - true.c),
            ]
            is_exact = not (digits or format == "csv" or true.tolerance)
            assert max(abs(x.evalf(40, chop=True)) for x in errors) <= (0 if is_exact else 1e-14)
            assert format == "csv" or read.name.startswith(true.name)


@pytest.mark.parametrize("format", ["python", "c", "julia"])
def test_source_code_reads_back(reading, format):
    assert verify(reading(export(dec(5, "lobatto"), format)).scheme).order == 5


def test_an_edited_export_with_named_numbers_is_refused(reading):
    text = export(dec(7, "radau"))
    for old, new in ("Theta(1, beta_2)", "Theta(1, beta_1)"), ("47/12", "47/13"):
        assert old in text
        with pytest.raises(InputError, match="named numbers"):
            reading(text.replace(old, new))


@st.composite
def tableaux(draw):
    """Return A above b, with many zeros and with weights that sum to 1."""
    s, reach = draw(st.integers(2, 6)), draw(st.sampled_from([0, 1, 9]))
    entry = st.one_of(st.just(0), st.fractions(-20, 20, max_denominator=99))
    A = [[draw(entry) if j < i + reach else 0 for j in range(s)] for i in range(s)]
    b = [draw(entry) for _ in range(s - 1)]
    return [*A, [*b, 1 - sum(b)]]


def barred(rows, justify):
    *A, b = rows
    width = max(len(str(x)) for row in rows for x in [*row, sum(row)]) + 2
    lines = [(sum(row), [x or "" for x in row]) for row in A] + [("", b)]
    return "\n".join(
        f"{c!s:{width}}|" + "".join(justify(str(x), width) for x in row) for c, row in lines
    )


def joined(rows, inner, outer, cell=str):
    return outer.join(inner.join(map(cell, row)) for row in rows)


def with_c(rows, corner):
    return [[sum(row), *row] for row in rows[:-1]] + [[corner, *rows[-1]]]


def listed(rows):
    entries = [
        f"a[{i + 1},{j + 1}] = {x}"
        for i, row in enumerate(rows[:-1])
        for j, x in enumerate(row)
        if x or not i + j
    ]
    return "\n".join(entries + [f"b[{j + 1}] = {x}" for j, x in enumerate(rows[-1])])


def index_table(rows):
    entries = [f"{i} {j} {x}" for i, row in enumerate(rows[:-1]) for j, x in enumerate(row)]
    return "\n".join(
        ["k j A[k,j]", *entries, "k b[k]", *(f"{j} {x}" for j, x in enumerate(rows[-1]))]
    )


def fraction(x):
    return rf"{'-' * (x < 0)}\frac{{{abs(x.numerator)}}}{{{x.denominator}}}" if x else ""


WRITERS = {
    "flush left": lambda K: barred(K, str.ljust),
    "flush right": lambda K: barred(K, str.rjust),
    "centred": lambda K: barred(K, str.center),
    "CSV": lambda K: joined(with_c(K, ""), ",", "\n"),
    "whole array": lambda K: joined(with_c(K, 0), " ", "\n"),
    "list": listed,
    "index table": index_table,
    "LaTeX": lambda K: (
        r"\begin{array}{c|c}"
        + joined(with_c(K, 0)[:-1], "&", r"\\", fraction)
        + r"\\ \hline &"
        + joined(K[-1:], "&", "", fraction)
        + r"\end{array}"
    ),
    "MATLAB": lambda K: f"A = [{joined(K[:-1], ' ', '; ')}];\nb = [{joined(K[-1:], '; ', '')}];",
    "NumPy": lambda K: (
        f"A = np.array([[{joined(K[:-1], ', ', '], [')}]])\nb = [{joined(K[-1:], ', ', '')}]"
    ),
    "Mathematica": lambda K: (
        "A = {{" + joined(K[:-1], ", ", "},\n {") + f"}}}}; b = {{{joined(K[-1:], ', ', '')}}}"
    ),
    "RK-Opt": lambda K: f"A\n{joined(K[:-1], chr(9), chr(10))}\n\nb\n{joined(K[-1:], chr(10), '')}",
    "JSON": lambda K: json.dumps({"A": K[:-1], "b": K[-1]}, default=str),
    "npz": lambda K: saved(
        lambda x: np.savez(x, A=np.array(K[:-1], float), b=np.array(K[-1], float))
    ),
    "mat": lambda K: saved(
        lambda x: scipy.io.savemat(x, {"A": np.array(K[:-1], float), "b": np.array(K[-1], float)})
    ),
    "xlsx": lambda K: workbook(
        x=[[f"={x}" if x != "" else None for x in row] for row in with_c(K, "")]
    ),
    "panels": lambda K: export((K[:-1], K[-1]), width=25),
}


@pytest.mark.parametrize("form", WRITERS)
@given(tableaux())
def test_any_tableau_reads_back_or_is_refused_as_ambiguous(reading, form, rows):
    try:
        read = reading(WRITERS[form](rows)).scheme
    except InputError as error:
        assert "two readings" in str(error) and form == "whole array"
    else:
        error = abs(np.array(read.A.col_join(read.b.T) - Matrix(rows), float)).max()
        assert error <= (1e-14 if form in ("npz", "mat") else 0)


@given(st.sampled_from(list(RK4_TEXTS.values())), st.data())
def test_a_damaged_text_gives_a_tableau_or_a_clear_error(reading, text, data):
    start = data.draw(st.integers(0, len(text)))
    damaged = (
        text[:start] + data.draw(st.text("[]{}()|,;=\n \\&0a", max_size=2)) + text[start + 1 :]
    )
    try:
        assert reading(damaged).scheme.stages > 0
    except InputError as error:
        assert "tableau.txt: " in str(error)
