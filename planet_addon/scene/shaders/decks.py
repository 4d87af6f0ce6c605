"""The material of clouds in three decks.

Light wanders far inside a cloud, so its brightness depends less on the way that it faces than on
how much cloud lies toward the sun. The surface therefore takes the lamps' light from any side, and
a shadow ray that leaves a cloud is dimmed by how far it has come. That needs no bounces, and adds
no noise.
"""

import math

from ...core.output.optics import FAINTEST_DECK
from .air import haze
from .clouds import CLOUDS_NODE, NIGHT_CLEARING, weather_lookup
from .graph import Color, Float, Graph, Socket, Vector, node_group
from .lighting import lighting
from .sources import source
from .space import PARTING_NODE, PIXEL_NODE, cloud_parting, object_units, planet_position

DETAIL_NODE = "Planet Cloud Detail"
SHADOW_NODE = "Planet Cloud Shadow"
COVER_NODE = "Planet Cloud Cover"
DEEPEST_SHADOW, MAPPED_SHADOW = 0.92, 0.6
LOW_SUN = (1.0, 0.84, 0.66)
SKY_COLOR = (0.34, 0.6, 1.0)
WANDERED = (0.165, 0.19, 0.23)
WHITEST = 0.97
AIR_TINT = 2.2
"""The air is thinner than life, to keep the ground clear. Cloud shows this much more of it."""


@node_group
def deck_detail(g: Graph, pixel: Float, finest_pixel: Float) -> dict[str, Socket]:
    """Once the gaps between the decks are smaller than a pixel, the highest draws them all."""
    deck = g.node("Attribute", attribute_name="deck")["Fac"]
    footprint = g.node("CameraData")["View Distance"] * object_units(g) * pixel
    merged = g.mix(0.0, footprint.smoothstep(finest_pixel, finest_pixel * 1.6), finest_pixel > 0.0)
    return {
        "Channel": (deck - (0.0, 1.0, 2.0)).abs().times_plus(-1.0, 1.0).at_least(0.0),
        "Merged": merged,
        "Is Drawn": (deck > 1.5).at_least(merged < 1.0),
    }


@node_group
def deck_opacity(g: Graph, decks: Color, channel: Vector, merged: Float) -> dict[str, Socket]:
    """From the map's channel for this deck. The highest makes up for what the others give up."""
    low, middle, high = decks.xyz()
    kept = 1.0 - merged
    whole = (1.0 - low) * (1.0 - middle) * (1.0 - high)
    rest = 1.0 - whole / ((1.0 - low * kept) * (1.0 - middle * kept)).at_least(1e-5)
    own = channel.dot(g.vector(low * kept, middle * kept, g.mix(high, rest, merged > 0.0)))
    # Fading the faintest to nothing spares most of the clear sky from being shaded.
    return {"Opacity": own.at_most((own - FAINTEST_DECK) * 2.0)}


@node_group
def deck_top(g: Graph, tops: Color, channel: Vector, merged: Float) -> dict[str, Socket]:
    return {"Top": tops.dot(g.mix(channel, (0.5,) * 3, merged))}


def _outward(g: Graph) -> Socket:
    return (
        g.node("Attribute", attribute_name="outward")["Vector"].to_space("OBJECT", "WORLD").unit()
    )


def _hiding(whiteness: Socket, body: Socket) -> Socket:
    """Cloud hides what is behind it well before it is deep enough to be white."""
    return whiteness.smoothstep(0.25, 0.85).at_least(body).times_plus(1.0 - whiteness, whiteness)


@node_group
def deck_shadow(g: Graph, opacity: Float, growth: Float, glow_depth: Float) -> dict[str, Socket]:
    """Light is lost where it leaves a cloud's top, by how far it has come."""
    body = g.node("Attribute", attribute_name="body")["Fac"]
    way = g.node("LightPath")["Ray Length"] * object_units(g)
    hidden = _hiding(1.0 - (1.0 - opacity * 0.998) ** growth, body) * DEEPEST_SHADOW
    lost = hidden * g.node("NewGeometry")["Backfacing"] * way / (way + glow_depth)
    # A shadow map sees the tops from outside, and knows no distances.
    losses = {"Cycles": lost, "Eevee": hidden * MAPPED_SHADOW}
    return {
        name: g.node("BsdfTransparent", {"Color": 1.0 - each})[0] for name, each in losses.items()
    }


@node_group
def cloud_grain(g: Graph, size: Float, finest: Float) -> dict[str, Socket]:
    """Noise a few pixels across, for what is finer than the vertices. Octaves fade in and out as
    the camera moves, and each stays where it is."""
    wanted = g.node("CameraData")["View Distance"] * object_units(g) * size
    level = g.math("LOGARITHM", wanted.at_least(finest), 2.0)
    finer = g.math("FLOOR", level)
    fade, place = level - finer, g.node("TexCoord")["Object"] / g.math("POWER", 2.0, finer)
    fine, middle, broad = (
        g.node("TexNoise", {"Vector": place, "Scale": scale, "Detail": 0.0})["Color"] - 0.5
        for scale in (1.0, 0.5, 0.25)
    )
    return {
        "Grain": fine.times_plus(1.0 - fade, broad.times_plus(fade, middle)),
        "Nearness": 1.0 - wanted.smoothstep(0.0, finest),
    }


@node_group
def deck_cover(
    g: Graph, opacity: Float, growth: Float, grain_size: Float, finest_grain: Float
) -> dict[str, Socket]:
    """How much the deck hides from the eye."""
    geometry = g.node("NewGeometry")
    body = g.node("Attribute", attribute_name="body")["Fac"]
    up = planet_position(g).to_space("OBJECT", "WORLD", "NORMAL")
    noise = cloud_grain(g, size=grain_size, finest=finest_grain)
    grain = g.mix((0.0,) * 3, noise["Grain"], grain_size > 0.0)
    tatters = grain.xyz()[0]
    # A veil is thicker along a slant, and clouds too small to see hide the gaps between them.
    slant = g.mix(up.dot(geometry["Incoming"]).abs().at_least(0.06) ** -0.25, 1.0, body)
    whiteness = 1.0 - (1.0 - opacity * 0.998) ** (growth * slant * tatters.times_plus(0.35, 1.0))
    hidden = _hiding(whiteness, body)
    facing, as_a_whole = (
        each.dot(geometry["Incoming"]).abs() for each in (geometry["Normal"], _outward(g))
    )
    steep = (1.0 - geometry["Normal"].dot(up).abs()).smoothstep(0.0, 0.25) * body
    # A cloud has no skin: it thins toward its outline, and more gradually from near by.
    core = (tatters + facing.at_least(as_a_whole) - noise["Nearness"] * 0.3).smoothstep(0.1, 0.75)
    return {
        "Alpha": hidden * g.mix(1.0, core, g.mix(0.0, steep, grain_size > 0.0)),
        "Albedo": g.mix(whiteness / hidden.at_least(1e-4), whiteness.times_plus(0.3, 0.55), steep),
        "Grain": grain * steep.times_plus(0.55, 0.1),
        "Up": up,
    }


@node_group
def deck_optics(
    g: Graph,
    color: Color,
    albedo: Float,
    opacity: Float,
    all_decks: Float,
    top: Float,
    grain: Vector,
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
    bumped = g.node("Bump", {"Height": top, "Distance": relief, "Strength": 1.0})["Normal"]
    outside = geometry["Backfacing"].times_plus(-2.0, 1.0)
    normal = g.mix(geometry["Normal"], bumped, relief > 0.0) * outside
    normal = grain.times_plus(opacity, normal + _outward(g) * body).unit()
    high_sun, to_sun = up.dot(sun), normal.dot(sun)

    def wrapped(cosine: Socket, width: Socket | float) -> Socket:
        return (cosine.times_plus(cosine, width * width).sqrt() + cosine) * 0.5

    form = opacity.smoothstep(0.0, 0.6).times_plus(0.5, 0.4)
    lit = g.mix(
        wrapped(high_sun, ((1.0 - opacity) ** 2.0).times_plus(0.14, 0.08)),
        wrapped(to_sun, body.times_plus(0.3, 0.15)),
        form,
    )
    # Droplets throw light onward, so thin cloud shines toward the sun.
    behind_eye = geometry["Incoming"].dot(sun)
    lit += behind_eye.times_plus(1.2, 1.36) ** -1.2 * (1.0 - opacity).times_plus(0.06, 0.01)
    # With the sun behind the eye, a cloud hides its own shadows.
    lit *= g.mix(1.0, high_sun.at_least(0.08) ** -0.28, behind_eye.smoothstep(0.6, 1.0))
    from_below = geometry["Backfacing"] * (1.0 - body)
    lit *= albedo * (1.0 - shade * 0.55) * (1.0 - from_below * opacity * 0.6) * WHITEST
    white = color * lamplit**AIR_TINT * (lit * high_sun.smoothstep(-0.13, -0.06))
    white *= g.mix(LOW_SUN, (1.0,) * 3, high_sun.at_least(behind_eye).smoothstep(0.05, 0.5))
    sunlit = g.node("BsdfDiffuse", {"Color": white, "Normal": sun})[0]
    # Without this, Cycles would not look for a lamp behind the surface. With it, EEVEE finds none.
    behind = g.node("BsdfTranslucent", {"Color": white * 0.005, "Normal": -sun})[0]

    open_sky = normal.dot(up).times_plus(0.25, 0.75) * (1.0 - shade * 0.5) * through
    daylight = sun_height.smoothstep(-0.15, 0.45) * (0.06 / math.pi)
    neighbours = sun_height.at_least(0.0) * all_decks * (0.05 / math.pi)
    # A base lies in its top's shadow, and is lit by what wanders through.
    is_base = (_outward(g).dot(up) < -0.99) * (1.0 - body)
    wandered = is_base * opacity**3.0 * (1.0 - shade) * high_sun.at_least(0.0) * WANDERED
    ambient = color * light * (daylight * SKY_COLOR + neighbours).times_plus(open_sky, wandered)
    clearing = g.mix(0.0, 1.0 - sun_height.smoothstep(-0.2, -0.05), over_cities) * NIGHT_CLEARING
    shader = g.add_shaders(sunlit, g.emission(ambient))
    return {"Cycles": g.add_shaders(shader, behind), "Eevee": shader, "Clearing": clearing}


@node_group
def moonlit_relief(
    g: Graph, opacity: Float, up: Vector, sun_direction: Vector, sun_height: Float
) -> dict[str, Socket]:
    """Moonlight is an even glow, so by night the cloud is shaded as if by a low, full moon."""
    tilt = (up - g.node("NewGeometry")["Normal"]).dot(sun_direction.unit())
    shading = (opacity**3.0).times_plus(0.85, 0.3) * tilt.times_plus(3.0, 1.0).clamp(0.4, 1.6)
    return {"Shading": g.mix(1.0, shading, 1.0 - sun_height.smoothstep(-0.25, -0.1))}


def decks_shader(g: Graph) -> tuple[Socket, Socket]:
    """For Cycles and for EEVEE."""
    light, weather = lighting(g), weather_lookup(g)
    clouds, decks, tops = (
        source(g, name, weather["Vector"]) for name in ("clouds_rgba", "cloud_decks", "cloud_tops")
    )
    detail = deck_detail(g, pixel=g.node("Value").named(PIXEL_NODE)[0]).named(DETAIL_NODE)
    own = {"channel": detail["Channel"], "merged": detail["Merged"]}
    opacity, color = deck_opacity(g, decks=decks["Color"], **own)[0], clouds["Color"]
    cover = deck_cover(g, opacity=opacity, growth=weather["Growth"]).named(COVER_NODE)
    shadow = deck_shadow(g, opacity=opacity, growth=weather["Growth"]).named(SHADOW_NODE)
    sun = {"sun_direction": light["Key Direction"], "sun_height": light["Sun Height"]}
    by_night = moonlit_relief(g, opacity=opacity, up=cover["Up"], **sun)[0]
    air = haze(g, light, color * by_night, is_ground=False)
    optics = deck_optics(
        g,
        color=color,
        albedo=cover["Albedo"],
        opacity=opacity,
        all_decks=clouds["Alpha"],
        top=deck_top(g, tops=tops["Color"], **own)[0],
        grain=cover["Grain"],
        up=cover["Up"],
        light=light["Light"],
        lamplit=air["Lamplit"],
        through=air["Through"],
        **sun,
    ).named(CLOUDS_NODE)

    alpha = cover["Alpha"] * cloud_parting(g).named(PARTING_NODE)[0]

    def clear() -> Socket:
        """A new one each time: Cycles would work out all of a shared one's weights at every hit."""
        return g.node("BsdfTransparent", {"Color": 1.0})[0]

    def for_engine(engine: str) -> Socket:
        # Bounced light needs no air, nor shadows any colour. Cycles skips a side with no weight.
        path = g.node("LightPath")
        lit = g.mix(g.add_shaders(optics[engine], air["Glow"]), clear(), optics["Clearing"])
        lit = g.mix(lit, g.node("BsdfDiffuse", {"Color": color})[0], path["Is Diffuse Ray"])
        cloud = g.mix(g.mix(clear(), lit, alpha), shadow[engine], path["Is Shadow Ray"])
        return g.mix(clear(), g.mix(clear(), cloud, opacity > 0.0), detail["Is Drawn"])

    return for_engine("Cycles"), for_engine("Eevee")
