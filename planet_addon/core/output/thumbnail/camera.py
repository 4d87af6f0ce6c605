"""The thumbnail's camera, and where its rays meet the planet."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...engine.fields import Fields
from ...engine.figure import ellipsoid_radius
from ...engine.layers import Layer
from ...engine.sampler import Sampler
from ...engine.steps import Steps
from ...numerics.arrays import Floats, Mask
from ...numerics.color import column
from ...numerics.curves import mix
from ...numerics.sphere import dot, normalize, transform
from ...planet import Planet
from ..cloud_heights import cloud_radius
from ..shot import Shot


@dataclass(frozen=True, eq=False)
class Camera:
    size: int
    axes: Floats
    """Columns: the picture's right and up, and back toward the eye."""
    distance: float
    step: float
    """A pixel's width, as a tangent."""
    sun: Floats
    eye: Floats
    across: Floats
    """(2, size * size) tangents of each pixel, to the right and up."""
    rays: Floats

    @property
    def pixel(self) -> float:
        """A pixel's width at the planet's centre."""
        return self.step * self.distance

    def gradient(self, values: Floats) -> tuple[Floats, Floats]:
        """Change from pixel to pixel, downward and to the right."""
        picture = values.reshape(-1, self.size, self.size)
        down, right = (np.asarray(np.gradient(picture, axis=axis)) for axis in (1, 2))
        return down.reshape(values.shape), right.reshape(values.shape)

    def look_up(self, picture: Floats, points: Floats) -> Floats:
        """The picture's values where it shows the points."""
        right, up, back = transform(self.axes.T, points - self.eye)
        place = np.stack([up, -right]) / (back * self.step) + self.size / 2
        row, col = np.clip(place, 0, self.size - 1).astype(np.intp)
        return picture[row * self.size + col]


def frame_planet(planet: Planet, size: int, shot: Shot) -> Camera:
    recipe = planet.recipe
    globe = max(planet.top, cloud_radius(planet) if planet.sky else 0.0)
    if recipe.atmosphere.enabled:
        globe = max(
            globe, 1 + (6 if recipe.atmosphere.detached else 4) * recipe.atmosphere.thickness
        )
    ring = planet.ring.outer if planet.ring else 0.0
    shot = replace(shot, distance=max(shot.distance, 3 * globe, 3 * ring))
    tilt = math.radians(recipe.body.tilt)
    axes = shot.leaning(np.array([0.0, math.sin(tilt), math.cos(tilt)]))
    step = 2 * float(shot.half_width(axes, globe, ring, 1.0)) / size
    steps = (np.arange(size, dtype=np.float32) + 0.5 - size / 2) * step
    across = np.stack(np.meshgrid(steps, -steps)).reshape(2, -1)
    rays = normalize(transform(axes, np.vstack([across, -np.ones_like(across[0])])))
    sun, eye = (vector.astype(np.float32)[:, None] for vector in (shot.sun(), shot.eye()))
    return Camera(size, axes, shot.distance, step, sun, eye, across, rays)


def trace_ground(planet: Planet, camera: Camera) -> Steps[tuple[Floats, Floats]]:
    """The place that each pixel shows, and how many pixels it lies within the outline.

    The ground is surveyed along spokes from the place under the camera. A spoke stays straight in
    the picture, where a point is seen if it lies farther out than all before it.
    """
    spokes, stops = 2 * camera.size, max(camera.size // 2, 48)
    bearing = np.linspace(-np.pi, np.pi, spokes + 1, dtype=np.float32)[:, None]
    arc = np.linspace(0, 0.68 * np.pi, stops, dtype=np.float32)
    points = _around(camera, *(part.ravel() for part in np.broadcast_arrays(bearing, arc)))
    if planet.top - 1 > camera.pixel:
        sampler = Sampler(points, float(arc[1]))
        radius = (yield from sampler.fields(planet.shape, ["radius"]))["radius"]
    else:
        radius = ellipsoid_radius(points, planet.recipe.body.flattening)
    radius = radius.reshape(-1, stops)
    reach = radius * np.sin(arc) / (camera.distance - radius * np.cos(arc))
    reach = np.maximum.accumulate(reach, axis=1)

    own_bearing, own_reach = np.arctan2(*camera.across[::-1]), np.hypot(*camera.across)
    outline = np.interp(own_bearing, bearing[:, 0], reach[:, -1])
    # Measured as an angle, the way to the outline is nearly even in arc, so it interpolates well.
    way = np.arcsin(np.minimum(own_reach / outline, 0.9999))
    ways = np.arcsin(reach / reach[:, -1:]) + 2.0 * np.arange(spokes + 1)[:, None]
    spoke, part = np.divmod(np.clip(own_bearing / math.tau + 0.5, 0, 0.99999) * spokes, 1.0)
    arcs = np.tile(arc, spokes + 1)
    before, after = (np.interp(way + 2.0 * (spoke + i), ways.ravel(), arcs) for i in (0, 1))
    directions = _around(camera, own_bearing, mix(before, after, part).astype(np.float32))
    return directions, ((outline - own_reach) / camera.step).astype(np.float32)


def _around(camera: Camera, bearing: Floats, arc: Floats) -> Floats:
    out = np.sin(arc)
    local = np.stack([out * np.cos(bearing), out * np.sin(bearing), np.cos(arc)])
    return transform(camera.axes, local)


def sample_seen(
    layers: tuple[Layer, ...], names: tuple[str, ...], at: Floats, seen: Mask, camera: Camera
) -> Steps[Fields]:
    """Fields for every pixel, left at 0 where nothing is seen."""
    seen = seen | (np.arange(len(seen)) == 0)  # a sampler needs at least one point
    found = yield from Sampler(at[:, seen], min(camera.pixel, 1.0)).fields(layers, names)
    fields = {name: np.zeros((*v.shape[:-1], len(seen)), np.float32) for name, v in found.items()}
    for name, values in found.items():
        fields[name][..., seen] = values
    return fields


def on_spheroid(planet: Planet, camera: Camera, radius: float) -> tuple[Floats, Floats]:
    """With the planet made round: where each ray meets or passes a sphere, and its least radius."""
    eye, rays = camera.eye * stretch_of(planet), normalize(camera.rays * stretch_of(planet))
    closest = eye - rays * dot(eye, rays)
    miss_squared = dot(closest, closest)
    inside = np.sqrt(np.maximum(radius * radius - miss_squared, 0.0))
    return normalize(closest - rays * inside), np.sqrt(miss_squared)


def stretch_of(planet: Planet) -> Floats:
    return column((1.0, 1.0, 1 / (1 - planet.recipe.body.flattening)))
