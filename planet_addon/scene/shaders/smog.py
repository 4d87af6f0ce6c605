"""Haze that single scattering cannot draw: deep smog, and thin shells high above it."""

import math

from ...core.output.optics import AIR_SCALE_HEIGHTS, SMOG_TWILIGHT
from .graph import Color, Float, Graph, Socket, node_group

DETACHED_HEIGHT, DETACHED_WIDTH = 5.7, 0.3
"""In scale heights."""
DETACHED_RADIANCE = 0.012


@node_group
def smog_glow(
    g: Graph,
    depth: Float,
    overhead: Float,
    sun_cosine: Float,
    eye_cosine: Float,
    facing: Float,
    color: Color,
) -> dict[str, Socket]:
    """Its light has been scattered so often that it glows like a matt surface, deeper in colour
    where the sun is low. `depth` is along the ray, and `overhead` above the eye."""
    through = (-depth).exp()
    lit = ((sun_cosine + SMOG_TWILIGHT) / (1.0 + SMOG_TWILIGHT)).at_least(0.0) ** 1.25
    lit *= eye_cosine.abs().at_least(overhead.at_most(1.0)).times_plus(0.6, 0.42)
    tint = color ** (overhead.at_most(3.0) * 0.2 + (1.0 - lit) * 0.45 + 0.9)
    diffuse = tint * (lit * (1.0 - through) / overhead.times_plus(0.5, 1.0) / math.pi)
    # Where it is thin, it throws a ring of light round a planet that is lit from behind.
    rim = facing.smoothstep(0.2, 1.0) ** 3.0 * depth * through * sun_cosine.smoothstep(-0.5, 0.0)
    return {"Light": color.times_plus(rim * 0.35, diffuse), "Through": through}


@node_group
def detached_haze(
    g: Graph, height: Float, sun_height: Float, facing: Float, layers: Float
) -> dict[str, Socket]:
    """For a ray whose lowest point is `height` scale heights up. With `layers`, fainter shells lie
    beneath the one."""
    under = (DETACHED_HEIGHT - height) / DETACHED_WIDTH
    shell = under.smoothstep(-2.0, 0.5) / under.at_least(0.5).times_plus(0.8, 0.6) ** 0.9
    sheets = g.node("TexNoise", {"W": height, "Scale": 2.6, "Detail": 1.5}, noise_dimensions="1D")
    stack = (sheets["Fac"].smoothstep(0.3, 0.75) + 0.4) * (height * -0.62).exp() * 14.0
    stack *= 1.0 - height.smoothstep(DETACHED_HEIGHT, AIR_SCALE_HEIGHTS)
    forward = 0.6 + 1.3 / (1.1 - facing) ** 1.2
    lit = height.times_plus(0.04, sun_height).smoothstep(
        facing.at_least(0.0).times_plus(-0.35, -0.28), 0.25
    )
    return {"Glow": g.mix(shell, stack, layers * 0.85) * forward * lit * DETACHED_RADIANCE}
