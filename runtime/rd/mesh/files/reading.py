"""A mesh from a Gmsh, VTU or Medit file."""

import contextlib
import io
import os
import tempfile
from pathlib import Path
from typing import Any

from .... import bridge
from ...checks import CaseError, as_case_errors
from ..mesh import Mesh
from .cells import plane_mesh

MAX_BYTES = 4 * 2**30
_SUFFIXES = (".msh", ".vtu", ".mesh", ".meshb")


def read_mesh(path: str | os.PathLike[str]) -> Mesh:
    """Read a plane mesh. Quadrilaterals are split, and curved cells taken by their corners.

    A boundary has the name of its physical group, or else the group's number.
    """
    with as_case_errors(f"{path}: "):
        mesh = plane_mesh(*_load(Path(path)))
    mesh._table = {"file": Path(path).resolve()}
    return mesh


def _load(path: Path) -> tuple[Any, dict[int, list[int]] | None]:
    import meshio

    from .gmsh import read_gmsh

    suffix = path.suffix.lower()
    if suffix not in _SUFFIXES:
        raise CaseError("a mesh must be a Gmsh (.msh), VTU (.vtu) or Medit (.mesh) file")
    try:
        if path.stat().st_size > MAX_BYTES:
            raise CaseError(f"the file is larger than the limit of {MAX_BYTES // 2**30} GiB")
        data = _tidied(path.read_bytes(), suffix)
    except OSError as error:
        raise CaseError(f"cannot read the file: {error.strerror}") from None
    try:
        # meshio reports some faults by printing them and exiting, and others in any way at all.
        with contextlib.redirect_stderr(io.StringIO()), tempfile.TemporaryDirectory() as folder:
            if suffix == ".msh":
                return read_gmsh(data)
            copy = Path(folder, f"mesh{suffix}")
            copy.write_bytes(data)
            return (meshio.vtu if suffix == ".vtu" else meshio.medit).read(copy), None
    except CaseError:
        raise
    except (Exception, SystemExit) as error:
        raise CaseError(f"the file is damaged, or not a {suffix} mesh ({error!r:.100})") from None


def _tidied(data: bytes, suffix: str) -> bytes:
    """Return a text mesh as plain UTF-8 lines, whichever editor saved it last."""
    is_binary = b"\x00" in data[:4096] and not data.startswith((b"\xff\xfe", b"\xfe\xff"))
    if is_binary or suffix in (".vtu", ".meshb"):
        return data
    lines = (line.strip() for line in bridge.decode(data).split("\n"))
    return "".join(f"{line}\n" for line in lines if line).encode()
