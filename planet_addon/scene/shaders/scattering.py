"""Single Rayleigh and Mie scattering in air of exponential density, as surface shaders.

Lengths are in ground radii, in a space where the planet is round. A view ray is measured from its
closest approach to the centre, and cut at its lowest point into a falling and a rising leg. In the
sky each leg is a few uniform slabs, placed by Gauss-Legendre quadrature so that they crowd toward
its dense end. Sunlight is dimmed by a closed form of Chapman's (1931) grazing-incidence function,
which also makes the planet's shadow.
"""

import math
from typing import NamedTuple

import numpy as np

from ...core.output.optics import AIR_SCALE_HEIGHTS, EARTH_DEPTH, SCATTERED_LOSS, SMOG_TOP
from .graph import Color, Float, Graph, Socket, Vector, node_group
from .smog import smog_glow
from .space import planet_position

HAZE_SINK = 4.0
"""How many times lower the haze's scale height is than the air's."""

HAZE_ANISOTROPY = 0.76
FALLING_SLABS, RISING_SLABS = 4, 3

SUNLIGHT_LOSS = 0.85
"""The share of scattered sunlight that is lost on its way to the air that glows."""

DEEP_LOSS = 0.12
"""How much more of a surface's scattered light is lost for each unit of optical depth."""

RESCATTERING = 3.0
"""Light scattered more than once adds to the glow, most in the colour that scatters most."""

LOW_GLOW = (0.6, 0.65)
"""Low air and haze are also lit by the ground and the whole sky, which pales the horizon."""

OZONE = (0.06, 0.12, 0.005)
"""Absorption beside the blue depth, per channel. Without it twilight is grey-green, not blue."""


class Air(NamedTuple):
    """The recipe's values."""

    size: Vector
    thickness: Float
    density: Float
    color: Color
    haze: Float
    haze_color: Color
    smog: Float


class Medium(NamedTuple):
    """What a slab needs to know of the ray and the air."""

    miss_squared: Float
    sun_height: Float
    sun_cosine: Float
    air_phase: Vector
    haze_phase: Vector
    thickness: Float
    depth: Vector
    clearness: Color
    sun_depth: Vector
    haze: Float
    smog: Float
    smog_color: Color


@node_group
def air_ray(g: Graph, sun_direction: Vector, air: Air) -> dict[str, Socket]:
    """The view ray through the point being shaded, and the air along it."""
    point = planet_position(g) / air.size
    backward = g.node("NewGeometry")["Incoming"].to_space("WORLD", "OBJECT") / air.size
    sun = (sun_direction.to_space("WORLD", "OBJECT") / air.size).unit()
    return ray_through(g, point, backward, sun, air)


def ray_through(
    g: Graph, point: Socket, backward: Socket, sun: Socket, air: Air
) -> dict[str, Socket]:
    """For vectors in the round planet's space. `backward` is a unit of the world toward the eye."""
    _, thickness, density, color, haze, haze_color, smog = air
    depth = color * (density * EARTH_DEPTH) + 1e-5
    clearness = (-depth).exp()
    forward = -backward.unit()
    here = point.dot(forward)
    eye = here - g.node("CameraData")["View Distance"] * backward.length()
    closest = point - forward * here
    miss_squared = closest.dot(closest)
    top = thickness.times_plus(AIR_SCALE_HEIGHTS, 1.0)
    exit_place = (top * top - miss_squared).sqrt()

    camera = forward.times_plus(eye, closest)
    beside = camera - sun * camera.dot(sun).at_most(0.0)
    shadowed = 1.0 - beside.length().smoothstep(0.85, 0.99)

    cosine, k = forward.dot(sun), HAZE_ANISOTROPY
    rescattered = (1.0 - clearness).at_most(0.3).times_plus(RESCATTERING, 1.0)
    is_low = 1.0 - (camera.length() - 1.0).smoothstep(thickness * 0.1, thickness * 1.1)
    daylit = is_low * camera.dot(sun).smoothstep(0.0, 0.35)
    rescattered *= daylit.times_plus(LOW_GLOW[0], 1.0)
    forward_lobe = cosine.times_plus(-2 * k, 1 + k * k) ** -1.5
    haze_phase = forward_lobe.times_plus(0.6 * (1 - k * k), daylit.times_plus(LOW_GLOW[1], 0.4))
    return {
        "Point": point,
        "Forward": forward,
        "Eye In Shadow": shadowed,
        "Sun": sun,
        "Here": here,
        "Eye": eye,
        "Start": eye.at_least(-exit_place),
        "Exit": exit_place,
        "Miss Squared": miss_squared,
        "Sun Height": closest.dot(sun),
        "Sun Cosine": cosine,
        "Air Phase": (depth * rescattered * (3 / (16 * math.pi))) * cosine.times_plus(cosine, 1.0),
        "Haze Phase": haze_color / (4 * math.pi) * haze_phase,
        "Thickness": thickness,
        "Depth": depth,
        "Clearness": clearness,
        "Sun Depth": depth * SUNLIGHT_LOSS + g.vector(*OZONE) * depth.xyz()[2],
        "Haze": haze,
        "Smog": smog,
        "Smog Color": haze_color,
    }


def _half_column(density: Socket, cosine: Socket, thickness: Socket) -> Socket:
    """Half of what lies along a rising ray, as a multiple of the whole vertical column."""
    root = cosine.times_plus(cosine, thickness * (8 / math.pi)).sqrt()
    return density / (root + cosine)


@node_group
def sun_masses(g: Graph, log_density: Float, cosine: Float, thickness: Float) -> dict[str, Socket]:
    """The masses toward the sun, whose ray dips through denser air once it has set."""
    dip = cosine.clamp(-(thickness * 36.0).sqrt(), 0.0)
    density = (dip * dip).times_plus(0.425 / thickness, log_density).exp()
    haze = _half_column(density**HAZE_SINK, cosine, thickness / HAZE_SINK) * 2.0
    return {"Air": _half_column(density, cosine, thickness) * 2.0, "Haze": haze}


@node_group
def air_slab(
    g: Graph, light: Vector, through: Vector, place: Float, scale_heights: Float, medium: Medium
) -> dict[str, Socket]:
    """Adds one uniform slab of air behind those gathered so far."""
    thickness, haze = medium.thickness, medium.haze
    radius = place.times_plus(place, medium.miss_squared).sqrt()
    log_density = radius.times_plus(-1.0 / thickness, 1.0 / thickness).at_most(0.3)
    density = log_density.exp()
    air_mass = density * scale_heights
    haze_depth = density**HAZE_SINK * scale_heights * (haze * HAZE_SINK)
    cosine = place.times_plus(medium.sun_cosine, medium.sun_height) / radius
    sun_air, sun_haze = sun_masses(g, log_density=log_density, cosine=cosine, thickness=thickness)
    lit = (-medium.sun_depth).exp() ** sun_air * (sun_haze * -haze).exp()
    beyond = through * medium.clearness**air_mass * (-haze_depth).exp()
    toward_eye = medium.air_phase.times_plus(air_mass, medium.haze_phase * haze_depth)
    toward_eye /= medium.depth.times_plus(air_mass, haze_depth)
    return {"Light": (toward_eye * lit).times_plus(through - beyond, light), "Through": beyond}


@node_group
def air_stretch(g: Graph, start: Float, end: Float, medium: Medium) -> dict[str, Socket]:
    """The glow of the air between two places on the ray, and the share that it lets through."""
    lowest = start.at_least(0.0).at_most(end)
    light, through = g.vector(0.0, 0.0, 0.0), g.vector(1.0, 1.0, 1.0)
    for thin_end, slabs in ((start, _slabs(FALLING_SLABS)[::-1]), (end, _slabs(RISING_SLABS))):
        reach = thin_end - lowest
        scale_heights = reach.abs() / medium.thickness
        for along, weight in slabs:
            place, column = reach.times_plus(along, lowest), scale_heights * weight
            slab = air_slab(
                g, medium, light=light, through=through, place=place, scale_heights=column
            )
            light, through = slab["Light"], slab["Through"]
    return {"Light": light, "Through": through}


def _slabs(count: int) -> list[tuple[float, float]]:
    """Places from 0 to 1 and their weights: Gauss-Legendre in the square root of the place."""
    roots, weights = np.polynomial.legendre.leggauss(count)
    return [(float(u * u), float(u * w)) for u, w in zip((roots + 1) / 2, weights, strict=True)]


@node_group
def air_before(g: Graph, start: Float, end: Float, medium: Medium) -> dict[str, Socket]:
    """Glow and transmittance up to a surface, and the tint of the sunlight that reaches it.

    Most pixels need this, so it has a closed form: that of a flat atmosphere (Chandrasekhar 1960),
    with the curved one's air masses. It is one formula for any height of the eye, so nothing jumps.
    """
    thickness, haze = medium.thickness, medium.haze
    lowest = start.at_least(0.0).at_most(end)
    places = g.vector(start, lowest, end)
    radii = places.times_plus(places, medium.miss_squared).sqrt()
    log_densities = radii.times_plus(-1.0 / thickness, 1.0 / thickness).at_most(0.3).xyz()
    near, densest, far = (each.exp() for each in log_densities)
    densities, cosines = g.vector(near, densest, far), places.abs() / radii
    # Over a short way a difference of columns is all rounding, but these bounds are close.
    length, thinnest = end - start + 1e-9, near.at_most(far)

    def along(sink: float) -> Socket:
        def own(density: Socket) -> Socket:
            return density if sink == 1 else density**sink

        height = thickness / sink
        mass = _half_column(own(densities), cosines, height).dot((-2.0, 4.0, -2.0))
        heights = length / height
        return mass.clamp(
            own(thinnest).times_plus(heights, 1e-7), own(densest).times_plus(heights, 1e-7)
        )

    eye_air, eye_haze = along(1.0), along(HAZE_SINK)
    middle = (eye_air / densest).times_plus(thickness * -0.6, lowest).at_least(start)
    to_sun = middle.times_plus(medium.sun_cosine, medium.sun_height) / radii.xyz()[1]
    sun_air, sun_haze = sun_masses(
        g, log_density=log_densities[1], cosine=to_sun, thickness=thickness
    )

    # Sunlight has crossed this share of its column by the time that it reaches the eye's height.
    above = near / densest
    air_above, haze_above = sun_air * above, sun_haze * above**HAZE_SINK
    air_below, sun_clearness = sun_air - air_above, (-medium.sun_depth).exp()
    both_air = medium.depth.times_plus(eye_air, medium.sun_depth * air_below)
    both_haze = eye_haze + sun_haze - haze_above
    air_through = medium.clearness**eye_air * sun_clearness**air_below
    from_air = air_through.times_plus(-1.0, 1.0) / both_air * medium.air_phase
    haze_clearness = (-haze).exp()
    scattered = (
        (1.0 - haze_clearness**both_haze) * eye_haze / both_haze * haze_clearness**haze_above
    )
    glow = from_air.times_plus(eye_air, medium.haze_phase * air_through**0.6 * scattered)

    depth = eye_air.times_plus(medium.depth.xyz()[1], eye_haze * haze)
    loss = depth.at_most(3.0).times_plus(DEEP_LOSS, SCATTERED_LOSS)
    glow *= sun_clearness**air_above * dusk(to_sun, thickness)
    through = medium.clearness ** (eye_air * loss) * haze_clearness ** (eye_haze * loss)
    sunset = medium.clearness ** (sun_air - 2.0).clamp(0.0, 60.0)

    # It must thin to nothing within the shell. Seen from beneath, the lowest air is clearer.
    smoggy = medium.smog * (1.0 - (-log_densities[1]).smoothstep(4.0, AIR_SCALE_HEIGHTS - 1.0))
    top = thickness.times_plus(SMOG_TOP, 1.0)
    lit_place = (-top.times_plus(top, -medium.miss_squared).sqrt()).at_least(start)
    lit_radius = lit_place.times_plus(lit_place, medium.miss_squared).sqrt()
    smog = smog_glow(
        g,
        depth=eye_air * smoggy * near.times_plus(-0.75, 1.0),
        overhead=near * medium.smog,
        sun_cosine=lit_place.times_plus(medium.sun_cosine, medium.sun_height) / lit_radius,
        eye_cosine=lit_place / lit_radius,
        facing=medium.sun_cosine,
        color=medium.smog_color,
    )
    has_smog = medium.smog > 0.0
    direct = (sun_air * medium.smog * -0.25).exp() * medium.smog_color ** (medium.smog * 0.3)
    return {
        "Light": g.mix(glow, glow.times_plus(smog["Through"], smog["Light"]), has_smog),
        "Through": g.mix(through, through * smog["Through"], has_smog),
        "Sunset": g.mix(sunset, sunset * direct, has_smog),
        "Smog Light": smog["Light"],
        "Smog Through": smog["Through"],
    }


def dusk(sun_cosine: Socket, thickness: Socket) -> Socket:
    """Fades twilight out. Air that is thicker than life would carry it far into the night."""
    return sun_cosine.smoothstep(thickness.sqrt() * -2.4, thickness.sqrt() * 0.6)
