"""False colours for a simulated world's data."""

import numpy as np

from ..engine.fields import DATA_FIELDS, FIELDS
from ..numerics.arrays import Array, Floats
from ..numerics.color import Stop, from_hex, gradient_colors
from ..rocky.cover.biomes import BIOME_COLORS

VIEWS = {name: FIELDS[name].view for name in DATA_FIELDS}

KOPPEN_COLORS = ("#0b1730", "#1450e6", "#f0643c", "#78d246", "#3cb4c8", "#c8c8c8")


def false_colors(view: str, values: Array) -> Floats:
    """(3, n) colours for the field named `view`."""
    if view == "temperature":
        return _scale((values + 30) / 65, "#ffffff", "#3c50c8", "#50c8c8", "#f0dc50", "#c81e1e")
    if view == "rainfall":
        return _scale(np.sqrt(values / 3000), "#a0641e", "#f0e6b4", "#46aa78", "#14328c")
    if view == "rivers":
        return _scale(np.log10(values + 1) / 5, "#202020", "#1e50b4", "#b4f0ff")
    if view == "koppen":
        return np.array([from_hex(code) for code in KOPPEN_COLORS], np.float32)[values].T
    if view == "biome":
        return np.array(BIOME_COLORS, np.float32)[values].T
    hue = values.astype(np.float32) * 2.4  # the golden angle keeps neighbouring numbers apart
    return 0.36 + 0.33 * np.cos(hue + np.array([[0.0], [2.1], [4.2]], np.float32))


def _scale(at: Floats, *codes: str) -> Floats:
    stops = (Stop(i / (len(codes) - 1), from_hex(code)) for i, code in enumerate(codes))
    return gradient_colors(tuple(stops), at)
