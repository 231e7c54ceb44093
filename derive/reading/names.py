"""The names that people give the parts of a tableau."""

import re
from functools import lru_cache

#: Also rk.A, b*, b^T, b', b_{hat} and a b with a hat.
NAME = r"[^\W\d](?:[\w\u0302-\u0304]|\.(?=[^\W\d]))*+(?:\{[\w, ]*\})?(?:\^?\*(?![*=\w(])|\^T|')?"

_ROLES = {
    "A": r"(?:rk|butcher)?a(?:ij|matrix|mat)?|\w+amat",
    "b": r"(?:rk|butcher)?b(?:vec)?|weights|\w+bvec",
    "b_hat": r"b(?:hat|h|\*|star|embedded|embed|emb|\u0302)|hatb|embedded(?:weights)?",
    "c": r"(?:rk|butcher)?c(?:i|vec)?|nodes|abscissae|\w+cvec",
}


def bare(name: str) -> str:
    """Return a name without its owner, its case, an index i and its punctuation."""
    return re.sub(r"\^T$|_\{?[ijk]\}?$|[\s_{}^]", "", name.rpartition(".")[2]).lower()


@lru_cache(maxsize=1024)
def role(name: str) -> str | None:
    """Return "A", "b", "b_hat" or "c", if the name says so."""
    spelled = bare(name).removesuffix("'") if name[:1] in "cC" else bare(name)
    return next((key for key, names in _ROLES.items() if re.fullmatch(names, spelled)), None)
