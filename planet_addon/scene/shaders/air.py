"""The atmosphere's shell, and the haze on what lies inside it.

Seen from outside, the shell draws all the air. From inside it, the shell draws the sky, and the
ground and clouds draw the haze in front of themselves.
"""

import math

from ...core.output.optics import FILL_LIGHT, SCATTERED_LOSS, SKYLIGHT
from .graph import Color, Float, Graph, Node, Shader, Socket, Vector, node_group
from .lighting import lighting
from .scattering import Air, Medium, air_over_ground, air_ray, dusk, glow_until
from .space import planet_position

AIR_NODE = "Planet Air"


@node_group
def air_shell(
    g: Graph,
    sun_direction: Vector,
    sunlight: Vector,
    air: Air,
    shell: Float,
    fill: Float,
    transparent_film: Float,
) -> dict[str, Socket]:
    """The air's glow, over what it lets through."""
    ray, thickness = air_ray(g, air, sun_direction=sun_direction), air.thickness
    # A sunset's tint would dim the fill light too, in a dark band along the terminator.
    light, through = air_over_ground(g, ray.bundle(Medium), sunset=(1.0 - fill) ** 2.0)
    over_ground = _veil(g, light * sunlight, through)

    limb = glow_until(g, ray, ray["Exit"])
    lowest = ray["Start"].at_least(0.0)
    # Higher air sees the sun for longer.
    lift = (lowest.times_plus(lowest, ray["Miss Squared"]) - 1.0) * (0.12 / thickness.sqrt())
    sun_cosine = lowest.times_plus(ray["Sun Cosine"], ray["Sun Height"])
    light = limb["Light"] * sunlight * dusk(sun_cosine + lift, thickness)
    # On a transparent background the glow must count as cover, or the picture would lose it.
    red, green, blue = light.xyz()
    cover = g.mix(0.0, red.at_least(green).at_least(blue).at_most(1.0) ** 0.3, transparent_film)
    over_space = _veil(g, light, (limb["Through"].xyz()[1] ** SCATTERED_LOSS).at_most(1.0 - cover))

    # Each ray crosses the shell twice, or once from within, and is drawn at one crossing.
    eye, miss_squared = ray["Eye"], ray["Miss Squared"]
    inside = eye.times_plus(eye, miss_squared) < shell * shell
    drawn = g.math("COMPARE", g.node("NewGeometry")["Backfacing"], inside, 0.5)
    meets_ground = (miss_squared < 1.0) * (eye < 0.0)
    clear = g.node("BsdfTransparent", {"Color": 1.0})[0]
    return {"Shader": g.mix(clear, g.mix(over_space, over_ground, meets_ground), drawn)}


@node_group
def aerial_haze(
    g: Graph,
    surface: Shader,
    albedo: Color,
    is_ground: Float,
    sun_direction: Vector,
    sunlight: Vector,
    air: Air,
    shell: Float,
    fill: Float,
) -> dict[str, Socket]:
    """The haze before a surface while the camera is inside the air, and skylight on the ground."""
    ray, thickness = air_ray(g, air, sun_direction=sun_direction), air.thickness
    glow = glow_until(g, ray, ray["Here"].at_most(ray["Exit"]))["Light"] * sunlight
    eye = planet_position(g, g.vector(0.0, 0.0, 0.0).to_space("CAMERA", "OBJECT", "POINT"))
    eye /= air.size
    has_air = shell > 0.0
    inside = g.mix(0.0, (eye.length() < shell) * g.node("LightPath")["Is Camera Ray"], has_air)

    day = ray["Point"].dot(ray["Sun"]).smoothstep(-0.1, 0.5)
    skylight = (1.0 - ray["Clearness"] * (-air.haze).exp()) * sunlight * (SKYLIGHT / math.pi)
    ambient = g.mix(0.0, skylight * day, is_ground)
    ambient += g.mix(0.0, air.color**0.75 * sunlight * (FILL_LIGHT / math.pi), fill)
    skylit = g.emission(g.mix(0.0, albedo * ambient, has_air))

    # Cycles always works out a shader's weight, so the dimming has a cheap estimate of its own.
    lower_part = g.mix(ray["Point"], eye, 0.3).length().at_least(1.0)
    air_mass = lower_part.times_plus(-1.0 / thickness, 1.0 / thickness).exp()
    air_mass *= g.math("DISTANCE", eye, ray["Point"]) * inside
    extinction = (ray["Depth"].xyz()[1] + air.haze) / thickness * -0.6
    clear = g.mix(1.0, (air_mass * extinction).exp(), has_air * is_ground)
    dimmed = g.mix(0.0, g.add_shaders(surface, skylit), clear)
    return {"Shader": g.add_shaders(dimmed, g.mix(0.0, g.emission(glow), inside))}


def hazy(g: Graph, surface: Socket, sun: Node, albedo: Socket, is_ground: bool) -> Socket:
    """Clouds are bright and high enough to do without the ground's skylight and dimming."""
    light = {"sun_direction": sun["Direction"], "sunlight": sun["Light"]}
    ground = {"albedo": albedo, "is_ground": float(is_ground)}
    return aerial_haze(g, surface=surface, **ground, **light).named(AIR_NODE)["Shader"]


def atmosphere_shader(g: Graph) -> Socket:
    sun = lighting(g)
    node = air_shell(g, sun_direction=sun["Direction"], sunlight=sun["Light"])
    return node.named(AIR_NODE)["Shader"]


def _veil(g: Graph, light: Socket, through: Socket) -> Socket:
    return g.add_shaders(g.emission(light), g.node("BsdfTransparent", {"Color": through})[0])
