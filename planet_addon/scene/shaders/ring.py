"""The ring's material: a thin slab of particles that scatter once (Chandrasekhar 1960)."""

from .graph import Color, Float, Graph, Socket, Vector, node_group
from .sources import source
from .space import sun_node

BACKSCATTER = 0.95
FORWARD_SCATTER = 1.6


@node_group
def ring_optics(g: Graph, color: Color, opacity: Float, sun_direction: Vector) -> dict[str, Socket]:
    """Reflection, glow from behind and transparency, from the opacity seen face on."""
    geometry = g.node("NewGeometry")
    axis = g.vector(0.0, 0.0, 1.0).to_space("OBJECT", "WORLD", "NORMAL")
    to_eye = axis.dot(geometry["Incoming"]).abs().at_least(0.01)
    to_sun = axis.dot(sun_direction).abs().at_least(0.01)
    clear = (1.0 - opacity).clamp(0.002, 1.0)
    eye_through, sun_through = clear ** (1.0 / to_eye), clear ** (1.0 / to_sun)
    alpha = 1.0 - eye_through

    # Both are relative to a matte surface, which the BSDFs already make fall off with `to_sun`.
    reflected = (1.0 - eye_through * sun_through) / (to_eye + to_sun) * BACKSCATTER
    gap = (to_eye - to_sun).abs().at_least(0.01)
    nearer = to_eye.at_most(to_sun)
    transmitted = (clear ** (1.0 / (nearer + gap)) - clear ** (1.0 / nearer)) / gap
    # A face shows the eye one side only, so only one of the two BSDFs need be there.
    sunlit_side = axis.dot(geometry["Incoming"]) * axis.dot(sun_direction) > 0.0
    front = g.node("BsdfDiffuse", {"Color": color * (reflected / alpha).at_most(3.0)})[0]
    glow = color * (transmitted * FORWARD_SCATTER / alpha).at_most(3.0)
    back = g.node("BsdfTranslucent", {"Color": glow})[0]

    # A ray enters the torus once and leaves it once; only the entry counts.
    covered = alpha * (1.0 - geometry["Backfacing"])
    see_through = g.node("BsdfTransparent", {"Color": 1.0})[0]
    return {"Shader": g.mix(see_through, g.mix(back, front, sunlit_side), covered)}


def ring_shader(g: Graph) -> Socket:
    strip = source(g, "ring", None)
    sun = sun_node(g)["Direction"]
    return ring_optics(g, color=strip["Color"], opacity=strip["Alpha"], sun_direction=sun)["Shader"]
