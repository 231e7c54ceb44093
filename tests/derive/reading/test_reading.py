import json

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from nodepy import rk
from sympy import Rational, sqrt

from rdec.derive import InputError, dec, export, method, read_tableau, tableau, verify
from rdec.derive.formulas.expression import parse

KUTTA = tableau([["1/2"], ["-1", "2"]], ["1/6", "2/3", "1/6"])
CLEAN = "0,0,0,0\n1/2,1/2,0,0\n1,-1,2,0\n,1/6,2/3,1/6\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "tableau.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_tableau(path, **options)

    return read


SAME_AS_CLEAN = {
    "clean": CLEAN,
    "byte-order mark": "\ufeff" + CLEAN,
    "UTF-16": CLEAN.encode("utf-16"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "vulgar fractions": CLEAN.replace("1/2", "\u00bd"),
    "title": "Kutta's method, order 3\n\n" + CLEAN,
    "title that starts with a number": "3rd order\n" + CLEAN,
    "title in a code page": ("M\u00e9thode\n" + CLEAN).encode("cp1252"),
    "header": "c,a1,a2,a3\n" + CLEAN,
    "comments": "# Kutta\n" + CLEAN.replace("2,0\n", "2,0  # third\n"),
    "quoted": "\n".join(",".join(f'"{x}"' for x in row.split(",")) for row in CLEAN.split()),
    "spreadsheet's triangle": "0,,,\n1/2,1/2,,\n1,-1,2,\n,1/6,2/3,1/6\n,,,\n",
    "without c": "0 0 0\n1/2 0 0\n-1 2 0\n1/6 2/3 1/6\n",
    "lower triangle": "1/2\n-1 2\n1/6 2/3 1/6\n",
    "lower triangle with diagonal": "0\n1/2 0\n-1 2 0\n1/6 2/3 1/6\n",
    "lower triangle with c": "0\n1/2 1/2\n1 -1 2\n    1/6 2/3 1/6\n",
    "bars": "0 |\n1/2 | 1/2\n1 | -1 2\n----+------\n  | 1/6 2/3 1/6\n",
    "bars, none before b": "0 |\n1/2 | 1/2\n1 | -1, 2\n---\n1/6, 2/3, 1/6\n",
    "Markdown": "|c|A|||\n|-|-|-|-|\n|0||||\n|1/2|1/2|||\n|1|-1|2||\n||1/6|2/3|1/6|\n",
    "empty column": CLEAN.replace(",", ",,"),
    "the paper's 1 before b": CLEAN.replace("\n,", "\n1,"),
    "b before b": CLEAN.replace("\n,", "\nb,"),
    "labels": "A =\n0 0 0\n1/2 0 0\n-1 2 0\nb = 1/6 2/3 1/6\nc: 0 1/2 1\n",
    "MATLAB": "A = [0 0 0; 1/2 0 0; -1 2 0];\nb = [1/6; 2/3; 1/6];\n",
    "Python": "A = np.array([[0, 0, 0],\n  [1/2, 0, 0],\n  [-1, 2, 0]])\nb = [1/6, 2/3, 1/6]\n",
    "spaces in entries": "1 / 2\n-1  3 - 1\n1/6 2/3 (1 + 1) / 12\n",
    "JSON": '{"A": [[], ["1/2"], [-1, 2.0]], "b": ["1/6", "2/3", "1/6"]}',
}


@pytest.mark.parametrize("content", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_ordinary_files_read_like_clean_ones(read, content):
    result = read(content)
    assert (result.A, result.b, result.c, result.tolerance) == (KUTTA.A, KUTTA.b, KUTTA.c, None)


@pytest.mark.parametrize(
    "content", ["0;0\n1;0\n0,5;0,5\n", "0 0\n1 0\n0,5 0,5\n", '0,0\n1,0\n"0,5","0,5"\n']
)
def test_decimal_commas(read, content):
    assert [float(x) for x in read(content).b] == [0.5, 0.5]


@pytest.mark.parametrize(
    ("content", "order"),
    [
        ("1/4  1/4 - sqrt(3)/6\n1/4 + \u221a3/6  1/4\n1/2 1/2\n", 4),
        ("0 0\n1/2 1/2\n1/2 1/2\n", 2),
        ("1\n1\n", 1),
        ("1 - sqrt(2)/2\nsqrt(2)/2, 1 - sqrt(2)/2\nsqrt(2)/2, 1 - sqrt(2)/2\n", 2),
    ],
)
def test_implicit_methods(read, content, order):
    result = read(content)
    assert not result.explicit and verify(result).order == order


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no rows of numbers"),
        (CLEAN.replace("1,-1", "0.9,-1"), "c is not the row sums of A: row 3"),
        ("0\n1/2 1/2\n0.9 -1 2\n1/6 2/3 1/6\n", "c is not the row sums.*first column is not c"),
        (CLEAN.replace("-1", '__import__("os")'), "line 3"),
        (CLEAN.replace("-1", "9**9**9"), "more than 4000 digits"),
        (CLEAN.replace("-1", "1e999999999"), "more than 4000 digits"),
        (CLEAN.replace("-1", "(" * 500 + "1" + ")" * 500), "nested"),
        (CLEAN.replace("-1", "1/0"), "division by zero"),
        (CLEAN.replace("-1", "sqrt(-2)"), "not a real number"),
        (CLEAN.replace("-1", "(1)"), "may mean a negative number"),
        (CLEAN.replace("-1", "pi"), "not a real algebraic number"),
        (CLEAN.replace("-1", "nan"), "unknown name 'nan'"),
        (CLEAN.replace("1,-1", "l,-1"), "line 3"),
        ("0 0 0\n1 0\n1 2 3 4 5\n", "do not make a tableau"),
        ('{"A": [[0]]}', "needs the keys A and b"),
        ('{"A": [[1/2]], "b": [1]}', "line 1.*quotes"),
        ('{"A": [[0]], "b": [1, 0], "b": [1]}', "twice"),
        ('{"A": [[0], [0], [0]], "b": [1]}', "3 rows"),
        ('{"A": [[NaN]], "b": [1]}', "finite"),
        ('{"A": [[null]], "b": [true]}', "not a number"),
        ('{"A": ' + "[" * 100_000, "nested"),
        ('{"version": 2, "content": "tableau"}', "format version 2"),
        (b"PK\x03\x04", "workbook"),
        ("0 " * 3000, "limit is 2000 stages"),
    ],
    ids=lambda x: repr(x)[:40],
)
def test_bad_files_name_their_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_text_is_never_evaluated(read, tmp_path):
    marker = tmp_path / "marker"
    code = f"__import__('pathlib').Path({str(marker)!r}).touch()"
    with pytest.raises(InputError):
        read(json.dumps({"A": [[code]], "b": [1]}))
    assert not marker.exists()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2**-1", Rational(1, 2)),
        ("2^3^2", 512),
        ("1/2/4", Rational(1, 8)),
        ("2sqrt(3)/3", 2 * sqrt(3) / 3),
        ("(5\u2212\u221a5)/10", (5 - sqrt(5)) / 10),
        ("1.5D-1", Rational(3, 20)),
        ("1//3", Rational(1, 3)),
    ],
)
def test_expressions(text, value):
    assert parse(text).value == value


@given(st.text("0123456789+-*/^(). esqrtpi", max_size=14))
def test_any_text_gives_a_value_or_a_clear_error(text):
    try:
        assert isinstance(parse(text).value, sympy.Expr)
    except InputError as error:
        assert "cannot read" in str(error)


SCHEMES = [
    dec(4),
    dec(6, "lobatto"),
    dec(12, "radau", variant="bDeCu"),
    dec(nodes="0,sqrt(2)/2,1"),
    method("rk44"),
    *(tableau(rk.loadRKM(name)) for name in ("GL3", "SDIRK34", "Tsit5", "SSP33", "SSP53", "DP5")),
]


@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
def test_json_reads_back_unchanged(read, scheme):
    assert read(export(scheme, "json")) == scheme
    from_shu_osher = read(export(scheme, "json", content="shu-osher")).tableau
    assert (from_shu_osher.rows, from_shu_osher.b) == (scheme.tableau.rows, scheme.tableau.b)


@pytest.mark.parametrize("content", ["weights", "embedded", "dense", "optimal-shu-osher"])
@pytest.mark.parametrize("scheme", SCHEMES[:3], ids=repr)
def test_every_export_of_a_dec_scheme_reads_back(read, scheme, content):
    assert read(export(scheme, "json", content=content)) == scheme


def test_the_optimal_form_reads_back(read):
    assert read(export(method("ssprk33"), "json", content="optimal-shu-osher")) == method("ssprk33")


@pytest.mark.parametrize("format", ["text", "csv", "json"])
def test_rounded_exports_keep_their_order(read, format):
    result = verify(read(export(dec(6, "lobatto"), format, digits=16, width=1000)))
    assert (result.order, result.exact) == (6, False)


def test_an_edited_export_is_judged_by_its_numbers(read):
    document = json.loads(export(dec(4), "json"))
    document["b"][0] = "1/7"
    assert verify(read(json.dumps(document))).order == 0


@given(
    st.integers(1, 4).flatmap(
        lambda s: st.lists(
            st.lists(st.fractions(-3, 3, max_denominator=9), min_size=s, max_size=s),
            min_size=s + 1,
            max_size=s + 1,
        )
    )
)
def test_any_tableau_survives_text_and_json(tmp_path_factory, rows):
    original = tableau(rows[:-1], rows[-1])
    path = tmp_path_factory.mktemp("files") / "tableau"
    for format in "text", "json":
        path.write_text(export(original, format))
        assert read_tableau(path) == original
