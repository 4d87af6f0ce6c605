"""The ring's material: a thin slab of particles that scatter once (Chandrasekhar 1960)."""

import math

from .graph import Color, Float, Graph, Socket, Vector, node_group
from .lighting import Lights, lighting
from .sources import source

RING_NODE = "Planet Ring"
BACKSCATTER = 0.95
FORWARD_SCATTER = 1.6


@node_group
def ring_scattering(
    g: Graph, clear: Float, to_eye: Float, direction: Vector, size: Vector
) -> dict[str, Socket]:
    """For one star: the reflection beside a matte surface's, and the glow from behind."""
    axis = g.vector(0.0, 0.0, 1.0).to_space("OBJECT", "WORLD", "NORMAL")
    to_sun = axis.dot(direction).abs().at_least(0.01)
    sunlit_side = axis.dot(g.node("NewGeometry")["Incoming"]) * axis.dot(direction) > 0.0
    reflected = (1.0 - clear ** (1.0 / to_eye + 1.0 / to_sun)) / (to_eye + to_sun) * BACKSCATTER
    gap = (to_eye - to_sun).abs().at_least(0.01)
    nearer = to_eye.at_most(to_sun)
    transmitted = (clear ** (1.0 / (nearer + gap)) - clear ** (1.0 / nearer)) / gap
    glow = transmitted * (FORWARD_SCATTER / math.pi) * to_sun * _outside_shadow(g, direction, size)
    return {"Reflected": reflected, "Glow": glow * (1.0 - sunlit_side)}


@node_group
def ring_optics(
    g: Graph, color: Color, opacity: Float, lights: Lights, size: Vector
) -> dict[str, Socket]:
    """Reflection, glow from behind and transparency, from the opacity seen face on."""
    geometry, path = g.node("NewGeometry"), g.node("LightPath")
    axis = g.vector(0.0, 0.0, 1.0).to_space("OBJECT", "WORLD", "NORMAL")
    # EEVEE's shadow maps have no true incoming direction.
    is_shadow_map = path["Is Shadow Ray"] * (1.0 - _is_cycles(g))
    to_eye = (
        axis.dot(g.mix(geometry["Incoming"], lights.direction, is_shadow_map)).abs().at_least(0.01)
    )
    clear = (1.0 - opacity).clamp(0.002, 1.0)
    alpha = 1.0 - clear ** (1.0 / to_eye)
    first, second = (
        ring_scattering(g, clear=clear, to_eye=to_eye, direction=direction, size=size)
        for direction, _, _ in lights.each
    )
    gain = (second["Reflected"] / alpha - 1.0).times_plus(lights.second_weight, 1.0)
    gain = (first["Reflected"] / alpha - 1.0).times_plus(lights.weight, gain)
    front = g.node("BsdfDiffuse", {"Color": color * gain.at_most(3.0)})[0]
    # Lit by formula, since in EEVEE a translucent ring would lie in its own shadow.
    glow = lights.light * first["Glow"] + lights.second_light * second["Glow"]
    # As a lamp it would only speckle the planet.
    back = g.emission(color * glow * (path["Is Camera Ray"] / alpha))

    # A ray enters the torus once and leaves it once; only the entry counts.
    covered = alpha * (1.0 - geometry["Backfacing"])
    see_through = g.node("BsdfTransparent", {"Color": 1.0})[0]
    return {"Shader": g.mix(see_through, g.add_shaders(front, back), covered)}


def _is_cycles(g: Graph) -> Socket:
    """Only EEVEE has Shader to RGB."""
    return g.node("ShaderToRGB", {0: g.emission(1.0)})["Color"].mean() < 0.5


def _outside_shadow(g: Graph, sun_direction: Socket, size: Socket) -> Socket:
    """0 behind the planet and 1 in sunlight."""
    place = g.node("TexCoord")["Object"] / size
    sun = (sun_direction.to_space("WORLD", "OBJECT") / size).unit()
    return (place - sun * place.dot(sun).at_most(0.0)).length().smoothstep(0.995, 1.005)


@node_group
def ring_point(g: Graph) -> dict[str, Socket]:
    """The point being shaded, and the ring's axis on the side that is seen."""
    axis, geometry = (
        g.vector(0.0, 0.0, 1.0).to_space("OBJECT", "WORLD", "NORMAL"),
        g.node("NewGeometry"),
    )
    side = g.math("SIGN", axis.dot(geometry["Incoming"]))
    return {"Position": geometry["Position"], "Zenith": axis * side}


def ring_shader(g: Graph) -> Socket:
    strip, lights = source(g, "ring", None), lighting(g, ring_point(g)).bundle(Lights)
    optics = ring_optics(g, lights, color=strip["Color"], opacity=strip["Alpha"])
    return optics.named(RING_NODE)["Shader"]
