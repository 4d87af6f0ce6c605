"""The air in front of the ground and the clouds, which their own materials draw.

So an object of the artist's, such as a ship, is never veiled by air that lies behind it.
"""

import math

from ...core.output.optics import FILL_LIGHT, MOONLIGHT, SKYLIGHT, SMOG_TWILIGHT
from .graph import Color, Float, Graph, Node, Socket, Vector, node_group
from .lighting import Lights
from .ring_light import RingZones, ring_shadow, ringshine
from .scattering import Air, Medium, air_before, air_ray
from .space import planet_position

AIR_NODE = "Planet Air"
AFTERGLOW = 0.035
EVENING_HAZE = (1.85, 1.45, 1.0)
"""A low sun's long way through the haze warms it."""
LOW_AIR = (1.25, 0.95, 0.66)
"""Haze lies lower than the air that scatters blue, so shadows leave more of the blue."""
MOON_COLOR = (0.5, 0.66, 1.0)
MOONLIT_AIR = 0.42
"""The radiance of deep air under unit moonlight."""


def skylight(ray: Node, air: Air) -> Socket:
    """The radiance of white ground under the sky alone, for a star of unit strength."""
    scattered = (1.0 - ray["Clearness"] * (-air.haze).exp()) * (SKYLIGHT / math.pi)
    height, smog = ray["Point"].dot(ray["Sun"]), air.smog
    glowing = air.haze_color * ((1.0 - (-smog).exp()) / smog.times_plus(0.5, 1.0) / math.pi)
    smoggy = scattered.times_plus((-smog).exp(), glowing) * height.smoothstep(-SMOG_TWILIGHT, 1.0)
    return ray.graph.mix(scattered * height.smoothstep(-0.1, 0.5), smoggy, smog > 0.0)


@node_group
def star_haze(
    g: Graph, direction: Vector, light: Vector, is_ground: Float, air: Air, ring: RingZones
) -> dict[str, Socket]:
    """What one star does to the air in front of a surface, and to the sky above it."""
    ray = air_ray(g, air, sun_direction=direction)
    end = ray["Here"].at_most(ray["Exit"])
    haze = air_before(g, ray.bundle(Medium), start=ray["Start"].at_most(end), end=end)
    place = {"point": ray["Point"], "sun": ray["Sun"]}
    shaded, height = light * ring_shadow(g, ring, **place)[0], ray["Point"].dot(ray["Sun"])
    # Cloud tops stand above their shell, and so catch the sun for a while after it has set there.
    afterglow = (height.smoothstep(-0.09, 0.02) - height.smoothstep(0.0, 0.25)) * AFTERGLOW
    ambient = g.mix(haze["Sunset"] * afterglow, skylight(ray, air), is_ground)
    # Seen steeply from above, much of the glow is from air that the same clouds shadow.
    steepness = -ray["Forward"].dot(ray["Point"])
    drop = (ray["Here"] - ray["Eye"]) * steepness / air.thickness
    low_share = (
        steepness.smoothstep(0.0, 0.22) * drop.smoothstep(0.2, 1.5) * height.smoothstep(0.0, 0.1)
    )
    return {
        "Glow": haze["Light"] * shaded,
        "Ambient": ambient * shaded,
        "Sunset": haze["Sunset"],
        "Through": haze["Through"],
        "Eye In Shadow": ray["Eye In Shadow"],
        "Low Share": low_share,
        "Level Radiance": shaded * (height.at_least(0.0) / math.pi),
        "Ringshine": ringshine(g, ring, **place)[0] * light,
    }


@node_group
def haze_patches(g: Graph) -> dict[str, Socket]:
    """The low haze is thicker in some air masses than in others. Its mean is 1."""
    place = planet_position(g).unit() * (1.0, 1.0, 1.8)
    inputs = {"Vector": place, "Scale": 7.0, "Detail": 3.0, "Roughness": 0.65}
    return {"Thickness": ((g.node("TexNoise", inputs)["Fac"] - 0.52) * 3.2).exp()}


@node_group
def aerial_haze(
    g: Graph,
    lights: Lights,
    albedo: Color,
    sun_height: Float,
    own_haze: Float,
    has_ringshine: Float,
    is_ground: Float,
    air: Air,
    ring: RingZones,
    has_air: Float,
    fill: Float,
    moonlight: Float,
    shadowed_haze: Float,
    translucency: Float,
) -> dict[str, Socket]:
    """What the air and sky add to a surface, and what they leave of the lamps' light on it."""
    black, white, has_second = (0.0,) * 3, (1.0,) * 3, lights.second_light.mean() > 0.0
    first, second = (
        star_haze(g, air, ring, direction=direction, light=light, is_ground=is_ground)
        for direction, light, _ in lights.each
    )

    def both(name: str) -> Socket:
        return first[name] + g.mix(black, second[name], has_second)

    # A material cannot tint one lamp's light, so it tints all by the share that each has here.
    reddening = (1.0 - first["Sunset"]) * lights.weight
    reddening += g.mix(black, (1.0 - second["Sunset"]) * lights.second_weight, has_second)
    sunset = 1.0 - reddening * (1.0 - fill) ** 2.0
    moon = moonlight * dark_adapted(first["Eye In Shadow"]) * MOONLIGHT
    moonlit = (1.0 - first["Through"]).times_plus(MOONLIT_AIR, albedo * first["Through"] / math.pi)
    by_night = g.emission(moonlit * lights.light * moon * MOON_COLOR)
    ambient = g.mix(
        both("Ambient"),
        (air.color**0.75 * (fill * FILL_LIGHT / math.pi)).times_plus(lights.light, both("Ambient")),
        fill > 0.0,
    )
    is_hazy = has_air * own_haze
    through = g.mix(white, first["Through"], is_hazy)
    is_seen = g.mix(0.0, g.node("LightPath")["Is Camera Ray"], is_hazy)
    skylit = both("Ringshine").times_plus(has_ringshine, g.mix(black, ambient, has_air)) * through
    # Light wanders far through cloud, and fills its shadows.
    diffused = translucency * is_ground
    skylit = g.mix(
        skylit, (both("Level Radiance") * through).times_plus(diffused, skylit), diffused > 0.0
    )
    # Cycles skips a shader that has no weight, so by day the night costs nothing.
    night = g.mix(0.0, (1.0 - sun_height.smoothstep(-0.15, 0.0)) * is_seen, moonlight > 0.0)
    # As a reflection and not a glow, that share takes the clouds' shadows.
    is_shadowed = shadowed_haze * is_ground
    low = g.mix(black, first["Glow"] * first["Low Share"] * (lights.weight * LOW_AIR), is_shadowed)
    up = planet_position(g).to_space("OBJECT", "WORLD", "NORMAL")
    reflectance = low * math.pi / (lights.light * up.dot(lights.direction)).at_least(1e-6)
    reflectance *= g.mix(EVENING_HAZE, white, sun_height.smoothstep(0.12, 0.5))
    reflectance *= g.mix(1.0, haze_patches(g)[0], is_shadowed > 0.0)
    low_air = g.mix(
        0.0, g.node("BsdfDiffuse", {"Color": reflectance, "Normal": up})[0], is_shadowed > 0.0
    )
    # Decks are drawn as much too high as the mountains are, which would lift them out of the haze.
    by_day = g.add_shaders(
        g.emission(both("Glow") * (1.0 + shadowed_haze - is_shadowed) - low), low_air
    )
    glows = g.mix(0.0, by_day, is_seen), g.mix(0.0, by_night, night)
    return {
        "Lamplit": g.mix(white, sunset * through, is_hazy) * (1.0 - diffused),
        "Through": through.mean(),
        "Glow": g.add_shaders(g.emission(albedo * skylit), *glows),
    }


def dark_adapted(eye_in_shadow: Socket) -> Socket:
    """The night's faint lights show only to a camera that is itself in the night."""
    return eye_in_shadow.times_plus(0.98, 0.02)


def haze(g: Graph, light: Node, albedo: Socket, is_ground: bool) -> Node:
    given = {
        "albedo": albedo,
        "sun_height": light["Sun Height"],
        "own_haze": light["Own Haze"],
        "has_ringshine": light["Ringshine"],
    }
    return aerial_haze(g, light.bundle(Lights), is_ground=float(is_ground), **given).named(AIR_NODE)
