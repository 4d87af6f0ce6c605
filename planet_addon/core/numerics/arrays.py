"""Names for the arrays that the core passes around, and the quickest way to index them.

Vectors and colours are planar, shaped (3, n): NumPy is several times faster along long rows.
"""

from typing import Any

from numpy.typing import NDArray

# NumPy's stubs lose track of dtypes through arithmetic, so these names are for the reader.
Array = NDArray[Any]
Floats = NDArray[Any]
Ints = NDArray[Any]
Mask = NDArray[Any]


def pick(values: Array, index: Ints, axis: int | None = None) -> Array:
    """`values.take` for indices known to be in range: twice as fast as checking them."""
    return values.take(index, axis, mode="wrap")
