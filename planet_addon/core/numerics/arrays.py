"""Names for the arrays that the core passes around.

Vectors and colours are planar, shaped (3, n): NumPy is several times faster along long rows.
"""

from typing import Any

from numpy.typing import NDArray

# NumPy's stubs lose track of dtypes through arithmetic, so these names are for the reader.
Array = NDArray[Any]
Floats = NDArray[Any]
Ints = NDArray[Any]
Mask = NDArray[Any]
