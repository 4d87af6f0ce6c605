"""The material of clouds in three decks.

Light wanders far inside a cloud, so its brightness depends less on the way that it faces than on
how much cloud lies toward the sun. The surface therefore takes the lamps' light from any side, and
a shadow ray that leaves a cloud is dimmed by how far it has come. That needs no bounces, and adds
no noise.
"""

import math

from ...core.output.optics import FAINTEST_CLOUD
from .air import haze
from .clouds import CLOUDS_NODE, NIGHT_CLEARING, weather_lookup
from .graph import Color, Float, Graph, Socket, Vector, node_group
from .lighting import lighting
from .sources import source
from .space import planet_position

COVER_NODE = "Planet Cloud Cover"
DEEPEST_SHADOW = 0.86
SKY_COLOR = (0.55, 0.72, 1.0)


@node_group
def own_deck(g: Graph, decks: Color) -> dict[str, Socket]:
    """The channel of a map that belongs to the deck being shaded."""
    deck = g.node("Attribute", attribute_name="deck")["Fac"]
    return {
        "Value": decks.dot(((deck - (0.0, 1.0, 2.0)).abs().times_plus(-1.0, 1.0)).at_least(0.0))
    }


@node_group
def deck_cover(g: Graph, opacity: Float, growth: Float, glow_depth: Float) -> dict[str, Socket]:
    """How much the deck hides from the eye, and from the sun."""
    geometry, path = g.node("NewGeometry"), g.node("LightPath")
    body = g.node("Attribute", attribute_name="body")["Fac"]
    up = planet_position(g).to_space("OBJECT", "WORLD", "NORMAL")
    # A veil is thicker along a slant, and clouds too small to see hide the gaps between them.
    slant = g.mix(up.dot(geometry["Incoming"]).abs().at_least(0.06) ** -0.45, 1.0, body)
    whiteness = 1.0 - (1.0 - opacity * 0.998) ** (growth * slant)
    # Cloud hides the ground well before it is deep enough to be white.
    solid = g.mix(whiteness, 1.0, whiteness.smoothstep(0.25, 0.85).at_least(body))
    facing = geometry["Normal"].dot(geometry["Incoming"]).abs()
    seen = solid * g.mix(1.0, facing.smoothstep(0.0, 0.42), body)

    in_object = g.vector(1.0, 0.0, 0.0).to_space("WORLD", "OBJECT").length()
    way = path["Ray Length"] * in_object / glow_depth
    shadow = solid * geometry["Backfacing"] * (way / (way + 1.0)) * DEEPEST_SHADOW
    return {
        "Alpha": g.mix(seen, shadow, path["Is Shadow Ray"]) * (opacity > FAINTEST_CLOUD),
        "Albedo": g.mix(whiteness / solid.at_least(1e-4), whiteness.times_plus(0.3, 0.7), body),
        "Opacity": opacity,
        "Up": up,
    }


@node_group
def deck_optics(
    g: Graph,
    color: Color,
    albedo: Float,
    opacity: Float,
    top: Float,
    up: Vector,
    sun_direction: Vector,
    sun_height: Float,
    light: Vector,
    lamplit: Vector,
    through: Float,
    relief: Float,
    over_cities: Float,
) -> dict[str, Socket]:
    """Sunlight that has wandered through the cloud, and the light of the sky and other clouds."""
    geometry, sun = g.node("NewGeometry"), sun_direction.unit()
    shade, body = (g.node("Attribute", attribute_name=name)["Fac"] for name in ("shade", "body"))
    normal = g.node("Bump", {"Height": top, "Distance": relief, "Strength": 1.0})["Normal"]
    normal *= geometry["Backfacing"].times_plus(-2.0, 1.0)
    high_sun, to_sun = up.dot(sun), normal.dot(sun)

    def wrapped(cosine: Socket, width: float) -> Socket:
        return (cosine.times_plus(cosine, width * width).sqrt() + cosine) * 0.5

    level = wrapped(high_sun, 0.16)
    lit = g.mix(level, wrapped(to_sun, 0.4), opacity.smoothstep(0.0, 0.6).times_plus(0.4, 0.15))
    # Droplets throw light onward, so thin cloud shines toward the sun.
    onward = geometry["Incoming"].dot(sun).times_plus(1.2, 1.36) ** -1.2
    lit += onward * (1.0 - opacity).times_plus(0.1, 0.02)
    from_below = geometry["Backfacing"] * (1.0 - body)
    lit *= albedo * (1.0 - shade * 0.45) * (1.0 - from_below * opacity * 0.6)
    white = color * lamplit * (lit * high_sun.smoothstep(-0.13, -0.06))
    front = g.node("BsdfDiffuse", {"Color": white * 0.99, "Normal": sun})[0]
    # Without this, Cycles would not look for a lamp behind the surface.
    back = g.node("BsdfTranslucent", {"Color": white * 0.01, "Normal": -sun})[0]

    open_sky = normal.dot(up).times_plus(0.25, 0.75) * (1.0 - shade * 0.5) * through
    daylight = sun_height.smoothstep(-0.12, 0.25) * (0.035 / math.pi)
    neighbours = sun_height.at_least(0.0) * opacity * (0.1 / math.pi)
    ambient = color * light * (daylight * SKY_COLOR + neighbours) * open_sky
    clearing = g.mix(0.0, 1.0 - sun_height.smoothstep(-0.2, -0.05), over_cities) * NIGHT_CLEARING
    shader = g.add_shaders(front, back, g.emission(ambient))
    return {"Shader": shader, "Clearing": clearing}


def decks_shader(g: Graph) -> Socket:
    light, weather = lighting(g), weather_lookup(g)
    color, decks, tops = (
        source(g, name, weather["Vector"])["Color"]
        for name in ("clouds_rgba", "cloud_decks", "cloud_tops")
    )
    cover = deck_cover(g, opacity=own_deck(g, decks=decks)[0], growth=weather["Growth"]).named(
        COVER_NODE
    )
    air = haze(g, light, color, is_ground=False)
    optics = deck_optics(
        g,
        color=color,
        albedo=cover["Albedo"],
        opacity=cover["Opacity"],
        top=own_deck(g, decks=tops)[0],
        up=cover["Up"],
        sun_direction=light["Key Direction"],
        sun_height=light["Sun Height"],
        light=light["Light"],
        lamplit=air["Lamplit"],
        through=air["Through"],
    ).named(CLOUDS_NODE)
    # Bounced light needs no air, nor shadows any colour. Cycles skips a side that has no weight.
    path, clear = g.node("LightPath"), g.node("BsdfTransparent", {"Color": 1.0})[0]
    lit = g.mix(g.add_shaders(optics["Shader"], air["Glow"]), clear, optics["Clearing"])
    lit = g.mix(lit, g.node("BsdfDiffuse", {"Color": color})[0], path["Is Diffuse Ray"])
    return g.mix(clear, g.mix(lit, 0.0, path["Is Shadow Ray"]), cover["Alpha"])
