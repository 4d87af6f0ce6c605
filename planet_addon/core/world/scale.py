"""The scale on which heights are interpolated: linear near sea level, logarithmic far from it.

On it, a deep floor or a high range beside a coastal plain neither drowns nor lifts the plain.
"""

import numpy as np

from ..arrays import Floats

KNEE = 150.0


def compress(metres: Floats) -> Floats:
    return np.arcsinh(metres / KNEE)


def expand(compressed: Floats) -> Floats:
    return np.sinh(compressed) * KNEE
