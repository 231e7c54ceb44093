"""The classical methods that the paper compares DeC with."""

from ..errors import unknown
from .arrays import tableau
from .tableau import Tableau

#: Name, lower triangle of A, and b.
METHODS = {
    "ssprk22": ("SSPRK(2,2)", [["1"]], ["1/2", "1/2"]),
    "ssprk33": ("SSPRK(3,3)", [["1"], ["1/4", "1/4"]], ["1/6", "1/6", "2/3"]),
    "rk44": ("RK(4,4)", [["1/2"], ["0", "1/2"], ["0", "0", "1"]], ["1/6", "1/3", "1/3", "1/6"]),
}


def method(name: str) -> Tableau:
    """Return "ssprk22", "ssprk33" or "rk44"."""
    key = "".join(filter(str.isalnum, str(name).lower()))
    if key not in METHODS:
        raise unknown("method", name, METHODS)
    title, A, b = METHODS[key]
    return tableau(A, b, name=title)
