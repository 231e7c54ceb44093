"""What `derive` has answered before, kept beside the kernels, so that a second run needs no SymPy.

An answer is JSON, named by the question and by the code that gave it. One that is missing, damaged
or cannot be stored is derived again. Refusals are not kept.
"""

import json
import os
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .cache import cache_folder, digest


def remembered(function: Callable[..., Any], *arguments: Any, context: Any = None) -> Any:
    """Return what a function of `bridge` gives, which may depend on a `context` too."""
    try:
        question = json.dumps([function.__name__, arguments, context, _fingerprint()])
    except TypeError:
        return function(*arguments)
    path = cache_folder() / "derived" / f"{digest(question.encode())}.json"
    with suppress(OSError, ValueError):
        checksum, text = path.read_bytes().split(b"\n", 1)
        if checksum.decode() == digest(text):
            return json.loads(text)
    text = json.dumps(function(*arguments)).encode()
    aside = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        aside.write_bytes(digest(text).encode() + b"\n" + text)
        aside.replace(path)
    except OSError:
        with suppress(OSError):
            aside.unlink()
    return json.loads(text)


@cache
def _fingerprint() -> str:
    package = Path(__file__).parents[2]
    files = [package / "runtime" / "bridge.py"]
    for name in "derive", "templates":
        for folder, _, names in os.walk(package / name):
            files += [Path(folder, x) for x in names if x.endswith((".py", ".j2"))]
    versions = " ".join(map(version, ("sympy", "numpy", "scipy"))).encode()
    return digest(b"".join([versions, *(path.read_bytes() for path in sorted(files))]))
