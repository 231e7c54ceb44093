"""Arrays from MATLAB's and NumPy's files. No pickled object is ever loaded."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np

from ...errors import InputError, TooCostly
from ...schemes.arrays import MAX_STAGES
from ..names import role
from ..parts import Array

#: The most that a compressed file may unfold to.
MAX_UNPACKED = 256 * 2**20
_MAX_DEPTH = 4
_BY_POSITION = {"arr_0": "A", "arr_1": "b"}


def is_binary(data: bytes, suffix: str) -> bool:
    """Return whether a file is one of MATLAB or NumPy."""
    is_version_4 = suffix == ".mat" and data[1:4] == bytes(3)
    has_header = data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")
    return has_header or is_version_4 or data.startswith((b"\x93NUMPY", b"PK\x03\x04", b"\x89HDF"))


def members(data: bytes) -> list[str]:
    """Return the names in a zip archive that unpacks to a bearable size."""
    try:
        listed = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise InputError("this is a damaged workbook or archive") from None
    if sum(member.file_size for member in listed) > MAX_UNPACKED:
        raise TooCostly(f"the archive unpacks to more than {MAX_UNPACKED // 2**20} MiB, the limit")
    return [member.filename for member in listed]


def binary_arrays(data: bytes) -> list[Array]:
    """Return the variables of a .mat, .npz or .npy file. The fields of a struct count as such."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)  # SciPy only warns of a repeated name
            return [array for name, x in _variables(data).items() for array in _arrays(name, x, 0)]
    except InputError:
        raise
    except Exception as error:  # the libraries report damage in any way at all
        raise InputError(f"cannot read its arrays: {error!s:.120}") from None


def _variables(data: bytes) -> dict[str, Any]:
    stream = io.BytesIO(data)
    if data.startswith(b"\x93NUMPY"):
        return {"in the file": np.load(stream, allow_pickle=False)}
    if data.startswith(b"PK"):
        if not all(name.endswith(".npy") for name in members(data)):
            raise InputError("this archive is neither an .npz file nor an .xlsx workbook")
        arrays = np.load(stream, allow_pickle=False)
        return {
            _BY_POSITION.get(name, name) if len(arrays) > 1 else name: x
            for name, x in arrays.items()
        }
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        import h5py

        with h5py.File(stream) as file:
            return dict(_datasets(file, is_matlab=data.startswith(b"MATLAB")))
    from scipy.io import loadmat, whosmat

    for _, shape, _ in whosmat(stream):
        _check_shape(shape)
    return {name: x for name, x in loadmat(stream).items() if not name.startswith("__")}


def _datasets(file: Any, is_matlab: bool) -> Iterator[tuple[str, Any]]:
    names: list[str] = []
    file.visit(names.append)  # which follows no link to another file
    for name in (x for x in names if hasattr(file[x], "shape") and not x.startswith("#")):
        dataset = file[name]
        _check_shape(dataset.shape)
        is_text = dataset.attrs.get("MATLAB_class") == b"char" or dataset.external
        content = np.array("text") if is_text else np.asarray(dataset)
        if not dataset.attrs.get("MATLAB_empty"):
            yield name.replace("/", "."), content.T if is_matlab else content


def _check_shape(shape: tuple[int, ...]) -> None:
    if prod(shape) > (MAX_STAGES + 3) ** 2:
        raise TooCostly(f"an array has the shape {shape}; the limit is {MAX_STAGES} stages")


def _arrays(name: str, given: Any, depth: int) -> Iterator[Array]:
    _check_shape(given.shape)
    array = given.toarray() if hasattr(given, "toarray") else np.asarray(given)
    if array.dtype.names and array.size == 1 and depth < _MAX_DEPTH:
        for field, content in zip(array.dtype.names, array.ravel()[0], strict=True):
            yield from _arrays(f"{name}.{field}", content, depth + 1)
    elif array.dtype.kind in "iufU" and array.ndim <= 2:
        # Each type prints its shortest digits, which for single precision are few.
        yield Array(name, [[str(x) for x in row] for row in np.atleast_2d(array)])
    elif role(name):
        raise InputError(
            f"{name} is no matrix of real numbers, but has the type {array.dtype.name}"
        )
    else:
        yield Array(name, [[f"<{array.dtype.name} of shape {array.shape}>"]])
