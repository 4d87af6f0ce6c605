"""A star field for the world."""

from .graph import Float, Graph, Socket, node_group


@node_group
def stars(g: Graph, brightness: Float) -> dict[str, Socket]:
    """Many faint stars and a few bright ones, which the camera sees but which light nothing."""
    direction = g.node("TexCoord")["Generated"]
    cells = g.node("TexVoronoi", {"Vector": direction, "Scale": 210.0})
    rank, warmth, _ = cells["Color"].xyz()
    magnitude = (rank**14.0).times_plus(2.5, rank**3.0 * 0.18)
    disc = 1.0 - cells["Distance"].smoothstep(0.0, (rank**14.0).times_plus(0.05, 0.06))
    tint = g.mix((0.65, 0.78, 1.0), (1.0, 0.82, 0.62), warmth)
    sky = g.node("Background", {"Color": tint, "Strength": disc * magnitude * brightness})[0]
    return {"Shader": g.mix(0.0, sky, g.node("LightPath")["Is Camera Ray"])}
