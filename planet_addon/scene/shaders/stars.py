"""The studio's world: a field of stars, and the discs of the suns."""

import math

from .graph import Float, Graph, Socket, Vector, node_group
from .lighting import Stars, both_stars

CELLS = 150.0
"""To a radian. Each holds one star."""
BRIGHTEST_DISC = 2500.0
"""A sixth of the Sun's true radiance, which a picture's filter would spread into a block."""


@node_group
def sky(
    g: Graph, brightness: Float, sun_discs: Float, pixel: Float, stars: Stars
) -> dict[str, Socket]:
    """Stars and suns, which the camera sees but which light nothing."""
    direction = g.node("TexCoord")["Generated"].unit()
    light = star_field(g, direction=direction, pixel=pixel)[0] * brightness
    eye = g.vector(0.0, 0.0, 0.0).to_space("CAMERA", "WORLD", "POINT")
    for sun in both_stars(g, eye, stars):
        seen = {"toward": sun["Direction"], "light": sun["Light"], "size": sun["Size"]}
        light += sun_disc(g, direction=direction, pixel=pixel, **seen)[0] * sun_discs
    background = g.node("Background", {"Color": light, "Strength": 1.0})[0]
    return {"Shader": g.mix(0.0, background, g.node("LightPath")["Is Camera Ray"])}


@node_group
def star_field(g: Graph, direction: Vector, pixel: Float) -> dict[str, Socket]:
    """Many faint stars and a few bright ones, each about a pixel wide through any lens."""
    cells = g.node("TexVoronoi", {"Vector": direction, "Scale": CELLS, "Randomness": 0.8})
    rank, warmth, _ = cells["Color"].xyz()
    away = g.math("DISTANCE", cells["Position"].unit(), direction)
    point = 1.0 - away.smoothstep(0.0, (pixel * 1.2).clamp(2e-7, 0.4 / CELLS))
    magnitude = (rank**900.0).times_plus(0.5, (rank**90.0).times_plus(0.035, rank**8.0 * 0.003))
    return {"Light": g.mix((0.65, 0.78, 1.0), (1.0, 0.82, 0.62), warmth) * (point * magnitude)}


@node_group
def sun_disc(
    g: Graph, direction: Vector, toward: Vector, light: Vector, size: Float, pixel: Float
) -> dict[str, Socket]:
    """As wide as the lamp, or a pixel if that is more, and darker toward its limb."""
    radius = size.at_least(pixel * 0.7).at_least(1e-5)
    across = g.math("DISTANCE", direction, toward) / radius
    shade = (1.0 - across * across).sqrt().times_plus(0.6, 0.4) * (across < 1.0)
    radiance = (1.0 / (radius * radius * math.pi)).at_most(BRIGHTEST_DISC)
    return {"Light": light * (shade * radiance)}
