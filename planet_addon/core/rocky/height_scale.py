"""The scale on which heights are interpolated: asinh(h / knee), linear near sea level.

On it, a deep floor or a high range beside a coastal plain neither drowns nor lifts the plain.
"""

import numpy as np

from ..numerics.arrays import Floats

KNEE = 150.0


def compress(metres: Floats) -> Floats:
    return np.arcsinh(metres / KNEE)


def expand(compressed: Floats) -> Floats:
    return np.sinh(compressed) * KNEE
