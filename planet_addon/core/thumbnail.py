"""A small lit picture of a planet, drawn without a render engine."""

import math

import numpy as np

from .arrays import Floats
from .color import column
from .curves import mix, ramp
from .layers import Sampler
from .planet import Planet
from .sphere import cross, direction, dot, normalize, transform
from .steps import Steps

SUN = np.array([[-0.55], [0.3], [0.78]], np.float32)
"""In view space: right, up and toward the eye."""

SUNLIGHT = 1.3
AMBIENT = 0.01


def thumbnail(
    planet: Planet, size: int, latitude: float = 15.0, longitude: float = 0.0
) -> Steps[Floats]:
    """(size, size, 4) linear RGB with straight alpha, row 0 at the top, seen from far away."""
    steps = ((np.arange(size) + 0.5) * 2 / size - 1).astype(np.float32) * 1.04
    right, up = (part.ravel() for part in np.meshgrid(steps, -steps))
    pixel = 2.08 / size
    distance = np.hypot(right, up)
    inside = distance < 1 + pixel
    toward = np.sqrt(np.maximum(1 - distance[inside] ** 2, 0.0))
    facing = normalize(np.stack([right[inside], up[inside], toward]))

    points = transform(_view(latitude, longitude), facing)
    layers = planet.shape + planet.paint + planet.sky
    names = ("radius", "color", "emission", "cloud")
    fields = yield from Sampler(points, pixel).fields(layers, names)

    lit = np.maximum(dot(_normals(facing, fields["radius"], inside, size), SUN), 0.0)
    daylight = np.maximum(dot(facing, SUN), 0.0)
    lit *= ramp(0.0, 0.1, daylight)
    color = fields["color"] * (SUNLIGHT * lit + AMBIENT) + fields["emission"] * planet.glow
    if planet.sky:
        clouds = column(planet.recipe.clouds.color) * (SUNLIGHT * daylight + AMBIENT)
        color = mix(color, clouds, fields["cloud"])

    picture = np.zeros((4, size * size), np.float32)
    picture[:3, inside] = color
    picture[3] = ramp(1 + pixel / 2, 1 - pixel / 2, distance)
    return picture.T.reshape(size, size, 4)


def _view(latitude: float, longitude: float) -> Floats:
    """Columns: the picture's right, up and toward the eye, in the planet's space."""
    toward = direction(math.radians(latitude), math.radians(longitude))
    right = direction(0.0, math.radians(longitude + 90))
    return np.stack([right, cross(toward, right), toward], axis=1)


def _normals(facing: Floats, radius: Floats, inside: Floats, size: int) -> Floats:
    positions = np.zeros((3, size * size), np.float32)
    positions[:, inside] = facing * radius
    down, across = np.gradient(positions.reshape(3, size, size), axis=(1, 2))
    normals = cross(down, across).reshape(3, -1)[:, inside] + facing * 1e-12
    return np.where(facing[2] > (10 / size) ** 0.5, normalize(normals), facing)
