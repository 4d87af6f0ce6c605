"""A thumbnail's ground."""

import numpy as np

from ...engine.fields import Fields
from ...engine.sampler import Sampler
from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.sphere import cross, dot, normalize
from ...planet import Planet
from ...rocky.world import SimulatedWorld
from ..optics import regolith_gain
from .camera import Camera, stretch_of
from .light import ambient

PAINT = ("color", "roughness", "emission")


def tile_paint(planet: Planet, world: SimulatedWorld, directions: Floats) -> Steps[Fields]:
    """Each cell in the one colour that its face has."""
    cells = world.cells
    seen, index = np.unique(world.locate(directions).nearest(), return_inverse=True)
    sampler = Sampler(cells.sites[:, seen].astype(np.float32), cells.spacing)
    fields = yield from sampler.fields(planet.shape + planet.paint, PAINT)
    return {name: values[..., index] for name, values in fields.items()}


def lit_ground(
    planet: Planet,
    camera: Camera,
    directions: Floats,
    inset: Floats,
    fields: Fields,
    sunlight: Floats,
) -> Floats:
    recipe = planet.recipe
    up = normalize(directions * stretch_of(planet) ** 2)
    facets = normalize(cross(*camera.gradient(directions * fields["radius"])) + up * 1e-12)
    normal = normalize(mix(up, facets, ramp(1.0, 2.0, inset) * 0.999))
    sun_height = dot(up, camera.sun)
    to_sun = np.maximum(dot(normal, camera.sun), 0.0)
    to_eye = np.maximum(-dot(normal, camera.rays), 0.05)
    if recipe.kind == "gas":
        response = to_eye ** (recipe.bands.limb_darkening * 0.6)
    else:
        response = regolith_gain(
            recipe.craters.regolith, to_sun, to_eye, -dot(camera.rays, camera.sun)
        )
    # Only the slopes of high ground catch the sun beyond the terminator.
    lit = sunlight * to_sun * smoothstep(-0.03 - (planet.top - 1), 0.03, sun_height)
    glow = fields["emission"] * planet.glow
    if not recipe.glows_by_day:
        glow *= 1.0 - smoothstep(-0.14, 0.0, sun_height)
    glint = _glint(camera, normal, fields["roughness"]) / to_eye
    return (
        fields["color"] * (response * lit + ambient(planet))
        + glint * sunlight * (to_sun > 0)
        + glow
    )


def _glint(camera: Camera, normal: Floats, roughness: Floats) -> Floats:
    """The GGX highlight of water (Walter et al. 2007), which rough ground lacks."""
    aligned = dot(normal, normalize(camera.sun - camera.rays))
    spread = np.maximum(roughness, 0.15) ** 4
    gloss = 1.0 - smoothstep(0.45, 0.9, roughness)
    return 0.006 * gloss * spread / (aligned * aligned * (spread - 1.0) + 1.0) ** 2
