"""A thumbnail's clouds and air."""

import math

import numpy as np

from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.color import column
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.sphere import dot, normalize
from ...planet import Planet
from ..cloud_heights import cloud_radius
from ..optics import EARTH_DEPTH, SCATTERED_LOSS, SKYLIGHT, SMOG_TOP, SMOG_TWILIGHT
from .camera import Camera, on_spheroid, sample_seen, stretch_of
from .light import SUNLIGHT, ambient


def lit_clouds(planet: Planet, camera: Camera, sunlight: Floats) -> Steps[tuple[Floats, Floats]]:
    if not planet.sky:
        return np.zeros_like(camera.rays), np.zeros_like(sunlight)
    radius = cloud_radius(planet)
    up, miss = on_spheroid(planet, camera, radius)
    edge = ramp(0.5, -0.5, (miss - radius) / camera.pixel)
    directions = normalize(up / stretch_of(planet))
    fields = yield from sample_seen(
        planet.sky, ("cloud", "cloud_color"), directions, edge > 0, camera
    )
    tint = fields.get("cloud_color", column(planet.cloud_color))
    to_sun = np.maximum(dot(up, camera.sun), 0.0)
    lit = sunlight * to_sun * np.maximum(to_sun, 0.06) ** -0.2
    return tint * (lit + ambient(planet)), fields["cloud"] * edge


def toward_sun(points: Floats, sun: Floats, radius: float) -> Floats:
    """Where sunlight crosses a sphere on its way to points within it."""
    height = dot(points, sun)
    room = np.maximum(radius * radius - dot(points, points), 0.0)
    return points + sun * (np.sqrt(height * height + room) - height)


def with_air(planet: Planet, camera: Camera, color: Floats, cover: Floats) -> tuple[Floats, Floats]:
    """Single scattering in a flat atmosphere (Chandrasekhar 1960), with a curved one's masses."""
    air = planet.air
    height = math.hypot(air.thickness, 0.15 * camera.pixel)
    up, miss = on_spheroid(planet, camera, 1.0)
    to_eye, to_sun = np.maximum(-dot(up, camera.rays), 0.0), dot(up, camera.sun)
    eye_mass, sun_mass = (
        2.0 / (cosine + np.sqrt(cosine * cosine + height * 8 / math.pi))
        for cosine in (to_eye, np.maximum(to_sun, 0.0))
    )
    density = np.exp(-np.maximum(miss - 1.0, 0.0) / height)
    mass = (eye_mass * (2.0 - cover) + sun_mass * cover) * density
    depth = column(air.color) * (air.density * EARTH_DEPTH) + 1e-5
    through, haze_through = np.exp(-depth * mass), np.exp(-air.haze * mass * density)

    cosine = dot(camera.rays, camera.sun)
    scattered = (1.0 - through) * (0.1875 * (1.0 + cosine * cosine))
    scattered += column(air.haze_color) * through**0.6 * (1.0 - haze_through) * 0.11
    day = smoothstep(-0.03 - 2 * math.sqrt(height), 0.1, to_sun)
    glow = scattered * (SUNLIGHT * day * eye_mass / (eye_mass + sun_mass * cover))
    skylight = 1.0 + SKYLIGHT * day * (1.0 - np.exp(-depth - air.haze))
    color = color * skylight * mix(1.0, through * haze_through**0.5, day) ** SCATTERED_LOSS + glow
    cover = mix(cover, 1.0, np.minimum(glow.max(axis=0), 1.0) ** 0.5)
    if air.smog:
        veil = 1.0 - np.exp(-air.smog * mass * eye_mass / (eye_mass + sun_mass * (miss < 1)))
        up = on_spheroid(planet, camera, 1.0 + SMOG_TOP * height)[0]
        to_sun = dot(up, camera.sun)
        lit = np.maximum((to_sun + SMOG_TWILIGHT) / (1.0 + SMOG_TWILIGHT), 0.0) ** 1.25
        lit *= 0.42 - 0.6 * dot(up, camera.rays)
        smog = column(air.haze_color) ** (1.35 - 0.45 * lit) * (SUNLIGHT * lit)
        color, cover = mix(color * math.exp(-0.45 * air.smog), smog, veil), mix(cover, 1.0, veil)
    return color, cover
