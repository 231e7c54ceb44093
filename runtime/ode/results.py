"""Checks on what the user's functions return."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


def checked_result(
    result: Any, dtype: DTypeLike, shape: tuple[int, ...], source: str
) -> NDArray[Any]:
    """Return a result as an array of this type and shape, without dropping anything from it."""
    if result is None:
        raise TypeError(f"{source} returned None; is a return statement missing?")
    try:
        array = np.asarray(result)
    except ValueError:
        raise ValueError(
            f"{source} returned entries of different shapes; expected {shape}"
        ) from None
    if array.dtype.kind == "c" and np.dtype(dtype).kind != "c":
        cure = "it must be real" if source == "eta" else "make y0 complex"
        raise TypeError(f"{source} returned complex values, where real ones are expected; {cure}")
    if np.squeeze(array).shape != tuple(size for size in shape if size != 1):
        raise ValueError(f"{source} returned the shape {array.shape}; expected {shape}")
    return array.astype(dtype, copy=False).reshape(shape)
