"""A globe to print: relief that a finger can feel, in millimetres."""

import math
from dataclasses import dataclass

import numpy as np

from ..engine.figure import ellipsoid_radius
from ..engine.sampler import Sampler
from ..engine.steps import Steps
from ..errors import InputError
from ..numerics.arrays import Floats, Ints
from ..numerics.meshes.grids import cube_sphere
from ..numerics.meshes.triangles import touching
from ..planet import Planet
from ..recipe.parameters import Section, number, switch

HEMISPHERES = ("_north", "_south")
NOZZLE = 0.4
"""Millimetres. Vertices are no farther apart, up to the finest level."""
LEVELS = (5, 10)
USUAL_RELIEF, COAST_SHARE = 0.03, 0.25
"""Of the diameter, and of the relief."""
LOWLAND_BOOST = 0.7
"""A power of the height. Most land is low, and would otherwise be flat."""


@dataclass(frozen=True)
class Print(Section):
    diameter: float = number(80.0, "Diameter", "At sea level", (5, 1000), (20, 300), "mm")
    relief: float = number(
        0.0,
        "Relief",
        "From the sea, or the lowest ground, to the highest peak. 0 is 3% of the diameter",
        (0, 300),
        (0, 10),
        "mm",
    )
    coast: float = number(
        COAST_SHARE,
        "Coast Step",
        "The share of the relief that is a step at the shore",
        unit="share",
    )
    hemispheres: bool = switch(False, "Two Hemispheres", "Each lies flat, and needs no supports")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.relief > 0.3 * self.diameter:
            raise InputError(f"relief may be 30% of the diameter, not {self.relief:g} mm")


def printed_globe(planet: Planet, size: Print) -> Steps[dict[str, tuple[Floats, Ints]]]:
    """Closed meshes, as (3, n) points and (f, 3) triangles, by what ends their file's name."""
    wanted = math.log2(math.pi * size.diameter / NOZZLE / 5.2) + 1
    mesh = cube_sphere(int(np.clip(math.ceil(wanted), *LEVELS)))
    fields = yield from Sampler(mesh.points, mesh.spacing).fields(planet.shape, ("level", "water"))
    level, is_sea = fields["level"], (fields["water"] > 0.5) & (np.abs(fields["level"]) < 1.0)
    terrain = planet.recipe.terrain
    # A lumpy asteroid has more relief than that of its own.
    own = float(np.ptp(level)) * terrain.amplitude / terrain.peak_height / 2
    relief = size.relief or size.diameter * max(USUAL_RELIEF * (planet.recipe.kind == "rocky"), own)
    if is_sea.any():
        land = np.maximum(level, 0.0) / max(float(level.max()), 1e-9)
        rise = np.where(is_sea, 0.0, size.coast + (1.0 - size.coast) * land**LOWLAND_BOOST)
    else:
        rise = (level - np.median(level)) / max(float(np.ptp(level)), 1e-9)
    figure = ellipsoid_radius(mesh.points, planet.recipe.body.flattening)
    points = mesh.points * np.maximum(figure * size.diameter / 2 + rise * relief, NOZZLE)
    triangles = mesh.corners.reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    if not size.hemispheres:
        return {"": (points, triangles)}
    turned = points * np.array([[1.0], [-1.0], [-1.0]])
    halves = (_upper_half(each, triangles) for each in (points, turned))
    return dict(zip(HEMISPHERES, halves, strict=True))


def _upper_half(points: Floats, triangles: Ints) -> tuple[Floats, Ints]:
    """The equator is a loop of the mesh's edges, which a fan closes."""
    kept, faces = touching(triangles, points[2] > 0)
    points = np.hstack([points[:, kept], np.zeros((3, 1))])
    starts, ends = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    rim = (points[2, starts] == 0) & (points[2, ends] == 0)
    fan = np.stack([ends[rim], starts[rim], np.full(rim.sum(), len(kept))], axis=1)
    return points, np.vstack([faces, fan])
