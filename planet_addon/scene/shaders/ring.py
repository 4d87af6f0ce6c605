"""The ring's material: a thin slab of particles that scatter once (Chandrasekhar 1960)."""

import math

from .graph import Color, Float, Graph, Socket, Vector, node_group
from .lighting import lighting
from .sources import source

RING_NODE = "Planet Ring"
BACKSCATTER = 0.95
FORWARD_SCATTER = 1.6


@node_group
def ring_optics(
    g: Graph, color: Color, opacity: Float, sun_direction: Vector, sunlight: Vector, size: Vector
) -> dict[str, Socket]:
    """Reflection, glow from behind and transparency, from the opacity seen face on."""
    geometry = g.node("NewGeometry")
    axis = g.vector(0.0, 0.0, 1.0).to_space("OBJECT", "WORLD", "NORMAL")
    to_sun = axis.dot(sun_direction).abs().at_least(0.01)
    to_eye = axis.dot(geometry["Incoming"]).abs().at_least(0.01)
    # EEVEE's shadow maps have no true incoming direction.
    to_eye = g.mix(to_eye, to_sun, g.node("LightPath")["Is Shadow Ray"])
    clear = (1.0 - opacity).clamp(0.002, 1.0)
    eye_through, sun_through = clear ** (1.0 / to_eye), clear ** (1.0 / to_sun)
    alpha = 1.0 - eye_through

    # Both are relative to a matte surface, which itself falls off with `to_sun`.
    reflected = (1.0 - eye_through * sun_through) / (to_eye + to_sun) * BACKSCATTER
    gap = (to_eye - to_sun).abs().at_least(0.01)
    nearer = to_eye.at_most(to_sun)
    transmitted = (clear ** (1.0 / (nearer + gap)) - clear ** (1.0 / nearer)) / gap
    # A face shows the eye one side only, so only one of the two need be there.
    sunlit_side = axis.dot(geometry["Incoming"]) * axis.dot(sun_direction) > 0.0
    front = g.node("BsdfDiffuse", {"Color": color * (reflected / alpha).at_most(3.0)})[0]
    # Lit by formula, since in EEVEE a translucent ring would lie in its own shadow.
    glow = transmitted * (FORWARD_SCATTER / math.pi) * to_sun / alpha
    glow *= g.node("LightPath")["Is Camera Ray"]  # as a lamp it would only speckle the planet
    back = g.emission(color * sunlight * (glow * _outside_shadow(g, sun_direction, size)))

    # A ray enters the torus once and leaves it once; only the entry counts.
    covered = alpha * (1.0 - geometry["Backfacing"])
    see_through = g.node("BsdfTransparent", {"Color": 1.0})[0]
    return {"Shader": g.mix(see_through, g.mix(back, front, sunlit_side), covered)}


def _outside_shadow(g: Graph, sun_direction: Socket, size: Socket) -> Socket:
    """0 behind the planet and 1 in sunlight."""
    place = g.node("TexCoord")["Object"] / size
    sun = (sun_direction.to_space("WORLD", "OBJECT") / size).unit()
    return (place - sun * place.dot(sun).at_most(0.0)).length().smoothstep(0.995, 1.005)


@node_group
def over_ring(g: Graph) -> dict[str, Socket]:
    """Halfway between the eye and the ring's axis, so on the side that is seen."""
    axis = g.vector(0.0, 0.0, 1.0).to_space("OBJECT", "WORLD", "NORMAL")
    to_eye = g.node("NewGeometry")["Incoming"]
    return {"Direction": (axis * g.math("SIGN", axis.dot(to_eye)) + to_eye).unit()}


def ring_shader(g: Graph) -> Socket:
    strip, sun = source(g, "ring", None), lighting(g, overhead=over_ring(g)[0])
    light = {"sun_direction": sun["Direction"], "sunlight": sun["Light"]}
    optics = ring_optics(g, color=strip["Color"], opacity=strip["Alpha"], **light)
    return optics.named(RING_NODE)["Shader"]
