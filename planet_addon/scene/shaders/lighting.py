"""The light that a material's formulas assume: two stars, and the bodies that may eclipse them.

Drivers fill in the inputs from the view layer that is being rendered; see `scene/lamps.py`.

Material Preview lights the view with a picture of its own and ignores the scene's lamps, and no
node or driver says so. Dusk drawn for the lamp would then be a stripe across a lit planet. So in
EEVEE the material measures the world's light, and if that is brighter than the scene's own world
could be, it is noon everywhere.
"""

import math
from typing import NamedTuple

from ...core.output.optics import SUN_STRENGTH
from .graph import Float, Graph, Node, Socket, Vector, node_group, title
from .space import planet_position

LIGHT_NODE = "Planet Light"

DIM_WORLD, BRIGHT_WORLD = 0.055, 0.07
"""Radiance. Blender's start-up world is 0.05, and its default studio light is 0.24 or more."""


class Stars(NamedTuple):
    """A place is a sun's direction or a local lamp's position. A radius is an angle or a length."""

    place: Vector
    power: Vector
    radius: Float
    is_local: Float
    second_place: Vector
    second_power: Vector
    second_radius: Float
    second_is_local: Float


class Bodies(NamedTuple):
    """The three other planets that look largest from this one."""

    body_1: Vector
    body_1_radius: Float
    body_2: Vector
    body_2_radius: Float
    body_3: Vector
    body_3_radius: Float


class Setting(NamedTuple):
    """All 0 in a scene that the add-on has never seen."""

    is_known: Float
    other_light: Float
    """Typical irradiance from the other lamps and the world."""
    may_preview: Float
    has_bounces: Float
    """Whether the engine works out ringshine by itself."""
    no_haze: Float
    shell_veils: Float
    """The ground's material is not ours, so the shell draws the air in front of it."""


class Lights(NamedTuple):
    """Weights are each star's share of what falls on level ground."""

    direction: Vector
    light: Vector
    weight: Float
    second_direction: Vector
    second_light: Vector
    second_weight: Float

    @property
    def each(self) -> tuple[tuple[Socket, ...], ...]:
        return self[:3], self[3:]


@node_group
def star(
    g: Graph, here: Vector, place: Vector, power: Vector, radius: Float, is_local: Float
) -> dict[str, Socket]:
    """A lamp as seen from a point. Its size is its angular radius."""
    offset = place - here
    distance = g.mix(1.0, offset.length(), is_local)
    return {
        "Direction": g.mix(place, offset, is_local).unit(),
        "Light": power * g.mix(1.0, (0.25 / math.pi) / (distance * distance), is_local),
        "Size": radius / distance,
        "Distance": (1.0 - is_local).times_plus(1e18, distance),
    }


def both_stars(g: Graph, here: Socket, stars: Stars) -> list[Node]:
    names = Stars._fields[:4]
    return [
        star(g, here=here, **dict(zip(names, each, strict=True))) for each in (stars[:4], stars[4:])
    ]


@node_group
def eclipse(
    g: Graph, offset: Vector, radius: Float, direction: Vector, size: Float, distance: Float
) -> dict[str, Socket]:
    """The share of a star's disc that shows past a body."""
    along = offset.dot(direction)
    miss = offset.cross(direction).length()
    blur = (along * size).at_least(radius * 0.005)
    overlap = 1.0 - miss.smoothstep((radius - blur).abs(), radius + blur)
    hidden = overlap * ((radius / blur) ** 2.0).at_most(1.0) * (along > 0.0) * (along < distance)
    return {"Share": g.mix(1.0, 1.0 - hidden, radius > 0.0)}


@node_group
def light(
    g: Graph, here: Vector, overhead: Vector, stars: Stars, bodies: Bodies, setting: Setting
) -> dict[str, Socket]:
    """The stars' light at a point. Drivers fill in the inputs from the scene's lamps."""
    first, second = both_stars(g, here, stars)
    world = _world_radiance(g, first["Direction"], second["Direction"])
    is_preview = world.smoothstep(DIM_WORLD, BRIGHT_WORLD) * setting.may_preview
    noon = is_preview.at_least(1.0 - setting.is_known)
    direction = g.mix(first["Direction"], overhead, noon).unit()
    own = g.mix(_eclipsed(g, first, here, bodies), (SUN_STRENGTH,) * 3, noon)
    has_second = stars.second_power.mean() > 0.0
    other = g.mix((0.0,) * 3, _eclipsed(g, second, here, bodies) * (1.0 - noon), has_second)

    heights = [overhead.dot(each) for each in (direction, second["Direction"])]
    strengths = own.mean(), other.mean()
    # Peaks catch the sun for a while after it has set.
    falling = [
        strength * height.at_least(height.smoothstep(-0.5, -0.2) * 0.02)
        for strength, height in zip(strengths, heights, strict=True)
    ]
    total = falling[0] + falling[1] + setting.other_light.at_least(world * math.pi).at_least(1e-4)
    weight, second_weight = falling[0] / total, falling[1] / total
    key = (second["Direction"] - overhead).times_plus(second_weight, overhead)
    # A faint fill lamp does not make it day.
    matters = (strengths[1] / strengths[0].at_least(1e-6)).smoothstep(0.05, 0.3)
    sun_height = g.mix(-1.0, heights[0], strengths[0] > 0.0).at_least(
        g.mix(-1.0, heights[1], matters)
    )
    lights = Lights(direction, own, weight, second["Direction"], other, second_weight)
    return {
        **{title(name): socket for name, socket in lights._asdict().items()},
        "Key Direction": (direction - overhead).times_plus(weight, key),
        "Sun Height": sun_height,
        "Own Haze": 1.0 - setting.no_haze,
        "Shell Veils": setting.shell_veils,
        "Ringshine": 1.0 - setting.has_bounces,
    }


def lighting(g: Graph, point: Node | None = None) -> Node:
    """At a `Position` with a `Zenith`: by default those of the point being shaded."""
    point = point or shaded_point(g)
    return light(g, here=point["Position"], overhead=point["Zenith"]).named(LIGHT_NODE)


@node_group
def shaded_point(g: Graph) -> dict[str, Socket]:
    """Where it is, and which way is up there, in the world's space."""
    zenith = planet_position(g).to_space("OBJECT", "WORLD", "NORMAL")
    return {"Position": g.node("NewGeometry")["Position"], "Zenith": zenith}


def _eclipsed(g: Graph, star: Node, here: Socket, bodies: Bodies) -> Socket:
    seen, light = (
        {name: star[title(name)] for name in ("direction", "size", "distance")},
        star["Light"],
    )
    for centre, radius in zip(bodies[::2], bodies[1::2], strict=True):
        light *= eclipse(g, offset=centre - here, radius=radius, **seen)["Share"]
    return light


def _world_radiance(g: Graph, first: Socket, second: Socket) -> Socket:
    """Cycles has no Shader to RGB, so there this is 0.

    Two white probes face opposite ways, edge on to both stars and leaning a little away from them.
    A third lamp lights only one, so the darker has seen the world alone.
    """
    level = first.cross(second - (0.001, 0.002, 0.003)).unit()
    away = (first + second).unit() * -0.2
    probes = (
        g.node("BsdfDiffuse", {"Color": 1.0, "Normal": level.times_plus(side, away).unit()})
        for side in (1.0, -1.0)
    )
    one, other = (g.node("ShaderToRGB", {0: probe[0]})["Color"].mean() for probe in probes)
    return one.at_most(other)
