"""A mesh from a file, whose name tells its format."""

import os
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ... import checks
from ...checks import CaseError, as_case_errors
from ..memory import check_memory
from ..mesh import Mesh
from .abaqus import read_abaqus
from .adcirc import read_adcirc
from .completion import Periodic, completed
from .contents import Contents
from .gmsh import read_gmsh
from .legacy_vtk import read_legacy_vtk
from .medit import read_medit
from .sms import read_2dm
from .su2 import read_su2
from .vtu import piece_files, read_vtu
from .xdmf import read_xdmf

MAX_BYTES = 4 * 2**30
#: The formats that need nothing but the file's own bytes.
_READERS: dict[str, Callable[[bytes], Contents]] = {
    ".msh": read_gmsh,
    ".msh2": read_gmsh,
    ".msh4": read_gmsh,
    ".vtu": read_vtu,
    ".vtk": read_legacy_vtk,
    ".mesh": read_medit,
    ".meshb": read_medit,
    ".su2": read_su2,
    ".14": read_adcirc,
    ".grd": read_adcirc,
    ".gr3": read_adcirc,
    ".2dm": read_2dm,
}


def read_mesh(
    path: str | os.PathLike[str], *, periodic: bool | Sequence[Sequence[str]] | None = None
) -> Mesh:
    """Read a mesh of one or two dimensions, and check that its cells fit together.

    A boundary has the name of its group in the file, or else the group's number. Doubled nodes
    are joined, with a warning, unless the file names the slit between them.

    Args:
        path: A file of Gmsh, VTK, Medit, SU2, Abaqus, XDMF, ADCIRC or SMS.
        periodic: Pairs of boundaries to join, or true for those that the file states. If it is
            left out, a file that states some gives a warning.
    """
    pairs = _checked(periodic)
    with as_case_errors(f"{path}: "):
        contents = _contents(Path(path))
        mesh = completed(contents, pairs)
    for warning in contents.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    mesh._table = {"file": Path(path).resolve(), "periodic": pairs}
    mesh._remarks = sorted(contents.remarks)
    return mesh


def _checked(periodic: Any) -> Periodic:
    if periodic is None or isinstance(periodic, bool):
        return periodic
    key = "[mesh] periodic"
    if not isinstance(periodic, list | tuple):
        raise CaseError(f'{key} must be true, or pairs such as [["left", "right"]]')
    is_one_pair = periodic and not any(isinstance(x, list | tuple) for x in periodic)
    pairs = (
        checks.pair(f"each pair of {key}", x) for x in ([periodic] if is_one_pair else periodic)
    )
    return [(str(first), str(second)) for first, second in pairs]


def _contents(path: Path) -> Contents:
    suffix, folder = path.suffix.lower(), path.parent
    readers = _READERS | {
        ".pvtu": lambda data: _pieces(piece_files(data, folder)),
        ".inp": lambda data: read_abaqus(data, lambda name: _bytes(folder / name, name)),
        ".xdmf": lambda data: read_xdmf(data, folder),
        ".xmf": lambda data: read_xdmf(data, folder),
    }
    if suffix not in readers:
        raise CaseError(
            "a mesh must be a file of Gmsh (.msh), VTK (.vtu, .pvtu, .vtk), Medit (.mesh, .meshb), "
            "SU2 (.su2), Abaqus (.inp), XDMF (.xdmf), ADCIRC (.14, .grd) or SMS (.2dm)"
        )
    try:
        return readers[suffix](_bytes(path))
    except (CaseError, MemoryError):
        raise
    except Exception as error:  # NumPy and the libraries that unpack report damage in many ways
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise CaseError(f"the file is damaged, or not a {suffix} mesh: {cause:.120}") from None


def _pieces(paths: list[Path]) -> Contents:
    contents = Contents(np.empty((0, 3)))
    for path in paths:
        contents.extend(read_vtu(_bytes(path, path.name)))
    return contents


def _bytes(path: Path, name: str = "the file") -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise CaseError(f"cannot read {name}: it is no regular file")
        if (size := path.stat().st_size) > MAX_BYTES:
            raise CaseError(f"{name} is larger than the limit of {MAX_BYTES // 2**30} GiB")
        check_memory(4 * size, f"reading {name}")
        return path.read_bytes()
    except OSError as error:
        raise CaseError(f"cannot read {name}: {error.strerror}") from None
