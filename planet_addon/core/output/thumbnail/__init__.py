"""A small lit picture of a planet, drawn without a render engine.

One ray a pixel, from the studio's camera, shaded by short forms of the materials' formulas.
Relief casts no shadows. Everything is in the planet's own space, in planet radii.
"""

import numpy as np

from ...engine.steps import Steps, span
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp
from ...planet import Planet
from ...rocky.world import is_tiled
from ..cloud_heights import cloud_radius
from ..optics import CLOUD_SHADOW
from ..vantage import best_shot
from .camera import frame_planet, sample_seen, trace_ground
from .ground import PAINT, lit_ground, tile_paint
from .light import SUNLIGHT
from .ring import ring_shadow, with_ring
from .sky import lit_clouds, toward_sun, with_air

CHOOSER_PIXELS = 128


def thumbnail(
    planet: Planet, size: int, latitude: float | None = None, longitude: float | None = None
) -> Steps[Floats]:
    """(size, size, 4) linear RGB with straight alpha, row 0 at the top, as the studio sees it."""
    place = {"latitude": latitude, "longitude": longitude}
    shot = best_shot(planet.recipe, {k: v for k, v in place.items() if v is not None})
    camera = frame_planet(planet, size, shot)
    directions, inset = yield from span(trace_ground(planet, camera), 0.0, 0.2)
    names = ("radius", *PAINT)
    sampling = sample_seen(planet.shape + planet.paint, names, directions, inset > -1, camera)
    fields = yield from span(sampling, 0.2, 0.7)
    if planet.world and is_tiled(planet.recipe):
        fields |= yield from span(tile_paint(planet, planet.world, directions), 0.7, 0.8)
    ground = directions * fields["radius"]

    sunlight = np.full(size * size, SUNLIGHT, np.float32)
    if planet.ring:
        sunlight *= ring_shadow(planet.ring, camera, directions)
    clouds, cloud_cover = yield from span(lit_clouds(planet, camera, sunlight), 0.8, 1.0)
    if planet.sky:
        above = toward_sun(ground, camera.sun, cloud_radius(planet))
        sunlight *= 1.0 - CLOUD_SHADOW * camera.look_up(cloud_cover, above)

    # From here on, colours are premultiplied by their cover.
    cover = ramp(-0.5, 0.5, inset)
    color = lit_ground(planet, camera, directions, inset, fields, sunlight) * cover
    color, cover = mix(color, clouds, cloud_cover), mix(cover, 1.0, cloud_cover)
    if planet.recipe.atmosphere.enabled:
        color, cover = with_air(planet, camera, color, cover)
    if planet.ring:
        color, cover = with_ring(planet, planet.ring, camera, color, cover)
    picture = np.vstack([color / np.maximum(cover, 1e-6), cover], dtype=np.float32)
    return np.ascontiguousarray(picture.T).reshape(size, size, 4)
