"""Single Rayleigh and Mie scattering in air of exponential density, as surface shaders.

Lengths are in ground radii, in a space where the planet is round. A view ray is measured from its
closest approach to the centre, and cut at its lowest point into a falling and a rising leg. Each
leg is a few uniform slabs, placed by Gauss-Legendre quadrature so that they crowd toward its dense
end. Sunlight is dimmed by a closed form of Chapman's (1931) grazing-incidence function, which
also makes the planet's shadow.

Seen from outside, the shell draws all the air. From inside it, the shell draws the sky, and the
ground and clouds draw the haze in front of themselves.
"""

import math
from typing import NamedTuple

import numpy as np

from ...core.models import AIR_SCALE_HEIGHTS
from ...core.optics import EARTH_DEPTH, SCATTERED_LOSS, SKYLIGHT
from .graph import Color, Float, Graph, Shader, Socket, Vector, node_group
from .space import planet_position, sun_node

AIR_NODE = "Planet Air"

HAZE_SINK = 4.0
"""How many times lower the haze's scale height is than the air's."""

HAZE_ANISOTROPY = 0.76
FALLING_SLABS, RISING_SLABS = 4, 3

SUNLIGHT_LOSS = 0.85
"""The share of scattered sunlight that is lost on its way to the air that glows."""

RESCATTERING = 3.0
"""Light scattered more than once adds to the glow, most in the colour that scatters most."""

OZONE = (0.06, 0.12, 0.005)
"""Absorption beside the blue depth, per channel. Without it twilight is grey-green, not blue."""

SUNSET = 0.7
"""The same for a low sun's light on its way to the ground, which is mostly lost to space."""


class Air(NamedTuple):
    thickness: Socket
    depth: Socket
    """Vertical Rayleigh optical depth, per channel."""
    clearness: Socket
    """exp(-depth)."""
    sun_depth: Socket
    """The depth that sunlight meets on its way to being scattered."""
    haze: Socket


class Ray(NamedTuple):
    miss_squared: Socket
    """Squared distance from the centre at closest approach."""
    sun_height: Socket
    """How far sunward the closest approach is."""
    sun_cosine: Socket
    air_phase: Socket
    haze_phase: Socket


def _masses(density: Socket | float, cosine: Socket, thickness: Socket) -> tuple[Socket, Socket]:
    """Air and haze along a rising ray, as multiples of the whole vertical column."""

    def secant(density: Socket | float, scale_height: Socket) -> Socket:
        return density / cosine.times_plus(cosine, scale_height * (8 / math.pi)).sqrt().times_plus(
            0.5, half
        )

    half = cosine * 0.5
    return secant(density, thickness), secant(density**HAZE_SINK, thickness / HAZE_SINK)


def _sun_masses(
    log_density: Socket | float, cosine: Socket, thickness: Socket
) -> tuple[Socket, Socket]:
    """The same toward the sun, whose ray dips through denser air once it has set."""
    dip = cosine.clamp(-(thickness * 36.0).sqrt(), 0.0)
    density = (dip * dip).times_plus(0.425 / thickness, log_density).exp()
    return _masses(density, cosine, thickness)


@node_group
def air_slab(
    g: Graph,
    light: Vector,
    through: Vector,
    place: Float,
    scale_heights: Float,
    miss_squared: Float,
    sun_height: Float,
    sun_cosine: Float,
    air_phase: Vector,
    haze_phase: Vector,
    thickness: Float,
    depth: Vector,
    clearness: Color,
    sun_depth: Vector,
    haze: Float,
) -> dict[str, Socket]:
    """Adds one uniform slab of air behind those gathered so far."""
    radius = place.times_plus(place, miss_squared).sqrt()
    log_density = radius.times_plus(-1.0 / thickness, 1.0 / thickness).at_most(0.3)
    density = log_density.exp()
    air_mass = density * scale_heights
    haze_depth = density**HAZE_SINK * scale_heights * (haze * HAZE_SINK)
    sun_air, sun_haze = _sun_masses(
        log_density, place.times_plus(sun_cosine, sun_height) / radius, thickness
    )
    lit = (-sun_depth).exp() ** sun_air * (sun_haze * -haze).exp()
    beyond = through * clearness**air_mass * (-haze_depth).exp()
    toward_eye = air_phase.times_plus(air_mass, haze_phase * haze_depth)
    toward_eye /= depth.times_plus(air_mass, haze_depth)
    return {"Light": (toward_eye * lit).times_plus(through - beyond, light), "Through": beyond}


class _Path:
    """The view ray through the point being shaded."""

    def __init__(self, g: Graph, size: Socket, sun: Socket, air: Air, haze_color: Socket) -> None:
        self.g, self.air = g, air
        self.point = planet_position(g) / size
        backward = g.node("NewGeometry")["Incoming"].to_space("WORLD", "OBJECT") / size
        forward = -backward.unit()
        self.sun = (sun.to_space("WORLD", "OBJECT") / size).unit()
        self.here = self.point.dot(forward)
        self.eye = self.here - g.node("CameraData")["View Distance"] * backward.length()
        closest = self.point - forward * self.here
        cosine = forward.dot(self.sun)
        k = HAZE_ANISOTROPY
        forward_lobe = cosine.times_plus(-2 * k, 1 + k * k) ** -1.5 * ((1 - k * k) / (4 * math.pi))
        rescattered = (1.0 - air.clearness).at_most(0.3).times_plus(RESCATTERING, 1.0)
        self.ray = Ray(
            closest.dot(closest),
            closest.dot(self.sun),
            cosine,
            air.depth * rescattered * (cosine.times_plus(cosine, 1.0) * (3 / (16 * math.pi))),
            haze_color * forward_lobe.times_plus(0.6, 0.4 / (4 * math.pi)),
        )
        top = air.thickness.times_plus(AIR_SCALE_HEIGHTS, 1.0)
        self.exit = (top * top - self.ray.miss_squared).sqrt()
        self.start = self.eye.at_least(-self.exit)

    def eye_within(self, radius: Socket) -> Socket:
        return self.eye.times_plus(self.eye, self.ray.miss_squared) < radius * radius

    def falling(self, lowest: Socket) -> tuple[Socket, Socket]:
        nothing = self.g.vector(0.0, 0.0, 0.0), self.g.vector(1.0, 1.0, 1.0)
        return self._leg(nothing, lowest, self.start, _slabs(FALLING_SLABS)[::-1])

    def rising(
        self, gathered: tuple[Socket, Socket], lowest: Socket, end: Socket
    ) -> tuple[Socket, Socket]:
        return self._leg(gathered, lowest, end, _slabs(RISING_SLABS))

    def _leg(
        self,
        gathered: tuple[Socket, Socket],
        dense_end: Socket,
        thin_end: Socket,
        slabs: list[tuple[float, float]],
    ) -> tuple[Socket, Socket]:
        reach = thin_end - dense_end
        scale_heights = reach.abs() / self.air.thickness
        light, through = gathered
        for along, weight in slabs:
            slab = air_slab(
                self.g,
                light=light,
                through=through,
                place=reach.times_plus(along, dense_end),
                scale_heights=scale_heights * weight,
                **self.ray._asdict(),
                **self.air._asdict(),
            )
            light, through = slab["Light"], slab["Through"]
        return light, through


def _slabs(count: int) -> list[tuple[float, float]]:
    """Places from 0 to 1 and their weights: Gauss-Legendre in the square root of the place."""
    roots, weights = np.polynomial.legendre.leggauss(count)
    return [(float(u * u), float(u * w)) for u, w in zip((roots + 1) / 2, weights, strict=True)]


def _air(g: Graph, thickness: Socket, density: Socket, color: Socket, haze: Socket) -> Air:
    depth = color * (density * EARTH_DEPTH) + 1e-5
    sun_depth = depth * SUNLIGHT_LOSS + g.vector(*OZONE) * depth.xyz()[2]
    return Air(thickness, depth, (-depth).exp(), sun_depth, haze)


@node_group
def air_shell(
    g: Graph,
    sun_direction: Vector,
    sunlight_color: Vector,
    size: Vector,
    shell: Float,
    thickness: Float,
    density: Float,
    color: Color,
    haze: Float,
    haze_color: Color,
    transparent_film: Float,
) -> dict[str, Socket]:
    """The air's glow, over what it lets through."""
    air = _air(g, thickness, density, color, haze)
    path = _Path(g, size, sun_direction, air, haze_color)
    ray = path.ray
    light, through = _over_ground(path)
    over_ground = _veil(g, light * sunlight_color, through)

    lowest = path.start.at_least(0.0)
    light, through = path.rising(path.falling(lowest), lowest, path.exit.at_least(lowest))
    light *= sunlight_color
    # On a transparent background the glow must count as cover, or the picture would lose it.
    red, green, blue = light.xyz()
    cover = g.mix(0.0, red.at_least(green).at_least(blue).at_most(1.0) ** 0.3, transparent_film)
    over_space = _veil(g, light, (through.xyz()[1] ** SCATTERED_LOSS).at_most(1.0 - cover))

    # Each ray crosses the shell twice, or once from within, and is drawn at one crossing.
    drawn = g.math("COMPARE", g.node("NewGeometry")["Backfacing"], path.eye_within(shell), 0.5)
    meets_ground = (ray.miss_squared < 1.0) * (path.eye < 0.0)
    clear = g.node("BsdfTransparent", {"Color": 1.0})[0]
    return {"Shader": g.mix(clear, g.mix(over_space, over_ground, meets_ground), drawn)}


def _over_ground(path: _Path) -> tuple[Socket, Socket]:
    """Glow and transmittance down to the ground. Most pixels need this, so it has a closed form:
    that of a flat atmosphere (Chandrasekhar 1960), with the curved one's air masses.
    """
    air, ray = path.air, path.ray
    cosine = (1.0 - ray.miss_squared).sqrt()
    eye_air, eye_haze = _masses(1.0, cosine, air.thickness)
    middle = eye_air.times_plus(air.thickness * -0.6, -cosine)
    sun_cosine = middle.times_plus(ray.sun_cosine, ray.sun_height)
    sun_air, sun_haze = _sun_masses(0.0, sun_cosine, air.thickness)
    both_air, both_haze = air.depth * eye_air + air.sun_depth * sun_air, eye_haze + sun_haze
    air_through, haze_through = (-both_air).exp(), (both_haze * -air.haze).exp()

    from_air = ray.air_phase * eye_air * (1.0 - air_through) / both_air
    from_haze = ray.haze_phase * air_through**0.6 * ((1.0 - haze_through) * eye_haze / both_haze)
    # The shell also tints the ground for the sunlight's way down, whatever its material. By
    # night it must not, or it would put out lava and city lights.
    sunset = ((sun_air - 2.0).at_least(0.0) * SUNSET).at_most(60.0)
    tint = air.clearness ** (sunset * sun_cosine.smoothstep(-0.2, -0.06))
    lost = eye_air.times_plus(air.depth.xyz()[1], eye_haze * air.haze)
    return from_air + from_haze, tint * (lost * -SCATTERED_LOSS).exp()


def _veil(g: Graph, light: Socket, through: Socket) -> Socket:
    return g.add_shaders(g.emission(light), g.node("BsdfTransparent", {"Color": through})[0])


@node_group
def aerial_haze(
    g: Graph,
    surface: Shader,
    albedo: Color,
    sun_direction: Vector,
    sunlight_color: Vector,
    size: Vector,
    shell: Float,
    thickness: Float,
    density: Float,
    color: Color,
    haze: Float,
    haze_color: Color,
) -> dict[str, Socket]:
    """Skylight on a surface, and the haze before it while the camera is inside the air shell."""
    air = _air(g, thickness, density, color, haze)
    path = _Path(g, size, sun_direction, air, haze_color)
    end = path.here.at_most(path.exit).at_least(path.start)
    lowest = path.start.at_least(0.0).at_most(end)
    light, _ = path.rising(path.falling(lowest), lowest, end)
    glow = g.emission(light * sunlight_color)
    day = path.point.dot(path.sun).smoothstep(-0.1, 0.5)
    skylight = (1.0 - air.clearness * (-haze).exp()) * sunlight_color * (SKYLIGHT / math.pi)
    surface = g.add_shaders(surface, g.emission(g.mix(0.0, albedo * skylight * day, shell > 0.0)))

    # Cycles always works out a shader's weight, so the dimming has a cheap estimate of its own.
    eye = planet_position(g, g.vector(0.0, 0.0, 0.0).to_space("CAMERA", "OBJECT", "POINT")) / size
    inside = (eye.length() < shell) * g.node("LightPath")["Is Camera Ray"]
    inside = g.mix(0.0, inside, shell > 0.0)
    lower_part = g.mix(path.point, eye, 0.3).length().at_least(1.0)
    air_mass = lower_part.times_plus(-1.0 / thickness, 1.0 / thickness).exp()
    air_mass *= (eye - path.point).length()
    extinction = (air.depth.xyz()[1] + haze) / thickness * -0.6
    dimmed = g.mix(0.0, surface, g.mix(1.0, (air_mass * extinction).exp(), inside))
    return {"Shader": g.add_shaders(dimmed, g.mix(0.0, glow, inside))}


def atmosphere_shader(g: Graph) -> Socket:
    sun = sun_node(g)
    node = air_shell(g, sun_direction=sun["Direction"], sunlight_color=sun["Light"])
    return node.named(AIR_NODE)["Shader"]
