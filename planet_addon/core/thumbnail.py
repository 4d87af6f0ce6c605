"""A small lit picture of a planet, drawn without a render engine.

One ray a pixel, from the studio's camera, shaded by short forms of the materials' formulas.
Relief casts no shadows. Everything is in the planet's own space, in planet radii.
"""

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Mask
from .color import column
from .curves import mix, ramp, smoothstep
from .figure import ellipsoid_radius
from .layers import Fields, Layer, Sampler
from .models import cloud_radius
from .optics import CLOUD_SHADOW, EARTH_DEPTH, FILL_LIGHT, SCATTERED_LOSS, SKYLIGHT, SUN_STRENGTH
from .planet import Planet
from .rings import RingProfile
from .shot import Shot
from .sphere import cross, dot, normalize, transform
from .steps import Steps, span
from .world import is_tiled
from .world.cells import Cells
from .world.interpolation import make_locator

SUNLIGHT = SUN_STRENGTH / math.pi
AMBIENT = 0.002
"""Keeps the night side from vanishing altogether."""

CHOOSER_PIXELS = 128
RING_STEPS = 512
PAINT = ("color", "roughness", "emission")


@dataclass(frozen=True, eq=False)
class _Camera:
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


def thumbnail(
    planet: Planet, size: int, latitude: float = Shot.latitude, longitude: float = Shot.longitude
) -> Steps[Floats]:
    """(size, size, 4) linear RGB with straight alpha, row 0 at the top, as the studio sees it."""
    camera = _camera(planet, size, Shot(latitude, longitude))
    directions, inset = yield from span(_trace(planet, camera), 0.0, 0.2)
    names = ("radius", *PAINT)
    sampling = _sample(planet.shape + planet.paint, names, directions, inset > -1, camera)
    fields = yield from span(sampling, 0.2, 0.7)
    if planet.world and is_tiled(planet.recipe):
        fields |= yield from span(_tiles(planet, planet.world.cells, directions), 0.7, 0.8)
    ground = directions * fields["radius"]

    sunlight = np.full(size * size, SUNLIGHT, np.float32)
    if planet.ring:
        sunlight *= _ring_shadow(planet.ring, camera, directions)
    clouds, cloud_cover = yield from span(_clouds(planet, camera, sunlight), 0.8, 1.0)
    if planet.sky:
        above = _toward_sun(ground, camera.sun, cloud_radius(planet))
        sunlight *= 1.0 - CLOUD_SHADOW * camera.look_up(cloud_cover, above)

    # From here on, colours are premultiplied by their cover.
    cover = ramp(-0.5, 0.5, inset)
    color = _ground(planet, camera, directions, inset, fields, sunlight) * cover
    color, cover = mix(color, clouds, cloud_cover), mix(cover, 1.0, cloud_cover)
    if planet.recipe.atmosphere.enabled:
        color, cover = _with_air(planet, camera, color, cover)
    if planet.ring:
        color, cover = _with_ring(planet, planet.ring, camera, color, cover)
    picture = np.vstack([color / np.maximum(cover, 1e-6), cover], dtype=np.float32)
    return np.ascontiguousarray(picture.T).reshape(size, size, 4)


def _camera(planet: Planet, size: int, shot: Shot) -> _Camera:
    recipe = planet.recipe
    globe = max(planet.top, cloud_radius(planet) if planet.sky else 0.0)
    if recipe.atmosphere.enabled:
        globe = max(globe, 1 + 4 * recipe.atmosphere.thickness)
    ring = planet.ring.outer if planet.ring else 0.0
    shot = Shot(shot.latitude, shot.longitude, max(shot.distance, 3 * globe, 3 * ring))
    tilt = math.radians(recipe.body.tilt)
    axes = shot.leaning(np.array([0.0, math.sin(tilt), math.cos(tilt)]))
    step = 2 * float(shot.half_width(axes, globe, ring, 1.0)) / size
    steps = (np.arange(size, dtype=np.float32) + 0.5 - size / 2) * step
    across = np.stack(np.meshgrid(steps, -steps)).reshape(2, -1)
    rays = normalize(transform(axes, np.vstack([across, -np.ones_like(across[0])])))
    sun, eye = (vector.astype(np.float32)[:, None] for vector in (shot.sun(), shot.eye()))
    return _Camera(size, axes, shot.distance, step, sun, eye, across, rays)


def _trace(planet: Planet, camera: _Camera) -> Steps[tuple[Floats, Floats]]:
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


def _around(camera: _Camera, bearing: Floats, arc: Floats) -> Floats:
    out = np.sin(arc)
    local = np.stack([out * np.cos(bearing), out * np.sin(bearing), np.cos(arc)])
    return transform(camera.axes, local)


def _sample(
    layers: tuple[Layer, ...], names: tuple[str, ...], at: Floats, seen: Mask, camera: _Camera
) -> Steps[Fields]:
    """Fields for every pixel, left at 0 where nothing is seen."""
    seen = seen | (np.arange(len(seen)) == 0)  # a sampler needs at least one point
    found = yield from Sampler(at[:, seen], min(camera.pixel, 1.0)).fields(layers, names)
    fields = {name: np.zeros((*v.shape[:-1], len(seen)), np.float32) for name, v in found.items()}
    for name, values in found.items():
        fields[name][..., seen] = values
    return fields


def _tiles(planet: Planet, cells: Cells, directions: Floats) -> Steps[Fields]:
    """Each cell in the one colour that its face has."""
    locator = yield from span(make_locator(cells), 0.0, 0.5)
    seen, index = np.unique(locator(directions).nearest(), return_inverse=True)
    sampler = Sampler(cells.sites[:, seen].astype(np.float32), cells.spacing)
    fields = yield from span(sampler.fields(planet.shape + planet.paint, PAINT), 0.5, 1.0)
    return {name: values[..., index] for name, values in fields.items()}


def _ground(
    planet: Planet,
    camera: _Camera,
    directions: Floats,
    inset: Floats,
    fields: Fields,
    sunlight: Floats,
) -> Floats:
    recipe = planet.recipe
    up = normalize(directions * _stretch(planet) ** 2)
    facets = normalize(cross(*camera.gradient(directions * fields["radius"])) + up * 1e-12)
    normal = normalize(mix(up, facets, ramp(1.0, 2.0, inset) * 0.999))
    sun_height = dot(up, camera.sun)
    to_sun = np.maximum(dot(normal, camera.sun), 0.0)
    to_eye = np.maximum(-dot(normal, camera.rays), 0.05)
    if recipe.kind == "gas":
        response = to_eye ** (recipe.bands.limb_darkening * 0.6)
    else:
        response = mix(1.0, 2.0 / np.maximum(to_sun + to_eye, 0.25), recipe.craters.regolith)
    # Only the slopes of high ground catch the sun beyond the terminator.
    lit = sunlight * to_sun * smoothstep(-0.03 - (planet.top - 1), 0.03, sun_height)
    glow = fields["emission"] * planet.glow
    if recipe.kind == "gas" or recipe.lights.enabled:
        glow *= 1.0 - smoothstep(-0.14, 0.0, sun_height)
    glint = _glint(camera, normal, fields["roughness"]) / to_eye
    return (
        fields["color"] * (response * lit + _ambient(planet))
        + glint * sunlight * (to_sun > 0)
        + glow
    )


def _ambient(planet: Planet) -> Floats:
    air = planet.recipe.atmosphere
    return AMBIENT + column(air.color) ** 0.75 * (air.enabled * air.fill * FILL_LIGHT * SUNLIGHT)


def _glint(camera: _Camera, normal: Floats, roughness: Floats) -> Floats:
    """The GGX highlight of water (Walter et al. 2007), which rough ground lacks."""
    aligned = dot(normal, normalize(camera.sun - camera.rays))
    spread = np.maximum(roughness, 0.15) ** 4
    gloss = 1.0 - smoothstep(0.45, 0.9, roughness)
    return 0.006 * gloss * spread / (aligned * aligned * (spread - 1.0) + 1.0) ** 2


def _clouds(planet: Planet, camera: _Camera, sunlight: Floats) -> Steps[tuple[Floats, Floats]]:
    if not planet.sky:
        return np.zeros_like(camera.rays), np.zeros_like(sunlight)
    radius = cloud_radius(planet)
    up, miss = _on_spheroid(planet, camera, radius)
    edge = ramp(0.5, -0.5, (miss - radius) / camera.pixel)
    directions = normalize(up / _stretch(planet))
    fields = yield from _sample(planet.sky, ("cloud", "cloud_color"), directions, edge > 0, camera)
    tint = fields.get("cloud_color", column(planet.recipe.clouds.color))
    to_sun = np.maximum(dot(up, camera.sun), 0.0)
    lit = sunlight * to_sun * np.maximum(to_sun, 0.06) ** -0.2
    return tint * (lit + _ambient(planet)), fields["cloud"] * edge


def _with_air(
    planet: Planet, camera: _Camera, color: Floats, cover: Floats
) -> tuple[Floats, Floats]:
    """Single scattering in a flat atmosphere (Chandrasekhar 1960), with a curved one's masses."""
    air = planet.recipe.atmosphere
    height = math.hypot(air.thickness, 0.15 * camera.pixel)
    up, miss = _on_spheroid(planet, camera, 1.0)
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
    return color, mix(cover, 1.0, np.minimum(glow.max(axis=0), 1.0) ** 0.5)


def _with_ring(
    planet: Planet, ring: RingProfile, camera: _Camera, color: Floats, cover: Floats
) -> tuple[Floats, Floats]:
    """A slab of particles that scatter once, lit on the eye's side or from behind."""
    tones, depth = ring.strip(RING_STEPS)
    eye_height, sun_height = float(camera.eye[2, 0]) / camera.distance, float(camera.sun[2, 0])
    to_eye, to_sun = max(abs(eye_height), 0.01), max(abs(sun_height), 0.01)
    eye_through, sun_through = np.exp(-depth / to_eye), np.exp(-depth / to_sun)
    if eye_height * sun_height > 0:
        bright = 0.95 * (1.0 - eye_through * sun_through) / (to_eye + to_sun)
    else:
        bright = 1.6 * np.abs(eye_through - sun_through) / max(abs(to_eye - to_sun), 0.01)
    profile = np.vstack([tones * bright * (SUNLIGHT * to_sun), 1.0 - eye_through])

    points, ahead = _on_equator(camera.eye, camera.rays)
    seen = _across_ring(ring, profile, camera, points) * ahead
    hidden = cover * (dot(points, camera.rays) > 0)
    stretch = _stretch(planet)
    sun = normalize(camera.sun * stretch)
    sunward = np.minimum(dot(points, sun), 0.0)
    miss = np.sqrt(np.maximum(dot(points, points) - sunward * sunward, 0.0))
    light = seen[:3] * ramp(1 - camera.pixel, 1 + camera.pixel, miss)
    color = color * (1.0 - seen[3] * (hidden == 0)) + light * (1.0 - hidden)
    return color, mix(cover, 1.0, np.clip(seen[3], 0.0, 1.0))


def _ring_shadow(ring: RingProfile, camera: _Camera, ground: Floats) -> Floats:
    points, ahead = _on_equator(ground, camera.sun)
    stopped = 1.0 - np.exp(-ring.strip(RING_STEPS)[1] / max(abs(float(camera.sun[2, 0])), 0.01))
    return 1.0 - np.clip(_across_ring(ring, stopped[None], camera, points)[0], 0, 1) * ahead


def _across_ring(ring: RingProfile, profile: Floats, camera: _Camera, points: Floats) -> Floats:
    """Each row of the profile, averaged over the radii that each pixel spans."""
    radius = np.hypot(points[0], points[1], dtype=np.float64)
    half = 0.6 * np.hypot(*camera.gradient(radius)) + 1e-4
    edges = np.linspace(ring.inner, ring.outer, RING_STEPS + 1)
    totals = np.pad(np.cumsum(profile, axis=1, dtype=np.float64), ((0, 0), (1, 0)))
    sums = [np.interp(radius + half, edges, t) - np.interp(radius - half, edges, t) for t in totals]
    return (np.stack(sums) * (edges[1] - edges[0]) / (2 * half)).astype(np.float32)


def _on_equator(start: Floats, along: Floats) -> tuple[Floats, Mask]:
    """Where rays meet the ring's plane, and whether that lies ahead of them."""
    length = -start[2] / np.where(np.abs(along[2]) > 1e-6, along[2], 1e-6)
    return start + along * length, length > 0


def _on_spheroid(planet: Planet, camera: _Camera, radius: float) -> tuple[Floats, Floats]:
    """With the planet made round: where each ray meets or passes a sphere, and its least radius."""
    eye, rays = camera.eye * _stretch(planet), normalize(camera.rays * _stretch(planet))
    closest = eye - rays * dot(eye, rays)
    miss_squared = dot(closest, closest)
    inside = np.sqrt(np.maximum(radius * radius - miss_squared, 0.0))
    return normalize(closest - rays * inside), np.sqrt(miss_squared)


def _toward_sun(points: Floats, sun: Floats, radius: float) -> Floats:
    """Where sunlight crosses a sphere on its way to points within it."""
    height = dot(points, sun)
    room = np.maximum(radius * radius - dot(points, points), 0.0)
    return points + sun * (np.sqrt(height * height + room) - height)


def _stretch(planet: Planet) -> Floats:
    return column((1.0, 1.0, 1 / (1 - planet.recipe.body.flattening)))
