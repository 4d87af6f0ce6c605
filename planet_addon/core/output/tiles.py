"""Cells as raised, flat-topped tiles, like the pieces of a board game.

The mesh itself keeps one face for each cell. These are the moves that a modifier makes with it.
"""

from typing import Any

import numpy as np

from ..engine.fields import Fields
from ..engine.figure import ellipsoid_radius
from ..numerics.arrays import Array, Floats
from ..numerics.curves import mix, ramp
from ..numerics.meshes.mesh import Mesh
from ..planet import Planet
from ..rocky.cells.voronoi import Cells
from ..rocky.world import is_tiled

TOP, FOOT = "tile_top", "tile_foot"

LOWEST_LAND = 0.25
"""Of the highest peak: the step up from the sea."""

WIDEST_BEVEL = 0.4
"""Of the way from a tile's edge to its middle."""

GROOVE = 0.35
"""How deep the groove between level tiles is, beside how wide."""


def has_raised_tiles(recipe: Any) -> bool:
    """For a `Recipe`, or for the same values as properties."""
    return is_tiled(recipe) and recipe.mesh.bevel > 0


def tile_moves(
    planet: Planet, cells: Cells, mesh: Mesh, fields: Fields, positions: Floats
) -> dict[str, Array]:
    """From each vertex down to the foot of its grooves, and from there to each corner's top."""
    recipe = planet.recipe
    inset, rise = recipe.mesh.bevel * WIDEST_BEVEL, planet.top - 1.0
    share = ramp(0.0, rise + 1e-9, fields["radius"] / _spheroid(planet, cells.sites) - 1.0)
    is_sea = (fields["water"] >= 0.5) & (fields["level"] <= 0)
    # The root spreads out the lowlands, where most tiles are.
    heights = 1.0 + rise * mix(LOWEST_LAND, 1.0, np.sqrt(share)) * ~is_sea

    lowest = heights[cells.triangles].min(axis=0) - GROOVE * inset * cells.spacing
    corners = mesh.points[:, mesh.corners]
    middles = np.add.reduceat(corners, mesh.starts, axis=1) / mesh.sizes
    tops = mix(corners, np.repeat(middles, mesh.sizes, axis=1), inset)
    tops = tops * np.repeat(heights, mesh.sizes) * _spheroid(planet, tops)
    feet = mesh.points * lowest * _spheroid(planet, mesh.points)
    size = recipe.body.radius
    return {
        TOP: (tops - feet[:, mesh.corners]).T * size,
        FOOT: feet.T * size - positions,
    }


def _spheroid(planet: Planet, points: Floats) -> Floats:
    return ellipsoid_radius(points, planet.recipe.body.flattening)
