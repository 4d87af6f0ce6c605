"""The aurora's material: sheets that only add light, most where they are seen edge on."""

from .graph import Float, Graph, Socket, node_group
from .lighting import lighting
from .space import planet_position

AURORA_NODE = "Planet Aurora"
EDGE_ON = 0.22
"""The cosine below which a sheet, which is not truly thin, gets no brighter."""


@node_group
def aurora_glow(g: Graph, sun_height: Float, strength: Float) -> dict[str, Socket]:
    """Curtains of light, which daylight drowns."""
    geometry = g.node("NewGeometry")
    glow, rayed = (g.node("Attribute", attribute_name=name) for name in ("glow", "rays"))
    facing = geometry["Normal"].dot(geometry["Incoming"])
    path = 1.0 / facing.times_plus(facing, EDGE_ON**2).sqrt()
    # Rays follow the magnetic field, which near the poles is upright.
    inputs = {"Vector": planet_position(g).unit(), "Scale": 170.0, "Detail": 3.0, "Roughness": 0.7}
    rays = ((g.node("TexNoise", inputs)["Fac"] - 0.5) * rayed["Fac"]).exp()
    night = 1.0 - sun_height.smoothstep(-0.25, 0.0)
    light = g.emission(glow["Vector"] * (path * rays * night * strength))
    return {"Shader": g.add_shaders(light, g.node("BsdfTransparent", {"Color": 1.0})[0])}


def aurora_shader(g: Graph) -> Socket:
    return aurora_glow(g, sun_height=lighting(g)["Sun Height"]).named(AURORA_NODE)["Shader"]
