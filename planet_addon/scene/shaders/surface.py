"""The ground's material: rock, water, lava, regolith or a giant's cloud tops."""

import math

from ...core.output.optics import BACKSCATTER_FALL, LEAST_BACKSCATTER
from .air import haze
from .graph import Color, Float, Graph, Socket, Vector, node_group
from .lighting import lighting
from .sources import source
from .space import clock_node, map_coordinates, object_units, planet_position

SURFACE_MAPS = ("albedo", "roughness", "emission", "normal")
SURFACE_NODE = "Planet Surface"
LOOKUP_NODE = "Planet Lookup"
DRIFT_NODE = "Planet Band Speeds"
WATER_REFLECTANCE = 0.024
MOST_TURNS = 16
"""The ramp of band speeds spans this many turns a loop, each way."""


@node_group
def drift_latitude(g: Graph) -> dict[str, Socket]:
    """Latitude from 0 to 1, dithered so that neighbouring bands blend as they slide past."""
    position = planet_position(g)
    latitude = g.math("ARCSINE", position.unit().xyz()[2]).times_plus(1 / math.pi, 0.5)
    dither = g.node("TexWhiteNoise", {"Vector": position})["Value"]
    return {"Latitude": (dither - 0.5).times_plus(0.008, latitude)}


@node_group
def surface_lookup(g: Graph, band_speed: Float, loops: Float, drift: Float) -> dict[str, Socket]:
    """Where to read the maps."""
    turns = g.math("ROUND", (band_speed - 0.5) * (2.0 * MOST_TURNS)) * g.math("FRACT", loops)
    turns = g.mix(0.0, turns, drift)
    return {"Vector": map_coordinates(g, direction=planet_position(g), turns=turns)[0]}


@node_group
def surface_optics(
    g: Graph,
    normal_map: Color,
    roughness: Float,
    sun_direction: Vector,
    sun_height: Float,
    lamplit: Vector,
    through: Float,
    use_normal_map: Float,
    flattening: Float,
    detail: Float,
    detail_scale: Float,
    limb_darkening: Float,
    regolith: Float,
    glow: Float,
    night_only: Float,
    glow_until: Float,
    wind: Float,
) -> dict[str, Socket]:
    """How the surface faces and answers the light."""
    geometry = g.node("NewGeometry")
    squash = 1.0 - flattening
    up = (planet_position(g) / g.vector(1.0, 1.0, squash * squash)).unit()
    east = g.vector(0.0, 0.0, 1.0).cross(up).unit()
    x, y, z = normal_map.times_plus(2.0, -1.0).xyz()
    # The map holds all of the relief, so it replaces the mesh's normal and does not add to it.
    mapped = (east * x + up.cross(east) * y + up * z).to_space("OBJECT", "WORLD", "NORMAL")
    normal = g.mix(geometry["Normal"], mapped, use_normal_map)
    gloss = 1.0 - roughness.smoothstep(0.45, 0.9)
    ripple, grain, nearness = fine_detail(g, scale=detail_scale)
    world_up = up.to_space("OBJECT", "WORLD", "NORMAL")
    rough = (1.0 - geometry["Normal"].dot(world_up)).sqrt()
    bumpiness = g.mix(rough.times_plus(2.2, 0.25).at_most(1.3), 0.3 * nearness, gloss)
    normal = g.mix(normal, ripple.times_plus(bumpiness, normal), detail).unit()
    mottle = g.mix(1.0, (grain * (1.0 - gloss) * 1.1).exp(), detail)

    to_sun = normal.dot(sun_direction).at_least(0.0)
    to_eye = normal.dot(geometry["Incoming"]).at_least(0.05)
    lommel_seeliger = 2.0 / (to_sun + to_eye).at_least(0.25)
    phase = sun_direction.unit().dot(geometry["Incoming"]).times_plus(0.5, 0.5).at_least(0.0)
    regolith *= g.mix(LEAST_BACKSCATTER, 1.0, phase**BACKSCATTER_FALL)
    minnaert = to_eye ** (limb_darkening * 0.6)
    brightness = g.mix(1.0, lommel_seeliger, regolith) * minnaert * mottle

    night = 1.0 - sun_height.smoothstep(-0.14, glow_until)
    shine = glint(
        g,
        normal=normal,
        up=up,
        color=lamplit * gloss,
        roughness=roughness,
        sun_direction=sun_direction,
        wind=wind,
    )
    return {
        "Brightness": lamplit * brightness,
        "Normal": normal,
        "Glow": glow * through * g.mix(1.0, night, night_only),
        "Glint": g.mix(0.0, shine[0], gloss > 0.0),
    }


@node_group
def glint(
    g: Graph,
    normal: Vector,
    up: Vector,
    color: Vector,
    roughness: Float,
    sun_direction: Vector,
    wind: Float,
) -> dict[str, Socket]:
    """The sun in the sea. It is apart from the Principled BSDF, which cannot tint a grazing one."""
    incoming = g.node("NewGeometry")["Incoming"]
    halfway = (incoming + sun_direction.unit()).unit()
    fresnel = ((1.0 - halfway.dot(incoming)) ** 5.0).times_plus(
        1.0 - WATER_REFLECTANCE, WATER_REFLECTANCE
    )
    # Winds blow mostly along the parallels, and leave lanes of calm between them.
    inputs = {"Vector": up * (1.0, 1.0, 3.5), "Scale": 9.0, "Detail": 10.0, "Roughness": 0.72}
    gusts = g.node("TexNoise", inputs)["Fac"]
    roughness *= g.mix(1.0, ((gusts - 0.5) * wind * 1.6).exp(), wind > 0.0)
    inputs = {"Color": color * fresnel, "Roughness": roughness, "Normal": normal}
    return {"Shader": g.node("BsdfAnisotropic", inputs, distribution="GGX")[0]}


@node_group
def fine_detail(g: Graph, scale: Float) -> dict[str, Socket]:
    """Waves and rock grain between a close-up's vertices: a tilt of the normal, and a shade."""
    # A close-up's own coordinates are small, so they keep the digits that this needs.
    place = g.node("TexCoord")["Object"] * g.vector(1.0, 0.6, 0.8)
    features_away = g.node("CameraData")["View Distance"] * scale * object_units(g)
    # Octaves finer than about a pixel would only be noise.
    octaves = (9.5 - g.math("LOGARITHM", features_away, 2.0)).clamp(0.0, 10.0)
    inputs = {"Vector": place, "Scale": scale, "Detail": octaves, "Roughness": 0.8}
    noise = g.node("TexNoise", inputs)
    strength = (1.0 - features_away.smoothstep(200.0, 700.0)) * octaves.times_plus(0.25, 1.5)
    return {
        "Ripple": (noise["Color"] - 0.5) * strength,
        "Grain": (noise["Fac"] - 0.5) * strength,
        # No wave is long enough to see from orbit, where they would only sparkle.
        "Nearness": 1.0 - features_away.smoothstep(5.0, 60.0),
    }


def surface_shader(g: Graph) -> Socket:
    light = lighting(g)
    speeds = g.node("ValToRGB", {"Fac": drift_latitude(g)["Latitude"]}).named(DRIFT_NODE)
    speeds.node.color_ramp.interpolation = "CONSTANT"
    lookup = surface_lookup(g, band_speed=speeds["Alpha"], loops=clock_node(g)).named(LOOKUP_NODE)
    albedo, roughness, emission, normal = (
        source(g, name, lookup["Vector"])["Color"] for name in SURFACE_MAPS
    )
    air = haze(g, light, albedo, is_ground=True)
    optics = surface_optics(
        g,
        normal_map=normal,
        roughness=roughness,
        sun_direction=light["Key Direction"],
        sun_height=light["Sun Height"],
        lamplit=air["Lamplit"],
        through=air["Through"],
    ).named(SURFACE_NODE)
    shaded = g.node("Mix", data_type="RGBA", blend_type="MULTIPLY").named("Reflectance")
    colors = [socket for socket in shaded.node.inputs if socket.type == "RGBA"]
    g.feed(shaded.node.inputs[0], 1.0)
    g.feed(colors[0], albedo)
    g.feed(colors[1], optics["Brightness"])
    result = next(i for i, socket in enumerate(shaded.node.outputs) if socket.type == "RGBA")
    principled = g.node(
        "BsdfPrincipled",
        {
            "Base Color": shaded[result],
            "Roughness": roughness,
            "Specular IOR Level": 0.0,
            "Normal": optics["Normal"],
            "Emission Color": emission,
            "Emission Strength": optics["Glow"],
        },
        distribution="GGX",
    )
    return g.add_shaders(principled[0], optics["Glint"], air["Glow"])
