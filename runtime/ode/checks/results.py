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
    if array.size == 1 and source == "fun":  # as in SciPy, one number serves all components
        return np.broadcast_to(array.astype(dtype).ravel()[0], shape)
    if np.squeeze(array).shape != tuple(size for size in shape if size != 1):
        raise ValueError(f"{source} returned the shape {array.shape}; expected {shape}")
    return array.astype(dtype, copy=False).reshape(shape)


def event_value(result: Any) -> float:
    """Return an event function's result as a number. True and false are 1 and -1."""
    value = np.asarray(result)
    if value.size != 1 or value.dtype.kind not in "biuf":
        raise TypeError(f"an event function must return one real number, not {result!r:.80}")
    return float(value.item()) if value.dtype.kind != "b" else 1.0 if value.item() else -1.0
