"""The light that a material's formulas assume: the followed lamp, or a bright world.

Material Preview lights the view with a picture of its own and ignores the scene's lamps, and no
node or driver says so. Dusk drawn for the lamp would then be a stripe across a lit planet. So in
EEVEE the material measures the world's light, and where that is bright it is noon everywhere.
"""

from ...core.output.optics import SUN_STRENGTH
from .graph import Graph, Node, Socket, Vector, node_group
from .space import planet_position, sun_node

WORLD_LIGHT_NODE = "Planet World Light"

DIM_WORLD, BRIGHT_WORLD = 0.055, 0.07
"""Radiance. Blender's start-up world is 0.05, and its default studio light is 0.24 or more."""


@node_group
def world_light(g: Graph, direction: Vector, light: Vector, overhead: Vector) -> dict[str, Socket]:
    """Under a bright world, as in Material Preview, puts a white sun overhead everywhere."""
    # Two matte probes face opposite ways, level and a little away from the lamp. It lights
    # neither, and a second lamp only one, so the darker has seen the world alone.
    level = direction.cross((0.001, 0.002, 1.0)).unit()
    one, other = (_radiance(g, level * side - direction * 0.2) for side in (1.0, -1.0))
    noon = one.at_most(other).smoothstep(DIM_WORLD, BRIGHT_WORLD)
    return {
        "Direction": g.mix(direction, overhead, noon).unit(),
        "Light": g.mix(light, (SUN_STRENGTH,) * 3, noon),
    }


def lighting(g: Graph, overhead: Socket | None = None) -> Node:
    """`Direction` and `Light`. By default, overhead is away from the planet's centre."""
    lamp, overhead = sun_node(g), overhead or zenith(g)[0]
    node = world_light(g, direction=lamp["Direction"], light=lamp["Light"], overhead=overhead)
    return node.named(WORLD_LIGHT_NODE)


@node_group
def zenith(g: Graph) -> dict[str, Socket]:
    """Straight up from the point being shaded, in the world's space."""
    return {"Direction": planet_position(g).to_space("OBJECT", "WORLD", "NORMAL")}


def _radiance(g: Graph, normal: Socket) -> Socket:
    """Of a white matte surface. Cycles has no Shader to RGB, so there this is 0."""
    probe = g.node("BsdfDiffuse", {"Color": 1.0, "Normal": normal.unit()})[0]
    return g.node("ShaderToRGB", {0: probe})["Color"].dot((1 / 3,) * 3)
